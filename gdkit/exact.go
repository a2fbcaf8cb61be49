package gdkit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Exact is the optimal line search: the η ≥ 0 that minimises f(w + ηd), found
// as a zero of the slope. Where f is not convex it is a local minimiser. A
// value that is NaN or infinite counts as too far (Katselis, section 3.2.2).
type Exact struct{}

const longestStep = 1e300

// Size implements [StepRule].
func (Exact) Size(s *State, direction []float64) float64 {
	slope := kernel.Dot(s.Grad, direction)
	if !descends(s, slope) {
		return 0
	}
	guess := max(cmp.Or(s.Size, 1), shortestStep(s.W, direction))
	size := lineMinimum(s, direction, slope, guess)
	size = withoutOvershoot(s, direction, slope, size)
	if size == 0 {
		s.stuck = noDecrease
	}
	return size
}

// shortestStep is the least that moves the direction's largest coordinate, despite rounding.
// A shorter one says nothing of how f falls along the line.
func shortestStep(w, direction []float64) float64 {
	i := blas64.Iamax(blas64.Vector{N: len(direction), Data: direction, Inc: 1})
	return min(2*kernel.Epsilon*math.Abs(w[i]/direction[i]), longestStep)
}

// withoutOvershoot shortens a step that rounding keeps from moving some large coordinates. The
// search counted on their share of the slope, so the others go too far, and would go to and fro
// for ever. It searches again along only the coordinates that move.
func withoutOvershoot(s *State, direction []float64, slope, size float64) float64 {
	trial, movingSlope := s.along(direction, size), 0.0
	for i, x := range trial {
		if x != s.W[i] {
			movingSlope += s.Grad[i] * direction[i]
		}
	}
	// With half the slope or less, they go at least twice too far, which gains nothing.
	if !(slope/2 <= movingSlope && movingSlope < 0) {
		return size
	}
	moving := s.vector() // only now, since few steps get this far
	for i, x := range trial {
		if x != s.W[i] {
			moving[i] = direction[i]
		}
	}
	return min(size, lineMinimum(s, moving, movingSlope, size))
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
			if size *= 4; size > longestStep {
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
