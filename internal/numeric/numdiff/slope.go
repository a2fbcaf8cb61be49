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
// It lengthens the step from shortest, and stops when the truncation error outgrows the
// rounding error, so it assumes nothing about the scale on which the line changes.
func Slope(line func(t float64) float64, shortest, noise float64) (slope, errorBound float64) {
	const ratio, maxSteps = 2, 110
	here := line(0)
	errorBound = math.Inf(1)
	var central, jump, extrapolated [2]float64 // from the last two steps
	for k := range maxSteps {
		h := math.Ldexp(1, math.Ilogb(shortest)+k)
		above, below := line(h), line(-h)
		if !kernel.Finite(above + below) {
			if k < 3 {
				return math.NaN(), errorBound
			}
			break
		}
		central = [2]float64{central[1], (above - below) / (2 * h)}
		jump = [2]float64{jump[1], (above - here + (below - here)) / h}
		// Richardson's extrapolation removes the leading error of each.
		earlier := extrapolated[0]
		extrapolated = [2]float64{extrapolated[1], central[0] + (central[0]-central[1])/(ratio*ratio-1)}
		kink := math.Abs(jump[0] + (jump[0]-jump[1])/(ratio-1))
		if math.IsInf(errorBound, 1) && (above != here || below != here) {
			slope = math.NaN()
		}
		if k < 3 || max(math.Abs(above-here), math.Abs(below-here)) <= 100*noise {
			continue
		}
		truncation := 2 * max(math.Abs(extrapolated[1]-extrapolated[0]), math.Abs(extrapolated[0]-earlier))
		roundoff := ratio * (noise + rounding.OfSum(above, below)) / h
		bound := truncation + kink/2 + roundoff
		if bound < errorBound {
			slope, errorBound = extrapolated[1], bound
		} else if bound > 8*errorBound {
			break
		}
	}
	return slope, errorBound
}
