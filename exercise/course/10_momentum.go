package course

import (
	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func roll(formula string, eta, mu float64, steps int) float64 {
	return minimize(objective.Formula(formula), gdkit.HeavyBall{Step: gdkit.Constant(eta), Momentum: mu}, steps, -9, 1).Value()
}

// CheckTuning checks a step and a momentum with which 80 steps bring x² + 100y² below 1e-6.
func CheckTuning(eta, mu float64) bool {
	return exercise.Question[[2]float64]{
		Starter: [2]float64{0.005, 0.1},
		Try: func(tuning [2]float64) (bool, string) {
			value := roll("x^2 + 100y^2", tuning[0], tuning[1], 80)
			return value < 1e-6, say("With η = %v and μ = %v, the run ends at the value %v.", tuning[0], tuning[1], value)
		},
		Hint: "Polyak's tuning needs m and L. They are second derivatives, not coefficients. And its formula gives √μ, not μ.",
	}.Check([2]float64{eta, mu})
}

// CheckNewEdge checks the longest step that is stable on (x² + 25y²)/2 with a momentum of 0.6.
func CheckNewEdge(edge float64) bool {
	return exercise.Question[float64]{
		Starter: 0.08,
		Try:     edgeOf(func(eta float64) bool { return roll("(x^2 + 25y^2)/2", eta, 0.6, 500) < 53 }), // the value at the start
		Hint:    "At the edge the steep direction flips sign without shrinking. Which root z is that?",
	}.Check(edge)
}

type ballLoop = func(grad gradient, start vector, eta, mu float64, steps int) []vector

// CheckHeavyBall checks a loop of the heavy ball, which returns the start and the point after each step.
func CheckHeavyBall(loop func(grad func([]float64) []float64, start []float64, eta, mu float64, steps int) [][]float64) bool {
	// by takes the rule that gives the move, and what is remembered of it.
	by := func(rule func(grad gradient, w, p vector, eta, mu float64) (move, memory vector)) ballLoop {
		return func(grad gradient, start vector, eta, mu float64, steps int) []vector {
			p := make(vector, len(start))
			return pathOf(start, steps, func(_ int, w vector) vector {
				move, memory := rule(grad, w, p, eta, mu)
				p = memory
				return plus(w, 1, move)
			})
		}
	}
	mixing := func(weights func(eta, mu float64) (ofMove, ofGradient float64)) ballLoop {
		return by(func(grad gradient, w, p vector, eta, mu float64) (move, memory vector) {
			a, b := weights(eta, mu)
			move = plus(times(a, p), b, grad(w))
			return move, move
		})
	}
	return exercise.Function[ballLoop]{
		Name:  "the heavy ball",
		Right: mixing(func(eta, mu float64) (float64, float64) { return mu, -eta }),
		Run: func(t *exercise.Trial, loop ballLoop) {
			f, start, eta, mu := objective.Formula("x²/2"), vector{1}, 0.1, 0.9
			if t.Problem, t.Names = "x²/2 from 1", []string{"x"}; t.Number > 0 {
				f, start = tiltedBowl(t, " + cos(x)/2") // on a quadratic, two of the mistakes are one
				eta, mu = t.Between(0.05, 0.2), t.Between(0.3, 0.8)
			}
			t.Problem += say(", with η = %v and μ = %v", eta, mu)
			follow(t, loop(gradientOf(f), start, eta, mu, 25-t.Number))
		},
		Mistakes: map[string]ballLoop{
			"The sign of the gradient is wrong, so your ball rolls uphill.":               mixing(func(eta, mu float64) (float64, float64) { return mu, eta }),
			"The sign of the momentum is wrong: the last move is added.":                  mixing(func(eta, mu float64) (float64, float64) { return -mu, -eta }),
			"That is plain descent. The last move must be kept from step to step.":        mixing(func(eta, _ float64) (float64, float64) { return 0, -eta }),
			"The factor μ is missing, so the ball has no friction.":                       mixing(func(eta, _ float64) (float64, float64) { return 1, -eta }),
			"The step size η is missing.":                                                 mixing(func(_, mu float64) (float64, float64) { return mu, -1 }),
			"You have a factor 1 − μ on the gradient, as in a fading mean. GD3 has none.": mixing(func(eta, mu float64) (float64, float64) { return mu, -eta * (1 - mu) }),
			"You update p with the gradient at the wrong point, after w has moved. That is GD3 read line by line.": by(
				func(grad gradient, w, p vector, eta, mu float64) (move, memory vector) {
					move = plus(times(mu, p), -eta, grad(w))
					return move, plus(times(mu, p), -eta, grad(plus(w, 1, move)))
				}),
			"You take the gradient at the wrong point, after coasting. That is Nesterov's method.": by(
				func(grad gradient, w, p vector, eta, mu float64) (move, memory vector) {
					move = plus(times(mu, p), -eta, grad(plus(w, mu, p)))
					return move, move
				}),
			"You move by the old p. Update p first, and then w.": by(func(grad gradient, w, p vector, eta, mu float64) (move, memory vector) {
				return p, plus(times(mu, p), -eta, grad(w))
			}),
		},
		Hint: "Make p, all zeros, before the loop. In each step call grad once, update p, and then add p to a copy of w.",
	}.Check(loop)
}

// CheckNesterov checks a loop of Nesterov's method, which returns the start and the point after each step.
func CheckNesterov(loop func(grad func([]float64) []float64, start []float64, eta float64, steps int) [][]float64) bool {
	// by takes the momentum of step t, and how far along the coasting the gradient is taken and the step begins.
	by := func(momentum func(t float64) float64, ahead, from float64) descentLoop {
		return func(grad gradient, start vector, eta float64, steps int) []vector {
			before := start
			return pathOf(start, steps, func(t int, w vector) vector {
				coast := times(momentum(float64(t)), plus(w, -1, before))
				before = w
				return plus(plus(w, from, coast), -eta, grad(plus(w, ahead, coast)))
			})
		}
	}
	rising := func(t float64) float64 { return (t - 1) / (t + 2) }
	return exercise.Function[descentLoop]{
		Name:  "Nesterov",
		Right: by(rising, 1, 1),
		Run: func(t *exercise.Trial, loop descentLoop) {
			f, start := tiltedBowl(t, "")
			eta := t.Between(0.04, 0.12)
			t.Problem += say(", with η = %v", eta)
			follow(t, loop(gradientOf(f), start, eta, 20-t.Number))
		},
		Mistakes: map[string]descentLoop{
			"You take the gradient at the wrong point, w. That is the heavy ball; Nesterov takes it at u.": by(rising, 0, 1),
			"Your step sets out from w. It must set out from u.":                                           by(rising, 1, 0),
			"Your momentum is one step early: t counts from 0, and μ is still 0 at t = 1.":                 by(func(t float64) float64 { return rising(t + 1) }, 1, 1),
			"Your path holds the points u. It should hold the points w that the steps reach.": func(grad gradient, start vector, eta float64, steps int) []vector {
				path := by(rising, 1, 1)(grad, start, eta, steps)
				return pathOf(start, steps, func(t int, _ vector) vector {
					return plus(path[t], rising(float64(t)), plus(path[t], -1, path[max(t-1, 0)]))
				})
			},
			"The sign of the coasting is wrong.": by(rising, -1, -1),
			"That is plain descent. Either the point before is not kept, or μ is 0: with whole numbers, (t-1)/(t+2) is 0 in Go. Use float64(t).": by(rising, 0, 0),
		},
		Hint: "Keep the point before, which at first is the start. Make u in a new slice, call grad(u), and step from u.",
	}.Check(loop)
}
