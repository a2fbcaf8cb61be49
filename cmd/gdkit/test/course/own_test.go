package course

import (
	"math"
	"slices"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestYourOwnProblem(t *testing.T) {
	t.Parallel()
	const name = "13-your-own-problem"
	// The file was drawn with these coefficients.
	model := section(t, name, "").from("intercept")
	model.row("Temperature (°C)").near(5, 45)
	model.row("Rain (mm)").near(5, -30)
	model.row("Weekend").near(30, 250)
	drawn := func(degrees, rain, weekend float64) float64 { return 900 + 45*degrees - 30*rain + 250*weekend }
	section(t, name, "").from("predicted from").near(40, 0, drawn(0, 0, 0), 25, drawn(25, 0, 0))
	predicted := numbersIn(model.from("hires:").text)
	for day, want := range []float64{drawn(16.5, 0, 0), drawn(13, 8.4, 0), drawn(17.5, 1.2, 1), drawn(22, 0, 1)} {
		if math.Abs(predicted[day]-want) > 50 {
			t.Errorf("day %d is predicted to have %v hires, but would be drawn around %v",
				day+1, predicted[day], want)
		}
	}

	section(t, name, "Your own file").
		has("122 rows, 6 columns", `"broken" is not a number`, `DecimalComma("Hires")`)
	rows := section(t, name, "From one file to predictions for another").has(`"monsoon" in the column`)
	rows.from("a dry day:").near(60, drawn(20, 0, 1))
	rows.from("with no gauge:").near(60, drawn(20, 1.2, 1)) // the median of the rain

	errors := section(t, name, "How good is the model?").has("RMSE").from("standard error")
	for row, truth := range map[string]float64{"Temperature (°C)": 45, "Rain (mm)": -30, "Weekend": 250} {
		if got := errors.row(row).numbers(); math.Abs(got[0]-truth) > 2*got[1] || got[1] > math.Abs(truth)/5 {
			t.Errorf("%s is %v ± %v", row, got[0], got[1])
		}
	}

	// These are two of the four minima of Himmelblau's function.
	widget := section(t, name, "Your own function")
	widget.from("descent, Armijo from").near(0.01, -2, 1, 3.584, -1.848)
	widget.from("Newton from").near(0.01, -2, 1, -2.805, 3.131)

	function := section(t, name, "Your own function").has("worst in w[1]", "violated")
	function.row("written in Go holds").near(1e-6, math.Ln2/5, -2*math.Ln2/5)
	function.row("typed holds").near(1e-6, math.Ln2/5, -2*math.Ln2/5)
	section(t, name, "Your own method").from("outcome").row("AdaGrad").has("converged")
}

func TestLiveControlsWithoutABrowser(t *testing.T) {
	t.Parallel()
	const name = "14-live-controls"
	x := -4 * math.Pow(0.88*0.88*0.88*0.5, 8)
	section(t, name, "").from("short and long from (-4, 1.5) to").near(1e-6, -4, 1.5, x, 0)
	ends := section(t, name, "The valley")
	ends.row("mixed").near(1e-6, x, 0)
	ends.row("steady").near(1e-5, -4*math.Pow(0.82, 32), 1.5*math.Pow(0.8, 32))
}

// The notebook has the reader take some steps of 0.02, one of 0.1, and then hold 0.6.
func TestLiveControlsLongStepMagnifiesRounding(t *testing.T) {
	t.Parallel()
	valley := objective.Formula("(x^2 + 10y^2)/2")
	diverged := 0
	for k := 1; k <= 40; k++ {
		short, long := slices.Repeat([]float64{0.02}, k), slices.Repeat([]float64{0.6}, 30)
		sizes := slices.Concat(short, []float64{0.1}, long)
		yAfter := func(steps int) float64 {
			method := gdkit.Descent{Step: gdkit.Schedule(func(t int) float64 { return sizes[t-1] })}
			run := gdkit.Must(gdkit.Minimize(valley, []float64{-4, 1.5}, method, gdkit.MaxSteps(steps)))
			return run.Last()[1]
		}
		residue, later := yAfter(k+1), yAfter(k+1+23)
		if want := residue * math.Pow(-5, 23); math.Abs(residue) > 1e-15 || math.Abs(later-want) > 1e-9*math.Abs(want) {
			t.Errorf("k = %d: y is %v and then %v, want a rounding error and then %v", k, residue, later, want)
		}
		if math.Abs(later) > 0.1 {
			diverged++
		}
	}
	if diverged == 0 {
		t.Error("no run diverged")
	}
}
