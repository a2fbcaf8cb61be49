package numdiff

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// Slope returns the derivative of line at 0, and a bound on its error that at a kink takes in
// both sides. noise bounds the rounding of the values. The error is +Inf if no step
// changes the value by much more than that, and the slope is then 0 if none changes it at all.
//
// It lengthens the step from shortest, and stops when the curve of the line spoils more than
// rounding does, so it assumes nothing about the scale on which the line changes.
func Slope(line func(t float64) float64, shortest, noise float64) (slope, doubt float64) {
	const ratio, rungs = 2, 110
	here := line(0)
	slope, doubt = 0, math.Inf(1)
	var central, jump, refined [2]float64 // from the last two steps
	for k, h := 0, math.Ldexp(1, math.Ilogb(shortest)); k < rungs; k, h = k+1, h*ratio {
		above, below := line(h), line(-h)
		if !kernel.Finite(above + below) {
			if k < 3 {
				return math.NaN(), doubt
			}
			break
		}
		central[0], central[1] = central[1], (above-below)/(2*h)
		jump[0], jump[1] = jump[1], (above-here+(below-here))/h
		// Richardson's extrapolation removes the leading error of each.
		earlier := refined[0]
		refined[0], refined[1] = refined[1], central[0]+(central[0]-central[1])/(ratio*ratio-1)
		kink := math.Abs(jump[0] + (jump[0]-jump[1])/(ratio-1))
		if math.IsInf(doubt, 1) && (above != here || below != here) {
			slope = math.NaN()
		}
		if k < 3 || max(math.Abs(above-here), math.Abs(below-here)) <= 100*noise {
			continue
		}
		spoilt := 2*max(math.Abs(refined[1]-refined[0]), math.Abs(refined[0]-earlier)) + kink/2 + ratio*(noise+rounding.OfSum(above, below))/h
		if spoilt < doubt {
			slope, doubt = refined[1], spoilt
		} else if spoilt > 8*doubt {
			break
		}
	}
	return slope, doubt
}
