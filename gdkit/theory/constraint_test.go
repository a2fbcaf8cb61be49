package theory_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

func constrained(f gdkit.Objective, set gdkit.Set) *objective.Function {
	return objective.Sum(f, objective.Indicator(set))
}

// projected returns one run of projected descent in both spellings.
func projected(f gdkit.Objective, set gdkit.Set, w0 vec, eta float64, steps int) []*gdkit.Run {
	return []*gdkit.Run{
		minimize(f, w0, gdkit.Descent{Step: gdkit.Constant(eta), Within: set}, steps),
		descend(constrained(f, set), w0, gdkit.Constant(eta), steps),
	}
}

func expectUnmet(t *testing.T, reason string, checks ...theory.Check) {
	t.Helper()
	for _, c := range checks {
		if c.Verdict != theory.Unmet || !strings.Contains(c.Note, reason) {
			t.Errorf("want %q: %v", reason, c)
		}
	}
}

func expectSides(t *testing.T, c theory.Check, left, right float64) {
	t.Helper()
	if !c.Holds() || math.Abs(c.Left-left) > 1e-9 || math.Abs(c.Right-right) > 1e-9 {
		t.Errorf("want %v ≤ %v: %v", left, right, c)
	}
}

// Within y ≥ 1 the ellipse is least at (0, 1). From (3, 2) with η = 1/4, y is 1 after one step
// and x is 3·(3/4)ᵗ.
func TestSmoothRatesAreMeasuredFromTheConstrainedMinimum(t *testing.T) {
	above := gdkit.Box{Lower: vec{math.Inf(-1), 1}}
	f := ellipse.WithConvexity()
	runs := projected(f, above, vec{3, 2}, 0.25, 5)
	proximal := gdkit.ProximalGradient{Step: gdkit.Constant(0.25)}
	runs = append(runs, minimize(constrained(f, above), vec{3, 2}, proximal, 5))
	for _, run := range runs {
		excess := 4.5 * math.Pow(0.75, 10)
		expectSides(t, theory.SmoothRate(run), excess, 4*10/(2*5.0))
		expectSides(t, theory.Theorem33(run), excess, 10/(0.125*5))
		expectUnmet(t, "the run is projected on a set, so step 1", theory.Theorem32(run, 2))
		expectUnmet(t, "boundary of the set, where ‖∇f(w*)‖ is 4", theory.LinearRate(run, 1))
	}
	for _, run := range projected(f, above, vec{3, 2}, 0.25, 40) {
		rate := theory.ObservedRate(run)
		if rate.Pace != theory.Linear || math.Abs(rate.Factor-0.75*0.75) > 1e-3 {
			t.Error(rate)
		}
	}
}

func TestTheLinearRateNeedsAGradientOfZeroAndNotAnIdleProjection(t *testing.T) {
	// This run never reaches the bound, and its error 1.9² − 1 is far above (L/2)q²·1² = 0.9025.
	for _, run := range projected(square, gdkit.Box{Lower: vec{1}}, vec{2}, 0.025, 1) {
		expectUnmet(t, "boundary of the set", theory.LinearRate(run, 2))
	}
	// This one is projected at its first step, and its minimiser is inside.
	for _, run := range projected(square, gdkit.Box{Lower: vec{-0.5}}, vec{2}, 0.9, 3) {
		expectSides(t, theory.LinearRate(run, 2), 0.25*math.Pow(0.8, 4), 4*math.Pow(0.8, 6))
	}
	// Here the free minimiser lies on the boundary.
	for _, run := range projected(square, gdkit.Box{Lower: vec{0}}, vec{2}, 0.25, 3) {
		expectSides(t, theory.LinearRate(run, 2), 4.0/64, 4.0/64)
	}
}

// Within w ≥ 1, steps of 1/2 on |w| go 2, 1.5, 1, 1, whose mean is 1.375.
func TestLipschitzBoundsSurviveProjection(t *testing.T) {
	for _, run := range projected(abs, gdkit.Box{Lower: vec{1}}, vec{2}, 0.5, 4) {
		expectSides(t, theory.Lemma17Run(run, vec{1}), 1.5, 2)
		expectSides(t, theory.Note19(run, vec{1}), 0.375, 0.5)
		expectSides(t, theory.Note23(run, vec{1}, 1), 0.375, 0.5)
		expectSides(t, theory.Note25(run, vec{1}, 1, 1), 0.375, 0.5)
		expectSides(t, theory.LipschitzRate(run, 0.5), 0.375, 0.5)
		expectUnmet(t, "w* lies outside the set",
			theory.Lemma17Run(run, zero),
			theory.Note19(run, zero),
			theory.Note23(run, zero, 1),
			theory.Note25(run, zero, 2, 1),
		)
	}
}

func TestTheBoundOfSGDSurvivesProjection(t *testing.T) {
	runs := sgdRuns(constrained(noisy(0), gdkit.Box{Lower: vec{0.5}}))
	c := theory.SGDRate(runs, vec{0.5}, 1, 4)
	// About 40 steps of 1/80 lead from 1 to 1/2, with a mean error of 1/4, and 360 have none.
	if !c.Holds() || c.Right != 0.2 || math.Abs(c.Left-0.025) > 0.003 {
		t.Error(c)
	}
	expectUnmet(t, "w* lies outside the set", theory.SGDRate(runs, zero, 1, 4))
}

func TestAnInfeasibleMinimiserIsNeverUsed(t *testing.T) {
	box := gdkit.Box{Lower: vec{1}}
	// The ellipse is not declared convex, so nothing searches for its minimiser within the set.
	for _, run := range projected(ellipse, box, vec{3, 2}, 0.25, 5) {
		expectUnmet(t, "no minimiser of f within the set", theory.SmoothRate(run), theory.Theorem33(run))
	}
	for _, run := range projected(ellipse.WithMinimizer(vec{2, 1}), box, vec{3, 2}, 0.25, 5) {
		expectUnmet(t, "is not a minimiser", theory.SmoothRate(run))
	}
	for _, run := range projected(ellipse.WithMinimizer(vec{1, 1}), box, vec{3, 2}, 0.25, 5) {
		expectSides(t, theory.SmoothRate(run), 0, 4*5/(2*5.0))
	}
}

// With y held at 0, Newton's method on eˣ − x has errors eₜ₊₁ = eₜ − 1 + exp(−eₜ), so from 1/2
// the ratios rise to 1/2.
func TestQuadraticConvergenceToAPointOfTheBoundary(t *testing.T) {
	f := objective.Formula("exp(x) - x + (y + 1)^2").WithConvexity()
	f = constrained(f, gdkit.Box{Lower: vec{-5, 0}})
	run := minimize(f, vec{0.5, 0}, gdkit.Newton{Pure: true}, 8)
	expect(t, theory.Holds, theory.QuadraticConvergence(run, 0.51))
	expect(t, theory.Violated, theory.QuadraticConvergence(run, 0.4))
}

// (a/2)‖w − c‖² is least at the projection of c. Its L is declared larger than a, so that a
// step of 1/L does not end the run.
func TestNoTheoremFailsOnRandomSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	point := func() vec { return vec{3 * rng.NormFloat64(), 3 * rng.NormFloat64()} }
	for i := range 30 {
		sets := []gdkit.Set{gdkit.Ball{Center: point(), Radius: 2}, gdkit.Box{Lower: point()}, gdkit.Simplex{}}
		set := sets[i%3]
		a := math.Pow(10, 3*rng.NormFloat64())
		c := point()
		l := a * (1 + 3*rng.Float64())
		f := objective.Formula(fmt.Sprintf("(x - (%.17f))^2 + (y - (%.17f))^2", c[0], c[1]))
		f = objective.Scale(a/2, f).WithConvexity().WithSmoothness(l)
		wStar := slices.Clone(c)
		set.Project(wStar)
		active := floats.Distance(wStar, c, 2) > 1e-9
		w0 := point()
		for _, run := range projected(f, set, w0, 1/l, 3) {
			distance := floats.Distance(run.Start(), wStar, 2)
			if distance == 0 {
				continue
			}
			rate := theory.SmoothRate(run)
			excess := f.Value(run.Last()) - f.Value(wStar)
			bound := l * distance * distance / 6
			sidesAgree := math.Abs(rate.Left-excess) <= 1e-6*bound && math.Abs(rate.Right/bound-1) <= 1e-4
			if !rate.Holds() || !sidesAgree {
				t.Errorf("%v within %v: want %v ≤ %v: %v", f, set, excess, bound, rate)
			}
			expect(t, theory.Holds, theory.Note19(run, wStar), theory.Lemma17Run(run, wStar))
			if active {
				expectUnmet(t, "boundary of the set", theory.LinearRate(run, a))
			} else {
				expect(t, theory.Holds, theory.LinearRate(run, a))
			}
		}
		for _, run := range projected(f, set, w0, (1+0.99*rng.Float64())/l, 20) {
			if !slices.Equal(run.Start(), wStar) {
				expect(t, theory.Holds, theory.Theorem33(run))
			}
		}
	}
}

func TestPointwiseChecksSeeAnIndicator(t *testing.T) {
	f := constrained(abs, gdkit.Box{Lower: vec{1}, Upper: vec{3}})
	if got := theory.Subdifferential(f, vec{2}).String(); got != "{1}" {
		t.Errorf("inside the set ∂f is {1}, not %s", got)
	}
	expect(t, theory.Holds,
		theory.Gradient(f, vec{2}),
		theory.Optimal(f, vec{1}),
		theory.EpsilonOptimal(f, vec{1.05}, 0.1),
		theory.Subgradient(f, vec{1}, vec{-7}, line),
		theory.Lemma21(f, 1, theory.Cube(1, 1.5, 2.5)),
	)
	expect(t, theory.Violated,
		theory.Optimal(f, vec{2}),
		theory.Optimal(f, vec{3}),
		theory.EpsilonOptimal(f, vec{1.2}, 0.1),
		theory.EpsilonOptimal(f, zero, 0.1),
		theory.Subgradient(f, vec{1}, vec{1.5}, line),
	)
	expectUnmet(t, "empty or unbounded", theory.Optimal(f, zero))
	expectUnmet(t, "not finite", theory.Gradient(f, zero))
	expectUnmet(t, "no sample fell inside", theory.Lemma21(f, 1, theory.Cube(1, -2, 0)))
	c := theory.Lemma21(f, 1, theory.Cube(1, -2, 1.3))
	if c.Verdict != theory.Violated || c.Witness[0][0] != 1 {
		t.Errorf("the subgradients are unbounded at 1: %v", c)
	}
}
