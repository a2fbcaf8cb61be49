package gdkit

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Exact is the optimal line search: the η ≥ 0 that minimises f(w + ηd), found
// as a zero of the slope. Where f is not convex it is a local minimiser. A
// value that is NaN or infinite counts as too far (Katselis, section 3.2.2).
type Exact struct{}

// Size implements [StepRule].
func (Exact) Size(s *State, direction []float64) float64 {
	slope := kernel.Dot(s.Grad, direction)
	if !descends(s, slope) {
		return 0
	}
	size := lineMinimum(s, direction, slope, cmp.Or(s.Size, 1))
	if size == 0 {
		s.stuck = noDecrease
	}
	return size
}

// String implements [fmt.Stringer].
func (Exact) String() string { return "exact search" }

func (e Exact) prepare(Objective) (StepRule, error) { return e, nil }

// lineMinimum widens the step from guess until the line turns upward, then
// narrows the bracket by secants, which land at once on a quadratic.
func lineMinimum(s *State, direction []float64, firstSlope, guess float64) float64 {
	low, lowSlope, lowValue := 0.0, firstSlope, s.Value
	high, highSlope := math.Inf(1), math.NaN()
	size, width := guess, math.Inf(1)
	for range 2200 { // enough halvings to cross the whole range of float64
		trial := s.along(direction, size)
		value := s.valueGradAt(s.slope, trial)
		slope := kernel.Dot(s.slope, direction)
		lower := kernel.Finite(value) && kernel.Finite(slope) && value <= lowValue+valueBlur*math.Abs(lowValue)
		switch {
		case lower && math.Abs(slope) <= -1e-13*firstSlope:
			return size
		case lower && slope < 0:
			low, lowSlope, lowValue = size, slope, min(value, lowValue)
		default:
			high, highSlope = size, slope
		}
		if math.IsInf(high, 1) {
			if size *= 4; size > 1e300 {
				break
			}
			continue
		}
		if high-low <= 2*kernel.Epsilon*high {
			break
		}
		size = low + (high-low)*lowSlope/(lowSlope-highSlope)
		if !(size > low && size < high) || high-low > width/2 {
			size = (low + high) / 2
		}
		width = high - low
	}
	return low
}
