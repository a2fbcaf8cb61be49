package course

import (
	"math"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckThreeSteps checks a start from which descent on plq passes through 3, and ends after
// three steps.
func CheckThreeSteps(start float64) bool {
	return exercise.Question[float64]{
		Starter: 3,
		Try: func(start float64) (bool, string) {
			after := func(steps int) float64 {
				return descend(objective.PLQ(), 0.5, steps, start).Last()[0]
			}
			outcome := sentence("The run is %v, %v, %v, %v.", start, after(1), after(2), after(3))
			return after(1) == 3 && after(3) == 0, outcome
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
			// The tolerance allows for a size that is given to three decimals.
			return math.Abs(x) < 2e-3, sentence("A step of size %v goes to %v.", eta, x)
		},
		Hint: "How far must the step move, and how steep is f at the start?",
	}.Check(eta)
}

// CheckStepsToZero checks a count of the steps after which descent on plq is exactly at 0, or −1
// if 40 are not enough.
func CheckStepsToZero(count func(x, eta float64) int) bool {
	// counterOf makes an answer that descends by this slope, and counts from first.
	counterOf := func(slope func(x float64) float64, first int) stepCounter {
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
	middlePiece := counterOf(func(x float64) float64 { return 2 * x }, 0)
	wrongOnTheLeft := counterOf(func(x float64) float64 {
		if x < -1 {
			return slope(x) + 1
		}
		return slope(x)
	}, 0)
	return exercise.Function[stepCounter]{
		Name:  "descent",
		Right: counterOf(slope, 0),
		Run:   runStepsToZero,
		Mistakes: map[string]stepCounter{
			"Your count is one too high. A start at 0 needs no step.": counterOf(slope, 1),
			"Your count is one too low. " +
				"It must include the step that lands on 0.": counterOf(slope, -1),
			"You use the middle piece everywhere. " +
				"Beyond ±1 the slope has another formula.": middlePiece,
			"Check the sign of the 1/2 in the slope of the left piece.": wrongOnTheLeft,
		},
		Hint: "Test x == 0 before each step and after the 40th, with no tolerance: " +
			"near 0 is not at 0. Mind that 3/2 is 1 in Go, and 1/2 is 0.",
	}.Check(count)
}

type stepCounter = func(x, eta float64) int

func runStepsToZero(t *exercise.Trial, count stepCounter) {
	t.Names = []string{"steps"}
	if t.Number == 4 { // far enough to use up the 40 steps
		t.Problem = "plq with η = 0.5, from 4ᵏ"
		for k := range 43 {
			t.At("k", float64(k), float64(count(math.Ldexp(1, 2*k), 0.5)))
		}
		return
	}
	// In eighths, every way to write a step that lands on 0 is exact.
	eta := []float64{0.5, 0.625, 0.375, 0.75}[t.Number%4]
	spacing := []float64{1, 2.5}[t.Number/4%2]
	t.Problem = sentence("plq with η = %v", eta)
	for i := -8.0; i <= 24; i++ {
		t.At("start", i*spacing, float64(count(i*spacing, eta)))
	}
}
