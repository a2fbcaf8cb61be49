package gdkit

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// A wolfeSearch looks for a step that meets the Wolfe conditions, where φ(η) = f(w + ηd):
//
//	φ(η) ≤ φ(0) + decrease·η·φ′(0)    and    |φ′(η)| ≤ curvature·|φ′(0)|
//
// Values are compared only as far as rounding allows, and beyond that the slopes decide.
type wolfeSearch struct {
	decrease, curvature float64
	tries               int
	weak                bool // any rising slope will do too, as it must beyond a kink
	valueFirst          bool // a gradient costs many values, so skip it where the value is too high
}

// lineMinimum returns the step, up to limit, at which the slope along the direction vanishes.
func lineMinimum(s *State, direction []float64, firstSlope, guess, limit float64) float64 {
	const tries = 2200 // enough halvings to cross the whole range of float64
	return wolfeSearch{curvature: 1e-13, tries: tries}.size(s, direction, firstSlope, guess, limit)
}

// A linePoint is a step size η with φ(η) and φ′(η).
type linePoint struct{ size, value, slope float64 }

// size widens the step from guess until the line turns upward or the step is at its limit, and then
// narrows the bracket. If no step meets the conditions it returns the lowest, which may be 0.
func (c wolfeSearch) size(s *State, direction []float64, firstSlope, guess, limit float64) float64 {
	grad := scratch.Get(len(direction))
	defer scratch.Put(grad)
	low := linePoint{0, s.Value, firstSlope}
	high := linePoint{math.Inf(1), math.NaN(), math.NaN()}
	size := min(guess, limit)
	width := math.Inf(1)
	for range c.tries {
		trial := s.Trial(direction, size)
		ceiling := min(low.value, s.Value+c.decrease*size*firstSlope)
		value, slope := low.value, math.NaN()
		if c.valueFirst {
			value = s.ValueAt(trial)
		}
		if kernel.Finite(value) && !clearlyBelow(low.value, value) {
			value = s.ValueGradAt(*grad, trial)
			slope = kernel.Dot(*grad, direction)
			s.Remember(trial, value, *grad)
		}
		finite := kernel.Finite(value) && kernel.Finite(slope)
		lower := finite && !clearlyBelow(ceiling, value)
		switch {
		case lower && math.Abs(slope) <= -c.curvature*firstSlope:
			return size
		case lower && c.weak && slope > 0 && clearlyBelow(value, ceiling):
			return size
		case lower && slope < 0:
			low = linePoint{size, min(value, low.value), slope}
		default:
			high = linePoint{size, value, slope}
		}
		if math.IsInf(high.size, 1) {
			size = min(4*size, limit)
			if size > longestStep {
				s.Stuck = endlessFall
			}
			if size > longestStep || size == low.size {
				break
			}
			continue
		}
		if high.size-low.size <= max(2*kernel.Epsilon*high.size, resolution(s.W, direction)) {
			break
		}
		size = interpolate(low, high)
		if !(size > low.size && size < high.size) || high.size-low.size > width/2 {
			size = (low.size + high.size) / 2
		}
		width = high.size - low.size
	}
	if low.size == 0 && kernel.Finite(high.slope) && clearlyBelow(high.value, s.Value) {
		return high.size // the first slope promised more than any step can give
	}
	return low.size
}

// interpolate estimates the minimiser between two points by a parabola. It fits that to the values
// if the far one is higher, and otherwise to the slopes, which rounding harms less.
func interpolate(low, high linePoint) float64 {
	width := high.size - low.size
	if clearlyBelow(low.value, high.value) {
		rise := high.value - low.value - low.slope*width
		return low.size + width*max(0.1, -low.slope*width/(2*rise))
	}
	return low.size + width*low.slope/(low.slope-high.slope)
}

// resolution returns a change of step size that is too small to move any coordinate.
func resolution(w, direction []float64) float64 {
	least := math.Inf(1)
	for i, d := range direction {
		if d != 0 {
			least = min(least, math.Abs(w[i]/d))
		}
	}
	return kernel.Epsilon / 4 * least
}
