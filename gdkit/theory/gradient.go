package theory

import (
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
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
		partial := claim{f: f, w: w, direction: axis(len(w), i), slope: claimed, noise: noise}
		measured, _ := partial.measure()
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
