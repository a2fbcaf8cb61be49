package gdkit

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// Exact is the optimal line search: the η ≥ 0 that minimises f(w + ηd), found
// as a zero of the slope. Where f is not convex it is a local minimiser. A
// value that is NaN or infinite counts as too far (Katselis, section 3.2.2).
type Exact struct{}

const longestStep = 1e300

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
	guess := max(cmp.Or(s.Size, 1), shortestStep(s.W, direction))
	size := lineMinimum(s, direction, slope, guess, math.Inf(1))
	size = withoutOvershoot(s, direction, slope, size)
	if size == 0 {
		s.Stuck = noDecrease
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

// lineMinimum widens the step from guess until the line turns upward or the step is at its limit.
// Then it narrows the bracket by secants, which land at once on a quadratic.
func lineMinimum(s *State, direction []float64, firstSlope, guess, limit float64) float64 {
	grad := scratch.Get(len(direction))
	defer scratch.Put(grad)
	low, lowSlope, lowValue := 0.0, firstSlope, s.Value
	high, highSlope := math.Inf(1), math.NaN()
	size := min(guess, limit)
	width := math.Inf(1)
	for range 2200 { // enough halvings to cross the whole range of float64
		value := s.ValueGradAt(*grad, s.Trial(direction, size))
		slope := kernel.Dot(*grad, direction)
		finite := kernel.Finite(value) && kernel.Finite(slope)
		lower := finite && value <= lowValue+valueRounding*math.Abs(lowValue)
		switch {
		case lower && math.Abs(slope) <= -1e-13*firstSlope:
			return size
		case lower && slope < 0:
			low, lowSlope, lowValue = size, slope, min(value, lowValue)
		default:
			high, highSlope = size, slope
		}
		if math.IsInf(high, 1) {
			size = min(4*size, limit)
			if size > longestStep || size == low {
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
