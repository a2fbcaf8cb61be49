package course

import (
	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// heavyBallValue returns the value at which a run of the heavy ball from (−9, 1) ends.
func heavyBallValue(formula string, eta, mu float64, steps int) float64 {
	method := gdkit.HeavyBall{Step: gdkit.Constant(eta), Momentum: mu}
	return minimize(objective.Formula(formula), method, steps, -9, 1).Value()
}

// CheckTuning checks a step and a momentum with which 80 steps bring x² + 100y² below 1e-6.
func CheckTuning(eta, mu float64) bool {
	return exercise.Question[[2]float64]{
		Starter: [2]float64{0.005, 0.1},
		Try: func(tuning [2]float64) (bool, string) {
			eta, mu := tuning[0], tuning[1]
			value := heavyBallValue("x^2 + 100y^2", eta, mu, 80)
			outcome := sentence("With η = %v and μ = %v, the run ends at the value %v.",
				eta, mu, value)
			return value < 1e-6, outcome
		},
		Hint: "Polyak's tuning needs m and L. They are second derivatives, not coefficients. " +
			"And its formula gives √μ, not μ.",
	}.Check([2]float64{eta, mu})
}

// CheckNewEdge checks the longest step that is stable on (x² + 25y²)/2 with a momentum of 0.6.
func CheckNewEdge(edge float64) bool {
	return exercise.Question[float64]{
		Starter: 0.08,
		Try: tryLargest(func(eta float64) bool {
			const valueAtStart = 53
			return heavyBallValue("(x^2 + 25y^2)/2", eta, 0.6, 500) < valueAtStart
		}),
		Hint: "At the edge the steep direction flips sign without shrinking. Which root z is that?",
	}.Check(edge)
}

type ballLoop = func(grad gradient, start vector, eta, mu float64, steps int) []vector

// A ballRule gives the move from w, and the p of the next step.
type ballRule = func(grad gradient, w, p vector, eta, mu float64) (move, nextP vector)

func ballLoopOf(rule ballRule) ballLoop {
	return func(grad gradient, start vector, eta, mu float64, steps int) []vector {
		p := make(vector, len(start))
		return pathOf(start, steps, func(_ int, w vector) vector {
			move, nextP := rule(grad, w, p, eta, mu)
			p = nextP
			return plus(w, 1, move)
		})
	}
}

// CheckHeavyBall checks a loop of the heavy ball, which returns the start and the point after
// each step.
func CheckHeavyBall(
	loop func(grad func([]float64) []float64, start []float64, eta, mu float64, steps int) [][]float64,
) bool {
	// weighted makes an answer whose move is a·p + b·∇f(w).
	weighted := func(weights func(eta, mu float64) (a, b float64)) ballLoop {
		return ballLoopOf(func(grad gradient, w, p vector, eta, mu float64) (move, nextP vector) {
			a, b := weights(eta, mu)
			move = plus(times(a, p), b, grad(w))
			return move, move
		})
	}
	right := weighted(func(eta, mu float64) (a, b float64) { return mu, -eta })
	uphill := weighted(func(eta, mu float64) (a, b float64) { return mu, eta })
	negativeMomentum := weighted(func(eta, mu float64) (a, b float64) { return -mu, -eta })
	noMomentum := weighted(func(eta, _ float64) (a, b float64) { return 0, -eta })
	undamped := weighted(func(eta, _ float64) (a, b float64) { return 1, -eta })
	noStepSize := weighted(func(_, mu float64) (a, b float64) { return mu, -1 })
	movingAverage := weighted(func(eta, mu float64) (a, b float64) { return mu, -eta * (1 - mu) })
	lineByLine := ballLoopOf(func(grad gradient, w, p vector, eta, mu float64) (move, nextP vector) {
		move = plus(times(mu, p), -eta, grad(w))
		return move, plus(times(mu, p), -eta, grad(plus(w, 1, move)))
	})
	nesterov := ballLoopOf(func(grad gradient, w, p vector, eta, mu float64) (move, nextP vector) {
		move = plus(times(mu, p), -eta, grad(plus(w, mu, p)))
		return move, move
	})
	oldP := ballLoopOf(func(grad gradient, w, p vector, eta, mu float64) (move, nextP vector) {
		return p, plus(times(mu, p), -eta, grad(w))
	})
	return exercise.Function[ballLoop]{
		Name:  "the heavy ball",
		Right: right,
		Run:   runHeavyBall,
		Mistakes: map[string]ballLoop{
			"The sign of the gradient is wrong, so your ball rolls uphill.":        uphill,
			"The sign of the momentum is wrong: the last move is added.":           negativeMomentum,
			"That is plain descent. The last move must be kept from step to step.": noMomentum,
			"The factor μ is missing, so the ball has no friction.":                undamped,
			"The step size η is missing.":                                          noStepSize,
			"You have a factor 1 − μ on the gradient, as in a fading mean. " +
				"GD3 has none.": movingAverage,
			"You update p with the gradient at the wrong point, after w has moved. " +
				"That is GD3 read line by line.": lineByLine,
			"You take the gradient at the wrong point, after coasting. " +
				"That is Nesterov's method.": nesterov,
			"You move by the old p. Update p first, and then w.": oldP,
		},
		Hint: "Make p, all zeros, before the loop. " +
			"In each step call grad once, update p, and then add p to a copy of w.",
	}.Check(loop)
}

func runHeavyBall(t *exercise.Trial, loop ballLoop) {
	f := objective.Formula("x²/2")
	start := vector{1}
	eta, mu := 0.1, 0.9
	t.Problem = "x²/2 from 1"
	t.Names = []string{"x"}
	if t.Number > 0 {
		// On a quadratic, two of the mistakes give the same path.
		f, start = coupledProblem(t, " + cos(x)/2")
		eta, mu = t.Between(0.05, 0.2), t.Between(0.3, 0.8)
	}
	t.Problem += sentence(", with η = %v and μ = %v", eta, mu)
	recordPath(t, loop(gradientOf(f), start, eta, mu, 25-t.Number))
}

// CheckNesterov checks a loop of Nesterov's method, which returns the start and the point after
// each step.
func CheckNesterov(
	loop func(grad func([]float64) []float64, start []float64, eta float64, steps int) [][]float64,
) bool {
	// loopOf takes the momentum of step t. The other two arguments are multiples of the
	// extrapolation from w, which say where the gradient is taken and where the step begins.
	loopOf := func(momentum func(t float64) float64, gradientAt, stepFrom float64) descentLoop {
		return func(grad gradient, start vector, eta float64, steps int) []vector {
			previous := start
			return pathOf(start, steps, func(t int, w vector) vector {
				extrapolation := times(momentum(float64(t)), plus(w, -1, previous))
				previous = w
				g := grad(plus(w, gradientAt, extrapolation))
				return plus(plus(w, stepFrom, extrapolation), -eta, g)
			})
		}
	}
	momentum := func(t float64) float64 { return (t - 1) / (t + 2) }
	right := loopOf(momentum, 1, 1)
	stepFromW := loopOf(momentum, 1, 0)
	early := loopOf(func(t float64) float64 { return momentum(t + 1) }, 1, 1)
	extrapolatedPath := func(grad gradient, start vector, eta float64, steps int) []vector {
		path := right(grad, start, eta, steps)
		return pathOf(start, steps, func(t int, _ vector) vector {
			lastMove := plus(path[t], -1, path[max(t-1, 0)])
			return plus(path[t], momentum(float64(t)), lastMove)
		})
	}
	return exercise.Function[descentLoop]{
		Name:  "Nesterov",
		Right: right,
		Run: func(t *exercise.Trial, loop descentLoop) {
			f, start := coupledProblem(t, "")
			eta := t.Between(0.04, 0.12)
			t.Problem += sentence(", with η = %v", eta)
			recordPath(t, loop(gradientOf(f), start, eta, 20-t.Number))
		},
		Mistakes: map[string]descentLoop{
			"You take the gradient at the wrong point, w. " +
				"That is the heavy ball; Nesterov takes it at u.": loopOf(momentum, 0, 1),
			"Your step sets out from w. It must set out from u.":                           stepFromW,
			"Your momentum is one step early: t counts from 0, and μ is still 0 at t = 1.": early,
			"Your path holds the points u. " +
				"It should hold the points w that the steps reach.": extrapolatedPath,
			"The sign of the coasting is wrong.": loopOf(momentum, -1, -1),
			"That is plain descent. " +
				"Either the point before is not kept, or μ is 0: " +
				"with whole numbers, (t-1)/(t+2) is 0 in Go. " +
				"Use float64(t).": loopOf(momentum, 0, 0),
		},
		Hint: "Keep the point before, which at first is the start. " +
			"Make u in a new slice, call grad(u), and step from u.",
	}.Check(loop)
}
