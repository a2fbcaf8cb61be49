package course

import (
	"math"

	"github.com/gdkit-go/gdkit/exercise"
)

// factors returns what a step of size eta on (x² + 10y²)/2 multiplies the coordinates by.
func factors(eta float64) (x, y float64) { return 1 - eta, 1 - 10*eta }

// CheckTwoSteps checks two step sizes that together land on the minimiser of (x² + 10y²)/2.
func CheckTwoSteps(first, second float64) bool {
	return exercise.Question[[2]float64]{
		Starter: [2]float64{0.18, 0.18},
		Try: func(sizes [2]float64) (bool, string) {
			x1, y1 := factors(sizes[0])
			x2, y2 := factors(sizes[1])
			x, y := -4*x1*x2, 1.5*y1*y2
			outcome := sentence("From (-4, 1.5), the two steps end at %v.", vector{x, y})
			return math.Hypot(x, y) < 1e-10, outcome
		},
		Hint: "Which η makes 1 − 10η zero? And which does that for x?",
	}.Check([2]float64{first, second})
}

// CheckSteadyStep checks the constant step that shrinks the slower coordinate of (x² + 10y²)/2
// fastest.
func CheckSteadyStep(eta float64) bool {
	return exercise.Question[float64]{
		Starter: 0.15,
		Try: func(eta float64) (bool, string) {
			xIsSlower := func(eta float64) bool {
				x, y := factors(eta)
				return math.Abs(x) > math.Abs(y)
			}
			x, y := factors(eta)
			outcome := sentence("A step of size %v multiplies x by %v and y by %v.", eta, x, y)
			return xIsSlower(eta-0.001) && !xIsSlower(eta+0.001), outcome
		},
		Hint: "Sketch the sizes of the two factors against η. Where is the larger one least?",
	}.Check(eta)
}
