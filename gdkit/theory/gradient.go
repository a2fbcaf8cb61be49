package theory

import (
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Gradient checks f's Grad at w against finite differences. Left is the largest
// relative error of a coordinate, and the note names that coordinate. At a kink, or where rounding
// hides the slope, the verdict is [Unmet]. A kink nearby does no harm, since the steps begin at the
// last digit of w. Do not choose a w at which a wrong term happens to vanish.
func Gradient(f gdkit.Objective, w []float64) Check {
	c := statement("Gradient check at "+text.Vector(w), "relative error", "tolerance")
	if reason := cannotEvaluate(f, w); reason != "" {
		return c.unless(reason)
	}
	grad := gradient(f, w)
	if !kernel.Finite(f.Value(w)) {
		return c.unless("f is not finite at w")
	}
	names := objective.From(f).Variables()
	noise := valueError(f, w)
	worst, uncertainty := -1.0, 0.0
	var note, imprecise string
	for i, claimed := range grad {
		name := fmt.Sprintf("w[%d]", i)
		if i < len(names) {
			name += " (" + names[i] + ")"
		}
		measured := (&claim{f: f, w: w, i: i, slope: claimed, noise: noise}).measure()
		slope, slopeError := measured.Slope, measured.Error
		size := max(math.Abs(claimed), math.Abs(slope))
		scale := max(size, measured.scale)
		constant := scale == 0 && measured.known()
		precise := slopeError <= gradientTolerance*scale
		if !precise && !constant {
			imprecise = "differences cannot fix the slope in " + name +
				": w is at a kink or at the edge of the domain, or rounding hides the slope"
		}
		if relative := relativeError(claimed, slope, slopeError); relative > worst {
			worst = relative
			uncertainty = slopeError / max(size, slopeError, math.SmallestNonzeroFloat64)
			note = fmt.Sprintf("worst in %s: Grad gives %s and differences give %s",
				name, text.Number(claimed), text.Number(slope))
		}
	}
	if worst < 0 {
		return c.unless(imprecise)
	}
	c = c.compare(worst, gradientTolerance, 0, 0).at(note, slices.Clone(w))
	c.Uncertainty = uncertainty
	if c.Holds() {
		return c.unless(imprecise)
	}
	return c
}

// gradientTolerance is the relative error that [Gradient] allows in a coordinate.
const gradientTolerance = 1e-5

// relativeError compares a claimed derivative with an estimate. The result exceeds
// gradientTolerance only if they differ by more than the estimate's own error.
func relativeError(claimed, estimate, estimateError float64) float64 {
	switch {
	case !kernel.Finite(claimed) && kernel.Finite(estimate):
		return math.Inf(1)
	case claimed == estimate:
		return 0
	}
	size := max(math.Abs(claimed), math.Abs(estimate))
	return math.Abs(claimed-estimate) / max(size, estimateError/gradientTolerance)
}

// A claim is one coordinate of the gradient that is being checked.
type claim struct {
	f     gdkit.Objective
	w     []float64
	i     int
	slope float64
	noise float64 // bounds the error of f(w)

	steps []float64 // those that bend does not cover yet
	bend  float64   // the largest second difference of the claimed derivative
}

// measure compares the claim with differences of ever longer steps. It returns the most precise
// estimate that refutes the claim or, if none does, that agrees with it.
func (c *claim) measure() measuredSlope {
	agreeing, refuting := newMeasuredSlope(), newMeasuredSlope()
	for e := range estimatesAlong(c.f, c.w, axis(len(c.w), c.i), 0) {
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
		return refuting
	}
	return agreeing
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
	direction := axis(len(c.w), c.i)
	for _, step := range c.steps {
		above := gradient(c.f, moved(c.w, step, direction))[c.i]
		below := gradient(c.f, moved(c.w, -step, direction))[c.i]
		c.bend = max(c.bend, math.Abs(above+below-2*c.slope))
	}
	c.steps = nil
	return math.Abs(c.slope-e.Slope) > allowed+c.bend
}
