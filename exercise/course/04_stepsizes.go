package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckLongWay checks a schedule that brings a run on |w| from 100 + π to within 0.02 of 0, and keeps it there.
func CheckLongWay(step gdkit.StepRule) bool {
	return exercise.Question[gdkit.StepRule]{
		Starter: gdkit.Decay{C: 1, Power: 1},
		Try: func(step gdkit.StepRule) (bool, string) {
			run := func(steps int) *gdkit.Run {
				return minimize(objective.Abs(), gdkit.Descent{Step: step}, steps, 100+math.Pi) // from a round number, a step could land on 0
			}
			whole := run(1000)
			before, last := run(999).Last()[0], whole.Last()[0]
			return max(math.Abs(before), math.Abs(last)) <= 0.02, say("In %v, the last two steps end at %v and %v.", whole.Name(), before, last)
		},
		Hint: "The sizes must add up to the distance, and the last ones must be small.",
	}.Check(step)
}

// CheckExactStep checks the size of the exact step on (x² + 5y²)/2, as a function of the gradient.
func CheckExactStep(size func(gx, gy float64) float64) bool {
	type formula = func(gx, gy float64) float64
	return exercise.Function[formula]{
		Name:  "the exact search",
		Right: func(gx, gy float64) float64 { return (gx*gx + gy*gy) / (gx*gx + 5*gy*gy) },
		Run: func(t *exercise.Trial, size formula) {
			x, y := t.Between(3, 6), t.Between(0.5, 2)
			t.Problem, t.Names = say("a descent whose first gradient is %v", vector{x, 5 * y}), []string{"step size"}
			for step := 1.0; step <= 6; step++ {
				eta := size(x, 5*y)
				t.At("t", step, eta)
				x, y = x-eta*x, y-eta*5*y
			}
		},
		Mistakes: map[string]formula{
			"That is the curvature along g. The step is one over it.": func(gx, gy float64) float64 { return (gx*gx + 5*gy*gy) / (gx*gx + gy*gy) },
			"That is the formula in x and y. Your function is given the gradient, which is (x, 5y).": func(x, y float64) float64 {
				return (x*x + 25*y*y) / (x*x + 125*y*y)
			},
		},
		Hint: "Write the gradient at w − ηg in terms of g. It is orthogonal to g.",
	}.Check(size)
}

type backtracking = func(phi func(float64) float64, slope, s, beta, sigma float64) float64

// CheckArmijo checks Armijo's rule along a line, where the function is phi and its slope at 0 is given.
func CheckArmijo(rule func(phi func(float64) float64, slope, s, beta, sigma float64) float64) bool {
	// asking backtracks until phi has changed by no more than is allowed.
	asking := func(allowed func(eta, slope, sigma float64) float64) backtracking {
		return func(phi func(float64) float64, slope, eta, beta, sigma float64) float64 {
			for phi(eta) > phi(0)+allowed(eta, slope, sigma) {
				eta *= beta
			}
			return eta
		}
	}
	right := asking(func(eta, slope, sigma float64) float64 { return sigma * eta * slope })
	return exercise.Function[backtracking]{
		Name:  "the rule",
		Right: right,
		Run:   backtrackDownhill,
		Mistakes: map[string]backtracking{
			"The sign of the slope is wrong. It is negative already, so your test lets φ rise.": asking(func(eta, slope, sigma float64) float64 {
				return -sigma * eta * slope
			}),
			"Your test takes any fall at all. It must ask for the share σ of what the tangent promises.": asking(func(_, _, _ float64) float64 { return 0 }),
			"You never try s itself. Test first, and shrink afterwards.": func(phi func(float64) float64, slope, s, beta, sigma float64) float64 {
				return right(phi, slope, beta*s, beta, sigma)
			},
			"You shrink once more after the test has passed.": func(phi func(float64) float64, slope, s, beta, sigma float64) float64 {
				return beta * right(phi, slope, s, beta, sigma)
			},
			"You shrink only once. Go on until the test is passed.": func(phi func(float64) float64, slope, s, beta, sigma float64) float64 {
				return max(beta*s, right(phi, slope, s, beta, sigma))
			},
			"You always return s. Either your test is the wrong way round, or the smaller size is not kept.": func(_ func(float64) float64, _, s, _, _ float64) float64 {
				return s
			},
			"You always halve the size. The factor is β.": func(phi func(float64) float64, slope, s, _, sigma float64) float64 {
				return right(phi, slope, s, 0.5, sigma)
			},
			"You always start from 1. The first size is s.": func(phi func(float64) float64, slope, _, beta, sigma float64) float64 {
				return right(phi, slope, 1, beta, sigma)
			},
			"You have exchanged β and σ: β shrinks the size, and σ is in the test.": func(phi func(float64) float64, slope, s, beta, sigma float64) float64 {
				return right(phi, slope, s, sigma, beta)
			},
		},
		Hint: "Start with η = s. For as long as φ(η) lies above Armijo's line, multiply η by β.",
	}.Check(rule)
}

func backtrackDownhill(t *exercise.Trial, rule backtracking) {
	f, w := tiltedBowl(t, "")
	s, beta, sigma := t.Between(0.5, 1.5), t.Between(0.4, 0.8), t.Between(0.1, 0.4)
	t.Problem = "a descent down " + t.Problem + say(", with s = %v, β = %v and σ = %v", s, beta, sigma)
	t.Names, t.Figure = []string{"step size"}, nil
	for step := 1; step <= 10; step++ {
		g, calls := gradientOf(f)(w), 0
		const unpassable = "Either the size is not shrinking, or no size can pass your test: check that σ and η both multiply the slope"
		eta := rule(func(eta float64) float64 {
			if calls++; calls > 100_000 {
				t.Fail("at t = %d your search never ends. %s", step, unpassable)
			}
			return f.Value(plus(w, -eta, g))
		}, -floats.Dot(g, g), s, beta, sigma)
		if math.Abs(eta) < 1e-6 {
			t.Fail("at t = %d your size shrinks to nothing. %s", step, unpassable)
		}
		t.At("t", float64(step), eta)
		w = plus(w, -eta, g)
	}
}
