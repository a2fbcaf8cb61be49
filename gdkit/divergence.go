package gdkit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// divergence says what is NaN or infinite at the current point, or returns nothing.
func (d *driver) divergence() string {
	if kernel.Finite(d.Value + kernel.Dot(d.W, d.Grad)) { // NaN or infinity in any would show
		return ""
	}
	at := " at step " + text.Int(d.steps)
	switch {
	case kernel.FirstNonFinite(d.W) >= 0:
		return "the point stopped being finite" + at
	case !d.feasible(d.W):
		d.run.leftSet = true
		return "the point left the set" + at
	case math.IsInf(d.Value, -1):
		return "the value fell to -∞" + at + ", so the objective has no minimum"
	case !kernel.Finite(d.Value) && floats.Norm(d.W, math.Inf(1)) > 1e30:
		return "the value overflowed" + at
	case !kernel.Finite(d.Value):
		return "the value became " + text.Short(d.Value) + at + ": the point overshot, or left the domain"
	case kernel.FirstNonFinite(d.Grad) >= 0:
		return "the gradient stopped being finite" + at
	}
	return ""
}
