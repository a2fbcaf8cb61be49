package course

import (
	"math"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckThreeSteps checks a start from which descent on plq passes through 3, and ends after three steps.
func CheckThreeSteps(start float64) bool {
	return exercise.Question[float64]{
		Starter: 3,
		Try: func(start float64) (bool, string) {
			after := func(steps int) float64 { return descend(objective.PLQ(), 0.5, steps, start).Last()[0] }
			return after(1) == 3 && after(3) == 0, say("The run is %v, %v, %v, %v.", start, after(1), after(2), after(3))
		},
		Hint: "Work backwards from 3. On which piece must the start lie?",
	}.Check(start)
}

// CheckOneStep checks the step that goes from 2 to the minimiser of plq at once.
func CheckOneStep(eta float64) bool {
	return exercise.Question[float64]{
		Starter: 0.5,
		Try: func(eta float64) (bool, string) {
			x := descend(objective.PLQ(), eta, 1, 2).Last()[0]
			return math.Abs(x) < 2e-3, say("A step of size %v goes to %v.", eta, x) // as from a size with three decimals
		},
		Hint: "How far must the step move, and how steep is f at the start?",
	}.Check(eta)
}

// CheckStepsToZero checks a count of the steps after which descent on plq is exactly at 0, or −1 if 40 are not enough.
func CheckStepsToZero(count func(x, eta float64) int) bool {
	type counter = func(x, eta float64) int
	by := func(slope func(x float64) float64, first int) counter {
		return func(x, eta float64) int {
			for steps := range 41 {
				if x == 0 {
					return first + steps
				}
				x -= eta * slope(x)
			}
			return -1
		}
	}
	plq := gradientOf(objective.PLQ())
	slope := func(x float64) float64 { return plq(vector{x})[0] }
	return exercise.Function[counter]{
		Name:  "descent",
		Right: by(slope, 0),
		Run: func(t *exercise.Trial, count counter) {
			t.Names = []string{"steps"}
			if t.Number == 4 { // far enough to use up the 40 steps
				t.Problem = "plq with η = 0.5, from 4ᵏ"
				for k := range 43 {
					t.At("k", float64(k), float64(count(math.Ldexp(1, 2*k), 0.5)))
				}
				return
			}
			// In eighths, every way to write a step that lands on 0 is exact.
			eta, spacing := []float64{0.5, 0.625, 0.375, 0.75}[t.Number%4], []float64{1, 2.5}[t.Number/4%2]
			t.Problem = say("plq with η = %v", eta)
			for i := -8.0; i <= 24; i++ {
				t.At("start", i*spacing, float64(count(i*spacing, eta)))
			}
		},
		Mistakes: map[string]counter{
			"Your count is one too high. A start at 0 needs no step.":                       by(slope, 1),
			"Your count is one too low. It must include the step that lands on 0.":          by(slope, -1),
			"You use the middle piece everywhere. Beyond ±1 the slope has another formula.": by(func(x float64) float64 { return 2 * x }, 0),
			"Check the sign of the 1/2 in the slope of the left piece.": by(func(x float64) float64 {
				if x < -1 {
					return slope(x) + 1
				}
				return slope(x)
			}, 0),
		},
		Hint: "Test x == 0 before each step and after the 40th, with no tolerance: near 0 is not at 0. Mind that 3/2 is 1 in Go, and 1/2 is 0.",
	}.Check(count)
}
