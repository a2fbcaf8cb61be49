package course

import (
	"math"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

const regressionNotebook = "05-linear-regression"

// regressionMeans returns the means of x, y, x² and xy in the notebook's sample.
func regressionMeans(t *testing.T) (mx, my, mxx, mxy float64) {
	t.Helper()
	data, err := datasets.BivariateNormal(100, 0.2, 24)
	if err != nil {
		t.Fatal(err)
	}
	for i, y := range data.Y {
		x := data.X.At(i, 0)
		mx, my, mxx, mxy = mx+x/100, my+y/100, mxx+x*x/100, mxy+x*y/100
	}
	return mx, my, mxx, mxy
}

func TestRegressionTrueLine(t *testing.T) {
	t.Parallel()
	lines := section(t, regressionNotebook, "Learning as minimising")
	lines.row("0.2 100,000").near(0.01, 0, 0.2) // three standard errors
	lines.row("1 100,000").near(0, 0, 1)
}

func TestRegressionGradient(t *testing.T) {
	t.Parallel()
	mx, my, mxx, mxy := regressionMeans(t)
	line := func(xy float64) []float64 {
		b := (xy - mx*my) / (mxx - mx*mx)
		return []float64{my - b*mx, b}
	}
	gradients := section(t, regressionNotebook, "The gradient")
	gradients.row("the formula").near(1e-6, line(mxy)...)
	gradients.row("descent").near(1e-6, line(mxy)...)
	gradients.row("correct").has("holds").near(1e-6, line(mxy)...)
	gradients.row("no 1/n").has("violated").near(1e-4, line(100*mxy)...)
}

func TestRegressionStepLimit(t *testing.T) {
	t.Parallel()
	mx, _, mxx, _ := regressionMeans(t)
	l := 1 + mxx + math.Hypot(1-mxx, 2*mx)
	limit := section(t, regressionNotebook, "Which steps converge")
	limit.from("Here L =").near(1e-5, l, 2, 2/l)
	for row, eta := range map[string]float64{"0.99": 0.99, "1": 1, "3": 3} {
		limit.row(row).near(1e-5, eta*l-1)
	}

	samples := section(t, regressionNotebook, "Figure 5.1 as stated")
	samples.row("0.05").near(0, 0)
	samples.row("0.99").near(2.5, 86) // three standard errors of a share of 2,000
	samples.row("1").near(0, 100)
	samples.row("3").near(0, 100)
}

func TestRegressionFigure(t *testing.T) {
	t.Parallel()
	stated := section(t, regressionNotebook, "Figure 5.1 as stated")
	quarter := section(t, regressionNotebook, "Figure 5.1 with a quarter of the step")
	for _, panels := range []output{stated, quarter} {
		panels.has("(a). intercept", "(b). slope", "(c). f(w)", "(d). intercept", "(e). slope", "(f). f(w)")
		// A logarithmic axis has no 0, so there the start is drawn at t + 1.
		panels.has("(a). intercept against t + 1 (log scale)")
		panels.from("(a)").from("from (").near(0, 1, 2)
		panels.from("(b)").from("from (").near(0, 1, -2)
		panels.from("(d)").from("from (").near(0, 0, 2)
		panels.from("(e)").from("from (").near(0, 0, -2)
	}

	quarter.row("0.01").has(" steps out of steps")
	converged := func(row string) float64 { return quarter.row(row).from("steps").has(" steps").numbers()[0] }
	steps := func(row string) float64 { return quarter.row(row).has(" steps").numbers()[0] }
	if !(converged("0.02") > converged("0.05") && converged("0.05") > steps("0.99 diverged")) {
		t.Errorf("with η/4, a larger step up to 0.99 should be faster:\n%s", quarter.text)
	}
	if steps("3 diverged") <= steps("1 diverged") {
		t.Errorf("with η/4, η = 3 should be slower than η = 1:\n%s", quarter.text)
	}

	// The factors ±0.9 agree after eight steps.
	_, _, mxx, mxy := regressionMeans(t)
	best := mxy / mxx
	sketches := section(t, regressionNotebook, "Too large and too small")
	for _, title := range []string{"(g) too large", "(h) too small"} {
		sketches.from(title).from(") to (").near(1e-3, best+math.Pow(0.9, 8)*(-2-best))
	}
}
