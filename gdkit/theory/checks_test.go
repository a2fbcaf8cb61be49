package theory_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

type vec = []float64

func minimize(f gdkit.Objective, w0 vec, method gdkit.Method, steps int) *gdkit.Run {
	return gdkit.Must(gdkit.Minimize(f, w0, method, gdkit.MaxSteps(steps)))
}

func descend(f gdkit.Objective, w0 vec, step gdkit.StepRule, steps int) *gdkit.Run {
	return minimize(f, w0, gdkit.Descent{Step: step}, steps)
}

func expect(t *testing.T, verdict theory.Verdict, checks ...theory.Check) {
	t.Helper()
	for _, c := range checks {
		noWitness := verdict == theory.Violated && (c.Witness == nil || c.Slack() >= 0)
		noReason := verdict == theory.Unmet && c.Note == ""
		if c.Verdict != verdict || noWitness || noReason {
			t.Errorf("want %v, got %v with the witness %v", verdict, c, c.Witness)
		}
	}
}

var (
	line   = theory.Cube(1, -2, 2)
	plane  = theory.Cube(2, -2, 2)
	abs    = objective.Abs()
	square = objective.SquaredNorm(1)
	bell   = objective.Bell()
	zero   = vec{0}
)

func noisy(bias float64) gdkit.Objective {
	return objective.Sampled(abs, func(dst, w vec, rng *rand.Rand) {
		abs.Grad(dst, w)
		dst[0] += bias + rng.Float64() - 0.5
	})
}

func sgdRuns(f gdkit.Objective) (runs []*gdkit.Run) {
	for seed := range uint64(20) {
		sgd := gdkit.SGD{Step: gdkit.LipschitzStep(1, 4, 400), Seed: seed}
		runs = append(runs, minimize(f, vec{1}, sgd, 400))
	}
	return runs
}

func newton(f gdkit.Objective) *gdkit.Run {
	return minimize(f, vec{0.5}, gdkit.Newton{Pure: true}, 8)
}

func TestTrueStatementsHold(t *testing.T) {
	kinked := descend(abs, vec{1}, gdkit.LipschitzStep(1, 1, 100), 100)
	smooth := descend(objective.PLQ(), vec{9}, gdkit.InverseL{}, 9)
	expect(t, theory.Holds,
		theory.ConvexSet(func(w vec) bool { return math.Hypot(w[0], w[1]) < 1 }, plane),
		theory.Convexity(objective.NegSqrt(), line),
		theory.FirstOrder(objective.PLQ(), line),
		theory.Jensen(square, []vec{{1}, {3}}, nil),
		theory.Subgradient(abs, zero, vec{1}, line),
		theory.Optimal(abs, zero),
		theory.EpsilonOptimal(square, vec{0.1}, 0.01),
		theory.Lipschitz(abs, 1, line),
		theory.Lemma21(abs, 1, line),
		theory.Smoothness(bell, 2, line),
		theory.DescentLemma(square, 2, line),
		theory.Gradient(objective.Rosenbrock(), vec{-1.2, 1}),
		theory.SteepestDirection(objective.Bowl(), vec{1, 1}),
		theory.Lemma17([]vec{{1, 2}, {-3, 1}}, 0.3, vec{5, -1}),
		theory.Lemma17Mean([]vec{{1}, {-1}}, vec{1}, 1, 1),
		theory.Lemma17Run(kinked, zero),
		theory.Note19(kinked, zero),
		theory.Note23(kinked, zero, 1),
		theory.Note25(kinked, zero, 1, 1),
		theory.LipschitzRate(kinked, 0.1),
		theory.SmoothRate(smooth),
		theory.Theorem33(smooth),
		theory.Theorem32(descend(bell, vec{0.5}, gdkit.Constant(0.5), 50), 0),
		theory.StrongConvexity(objective.Formula("|x| + x^2"), 2, line),
		theory.LinearRate(descend(objective.Bowl(), vec{-7, 10}, gdkit.Constant(0.1), 15), 2),
		theory.Unbiased(noisy(0), vec{1}),
		theory.SGDRate(sgdRuns(noisy(0)), zero, 1, 4),
		theory.QuadraticConvergence(newton(objective.Formula("exp(x) - x").WithMinimizer(zero)), 1),
	)
}

// A theorem cannot fail while its assumptions hold, so these objectives declare what is not so.
func TestEveryCheckCanFail(t *testing.T) {
	uphill := objective.From(gdkit.Func(abs.Value, func(dst, _ vec) { dst[0] = -1 })).
		WithConvexity().WithLipschitz(1).WithMinimizer(zero)
	lost := descend(uphill, vec{1}, gdkit.LipschitzStep(1, 1, 100), 100)
	tooLong := descend(square.WithSmoothness(0.5), vec{1}, gdkit.InverseL{}, 9)
	wrongSlope := gdkit.Func(objective.Bowl().Value, func(dst, w vec) {
		dst[0], dst[1] = 2.5*(w[0]+6), w[1]-8
	})

	expect(t, theory.Violated,

		theory.ConvexSet(func(w vec) bool { return math.Hypot(w[0], w[1]) > 1 }, plane),

		theory.Convexity(bell, line),

		theory.FirstOrder(bell, line),

		theory.Jensen(bell, []vec{{-1}, {1}}, nil),

		theory.Subgradient(abs, zero, vec{1.2}, line),

		theory.Optimal(abs, vec{1}),

		theory.EpsilonOptimal(square, vec{0.11}, 0.01),

		theory.Lipschitz(square, 3, line),

		theory.Lemma21(abs, 0.9, line),

		theory.Smoothness(abs, 100, line),

		theory.DescentLemma(square, 1.9, line),

		theory.Gradient(wrongSlope, vec{1, 1}),

		theory.SteepestDirection(wrongSlope, vec{1, 1}),

		theory.Note19(lost, zero),

		theory.Note23(lost, zero, 1),

		theory.Note25(lost, zero, 1, 1),

		theory.LipschitzRate(lost, 0.1),

		theory.SmoothRate(tooLong),

		theory.Theorem33(tooLong),

		theory.Theorem32(tooLong, 0),

		theory.StrongConvexity(objective.Formula("|x| + x^2"), 2.1, line),

		theory.StrongConvexity(abs, 1e-3, line),

		theory.StrongConvexity(objective.Formula("x^4"), 0.1, line),

		theory.LinearRate(tooLong, 0.5),

		theory.Unbiased(noisy(0.01), vec{1}),

		theory.SGDRate(sgdRuns(noisy(-2)), zero, 1, 4),

		theory.QuadraticConvergence(newton(objective.Formula("x^4").WithMinimizer(zero)), 10),
	)

	c := theory.Gradient(wrongSlope, vec{1, 1})

	if !strings.Contains(c.Note, "w[1]") || math.Abs(c.Left-0.5) > 1e-6 {

		t.Errorf("the second coordinate is half what it should be: %v", c)

	}

	if c := theory.AtMost("mine", 2, 1); c.Verdict != theory.Violated || c.Slack() != -1 {

		t.Error(c)

	}

}

// Lemma 17 is algebra, so its sides cross only when an assumption is dropped.
func TestLemma17FailsWithoutItsAssumptions(t *testing.T) {
	ball := minimize(abs, vec{5}, gdkit.HeavyBall{Step: gdkit.Constant(0.5), Momentum: 0.99}, 50)
	for _, c := range []theory.Check{
		theory.Lemma17([]vec{{1}, {1}}, -0.5, vec{3}),
		theory.Lemma17Mean([]vec{{0.5}}, vec{-1}, 1, 0.25),
		theory.Lemma17Run(ball, zero),
	} {
		if c.Verdict != theory.Unmet || c.Slack() >= 0 {
			t.Error(c)
		}
	}
}

func TestUnmetAssumptionsAndBadInputAreNamed(t *testing.T) {
	kinked := descend(abs, vec{1}, gdkit.Constant(0.3), 10)
	expect(t, theory.Unmet,
		theory.SmoothRate(kinked),
		theory.SmoothRate(descend(square, vec{1}, gdkit.Constant(0.1), 5)),
		theory.SmoothRate(nil),
		theory.Theorem32(descend(square, vec{1}, gdkit.Constant(1.1), 5), 0),
		theory.Note25(kinked, zero, 1, 1),
		theory.Note23(kinked, zero, 0.5),
		theory.Note19(descend(bell, vec{0.1}, gdkit.Constant(0.5), 9), vec{3}),
		theory.Note19(descend(abs, vec{1}, gdkit.Decay{}, 9), zero),
		theory.Note19(kinked, vec{0, 0}),
		theory.Lemma21(bell, 1, line),
		theory.Lemma17(nil, 1, zero),
		theory.Lemma17([]vec{{1, 2}}, 1, zero),
		theory.Convexity(nil, line),
		theory.Convexity(abs, plane),
		theory.Convexity(abs, theory.Region{}),
		theory.Convexity(objective.NegSqrt(), theory.Cube(1, -2, -1)),
		theory.Jensen(abs, []vec{{1}, {2}}, vec{2, -1}),
		theory.Subgradient(abs, zero, vec{math.NaN()}, line),
		theory.Unbiased(abs, zero),
		theory.SGDRate(nil, zero, 1, 1),
	)
}

func TestASampledCheckSaysItIsNoProof(t *testing.T) {
	if c := theory.Convexity(abs, line); !strings.Contains(c.String(), "evidence, not proof") {
		t.Error(c)
	}
}

func TestPromisedStepsAndObservedRates(t *testing.T) {
	if a, b := theory.LipschitzSteps(1, 1, 1e-4), theory.SmoothSteps(1, 2, 1e-4); a != 1e8 || b != 1e4 {
		t.Error(a, b)
	}
	r := theory.ObservedRate(descend(square, vec{1}, gdkit.Constant(0.05), 100))
	if r.Pace != theory.Linear || math.Abs(r.Factor-0.81) > 1e-6 {
		t.Errorf("each step multiplies x² by 0.9²: %v", r)
	}
	quartic := objective.Formula("x^4").WithMinimizer(zero) // x′ = −4x³ gives x⁴ ~ 1/t²
	r = theory.ObservedRate(descend(quartic, vec{1}, gdkit.Constant(0.05), 20_000))
	if r.Pace != theory.Sublinear || math.Abs(r.Power-2) > 0.05 {
		t.Error(r)
	}
	r = theory.ObservedRate(newton(objective.Formula("exp(x) - x - 1").WithMinimizer(zero)))
	if r.Pace != theory.Superlinear {
		t.Error(r)
	}
}
