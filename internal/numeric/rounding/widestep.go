package rounding

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// wideStep measures the rounding of a function that is constant close to w. Terms that cancel, as
// in ln(1+exp(x)) − x, can leave values that change only by rare jumps of one last digit.
// A jump is taken for rounding if it is tiny beside the values further away.
func (l line) wideStep(value float64) (step float64) {
	var jumps []float64
	var largest float64
	for _, side := range []int{-1, 1} {
		changed := math.Inf(1) // the least spacing at which the value is another
		for spacing := 4.0; spacing > maxSpacing; spacing /= 4 {
			far := l.at(side, spacing, 1)
			if kernel.Finite(far) && far != value {
				changed = spacing
				largest = max(largest, math.Abs(far))
			}
		}
		if kernel.Finite(changed) {
			jumps = append(jumps, l.firstJump(side, changed, value))
		}
	}
	for _, jump := range jumps {
		if jump <= OfUnknown(largest) {
			step = max(step, jump)
		}
	}
	return step
}

// firstJump finds by bisection where f leaves this value, and returns the size of its jump there.
// That is 0 if f goes on changing, as max(0, x) does.
func (l line) firstJump(side int, changed, value float64) float64 {
	same := 0.0
	for changed-same > 1e-4*changed && changed > minSpacing {
		middle := (same + changed) / 2
		if l.at(side, middle, 1) == value {
			same = middle
		} else {
			changed = middle
		}
	}
	jump := math.Abs(l.at(side, changed, 1) - value)
	further := math.Abs(l.at(side, 1.001*changed, 1) - value)
	if further > 5*jump {
		return 0
	}
	return jump
}
