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
	formula := objective.Formula
	descent, newton, lbfgs := gdkit.Descent{}, gdkit.Newton{}, gdkit.Gonum{}
	inBox := func(low, high float64) gdkit.Method {
		return gdkit.Descent{Within: gdkit.Box{Lower: vec{low}, Upper: vec{high}}}
	}
	column := func(x ...float64) mat.Matrix { return mat.NewDense(len(x), 1, x) }
	logistic := func(x mat.Matrix, y vec) *objective.Model {
		return objective.LogisticLoss(x, y).WithIntercept()
	}
	cancer := datasets.BreastCancer().Standardize()
	// A linear function whose domain is a wedge.
	wedge := gdkit.Func(
		func(w vec) float64 {
			return w[0] + 2*w[1] + 0*math.Sqrt(w[0]+w[1]) + 0*math.Sqrt(w[1]-2*w[0]+9)
		},
		func(dst, _ vec) { copy(dst, vec{1, 2}) },
	)
	type testCase struct {
		f     gdkit.Objective
		start vec
		m     gdkit.Method
		words string
	}
	for status, cases := range map[gdkit.Status][]testCase{
		gdkit.Converged: {
			{objective.Lasso(column(1, 2), vec{1, 3}, 1), vec{0}, gdkit.FISTA{}, "the duality gap is"},
			{objective.Bowl(), vec{0, 0}, newton, "the slope is 0 and f is convex"},
			{objective.Bowl(), vec{0, 0}, constant(0.1), "the value is the known minimum"},
			{formula("(x+y-1)^2").WithConvexity(), vec{0, 0}, constant(0.25), "f is convex"},
			{formula("(x+y-1)^2"), vec{0, 0}, descent, "no lower point"},
			{formula("(x y - 3)^2"), vec{1, 2}, lbfgs, "no lower point"},
			{formula("max(0, 1 - x)^2 + y^2"), vec{5, 1}, descent, "no lower point"},
			{objective.Rosenbrock(), vec{-1.2, 1}, newton, "a search finds no lower point"},
			{formula("exp(x) - 2x"), vec{40}, inBox(-100, 100), "no lower point"},
			{objective.Bowl(), vec{1, 1}, gdkit.Descent{Within: gdkit.Ball{}}, "no lower point"},
			{formula("(1.5-x+x y)^2 + (2.25-x+x y^2)^2 + (2.625-x+x y^3)^2"), vec{1, 1}, newton, "no lower point"},
			{gdkit.Func(formula("x^2 + x y + y^2 - 3x + 3").Value, nil), vec{0, 0}, lbfgs, "no lower point"},
			{formula("sqrt(x^2 + y^2)"), vec{1, 2}, descent, "no lower point"},
		},
		gdkit.Saddle: {
			{formula("-x^2"), vec{0}, descent, "saddle, not a minimum"},
			{formula("x^3"), vec{0}, descent, "saddle, not a minimum"},
			{formula("(x y - 3)^2"), vec{0, 0}, descent, "saddle, not a minimum"},
			{formula("1e7x^2 - y^2"), vec{1, 0}, newton, "saddle, not a minimum"},
			{formula("x^2 + y^2 - 3x y"), vec{0, 0}, descent, "saddle, not a minimum"},
			{formula("x^2 - y^4"), vec{1, 0}, lbfgs, "saddle, not a minimum"},
			{formula("x^2 - |x|"), vec{0}, descent, "saddle, not a minimum"},
			{formula("x^2 - y^2"), vec{1, 0}, inBox(-5, 5), "saddle, not a minimum"},
		},
		gdkit.Stalled: {
			{objective.Bowl().WithMinimizer(vec{5, 5}), vec{5, 5}, constant(1e-30), "can still fall"},
			{formula("-exp(-x^2)"), vec{1e4}, descent, "flat in every direction"},
			{formula("3 + 0x + 0y"), vec{1, 2}, descent, "flat in every direction"},
			{formula("-exp(-x^2)"), vec{30}, descent, "on a plateau"},

			{gdkit.Func(formula("atan(x) + (y-1)^2").Value, nil), vec{0, 0}, lbfgs, "levels off"},
			{formula("tan(x)"), vec{0}, descent, "pole"},
			{formula("1/x"), vec{-2}, gdkit.Descent{Step: gdkit.Armijo{}}, "pole"},
			{formula("log(x^2 + y^2)"), vec{-2, 1.5}, gdkit.Descent{Step: gdkit.Armijo{}}, "pole"},
			{formula("-x^2"), vec{1}, descent, "keeps falling"},
			{formula("1 + exp(-x) + y^2"), vec{0, 1}, newton, "levels off"},
			{formula("x^3"), vec{1}, newton, "keeps falling"},
			{logistic(cancer.X, cancer.Y), make(vec, 31), newton, "separable"},
			{logistic(column(0, 0, 0, 1, 1), vec{1, -1, -1, 1, 1}), vec{0, 0}, newton, "separable"},
			{logistic(column(1, 2, -1), vec{1, 1, 1}).WithRidge(0.1), vec{0, 0}, newton, "same label"},

			{formula("10|y-x^2| + (1-x)^2"), vec{-1, 2}, descent, "can still fall"},
			{wedge, vec{0, 1}, descent, "edge of the domain"},
			{formula("x + 0sqrt(x - 0.3)"), vec{1}, descent, "edge of the domain"},
		},
		gdkit.OutOfSteps: {
			{formula("(x-y)^2 + x"), vec{0, 0}, newton, "keeps falling"},
			{formula("x^2 + 2y^2 + 1e12(x+y-1)^2"), vec{0, 0}, descent, "not met"},
		},
	} {
		for _, c := range cases {
			ends(t, minimizeUpTo(t, 2000, c.f, c.start, c.m), status, c.words)
		}
	}
	run := minimize(t, formula("-x^2"), vec{1}, descent)
	if strings.Contains(run.Reason(), "wrong gradient") {
		t.Error(run)
	}
}

// Each function flattens out along a valley that is parallel to no axis.
func TestAnObliqueValleyWithNoMinimumIsNotTakenForOne(t *testing.T) {
	for _, source := range []string{
		"1 + exp(-x-y) + (x-y)^2",
		"exp(x+2y) + (x-y+1)^2",
		"log(1 + exp(y-3x)) + cosh(x+y)",
	} {
		for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.Gonum{}, gdkit.ConjugateGradient{}} {
			run := minimizeUpTo(t, 2000, objective.Formula(source), vec{0.3, 1}, m)
			if run.Converged() {
				t.Errorf("%s, %s: %v", source, run.Name(), run)
			}
		}
	}
}

// Far along each asymptote, the values are the rounding errors of terms that cancel.
func TestAnAsymptoteThatEndsInRoundingIsNotTakenForAMinimum(t *testing.T) {
	for _, source := range []string{"log(cosh(x)) - x", "sqrt(1 + x^2) - x", "log(x + 3) - log(x + 2.5)"} {
		for _, start := range []float64{-2, -1, 0, 0.5, 2, 4, 5, 100, 1e4, 9.213773444539791e7} {
			for _, m := range []gdkit.Method{
				gdkit.Descent{}, gdkit.Newton{}, gdkit.Gonum{}, gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{},
			} {
				run := minimizeUpTo(t, 200, objective.Formula(source), vec{start}, m)
				if run.Converged() {
					t.Errorf("%s from %v, %s ends at %v: %v", source, start, run.Name(), run.Last(), run)
				}
			}
		}
	}
}

func TestARunFromWhereAnotherConvergedConvergesToo(t *testing.T) {
	for _, source := range []string{
		"(x-1)^2 + 3(y-2)^2", "1 - cos(x) + y^2", "x^2 + x y + y^2 - 3x + 3", "(x + 2y - 1)^2 + 7",
		"x^2 y^2", "100(y-x^2)^2 + (1-x)^2", "log(cosh(x-2)) + log(cosh(y))",
	} {
		for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.Gonum{}} {
			f := objective.Formula(source)
			first := minimize(t, f, vec{0.5, 1.5}, m)
			second := minimize(t, f, first.Last(), m)
			if !first.Converged() || !second.Converged() {
				t.Errorf("%s, %s: %v, and then %v", source, first.Name(), first, second)
			}
		}
	}
}

func TestNewtonSolvesAQuadraticInOneStep(t *testing.T) {
	for _, condition := range []float64{1, 100, 1000} {
		f := objective.Quadratic(gdkit.Must(datasets.ConditionedMatrix(5, condition, 1)), nil)
		run := minimize(t, f, vec{1, 2, 3, 4, 5}, gdkit.Newton{Pure: true})
		if !run.Converged() || run.Steps() != 1 {
			t.Errorf("condition %v: %v", condition, run)
		}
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
	formula := objective.Formula
	parabola := formula("(x-2)^2")
	inBox := gdkit.Descent{Within: gdkit.Box{Lower: vec{0}, Upper: vec{1}}}
	run := minimize(t, parabola, vec{0}, inBox, gdkit.GradientBelow(1e-6))
	ends(t, run, gdkit.Converged, "projected gradient norm 0 is at most")

	lasso := objective.Lasso(mat.NewDense(2, 2, vec{1, 0, 0, 1}), vec{3, 0.5}, 1)
	run = minimize(t, lasso, vec{0, 0}, gdkit.FISTA{}, gdkit.GradientBelow(1e-6))
	ends(t, run, gdkit.Converged, "projected gradient")

	run = minimize(t, formula("exp(-x)"), vec{0}, gdkit.Newton{}, gdkit.GradientBelow(1e-3))
	ends(t, run, gdkit.Converged, "at most 0.001")

	run = minimize(t, formula("x^2 - y^2"), vec{1, 1e-12}, constant(0.1), gdkit.GradientBelow(1e-4))
	ends(t, run, gdkit.Converged, "at most 0.0001") // at a saddle, as the lectures warn

	wrongSign := gdkit.Func(parabola.Value, objective.Scale(-1, parabola).Grad)
	run = minimize(t, wrongSign, vec{1}, gdkit.Descent{}, gdkit.MoveBelow(1e-8))
	ends(t, run, gdkit.Stalled, "wrong gradient")

	run = minimize(t, formula("exp(x) - 2x"), vec{1}, gdkit.Gonum{}, gdkit.MoveBelow(0))
	ends(t, run, gdkit.Converged, "")
}

// leastMeanDeviation solves a median regression as a linear program.
func leastMeanDeviation(t *testing.T, d *datasets.Data) float64 {
	rows, cols := d.X.Dims()
	variables := 2*cols + 2*rows
	a := mat.NewDense(rows, variables, nil)
	cost := make(vec, variables)
	basis := make([]int, rows)
	for i, y := range d.Y {
		for j := range cols {
			a.Set(i, j, d.X.At(i, j))
			a.Set(i, cols+j, -d.X.At(i, j))
		}
		above, below := 2*cols+i, 2*cols+rows+i
		a.Set(i, above, 1)
		a.Set(i, below, -1)
		cost[above], cost[below] = 1, 1
		basis[i] = above
		if y < 0 {
			basis[i] = below
		}
	}
	minimum, _, err := lp.Simplex(cost, a, d.Y, 1e-11, basis)
	if err != nil {
		t.Fatal(err)
	}
	return minimum / float64(rows)
}

func TestVerdictsOnMedianRegressions(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range sweepSize(60) {
		cols := []int{1, 2, 2, 3, 10}[seed%5]
		d := regression(2*cols+3, cols, seed)
		f := objective.AbsoluteLoss(d.X, d.Y)
		minimum := leastMeanDeviation(t, d)
		for _, g := range []gdkit.Objective{f, gdkit.Func(f.Value, f.Grad), gdkit.Func(f.Value, nil)} {
			for _, m := range []gdkit.Method{
				gdkit.Descent{},
				gdkit.Gonum{},
				gdkit.Gonum{Method: &optimize.NelderMead{}},
				gdkit.Descent{Step: gdkit.Polyak{Minimum: minimum}},
			} {
				run := minimizeUpTo(t, 600, g, f.Zero(), m)
				wrong := run.Value() > minimum*(1+1e-6)
				solved := run.Value() < minimum*(1+1e-13)
				count.add(t, "a median regression", run, wrong, solved)
			}
		}
	}
	count.check(t)
}

// ridgeByQR minimises ‖Xw − y‖² + multiplier·‖w‖² with gonum's QR.
func ridgeByQR(t *testing.T, d *datasets.Data, multiplier float64) vec {
	rows, cols := d.X.Dims()
	var stacked mat.Dense
	stacked.Stack(d.X, mat.NewDiagDense(cols, slices.Repeat(vec{math.Sqrt(multiplier)}, cols)))
	target := mat.NewVecDense(rows+cols, slices.Concat(d.Y, make(vec, cols)))
	var w mat.VecDense
	if err := w.SolveVec(&stacked, target); err != nil {
		t.Fatal(err)
	}
	return w.RawVector().Data
}

// leastSquaresInBall finds the constraint's multiplier by bisection.
func leastSquaresInBall(t *testing.T, d *datasets.Data, radius float64) vec {
	low, high := 0.0, 1e9
	for range 100 {
		middle := (low + high) / 2
		if floats.Norm(ridgeByQR(t, d, middle), 2) > radius {
			low = middle
		} else {
			high = middle
		}
	}
	return ridgeByQR(t, d, high)
}

// This tests the methods for data and for sums of squares.
func TestVerdictsOnLeastSquares(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range sweepSize(100) {
		rng := rand.New(rand.NewPCG(seed, 1))
		cols := 1 + rng.IntN(5)
		d := regression(cols+rng.IntN(15), cols, seed)
		if seed%3 == 0 { // an exact fit, with a coefficient of 0
			truth := mat.NewVecDense(cols, append(normal(rng, cols-1), 0))
			mat.NewVecDense(len(d.Y), d.Y).MulVec(d.X, truth)
		}
		solve := func(f gdkit.Objective, m gdkit.Method, want vec) *gdkit.Run {
			start := normal(rng, cols)
			floats.Scale(30, start)
			run := minimizeUpTo(t, 3000, f, start, m)
			distance := floats.Distance(run.Last(), want, 2) / max(1, floats.Norm(want, 2))
			count.add(t, "least squares", run, distance > 1e-4, distance < 1e-9)
			return run
		}

		f := objective.Scale(oneOf(rng, 1, 1e9, 1e-9), objective.LeastSquares(d.X, d.Y))
		unconstrained := ridgeByQR(t, d, 0)
		for _, m := range []gdkit.Method{
			gdkit.LevenbergMarquardt{}, gdkit.SAG{}, gdkit.SGD{}, gdkit.CoordinateDescent{}, gdkit.FISTA{},
		} {
			solve(f, m, unconstrained)
		}
		residuals := objective.Residuals(len(d.Y), f.Residuals)
		ends(t, solve(residuals, gdkit.LevenbergMarquardt{}, unconstrained), gdkit.Converged, "")

		radius := 0.01 + floats.Norm(unconstrained, 2)*rng.Float64()
		inBall := gdkit.Descent{Within: gdkit.Ball{Radius: radius}}
		solve(objective.LeastSquares(d.X, d.Y), inBall, leastSquaresInBall(t, d, radius))
	}
	count.check(t)
}

func TestALassoConvergesWhenRoundingKeepsItsGapOpen(t *testing.T) {
	for seed := range uint64(3) {
		spec := datasets.SparseSpec{Rows: 256, Columns: 512, NonZero: 25, Seed: seed}
		d, _, err := datasets.SparseRegression(spec)
		if err != nil {
			t.Fatal(err)
		}
		f := objective.Lasso(d.X, d.Y, 0.01)
		run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		if run.Gap() > 1e-9*run.Value() {
			t.Error(run)
		}
	}
}
