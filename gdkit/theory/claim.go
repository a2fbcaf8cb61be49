package theory

import (
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// A claim is the derivative along a unit direction, as the gradient that is being checked gives it.
type claim struct {
	f            gdkit.Objective
	w, direction []float64
	slope        float64
	noise        float64 // bounds the error of f(w)

	steps []float64 // those that bend does not cover yet
	bend  float64   // the largest second difference of the claimed derivative
}

// measure compares the claim with differences of ever longer steps. It returns the most precise
// estimate that refutes the claim or, if none does, that agrees with it.
func (c *claim) measure() (best measuredSlope, refuted bool) {
	agreeing, refuting := newMeasuredSlope(), newMeasuredSlope()
	for e := range estimatesAlong(c.f, c.w, c.direction, 0) {
		c.steps = append(c.steps, e.Step)
		agreeing.lookBeyond(e)
		if relativeError(c.slope, e.Slope, e.Error) > gradientTolerance {
			if e.Error < refuting.Error && c.isRefutedBy(e) {
				refuting.Estimate = e
			}
			continue
		}
		// Very short steps can lose a term of f in rounding, and agree on the slope of the rest.
		// A longer step overrules them if it clearly bears the claim out.
		clearly := max(math.Abs(c.slope-refuting.Slope)/10, gradientTolerance*e.Chord)
		if refuting.known() && e.Error < clearly {
			agreeing, refuting = newMeasuredSlope(), newMeasuredSlope()
		}
		agreeing.consider(e)
		if !refuting.known() && e.Error < gradientTolerance/1000*math.Abs(e.Slope) {
			break
		}
	}
	if refuting.known() {
		return refuting, true
	}
	return agreeing, false
}

// isRefutedBy reports whether a right derivative could not differ so much from the estimate.
func (c *claim) isRefutedBy(e numdiff.Estimate) bool {
	if !kernel.Finite(c.slope) {
		return true
	}
	allowed := e.Error
	if e.Chord == 0 { // values that do not change show nothing of their own noise
		allowed += c.noise / e.Step
	}
	// A difference is the mean of the derivative over its step. That is the derivative in the
	// middle only if it is linear there, which it is not if a kink lies within the step.
	for _, step := range c.steps {
		above := kernel.Dot(gradient(c.f, moved(c.w, step, c.direction)), c.direction)
		below := kernel.Dot(gradient(c.f, moved(c.w, -step, c.direction)), c.direction)
		if bend := math.Abs(above + below - 2*c.slope); kernel.Finite(bend) {
			c.bend = max(c.bend, bend)
		}
	}
	c.steps = nil
	return math.Abs(c.slope-e.Slope) > allowed+c.bend
}
