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

// size returns a step, up to limit, that meets the conditions. If it finds none it returns the
// lowest, which may be 0.
//
// It keeps a bracket: f is falling at low, and high is too far. Until there is such a high, the
// step is lengthened. After that, each trial replaces one end.
func (c wolfeSearch) size(s *State, direction []float64, firstSlope, guess, limit float64) float64 {
	low := linePoint{0, s.Value, firstSlope}
	high := linePoint{math.Inf(1), math.NaN(), math.NaN()}
	size := min(guess, limit)
	width := math.Inf(1)
	for range c.tries {
		p := c.evaluate(s, direction, size, low.value)
		ceiling := min(low.value, s.Value+c.decrease*size*firstSlope)
		lower := kernel.Finite(p.value) && kernel.Finite(p.slope) && !clearlyBelow(ceiling, p.value)
		switch {
		case lower && math.Abs(p.slope) <= -c.curvature*firstSlope:
			return size
		case lower && c.weak && p.slope > 0 && clearlyBelow(p.value, ceiling):
			return size
		case lower && p.slope < 0:
			low = linePoint{size, min(p.value, low.value), p.slope}
		default:
			high = p
		}

		if math.IsInf(high.size, 1) {
			if size == limit {
				break
			}
			size = min(4*size, limit)
			if size > longestStep {
				s.Stuck = endlessFall
				break
			}
			continue
		}

		lastWidth := width
		width = high.size - low.size
		if width <= max(2*kernel.Epsilon*high.size, resolution(s.W, direction)) {
			break
		}
		size = interpolate(low, high)
		inside := low.size < size && size < high.size
		if !inside || width > lastWidth/2 { // bisection is slower, but sure
			size = (low.size + high.size) / 2
		}
	}
	if low.size == 0 && kernel.Finite(high.slope) && clearlyBelow(high.value, s.Value) {
		return high.size // the first slope promised more than any step can give
	}
	return low.size
}

// evaluate returns φ and φ′ at a step size. With valueFirst, φ′ is NaN if φ is above lowest.
func (c wolfeSearch) evaluate(s *State, direction []float64, size, lowest float64) linePoint {
	trial := s.Trial(direction, size)
	if c.valueFirst {
		value := s.ValueAt(trial)
		if !kernel.Finite(value) || clearlyBelow(lowest, value) {
			return linePoint{size, value, math.NaN()}
		}
	}
	grad := scratch.Get(len(trial))
	defer scratch.Put(grad)
	value := s.ValueGradAt(*grad, trial)
	s.Remember(trial, value, *grad)
	return linePoint{size, value, kernel.Dot(*grad, direction)}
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
