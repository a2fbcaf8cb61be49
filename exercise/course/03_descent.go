package course

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckBestStep checks a step size with which 15 steps on Xambó's bowl end within 1e-13 of the
// minimiser.
func CheckBestStep(eta float64) bool {
	return exercise.Question[float64]{
		Starter: 0.1,
		Try: func(eta float64) (bool, string) {
			run := descend(objective.Bowl(), eta, 15, -7, 10)
			distance := floats.Distance(run.Last(), vector{-6, 8}, 2)
			outcome := sentence("With η = %v, the run ends %v from the minimiser.", eta, distance)
			return distance < 1e-13, outcome
		},
		Hint: "Each coordinate has its own factor. Make the larger of the two, in size, least.",
	}.Check(eta)
}

// CheckNearlySideways checks a step size with which descent, turned by 85°, still gets down the bowl.
func CheckNearlySideways(eta float64) bool {
	sin, cos := math.Sincos(85 * math.Pi / 180)
	turn := func(d vector, s *gdkit.State) {
		d[0] = sin*s.Grad[1] - cos*s.Grad[0]
		d[1] = -sin*s.Grad[0] - cos*s.Grad[1]
	}
	return exercise.Question[float64]{
		Starter: 0.1,
		Try: func(eta float64) (bool, string) {
			method := gdkit.Descent{Step: gdkit.Constant(eta), Direction: turn}
			run := minimize(objective.Bowl(), method, 3000, -7, 10)
			outcome := sentence("With η = %v, f goes from %v to %v in %v steps.",
				eta, run.History()[0].Value, run.Value(), run.Steps())
			return run.Value() < 1e-6, outcome
		},
		Hint: "A long step spirals out, and a very short one is too slow. " +
			"Expand f(w + ηd): it is a parabola in η. Where is it least?",
	}.Check(eta)
}

type descentLoop = func(grad gradient, start vector, eta float64, steps int) []vector

// CheckDescent checks a loop of gradient descent, which returns the start and the point after
// each step.
func CheckDescent(
	loop func(grad func([]float64) []float64, start []float64, eta float64, steps int) [][]float64,
) bool {
	loopOf := func(step func(grad gradient, start, w vector, eta float64) vector) descentLoop {
		return func(grad gradient, start vector, eta float64, steps int) []vector {
			return pathOf(start, steps, func(_ int, w vector) vector {
				return step(grad, start, w, eta)
			})
		}
	}
	right := loopOf(func(grad gradient, _, w vector, eta float64) vector {
		return plus(w, -eta, grad(w))
	})
	uphill := loopOf(func(grad gradient, _, w vector, eta float64) vector {
		return plus(w, eta, grad(w))
	})
	noStepSize := loopOf(func(grad gradient, _, w vector, _ float64) vector {
		return plus(w, -1, grad(w))
	})
	gradientAtStart := loopOf(func(grad gradient, start, w vector, eta float64) vector {
		return plus(w, -eta, grad(start))
	})
	stepFromStart := loopOf(func(grad gradient, start, _ vector, eta float64) vector {
		return plus(start, -eta, grad(start))
	})
	coordinatewise := loopOf(func(grad gradient, _, w vector, eta float64) vector {
		w = slices.Clone(w)
		for j := range w {
			w[j] -= eta * grad(w)[j]
		}
		return w
	})
	return exercise.Function[descentLoop]{
		Name:  "descent",
		Right: right,
		Run: func(t *exercise.Trial, loop descentLoop) {
			f, start := coupledProblem(t, "")
			eta := t.Between(0.05, 0.25)
			steps := 10 + t.Number
			t.Problem += sentence(", with %v steps of size %v", steps, eta)
			recordPath(t, loop(gradientOf(f), start, eta, steps))
		},
		Mistakes: map[string]descentLoop{
			"The sign is wrong: the gradient points uphill, so your run climbs.": uphill,
			"The step size η is missing.":                                        noStepSize,
			"You take the gradient at the wrong point: always at the start. " +
				"It must be found again at each new point.": gradientAtStart,
			"Every step of yours sets out from the start again. " +
				"Keep the new point for the next step.": stepFromStart,
			"You take the gradient at the wrong point: after some coordinates have moved. " +
				"Find it once for each step, before any moves.": coordinatewise,
		},
		Hint: "Begin the path with a copy of the start. " +
			"In each step, call grad once, make a new slice for the next point, and append it.",
	}.Check(loop)
}
