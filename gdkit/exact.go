package gdkit

import (
	"errors"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Exact is the optimal line search: the η ≥ 0 that minimises f(w + ηd), found
// as a zero of the slope. Where f is not convex it is a local minimiser. A
// value that is NaN or infinite counts as too far (Katselis, section 3.2.2).
type Exact struct{}

var errExactInSet = errors.New(
	"an Exact search follows a straight line, so it cannot stay Within a set; use Armijo")

// Size implements [StepRule].
func (Exact) Size(s *State, direction []float64) float64 {
	if s.Set() != nil {
		s.Err = errExactInSet
		return 0
	}
	slope := kernel.Dot(s.Grad, direction)
	if !descends(s, slope) {
		return 0
	}
	guess := max(s.Size, shortestStep(s.W, direction))
	if s.Size == 0 {
		guess = firstStep(s, direction)
	}
	size := lineMinimum(s, direction, slope, guess, math.Inf(1))
	size = withoutOvershoot(s, direction, slope, size)
	if size == 0 {
		s.Stuck = noDecrease
	}
	return size
}

// withoutOvershoot shortens a step that rounding keeps from moving some large coordinates. The
// search counted on their share of the slope, so the others go too far, and would go to and fro
// for ever. It searches again along only the coordinates that move.
func withoutOvershoot(s *State, direction []float64, slope, size float64) float64 {
	trial := s.Trial(direction, size)
	movingSlope := 0.0
	for i, x := range trial {
		if x != s.W[i] {
			movingSlope += s.Grad[i] * direction[i]
		}
	}
	// With half the slope or less, they go at least twice too far, which gains nothing.
	if !(slope/2 <= movingSlope && movingSlope < 0) {
		return size
	}
	moving := vectorLike(s.W) // only now, since few steps get this far
	for i, x := range trial {
		if x != s.W[i] {
			moving[i] = direction[i]
		}
	}
	return min(size, lineMinimum(s, moving, movingSlope, size, math.Inf(1)))
}

// String implements [fmt.Stringer].
func (Exact) String() string { return "exact search" }

func (e Exact) prepare(s *State) (StepRule, error) {
	if s.Set() != nil {
		return nil, errExactInSet
	}
	return e, nil
}
