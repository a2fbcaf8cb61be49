package course

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

const (
	lassoNotebook  = "09-lasso"
	lassoLambdaMax = 19960.7332690446
	lassoL         = 1778.7011515675297
)

var lassoColumns = []string{"age", "sex", "bmi", "bp", "s1", "s2", "s3", "s4", "s5", "s6"}

// lassoOptima are reference optima of the standardised diabetes data, found by other solvers.
var lassoOptima = []struct {
	share, minimum float64 // share is λ over its largest useful value
	w              []float64
}{
	{0.5, 1164911.2683020886, []float64{
		0, 0, 16.49605862, 0, 0,
		0, 0, 0, 13.63637168, 0}},
	{0.1, 798767.0446591275, []float64{
		0, -3.032326797, 24.28223635, 10.8334716, 0,
		0, -7.678131745, 0, 21.35803975, 0}},
	{0.01, 655093.4418275662, []float64{
		0, -10.38210053, 25.00077101, 14.72670795, -8.07929618,
		0, -8.193749788, 3.65728733, 25.00566622, 2.939373466}},
	{0.001, 635072.5904576731, []float64{
		-0.3727083986, -11.31319253, 24.76911184, 15.33147337, -30.38296381,
		17.06302674, 1.324015836, 7.139848818, 33.10360664, 3.201300813}},
	{0, 631992.8928166719, []float64{
		-0.4761207862, -11.40686692, 24.72654886, 15.42940413, -37.67995261,
		22.67616277, 4.806138137, 8.422039356, 35.73444577, 3.216673718}},
}

func TestLassoOptima(t *testing.T) {
	t.Parallel()
	path := section(t, lassoNotebook, "The path")
	path.has("Order of entry: bmi, s5, bp, s3, sex, s6, s1, s4, s2, age")
	weights := path.from("minimum zeros")
	for k, optimum := range lassoOptima {
		zeros := 0.0
		for j, want := range optimum.w {
			if got := weights.row(lassoColumns[j]).numbers()[k]; math.Abs(got-want) > 1e-4*math.Abs(want) {
				t.Errorf("at %v of the largest λ, %s is %v, want %v", optimum.share, lassoColumns[j], got, want)
			}
			if want == 0 {
				zeros++
			}
		}
		path.row(fmt.Sprint(optimum.share)).near(1e-3, optimum.share*lassoLambdaMax, optimum.minimum, zeros)
	}

	conditions := section(t, lassoNotebook, "Why there are zeros")
	conditions.from("L of the loss").near(0.05, lassoLambdaMax, lassoL)
	for j, w := range lassoOptima[1].w {
		if row := conditions.row(lassoColumns[j]); w == 0 {
			row.near(0, 0)
			row.near(0.99, 0, 0)
		} else {
			row.near(1e-4, w, math.Copysign(1, w))
		}
	}
}

func TestLassoMethods(t *testing.T) {
	t.Parallel()
	optimum := lassoOptima[1]
	subgradient := section(t, lassoNotebook, "Subgradient descent")
	for j, want := range optimum.w {
		row := subgradient.row(lassoColumns[j])
		row.near(0.1, want)
		if got := row.numbers(); got[0] == 0 || got[1] == 0 {
			t.Errorf("subgradient descent gives %s an exact zero: %v", lassoColumns[j], got)
		}
	}
	section(t, lassoNotebook, "Proximal gradient").from("\n[0 ").near(0.006, optimum.w...)

	race := section(t, lassoNotebook, "Two faster methods")
	steps := 100.0
	for _, method := range []string{"proximal gradient", "FISTA", "coordinate descent"} {
		row := race.row(method)
		got := row.numbers()[0]
		row.near(1e-3, got, optimum.minimum, 5)
		if got >= steps {
			t.Errorf("%s took %v steps, want fewer than %v", method, got, steps)
		}
		steps = got
	}
	if got := race.row("subgradient").numbers(); got[1] < optimum.minimum+1 || got[2] != 0 {
		t.Errorf("subgradient descent: got %v, want a value above the minimum and no zeros", got)
	}

	stop := section(t, lassoNotebook, "When to stop").has("converged")
	excess, gap := stop.from("true error from").numbers(), stop.from("duality gap from").numbers()
	if gap[1] < excess[1] || gap[3] < excess[3] || gap[3] > 1e-6*optimum.minimum {
		t.Errorf("the gap runs over %v and the error over %v", gap[:4], excess[:4])
	}
	section(t, lassoNotebook, "What breaks").from("zeros of ridge").near(0, 5, 0)
}

func TestLassoPenaltyOfOneStandardErrorIsSimpler(t *testing.T) {
	t.Parallel()
	table := section(t, lassoNotebook, "Choosing the penalty").from("columns in use")
	best := table.row("best").numbers()
	simple := table.row("one standard error").numbers()
	if simple[0] <= best[0] || simple[1] >= best[1] || best[0] < lassoLambdaMax/999 {
		t.Errorf("λ and the columns in use are %v at best, and %v by the rule", best[:2], simple[:2])
	}
}

func TestLassoIsNotLipschitz(t *testing.T) {
	t.Parallel()
	out := section(t, lassoNotebook, "Subgradient descent")
	if near, far := out.row("100").numbers()[0], out.row("1000").numbers()[0]; far < 5*near {
		t.Errorf("the steepest slope is %v, and only %v ten times as far out", near, far)
	}
	wrong := out.row("Note 25").has("assumptions not met", "longest subgradient").from("not met").numbers()
	if bound := 40 * lassoLambdaMax / 10 * math.Sqrt(10) / 4; wrong[0] < bound || math.Abs(wrong[1]-bound) > 0.1 {
		t.Errorf("with the penalty's ρ the sides are %v, want an error above %v", wrong[:2], bound)
	}
	out.from("not met").row("Note 25").has("holds").near(1e-3*lassoOptima[1].minimum, 0)
}

// printsFormulas ties a test's copy of some formulas to the notebook's.
func printsFormulas(t *testing.T, notebook string, formulas ...string) {
	t.Helper()
	stored := readNotebook(t, notebookPath(notebook))
	for _, formula := range formulas {
		prints := func(c *nbformat.Cell) bool { return strings.Contains(string(c.Source), formula) }
		if !slices.ContainsFunc(stored.Cells, prints) {
			t.Errorf("%s no longer prints %s", notebook, formula)
		}
	}
}

func TestLassoFISTAIsAsPrinted(t *testing.T) {
	t.Parallel()
	printsFormulas(t, lassoNotebook,
		`u_t = w_t + \mu_t(w_t - w_{t-1})`,
		`w_{t+1} = S_{\eta\lambda}\bigl(u_t - \eta\nabla g(u_t)\bigr)`,
		`\tau_1 = 1`,
		`\tau_{t+1} = \frac{1 + \sqrt{1 + 4\tau_t^2}}{2}, \qquad \mu_t = \frac{\tau_t - 1}{\tau_{t+1}}`)
	const eta, lambda, steps = 1 / lassoL, lassoLambdaMax / 10, 15
	data := datasets.Diabetes().Standardize()
	g := objective.LeastSquares(data.X, data.Y)
	w, before, grad := g.Zero(), g.Zero(), g.Zero()
	tau := 1.0
	for step := range steps {
		u := slices.Clone(w)
		if step > 0 {
			next := (1 + math.Sqrt(1+4*tau*tau)) / 2
			floats.AddScaled(u, (tau-1)/next, floats.SubTo(g.Zero(), w, before))
			tau = next
		}
		g.Grad(grad, u)
		copy(before, w)
		for j := range w {
			z := u[j] - eta*grad[j]
			w[j] = math.Copysign(max(math.Abs(z)-eta*lambda, 0), z)
		}
	}
	run := gdkit.Must(gdkit.Minimize(g.WithL1(lambda), g.Zero(), gdkit.FISTA{}, gdkit.MaxSteps(steps)))
	if !floats.EqualApprox(run.Last(), w, 1e-7) {
		t.Errorf("the library is at %v, and the formulas at %v", run.Last(), w)
	}
}
