package gdkit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestTheSentenceNamesTheEvidenceOrTheObstacle(t *testing.T) {
	formula, newton, lbfgs := objective.Formula, gdkit.Newton{}, gdkit.Gonum{}
	box := func(low, high float64) gdkit.Method {
		return gdkit.Descent{Within: gdkit.Box{Lower: vec{low}, Upper: vec{high}}}
	}
	column := func(x ...float64) mat.Matrix { return mat.NewDense(len(x), 1, x) }
	cancer := datasets.BreastCancer().Standardize()
	walled := gdkit.Func(func(w vec) float64 { return w[0] + 2*w[1] + 0*math.Sqrt(w[0]+w[1]) + 0*math.Sqrt(w[1]-2*w[0]+9) }, func(dst, _ vec) { dst[0], dst[1] = 1, 2 })
	for _, c := range []struct {
		f      gdkit.Objective
		start  vec
		m      gdkit.Method
		status gdkit.Status
		words  string
	}{
		{objective.Lasso(column(1, 2), vec{1, 3}, 1), vec{0}, gdkit.FISTA{}, gdkit.Converged, "the duality gap is"},
		{objective.Bowl(), vec{0, 0}, newton, gdkit.Converged, "the value is the known minimum"},
		{objective.Bowl().WithMinimizer(vec{5, 5}), vec{5, 5}, constant(1e-30), gdkit.Stalled, "can still fall"},
		{objective.Rosenbrock(), vec{-1.2, 1}, newton, gdkit.Converged, "a search finds no lower point"},
		{formula("exp(x) - 2x"), vec{40}, box(-100, 100), gdkit.Converged, "no lower point"},
		{objective.Bowl(), vec{1, 1}, gdkit.Descent{Within: gdkit.Ball{}}, gdkit.Converged, "no lower point"},
		{formula("sqrt(x^2 + y^2)"), vec{1, 2}, gdkit.Descent{}, gdkit.Converged, "no lower point"},

		{formula("1e7x^2 - y^2"), vec{1, 0}, newton, gdkit.Converged, "saddle, not a minimum"},
		{formula("x^2 + y^2 - 3x y"), vec{0, 0}, gdkit.Descent{}, gdkit.Converged, "saddle, not a minimum"},
		{formula("x^2 - y^4"), vec{1, 0}, lbfgs, gdkit.Converged, "saddle, not a minimum"},
		{formula("x^2 - |x|"), vec{0}, gdkit.Descent{}, gdkit.Converged, "saddle, not a minimum"},
		{formula("x^2 - y^2"), vec{1, 0}, box(-5, 5), gdkit.Converged, "saddle, not a minimum"},
		{formula("-exp(-x^2)"), vec{30}, gdkit.Descent{}, gdkit.Stalled, "on a plateau"},
		{formula("-exp(-x^2)"), vec{1e4}, gdkit.Descent{}, gdkit.Converged, "plateau and not a minimum"},

		{formula("(x-y)^2 + x"), vec{0, 0}, newton, gdkit.OutOfSteps, "no minimum"},
		{formula("-x^2"), vec{1}, gdkit.Descent{}, gdkit.Stalled, "no minimum"},
		{formula("1 + exp(-x) + y^2"), vec{0, 1}, newton, gdkit.Stalled, "no minimum"},
		{formula("x^3"), vec{1}, newton, gdkit.Stalled, "no minimum"},
		{objective.LogisticLoss(cancer.X, cancer.Y).WithIntercept(), make(vec, 31), newton, gdkit.Stalled, "separable"},
		{objective.LogisticLoss(column(0, 0, 0, 1, 1), vec{1, -1, -1, 1, 1}).WithIntercept(), vec{0, 0}, newton, gdkit.Stalled, "separable"},
		{objective.LogisticLoss(column(1, 2, -1), vec{1, 1, 1}).WithIntercept().WithRidge(0.1), vec{0, 0}, newton, gdkit.Stalled, "same label"},

		{formula("x^2 + 2y^2 + 1e12(x+y-1)^2"), vec{0, 0}, gdkit.Descent{}, gdkit.OutOfSteps, "not met"},
		{formula("10|y-x^2| + (1-x)^2"), vec{-1, 2}, gdkit.Descent{}, gdkit.Stalled, "can still fall"},
		{walled, vec{0, 1}, gdkit.Descent{}, gdkit.Stalled, "can still fall"},
		{formula("x + 0sqrt(x - 0.3)"), vec{1}, gdkit.Descent{}, gdkit.Stalled, "edge of the domain"},
	} {
		ends(t, minimize(t, c.f, c.start, c.m, gdkit.UntilConverged(), gdkit.MaxSteps(2000)), c.status, c.words)
	}
	for _, source := range []string{"1 + exp(-x-y) + (x-y)^2", "exp(x+2y) + (x-y+1)^2", "log(1 + exp(y-3x)) + cosh(x+y)"} { // valleys that fade aslant
		for _, m := range []gdkit.Method{newton, lbfgs, gdkit.ConjugateGradient{}} {
			if run := minimize(t, formula(source), vec{0.3, 1}, m, gdkit.UntilConverged(), gdkit.MaxSteps(2000)); run.Converged() && !warns(run) {
				t.Errorf("%s, %s: %v", source, run.Name(), run)
			}
		}
	}
	if run := minimize(t, formula("-x^2"), vec{1}, gdkit.Descent{}); strings.Contains(run.Reason(), "wrong gradient") {
		t.Error(run)
	}
}

// selfSolving finds its minimiser by a run on itself.
type selfSolving struct{ gdkit.Objective }

func (selfSolving) Convex() bool { return true }

func (f selfSolving) Minimizer() vec {
	return gdkit.Must(gdkit.Minimize(objective.Scale(2, f), vec{0, 0}, gdkit.Gonum{})).Last()
}

func TestAnObjectiveMayFindItsMinimiserByARun(t *testing.T) {
	near(t, "the minimiser", selfSolving{objective.Bowl()}.Minimizer(), vec{-6, 8}, 1e-8)
}

func TestAStopThatTheUserGivesMeansWhatItSays(t *testing.T) {
	parabola := objective.Formula("(x-2)^2")
	within := gdkit.Descent{Within: gdkit.Box{Lower: vec{0}, Upper: vec{1}}}
	ends(t, minimize(t, parabola, vec{0}, within, gdkit.GradientBelow(1e-6)), gdkit.Converged, "projected gradient norm 0 is at most")
	lasso := objective.Lasso(mat.NewDense(2, 2, vec{1, 0, 0, 1}), vec{3, 0.5}, 1)
	ends(t, minimize(t, lasso, vec{0, 0}, gdkit.FISTA{}, gdkit.GradientBelow(1e-6)), gdkit.Converged, "projected gradient")
	ends(t, minimize(t, objective.Formula("exp(-x)"), vec{0}, gdkit.Newton{}, gdkit.GradientBelow(1e-3)), gdkit.Converged, "at most 0.001")
	ends(t, minimize(t, objective.Formula("x^2 - y^2"), vec{1, 1e-12}, constant(0.1), gdkit.GradientBelow(1e-4)), gdkit.Converged, "saddle")
	for _, source := range []string{"x^4 + y^2", "|x| + y^2 + 7", "(x-y)^2 + 3", "100(y-x^2)^2 + (1-x)^2"} {
		if run := minimize(t, objective.Formula(source), vec{1, 2}, gdkit.Gonum{}, gdkit.GradientBelow(1e-6)); strings.Contains(run.Reason(), "saddle") {
			t.Errorf("%s: %v", source, run)
		}
	}

	wrongSign := gdkit.Func(parabola.Value, objective.Scale(-1, parabola).Grad)
	ends(t, minimize(t, wrongSign, vec{1}, gdkit.Descent{}, gdkit.MoveBelow(1e-8)), gdkit.Stalled, "wrong gradient")
	ends(t, minimize(t, objective.Formula("exp(x) - 2x"), vec{1}, gdkit.Gonum{}, gdkit.MoveBelow(0)), gdkit.Converged, "")
}

// leastMeanDeviation solves a median regression as a linear program.
func leastMeanDeviation(t *testing.T, d *datasets.Data) float64 {
	rows, cols := d.X.Dims()
	a, cost, basis := mat.NewDense(rows, 2*cols+2*rows, nil), make(vec, 2*cols+2*rows), make([]int, rows)
	for i, y := range d.Y {
		for j := range cols {
			a.Set(i, j, d.X.At(i, j))
			a.Set(i, cols+j, -d.X.At(i, j))
		}
		above, below := 2*cols+i, 2*cols+rows+i
		a.Set(i, above, 1)
		a.Set(i, below, -1)
		if cost[above], cost[below], basis[i] = 1, 1, above; y < 0 {
			basis[i] = below
		}
	}
	least, _, err := lp.Simplex(cost, a, d.Y, 1e-11, basis)
	if err != nil {
		t.Fatal(err)
	}
	return least / float64(rows)
}

func TestVerdictsOnMedianRegressions(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range fewerIfShort(60) {
		cols := []int{1, 2, 2, 3, 10}[seed%5]
		d := regression(2*cols+3, cols, seed)
		f, least := objective.AbsoluteLoss(d.X, d.Y), leastMeanDeviation(t, d)
		for _, g := range []gdkit.Objective{f, gdkit.Func(f.Value, f.Grad), gdkit.Func(f.Value, nil)} {
			for _, m := range []gdkit.Method{gdkit.Descent{}, gdkit.Gonum{}, gdkit.Gonum{Method: &optimize.NelderMead{}}, gdkit.Descent{Step: gdkit.Polyak{Minimum: least}}} {
				run := minimize(t, g, f.Zero(), m, gdkit.UntilConverged(), gdkit.MaxSteps(600))
				count.add(t, "a median regression", run, run.Value() > least*(1+1e-6), run.Value() < least*(1+1e-13))
			}
		}
	}
	count.check(t)
}

// The methods for data and for sums of squares, against gonum's QR, or against the multiplier that bisection finds for a ball.
func TestVerdictsOnLeastSquares(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range fewerIfShort(100) {
		rng := rand.New(rand.NewPCG(seed, 1))
		cols := 1 + rng.IntN(5)
		d := regression(cols+rng.IntN(15), cols, seed)
		if seed%3 == 0 { // an exact fit, with a coefficient of 0
			mat.NewVecDense(len(d.Y), d.Y).MulVec(d.X, mat.NewVecDense(cols, append(normal(rng, cols-1), 0)))
		}
		ridged := func(multiplier float64) vec {
			var tall mat.Dense
			var w mat.VecDense
			tall.Stack(d.X, mat.NewDiagDense(cols, slices.Repeat(vec{math.Sqrt(multiplier)}, cols)))
			if err := w.SolveVec(&tall, mat.NewVecDense(len(d.Y)+cols, append(append(vec{}, d.Y...), make(vec, cols)...))); err != nil {
				t.Fatal(err)
			}
			return w.RawVector().Data
		}
		judged := func(f gdkit.Objective, m gdkit.Method, want vec) *gdkit.Run {
			run := minimize(t, f, floats.ScaleTo(make(vec, cols), 30, normal(rng, cols)), m, gdkit.UntilConverged(), gdkit.MaxSteps(3000))
			miss := floats.Distance(run.Last(), want, 2) / max(1, floats.Norm(want, 2))
			count.add(t, "least squares", run, miss > 1e-4, miss < 1e-9)
			return run
		}
		f, free := objective.Scale([]float64{1, 1e9, 1e-9}[rng.IntN(3)], objective.LeastSquares(d.X, d.Y)), ridged(0)
		for _, m := range []gdkit.Method{gdkit.LevenbergMarquardt{}, gdkit.SAG{}, gdkit.SGD{}, gdkit.CoordinateDescent{}, gdkit.FISTA{}} {
			judged(f, m, free)
		}
		ends(t, judged(objective.Residuals(len(d.Y), f.Residuals), gdkit.LevenbergMarquardt{}, free), gdkit.Converged, "")

		radius, low, high := 0.01+floats.Norm(free, 2)*rng.Float64(), 0.0, 1e9
		for range 100 {
			if middle := (low + high) / 2; floats.Norm(ridged(middle), 2) > radius {
				low = middle
			} else {
				high = middle
			}
		}
		judged(objective.LeastSquares(d.X, d.Y), gdkit.Descent{Within: gdkit.Ball{Radius: radius}}, ridged(high))
	}
	count.check(t)
}

func TestALassoConvergesWhenRoundingKeepsItsGapOpen(t *testing.T) {
	for seed := range uint64(3) {
		d, _, err := datasets.SparseRegression(datasets.SparseSpec{Rows: 256, Columns: 512, NonZero: 25, Seed: seed})
		f := objective.Lasso(gdkit.Must(d, err).X, d.Y, 0.01)
		run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{})
		if ends(t, run, gdkit.Converged, "duality gap"); run.Gap() > 1e-9*run.Value() {
			t.Error(run)
		}
	}
}
