package gdkit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"
	"pgregory.net/rapid"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func init() { testenv.SeedProperties() }

func regression(rows, cols int, seed uint64) *datasets.Data {
	d, _, err := datasets.SparseRegression(datasets.SparseSpec{
		Rows: rows, Columns: cols, NonZero: min(cols, 5), Correlation: 0.5, Noise: 1, Seed: seed,
	})
	return gdkit.Must(d, err)
}

func TestEveryMethodSolvesLeastSquares(t *testing.T) {
	d := regression(40, 4, 1)
	var want mat.VecDense
	if err := want.SolveVec(d.X, mat.NewVecDense(40, d.Y)); err != nil {
		t.Fatal(err)
	}
	f := objective.LeastSquares(d.X, d.Y)
	for _, m := range []gdkit.Method{
		gdkit.Descent{}, gdkit.Descent{Step: gdkit.InverseL{}}, gdkit.Descent{Step: gdkit.Exact{}},
		gdkit.HeavyBall{Momentum: 0.5}, gdkit.Nesterov{}, gdkit.Nesterov{Restart: true},
		gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{}, gdkit.SAG{},
		gdkit.ProximalGradient{}, gdkit.FISTA{}, gdkit.FISTA{Restart: true},
		gdkit.Newton{}, gdkit.Newton{Pure: true}, gdkit.LevenbergMarquardt{},
		gdkit.Gonum{}, gdkit.Gonum{Method: &optimize.Newton{}},
	} {
		run := minimize(t, f, f.Zero(), m)
		near(t, run.Name(), run.Last(), want.RawVector().Data, 1e-8)
		ends(t, run, gdkit.Converged, "")
	}
	for _, m := range []gdkit.Method{gdkit.SGD{}, gdkit.SGD{Batch: 8, Shuffle: true}, gdkit.Adam{}} {
		run := minimize(t, f, f.Zero(), m, gdkit.MaxSteps(60_000), gdkit.BurnIn(30_000))
		near(t, run.Name(), run.Average(), want.RawVector().Data, 0.03)
	}
}

func TestMethodsThatShouldCoincideDo(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		rows := rapid.IntRange(2, 30).Draw(r, "rows")
		cols := rapid.IntRange(1, 8).Draw(r, "columns")
		d := regression(rows, cols, rapid.Uint64().Draw(r, "seed"))
		f := objective.LeastSquares(d.X, d.Y)
		step := gdkit.Constant(rapid.Float64Range(0.01, 1.9).Draw(r, "ηL") / f.Smoothness())
		steps := func(f gdkit.Objective, m gdkit.Method) []gdkit.Step {
			return gdkit.Must(gdkit.Minimize(f, make(vec, cols), m, gdkit.MaxSteps(25))).History()
		}
		samePoint := func(a, b gdkit.Step) bool { return floats.EqualApprox(a.W, b.W, 1e-12) }
		noMomentum := func(int) float64 { return 0 }
		lasso := objective.Lasso(d.X, d.Y, 0)
		want := steps(f, gdkit.Descent{Step: step})
		for name, got := range map[string][]gdkit.Step{
			"heavy ball without momentum": steps(f, gdkit.HeavyBall{Step: step}),
			"Nesterov without momentum":   steps(f, gdkit.Nesterov{Step: step, MomentumAt: noMomentum}),
			"a full batch":                steps(f, gdkit.SGD{Step: step, Batch: len(d.Y)}),
			"λ = 0":                       steps(lasso, gdkit.ProximalGradient{Step: step}),
		} {
			if !slices.EqualFunc(got, want, samePoint) {
				r.Fatalf("%s differs from descent", name)
			}
		}
	})
}

func TestConjugateGradientEndsAQuadraticInDSteps(t *testing.T) {
	f := objective.Quadratic(gdkit.Must(datasets.ConditionedMatrix(6, 50, 1)), nil)
	start := vec{1, 2, 3, 4, 5, 6}
	early := minimize(t, f, start, gdkit.ConjugateGradient{}, gdkit.MaxSteps(5))
	if early.Value() < 1e-3 {
		t.Errorf("the problem is too easy: %v", early)
	}
	run := minimize(t, f, start, gdkit.ConjugateGradient{}, gdkit.MaxSteps(6))
	near(t, "after 6 steps", run.Last(), make(vec, 6), 1e-8)
}

func TestStepRules(t *testing.T) {
	sizes := func(f gdkit.Objective, w0 vec, rule gdkit.StepRule) (sizes vec) {
		run := minimize(t, f, w0, gdkit.Descent{Step: rule}, gdkit.MaxSteps(4))
		for _, step := range run.History()[1:] {
			sizes = append(sizes, step.Size)
		}
		return sizes
	}
	line := objective.Linear(vec{1}, 0)
	near(t, "C/t", sizes(line, vec{0}, gdkit.Decay{C: 6, Power: 1}), vec{6, 3, 2, 1.5}, 1e-15)

	held := gdkit.Decay{C: 6, Power: 1, Hold: 3, Floor: 1}
	near(t, "held, with a floor", sizes(line, vec{0}, held), vec{3, 3, 3, 2.5}, 1e-15)

	// On x², Armijo's condition is η ≤ 1 − σ.
	armijo := gdkit.Armijo{Initial: 3, Decrease: 0.3}
	near(t, "Armijo", sizes(objective.SquaredNorm(1), vec{1}, armijo)[:1], vec{0.375}, 0)

	// The exact step is gᵀg/gᵀAg, with g = (2, 20).
	quadratic := objective.Formula("x^2 + 10y^2")
	near(t, "exact", sizes(quadratic, vec{1, 1}, gdkit.Exact{})[:1], vec{404.0 / 8008}, 1e-14)

	near(t, "Polyak", sizes(objective.Abs(), vec{3}, gdkit.Polyak{})[:1], vec{3}, 0)
}

func TestALineSearchBacksOffOutsideTheDomain(t *testing.T) {
	for _, rule := range []gdkit.StepRule{gdkit.Armijo{Initial: 100}, gdkit.Exact{}} {
		run := minimize(t, objective.Formula("x - sqrt(x)"), vec{4}, gdkit.Descent{Step: rule})
		ends(t, run, gdkit.Converged, "")
		near(t, run.Name(), run.Last(), vec{0.25}, 1e-8)
	}
}

func TestProjectedDescentFindsTheNearestPoint(t *testing.T) {
	f := objective.Formula("(x-3)^2 + (y-4)^2")
	for _, c := range []struct {
		set  gdkit.Set
		want vec
	}{
		{gdkit.Ball{Radius: 1}, vec{0.6, 0.8}},
		{gdkit.Box{Lower: vec{0, 0}, Upper: vec{1, 9}}, vec{1, 4}},
		{gdkit.Simplex{}, vec{0, 1}},
	} {
		for _, rule := range []gdkit.StepRule{nil, gdkit.Constant(0.1)} {
			run := minimize(t, f, vec{-5, -5}, gdkit.Descent{Step: rule, Within: c.set})
			ends(t, run, gdkit.Converged, "")
			near(t, run.Name(), run.Last(), c.want, 1e-7)
		}
	}
}

func TestASeedRepeatsARun(t *testing.T) {
	d := regression(30, 3, 2)
	f := objective.SquaredLoss(d.X, d.Y)
	for _, seeded := range []func(uint64) gdkit.Method{
		func(s uint64) gdkit.Method { return gdkit.SGD{Seed: s} },
		func(s uint64) gdkit.Method { return gdkit.SAG{Seed: s} },
		func(s uint64) gdkit.Method { return gdkit.Adam{Seed: s, Batch: 2} },
	} {
		last := func(seed uint64) vec {
			return minimize(t, f, f.Zero(), seeded(seed), gdkit.MaxSteps(100)).Last()
		}
		if !slices.Equal(last(1), last(1)) || slices.Equal(last(1), last(2)) {
			t.Errorf("%v: seeds 1, 1 and 2 give %v, %v and %v", seeded(1), last(1), last(1), last(2))
		}
	}
}

func TestPureNewtonFailsFromAfar(t *testing.T) {
	f := objective.SmoothNorm(1, 1) // the pure step is x ↦ −x³
	run := minimize(t, f, vec{0.5}, gdkit.Newton{Pure: true}, gdkit.MaxSteps(2))
	near(t, "near", firstCoordinates(run), vec{0.5, -0.125, 0.001953125}, 1e-15)
	for start := 1.05; start < 2; start += 0.05 {
		ends(t, minimize(t, f, vec{start}, gdkit.Newton{Pure: true}), gdkit.Diverged, "")
	}
	near(t, "safeguarded", minimize(t, f, vec{50}, gdkit.Newton{}).Last(), vec{0}, 1e-9)
}

func TestGonumSolvesOurObjective(t *testing.T) {
	start := vec{-1.2, 1}
	problem := gdkit.Must(gdkit.Problem(objective.Rosenbrock(), start))
	result := gdkit.Must(optimize.Minimize(problem, start, nil, &optimize.Newton{}))
	near(t, "the minimiser", result.X, vec{1, 1}, 1e-8)
}

func TestOnGonumsFunctionsConvergedMeansStationary(t *testing.T) {
	t.Parallel()
	converged, runs := 0, 0
	for _, c := range []struct {
		f interface {
			Func([]float64) float64
			Grad(dst, w []float64)
		}
		start vec
	}{
		{functions.Beale{}, vec{1, 1}},
		{functions.BiggsEXP2{}, vec{1, 2}},
		{functions.BiggsEXP4{}, vec{1, 2, 1, 1}},
		{functions.BiggsEXP6{}, vec{1, 2, 1, 1, 1, 1}},
		{functions.Box3D{}, vec{0, 10, 20}},
		{functions.BrownBadlyScaled{}, vec{1, 1}},
		{functions.BrownAndDennis{}, vec{25, 5, -5, -1}},
		{functions.ExtendedPowellSingular{}, vec{3, -1, 0, 3}},
		{functions.ExtendedRosenbrock{}, vec{-1.2, 1, -1.2, 1}},
		{functions.Gaussian{}, vec{0.4, 1, 0}},
		{functions.GulfResearchAndDevelopment{}, vec{5, 2.5, 0.15}},
		{functions.HelicalValley{}, vec{-1, 0, 0}},
		{functions.PenaltyI{}, vec{1, 2, 3, 4}},
		{functions.PenaltyII{}, vec{0.5, 0.5, 0.5, 0.5}},
		{functions.PowellBadlyScaled{}, vec{0, 1}},
		{functions.Trigonometric{}, vec{0.1, 0.1, 0.1}},
		{functions.VariablyDimensioned{}, vec{0.75, 0.5, 0.25, 0}},
		{functions.Watson{}, make(vec, 6)},
		{functions.Wood{}, vec{-3, -1, -3, -1}},
	} {
		for _, m := range []gdkit.Method{
			gdkit.Descent{},
			gdkit.Descent{Step: gdkit.Exact{}},
			gdkit.HeavyBall{Step: gdkit.Constant(1e-3), Momentum: 0.9},
			gdkit.Nesterov{Step: gdkit.Constant(1e-3), Restart: true},
			gdkit.ConjugateGradient{},
			gdkit.CoordinateDescent{},
			gdkit.Gonum{},
		} {
			run := minimizeUpTo(t, 500, gdkit.Func(c.f.Func, c.f.Grad), c.start, m)
			runs++
			if !run.Converged() {
				continue
			}
			converged++
			grad := make(vec, len(c.start))
			c.f.Grad(grad, run.Last())
			if !(floats.Norm(grad, math.Inf(1)) <= 1e-5) {
				t.Errorf("%T, %s: %v, but the gradient is %v", c.f, run.Name(), run, grad)
			}
		}
	}
	if converged < runs/3 {
		t.Errorf("only %d of %d runs converged", converged, runs)
	}
}

// Near (1e6, 2e-6), a step that suits y is too short to move x. Which starts meet that depends on
// the processor.
func TestTheExactSearchGetsPastACoordinateThatRoundingHolds(t *testing.T) {
	brown := functions.BrownBadlyScaled{}
	f := gdkit.Func(brown.Func, brown.Grad)
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		start := vec{1 + rng.Float64()/1000, 1}
		run := minimizeUpTo(t, 500, f, start, gdkit.Descent{Step: gdkit.Exact{}})
		grad := make(vec, 2)
		brown.Grad(grad, run.Last())
		if !run.Converged() || !(floats.Norm(grad, math.Inf(1)) <= 1e-5) {
			t.Errorf("from %v: %v, and the gradient is %v", start, run, grad)
		}
	}
}

func TestAFullBatchIsDescentWithItsDefaultStep(t *testing.T) {
	d := regression(12, 3, 1)
	f := objective.LeastSquares(d.X, d.Y)
	batch := minimize(t, f, f.Zero(), gdkit.SGD{Batch: 12}, gdkit.MaxSteps(5))
	descent := minimize(t, f, f.Zero(), gdkit.Descent{}, gdkit.MaxSteps(5))
	near(t, "a full batch", batch.Last(), descent.Last(), 0)
}

func TestZeroIsZeroAndNoDefault(t *testing.T) {
	// With no memory at all, Adam steps by η against the sign of the slope.
	adam := gdkit.Adam{Step: gdkit.Constant(0.75), Beta1: gdkit.Zero, Beta2: gdkit.Zero}
	run := minimize(t, objective.Formula("x^2"), vec{1}, adam, gdkit.MaxSteps(3))
	near(t, "Adam", run.Last(), vec{0.25}, 1e-7)

	for _, m := range []gdkit.Method{
		gdkit.Descent{Within: gdkit.Ball{Radius: gdkit.Zero}},
		gdkit.Descent{Step: gdkit.Decay{Power: gdkit.Zero}},
	} {
		_, err := gdkit.Minimize(objective.Bowl(), vec{0, 0}, m)
		errorMentions(t, err, "is 0; it must be positive")
	}
}
