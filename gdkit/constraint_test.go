package gdkit_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var nonNegative = gdkit.Box{Lower: vec{0}}

func within(f gdkit.Objective, set gdkit.Set) *objective.Function {
	return objective.Sum(f, objective.Indicator(set))
}

func distanceTo(set gdkit.Set, w vec) float64 {
	nearest := slices.Clone(w)
	set.Project(nearest)
	return floats.Distance(w, nearest, 2)
}

func staysIn(t *testing.T, set gdkit.Set, run *gdkit.Run) {
	t.Helper()
	for _, step := range run.History() {
		if distanceTo(set, step.W) > 1e-12*floats.Norm(step.W, 2) {
			t.Errorf("%s left %+v at step %d, for %v", run.Name(), set, step.T, step.W)
			return
		}
	}
}

// halfPlane is a user's set: aᵀw ≤ b.
type halfPlane struct {
	a vec
	b float64
}

func (h halfPlane) Project(w vec) {
	excess := max(0, floats.Dot(h.a, w)-h.b)
	floats.AddScaled(w, -excess/floats.Dot(h.a, h.a), h.a)
}

// A constrainedFit is least squares on random data, built around its minimiser within a set.
type constrainedFit struct {
	model         *objective.Model
	set           gdkit.Set
	answer, start vec
}

func (c constrainedFit) size() float64 { return max(1, floats.Norm(c.answer, 2)) }

// newConstrainedFit projects a random point on a set. What the projection removes is an outward
// normal there, so the projected point is optimal if y makes the gradient minus that normal.
func newConstrainedFit(seed uint64) constrainedFit {
	const rows = 40
	rng := rand.New(rand.NewPCG(seed, 29))
	dim := 2 + rng.IntN(4)
	draw := func(n int, size float64) vec {
		v := make(vec, n)
		for i := range v {
			v[i] = size * rng.NormFloat64()
		}
		return v
	}
	sets := []gdkit.Set{
		nonNegative,
		gdkit.Box{Lower: vec{0.5}, Upper: vec{1.5}},
		gdkit.Ball{Center: draw(dim, 1), Radius: 1},
		gdkit.Simplex{Sum: 2},
		halfPlane{draw(dim, 1), -1},
	}
	set := sets[seed%uint64(len(sets))]
	outside := draw(dim, 2)
	answer := slices.Clone(outside)
	set.Project(answer)
	normal := mat.NewVecDense(dim, floats.SubTo(outside, outside, answer))

	x := mat.NewDense(rows, dim, draw(rows*dim, 1))
	x.Apply(func(_, j int, v float64) float64 { return v * (1 + float64(j)/4) }, x)
	var gram mat.Dense
	gram.Mul(x.T(), x)
	var free, y mat.VecDense // the minimiser without the set, and the targets that give it
	if err := free.SolveVec(&gram, normal); err != nil {
		panic(err)
	}
	free.AddScaledVec(mat.NewVecDense(dim, answer), rows/2, &free)
	y.MulVec(x, &free)
	return constrainedFit{objective.SquaredLoss(x, y.RawVector().Data), set, answer, draw(dim, 3)}
}

var (
	constrainedFits = flag.Uint64("constrained-fits", 30, "how many constrained fits to try")
	firstFit        = flag.Uint64("first-fit", 0, "the seed of the first of them")
)

func fitSeeds() (seeds []uint64) {
	for i := range *constrainedFits {
		seeds = append(seeds, *firstFit+i)
	}
	return seeds
}

func TestEveryMethodReachesTheConstrainedMinimumOrRefusesTheSet(t *testing.T) {
	t.Parallel()
	projecting := []gdkit.Method{
		gdkit.Descent{},
		gdkit.Descent{Step: gdkit.InverseL{}},
		gdkit.HeavyBall{Momentum: 0.5},
		gdkit.Nesterov{},
		gdkit.Nesterov{Restart: true},
		gdkit.ProximalGradient{},
		gdkit.FISTA{},
		gdkit.FISTA{Restart: true},
		gdkit.Adam{Step: gdkit.Decay{C: 0.5, Power: 0.5}},
		gdkit.SAG{},
	}
	onlyInABox := []gdkit.Method{
		gdkit.CoordinateDescent{},
		gdkit.CoordinateDescent{Textbook: true},
		gdkit.Newton{},
		gdkit.LevenbergMarquardt{},
	}
	inNoSet := []gdkit.Method{gdkit.ConjugateGradient{}, gdkit.Gonum{}, gdkit.Descent{Step: gdkit.Exact{}}}
	for _, seed := range fitSeeds() {
		c := newConstrainedFit(seed)
		f := within(c.model, c.set)
		able := projecting
		unable := slices.Concat(onlyInABox, inNoSet)
		if _, ok := c.set.(gdkit.Box); ok {
			able = slices.Concat(projecting, onlyInABox)
			unable = inNoSet
		}
		near(t, fmt.Sprintf("seed %d: the Minimizer", seed), f.Minimizer(), c.answer, 1e-5*c.size())
		for _, m := range able {
			run := minimize(t, f, c.start, m)
			ends(t, run, gdkit.Converged, "")
			near(t, fmt.Sprintf("seed %d: %s", seed, run.Name()), run.Last(), c.answer, 1e-5*c.size())
			staysIn(t, c.set, run)
		}
		for _, m := range unable {
			_, err := gdkit.Minimize(f, c.start, m)
			errorMentions(t, err, " set")
		}
	}
}

func TestStochasticMethodsApproachTheConstrainedMinimum(t *testing.T) {
	t.Parallel()
	for _, seed := range fitSeeds() {
		c := newConstrainedFit(seed)
		for _, m := range []gdkit.Method{
			gdkit.SGD{Batch: 8, Seed: seed},
			gdkit.SGD{Batch: 8, Seed: seed, Momentum: 0.5, Shuffle: true},
			gdkit.Adam{Batch: 8, Seed: seed, Step: gdkit.Decay{C: 0.3, Power: 0.5}},
		} {
			run := minimize(t, within(c.model, c.set), c.start, m, gdkit.MaxSteps(10_000), gdkit.BurnIn(2000))
			near(t, fmt.Sprintf("seed %d: %s", seed, run.Name()), run.Average(), c.answer, 0.03*c.size())
			staysIn(t, c.set, run)
		}
	}
}

func TestARunOnTheBoundaryReportsItsProjectedGradient(t *testing.T) {
	f := within(objective.Formula("3x + 4y"), nonNegative)
	run := minimize(t, f, vec{0, 9}, constant(0.1), gdkit.MaxSteps(2))
	ends(t, run, gdkit.OutOfSteps, "the projected gradient norm 4")
}

func TestMomentumAgainstABoundIsNoStall(t *testing.T) {
	// The first steps fall to the bound 0, and the mean gradient goes on pointing there for a while.
	f := within(objective.Formula("(x-0.1)^2"), nonNegative)
	run := minimize(t, f, vec{5}, gdkit.Adam{Step: gdkit.Constant(1)})
	if xs := firstCoordinates(run); len(xs) < 16 || floats.Max(xs[8:16]) != 0 {
		t.Errorf("the run does not rest on the bound: %v", xs[:min(len(xs), 16)])
	}
	ends(t, run, gdkit.Converged, "")
	near(t, "the last point", run.Last(), vec{0.1}, 1e-6)
}

func TestTheTwoSpellingsOfAConstraintGiveOneRun(t *testing.T) {
	for seed := range uint64(10) {
		c := newConstrainedFit(seed)
		byMethod := minimize(t, c.model, c.start, gdkit.Descent{Within: c.set})
		for _, run := range []*gdkit.Run{
			minimize(t, within(c.model, c.set), c.start, gdkit.Descent{}),
			minimize(t, objective.Sum(objective.Indicator(c.set), c.model), c.start, gdkit.Descent{}),
			minimize(t, within(c.model, c.set), c.start, gdkit.Descent{Within: c.set}),
		} {
			near(t, "the last point", run.Last(), byMethod.Last(), 0)
			if run.Reason() != byMethod.Reason() || run.Set() == nil {
				t.Errorf("seed %d: %q in %v, against %q", seed, run, run.Set(), byMethod)
			}
		}
	}
}

func TestANonNegativeLassoEndsOnItsGap(t *testing.T) {
	const least = 807771.703 // from scikit-learn's Lasso with positive=True
	d := datasets.Diabetes().Standardize()
	f := within(objective.Lasso(d.X, d.Y, 2000), nonNegative)
	for _, m := range []gdkit.Method{
		gdkit.FISTA{Restart: true},
		gdkit.ProximalGradient{},
		gdkit.CoordinateDescent{},
		gdkit.CoordinateDescent{Textbook: true},
	} {
		run := minimize(t, f, make(vec, 10), m)
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, run.Name(), vec{run.Value()}, vec{least}, 1e-3)
		early := minimize(t, f, slices.Repeat(vec{5}, 10), m, gdkit.MaxSteps(1))
		if excess := early.Value() - run.Value(); !(excess <= early.Gap()+1e-6) || early.Gap() > early.Value() {
			t.Errorf("%s: the gap is %v where the error is %v", run.Name(), early.Gap(), excess)
		}
	}
}

func TestACurveFitKeepsToItsBounds(t *testing.T) {
	const least = 0.0202651158 // from SciPy's least_squares with bounds
	f := objective.Residuals(4, func(r, w vec) {
		if floats.Min(w) < 0 {
			t.Fatalf("the residuals were asked for at %v", w)
		}
		for i, y := range (vec{5, 2.9, 1.6, 0.7}) {
			r[i] = w[0]*math.Exp(-w[1]*float64(i)) + w[2] - y
		}
	})
	for _, start := range []vec{{1, 1, 1}, {1, 0, 0}, {9, 2, -3}} {
		run := minimize(t, within(f, nonNegative), start, gdkit.LevenbergMarquardt{})
		ends(t, run, gdkit.Converged, "")
		near(t, "the value and the offset", vec{run.Value(), run.Last()[2]}, vec{least, 0}, 1e-10)
	}
}

func TestFiniteDifferencesStayInsideTheSet(t *testing.T) {
	t.Parallel()
	for _, seed := range fitSeeds() {
		c := newConstrainedFit(seed)
		furthest := 0.0 // relative to the point, since a projection has rounding errors
		bare := gdkit.Func(func(w vec) float64 {
			furthest = max(furthest, distanceTo(c.set, w)/max(1, floats.Norm(w, 2)))
			return c.model.Value(w)
		}, nil)
		step := gdkit.Constant(1 / c.model.Smoothness())
		wrapped := objective.Sum(objective.Scale(1, bare), objective.Linear(make(vec, len(c.start)), 0))
		for _, run := range []*gdkit.Run{
			minimize(t, bare, c.start, gdkit.Descent{Within: c.set}),
			minimize(t, within(wrapped, c.set), c.start, gdkit.Descent{Step: step}),
			minimize(t, within(bare, c.set), c.start, gdkit.FISTA{Step: step, Restart: true}),
		} {
			ends(t, run, gdkit.Converged, "")
			near(t, fmt.Sprintf("seed %d: %s", seed, run.Name()), run.Last(), c.answer, 1e-5*c.size())
		}
		if furthest > 1e-12 {
			t.Errorf("seed %d: f was evaluated %v away from a %T", seed, furthest, c.set)
		}
	}
}

func TestSetsAndPenaltiesCombine(t *testing.T) {
	f := objective.Formula("((x-3)^2 + (y-4)^2)/2").WithSmoothness(1).WithConvexity()
	low := gdkit.Box{Upper: vec{9, 0.6}}
	inYAlone := within(objective.Formula("0y"), gdkit.Box{Upper: vec{1}})
	for name, c := range map[string]struct {
		f    gdkit.Objective
		m    gdkit.Method
		want vec
	}{
		"a ball and a box":      {within(f, gdkit.Ball{}), gdkit.Descent{Within: low}, vec{0.8, 0.6}},
		"two boxes":             {within(within(f, low), gdkit.Box{Upper: vec{2}}), gdkit.Newton{}, vec{2, 0.6}},
		"a box on one variable": {objective.Sum(f, inYAlone), gdkit.CoordinateDescent{}, vec{3, 1}},
		"a multiple":            {objective.Scale(7, within(f, gdkit.Ball{})), gdkit.FISTA{}, vec{0.6, 0.8}},
		"a penalty in a box":    {objective.Sum(within(f, low), objective.L1Norm(2)), gdkit.FISTA{}, vec{2, 0.6}},
		"a penalty in a ball": {
			within(objective.Sum(f, objective.L1Norm(2)), gdkit.Ball{Radius: math.Sqrt(13) / 2}),
			gdkit.FISTA{},
			vec{1, 1.5},
		},
	} {
		run := minimize(t, c.f, vec{-5, 5}, c.m)
		ends(t, run, gdkit.Converged, "")
		near(t, name, run.Last(), c.want, 1e-6)
	}
	_, err := gdkit.Minimize(within(f, gdkit.Ball{}), vec{0, 0}, gdkit.Descent{Within: gdkit.Box{Lower: vec{2}}})
	errorMentions(t, err, "no point in common")
}
