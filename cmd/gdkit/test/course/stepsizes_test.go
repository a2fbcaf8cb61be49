package course

import (
	"math"
	"strconv"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

const stepSizesNotebook = "04-step-sizes"

func TestStepSizeSchedules(t *testing.T) {
	t.Parallel()
	schedules := section(t, stepSizesNotebook, "Four schedules")
	schedules.row("η = 0.3").near(1e-3, 0.3, 3.3-math.Pi)
	schedules.row("η = 1/t").near(1e-6, 1.0/2000, 1.0/2000)
	schedules.row("η = 1/t + 0.02").near(1e-6, 1.0/2000+0.02)
	schedules.row("η = 4/max(t, 20)").near(1e-6, 4.0/2000)
	schedules.from("η = 1/t from").from("from").near(0, 1, 1, 2000, 1.0/2000) // no step arrives at t = 0
	// The tail of Σ1/t² beyond T is 1/T, to first order.
	schedules.row("after 10,000 steps").near(1e-5, math.Pi-math.Pi*math.Pi/6+1e-4)
}

func TestStepSizeExactSearch(t *testing.T) {
	t.Parallel()
	search := section(t, stepSizesNotebook, "Exact line search")
	x, y := 5.0, 2.0
	for step := 1; step <= 4; step++ {
		gx, gy := x, 5*y
		eta := (gx*gx + gy*gy) / (gx*gx + 5*gy*gy)
		x, y = x-eta*gx, y-eta*gy
		search.row(strconv.Itoa(step)).near(1e-5, eta, (x*x+5*y*y)/2, 90)
	}
}

func TestStepSizeArmijo(t *testing.T) {
	t.Parallel()
	armijo := section(t, stepSizesNotebook, "Armijo's rule").has("refused: 2 points")
	armijo.from("taken at").near(0.005, 0.25, (3.75*3.75+5*0.5*0.5)/2)

	// From l = 1 the gradient halves at each step.
	armijo.row("l = 0").near(0, 1, 1)
	armijo.row("l = 1").near(0, 0.5, math.Ceil(math.Log2(1e6)))

	armijo.row("descent, η = 8").has("diverged")
	armijo.from("Armijo, s = 8").row("1").near(1e-5, 1.8, 1.8-math.Log(1.8), 1-1/1.8, 4)
}

// A value that the run computes only for its record is no cost of a rule.
func TestStepSizeArmijoCost(t *testing.T) {
	t.Parallel()
	f := func(x, y float64) float64 { return (x*x + 5*y*y) / 2 }
	var steps, trials float64
	for x, y := 5.0, 2.0; math.Hypot(x, 5*y) > 1e-6; steps++ {
		eta := 1.0
		for trials++; f(x-eta*x, y-5*eta*y) > f(x, y)-0.3*eta*(x*x+25*y*y); trials++ {
			eta /= 2
		}
		x, y = x-eta*x, y-5*eta*y
	}
	race := section(t, stepSizesNotebook, "Armijo's rule")
	race.row("Armijo").near(0, steps, steps+1, trials)
	valley := objective.Formula("(x^2 + 5y^2)/2")
	method := gdkit.Descent{Step: gdkit.Armijo{Decrease: 0.3}}
	run := gdkit.Must(gdkit.Minimize(valley, []float64{5, 2}, method, gdkit.GradientBelow(1e-6)))
	if values, _ := run.Evaluations(); values != int(1+trials) || values != 84 {
		t.Errorf("the notebook says that the rule needs 84 values, and gdkit counts %d", values)
	}
	for name, eta := range map[string]float64{"η = 0.03": 0.03, "η = 1/L": 0.2} {
		fixed := math.Ceil(math.Log(1e-6/5) / math.Log(1-eta)) // x is the slower coordinate
		race.row(name).near(0, fixed, fixed+1, 0)
	}
}

// Once the run zigzags, Polyak's step multiplies |x| + 2|y| by (2² − 1)/(2² + 1).
func TestStepSizePolyak(t *testing.T) {
	t.Parallel()
	polyak := section(t, stepSizesNotebook, "Polyak's step")
	last := polyak.from("told f* = 0").from("to (40,").numbers()[1]
	if factor := math.Pow(last/(math.Pi+2), 1.0/40); math.Abs(factor-0.6) > 0.01 {
		t.Errorf("the error falls by %v a step, want about 0.6", factor)
	}
	polyak.from("told f* = −0.1").from("to (40,").near(0.01, 40, 0.1)
}

func TestStepSizeStopsAreDeceived(t *testing.T) {
	t.Parallel()
	stops := section(t, stepSizesNotebook, "When to stop")
	// On the shelf the slope is about 2w² + 1/5000.
	stops.from("stop, ε = 1e-3").from("at").near(1e-3, math.Sqrt((1e-3-1.0/5000)/2), 0)
	stops.from("stop, ε = 1e-6").from("at").near(0.005, -2, -4.0/3)
	stops.row("descent, η = 0.1").has("converged", "at most 0.001")

	vanishing := stops.row("descent, η = 0.05/t").has("converged")
	// x is multiplied by Π(1 − 0.05/t), which is about T^−0.05/Γ(0.95).
	got := vanishing.numbers()
	if want := 5 * math.Pow(got[0], -0.05) / math.Gamma(0.95); math.Abs(got[2]-want) > 1e-3 || want < 3 {
		t.Errorf("after %v steps x is %v, want %v and far from 0", got[0], got[2], want)
	}
	stops.has("out of steps [after 100 steps")
}

// From π with step 0.3, ten steps lead to a bounce between π − 3 and π − 3.3.
func TestStepSizeOutputs(t *testing.T) {
	t.Parallel()
	outputs := section(t, stepSizesNotebook, "What to report")
	outputs.row("last").near(1e-6, math.Pi-3.3)
	outputs.row("best").near(1e-6, math.Pi-3)
	outputs.row("average of all").near(1e-6, math.Pi-(0.3*45+18*3+17*3.3)/45)
	outputs.row("average after burn-in").near(1e-6, math.Pi-3.15)
}
