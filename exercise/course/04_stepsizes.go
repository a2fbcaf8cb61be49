package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckLongWay checks a schedule that brings a run on |w| from 100 + π to within 0.02 of 0, and
// keeps it there.
func CheckLongWay(step gdkit.StepRule) bool {
	return exercise.Question[gdkit.StepRule]{
		Starter: gdkit.Decay{C: 1, Power: 1},
		Try: func(step gdkit.StepRule) (bool, string) {
			run := func(steps int) *gdkit.Run {
				// From a round number, a step could land on 0.
				return minimize(objective.Abs(), gdkit.Descent{Step: step}, steps, 100+math.Pi)
			}
			whole := run(1000)
			before, last := run(999).Last()[0], whole.Last()[0]
			outcome := sentence("In %v, the last two steps end at %v and %v.",
				whole.Name(), before, last)
			return max(math.Abs(before), math.Abs(last)) <= 0.02, outcome
		},
		Hint: "The sizes must add up to the distance, and the last ones must be small.",
	}.Check(step)
}

// CheckExactStep checks the size of the exact step on (x² + 5y²)/2, as a function of the gradient.
func CheckExactStep(size func(gx, gy float64) float64) bool {
	type formula = func(gx, gy float64) float64
	curvature := func(gx, gy float64) float64 { return (gx*gx + 5*gy*gy) / (gx*gx + gy*gy) }
	ofThePoint := func(x, y float64) float64 { return (x*x + 25*y*y) / (x*x + 125*y*y) }
	return exercise.Function[formula]{
		Name:  "the exact search",
		Right: func(gx, gy float64) float64 { return (gx*gx + gy*gy) / (gx*gx + 5*gy*gy) },
		Run: func(t *exercise.Trial, size formula) {
			x, y := t.Between(3, 6), t.Between(0.5, 2)
			t.Problem = sentence("a descent whose first gradient is %v", vector{x, 5 * y})
			t.Names = []string{"step size"}
			for step := 1.0; step <= 6; step++ {
				eta := size(x, 5*y)
				t.At("t", step, eta)
				x, y = x-eta*x, y-eta*5*y
			}
		},
		Mistakes: map[string]formula{
			"That is the curvature along g. The step is one over it.": curvature,
			"That is the formula in x and y. " +
				"Your function is given the gradient, which is (x, 5y).": ofThePoint,
		},
		Hint: "Write the gradient at w − ηg in terms of g. It is orthogonal to g.",
	}.Check(size)
}

type backtracking = func(phi func(float64) float64, slope, s, beta, sigma float64) float64

// CheckArmijo checks Armijo's rule along a line, where the function is phi and its slope at 0 is
// given.
func CheckArmijo(rule func(phi func(float64) float64, slope, s, beta, sigma float64) float64) bool {
	type line = func(eta float64) float64
	// allowing makes a rule that backtracks until phi has changed by no more than is allowed.
	allowing := func(allowed func(eta, slope, sigma float64) float64) backtracking {
		return func(phi line, slope, eta, beta, sigma float64) float64 {
			for phi(eta) > phi(0)+allowed(eta, slope, sigma) {
				eta *= beta
			}
			return eta
		}
	}
	right := allowing(func(eta, slope, sigma float64) float64 { return sigma * eta * slope })
	wrongSign := allowing(func(eta, slope, sigma float64) float64 { return -sigma * eta * slope })
	anyDecrease := allowing(func(_, _, _ float64) float64 { return 0 })
	shrinksFirst := func(phi line, slope, s, beta, sigma float64) float64 {
		return right(phi, slope, beta*s, beta, sigma)
	}
	shrinksAfter := func(phi line, slope, s, beta, sigma float64) float64 {
		return beta * right(phi, slope, s, beta, sigma)
	}
	shrinksOnce := func(phi line, slope, s, beta, sigma float64) float64 {
		return max(beta*s, right(phi, slope, s, beta, sigma))
	}
	neverShrinks := func(_ line, _, s, _, _ float64) float64 { return s }
	halves := func(phi line, slope, s, _, sigma float64) float64 {
		return right(phi, slope, s, 0.5, sigma)
	}
	startsFromOne := func(phi line, slope, _, beta, sigma float64) float64 {
		return right(phi, slope, 1, beta, sigma)
	}
	exchanged := func(phi line, slope, s, beta, sigma float64) float64 {
		return right(phi, slope, s, sigma, beta)
	}
	return exercise.Function[backtracking]{
		Name:  "the rule",
		Right: right,
		Run:   runArmijo,
		Mistakes: map[string]backtracking{
			"The sign of the slope is wrong. " +
				"It is negative already, so your test lets φ rise.": wrongSign,
			"Your test takes any fall at all. " +
				"It must ask for the share σ of what the tangent promises.": anyDecrease,
			"You never try s itself. Test first, and shrink afterwards.": shrinksFirst,
			"You shrink once more after the test has passed.":            shrinksAfter,
			"You shrink only once. Go on until the test is passed.":      shrinksOnce,
			"You always return s. " +
				"Either your test is the wrong way round, " +
				"or the smaller size is not kept.": neverShrinks,
			"You always halve the size. The factor is β.":                           halves,
			"You always start from 1. The first size is s.":                         startsFromOne,
			"You have exchanged β and σ: β shrinks the size, and σ is in the test.": exchanged,
		},
		Hint: "Start with η = s. For as long as φ(η) lies above Armijo's line, multiply η by β.",
	}.Check(rule)
}

// runArmijo compares the step sizes that the rule gives along a descent.
func runArmijo(t *exercise.Trial, rule backtracking) {
	const neverPasses = "Either the size is not shrinking, or no size can pass your test: " +
		"check that σ and η both multiply the slope"
	f, w := coupledProblem(t, "")
	s, beta, sigma := t.Between(0.5, 1.5), t.Between(0.4, 0.8), t.Between(0.1, 0.4)
	t.Problem = "a descent down " + t.Problem
	t.Problem += sentence(", with s = %v, β = %v and σ = %v", s, beta, sigma)
	t.Names = []string{"step size"}
	t.Figure = nil
	for step := 1; step <= 10; step++ {
		g := gradientOf(f)(w)
		calls := 0
		phi := func(eta float64) float64 {
			calls++
			if calls > 100_000 {
				t.Fail("at t = %d your search never ends. %s", step, neverPasses)
			}
			return f.Value(plus(w, -eta, g))
		}
		eta := rule(phi, -floats.Dot(g, g), s, beta, sigma)
		if math.Abs(eta) < 1e-6 {
			t.Fail("at t = %d your size shrinks to nothing. %s", step, neverPasses)
		}
		t.At("t", float64(step), eta)
		w = plus(w, -eta, g)
	}
}
