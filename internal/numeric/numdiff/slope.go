package numdiff

import (
	"iter"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// An Estimate is the derivative of a function of one variable, as steps up to some length show it.
type Estimate struct {
	Slope float64
	Error float64 // bounds the error of Slope, and at a kink takes in both sides
	Step  float64
	Chord float64 // the size of the slope of the steeper chord over that step
}

// Estimates yields ever longer steps' estimates of the derivative of line at 0. size is that of the
// number to which line adds its argument, and noise is what is known of the error of the values.
//
// An error is measured by how far the estimates up to that step disagree, so nothing is assumed
// about the scale on which the line changes. They end when truncation has taken over from rounding.
func Estimates(line func(t float64) float64, size, noise float64) iter.Seq[Estimate] {
	const maxSteps, maxRises = 125, 4
	return func(yield func(Estimate) bool) {
		here := line(0)
		// The steps are 1, 2, 5, 12, 29 and so on last digits, which can be added exactly.
		lastDigit := math.Ldexp(2*kernel.Epsilon, math.Ilogb(max(size, 1e-12)))
		var shorter level
		var mismatch, lastError float64 // mismatch is the largest so far, as a change in value
		rises := 0
		for k, h := 0, lastDigit; k < maxSteps && rises < maxRises; k++ {
			above, below := line(h), line(-h)
			if !kernel.Finite(above + below) {
				return
			}
			next := shorter.lengthened(h, above-here, below-here)
			if k >= 2 {
				mismatch = max(mismatch, h*next.disagreement(shorter))
				e := Estimate{
					Slope: next.slope,
					Error: (2*mismatch + 2*noise + rounding.OfSum(above, below)) / h,
					Step:  h,
					Chord: max(math.Abs(above-here), math.Abs(below-here)) / h,
				}
				if !yield(e) {
					return
				}
				rises++
				if e.Error < 1.5*lastError {
					rises = 0
				}
				lastError = e.Error
			}
			h = 2*h + shorter.step
			shorter = next
		}
	}
}

// A level holds the differences at one step, and their extrapolations to a step of 0.
type level struct {
	step           float64
	central, slope float64
	bend, kink     float64 // the forward difference less the backward one
}

// lengthened returns the level of a longer step, given the changes in value to each side.
// Richardson's extrapolation removes the leading error of each difference.
func (l level) lengthened(step, above, below float64) level {
	ratio := step / l.step
	next := level{step: step, central: (above - below) / (2 * step), bend: (above + below) / step}
	next.slope = l.central + (l.central-next.central)/(ratio*ratio-1)
	next.kink = l.bend + (l.bend-next.bend)/(ratio-1)
	return next
}

// disagreement is how far the slope is from a shorter step's, or from those on the sides of a kink.
func (l level) disagreement(shorter level) float64 {
	disagreement := math.Abs(l.slope - shorter.slope)
	if math.Abs(l.kink-shorter.kink) < math.Abs(l.kink)/2 { // a kink looks the same at every step
		disagreement += math.Abs(l.kink) / 2
	}
	return disagreement
}
