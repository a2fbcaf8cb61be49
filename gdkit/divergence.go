package gdkit

import (
	"math"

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
	case kernel.Finite(d.Value) && kernel.FirstNonFinite(d.Grad) < 0:
		return ""
	case kernel.Finite(d.Value):
		return "the gradient stopped being finite" + at
	}
	overflowed := overflowsBetween(d.f.Value, d.previous, d.W)
	switch {
	case overflowed && math.IsInf(d.Value, -1):
		return "the value kept falling until it overflowed" + at
	case overflowed:
		return "the value overflowed" + at
	case math.IsInf(d.Value, -1):
		return "the value became -∞" + at + ": the point met a pole, or part of f overflowed"
	case math.IsInf(d.Value, 1):
		return "the value became ∞" + at + ": the point left the domain, or part of f overflowed"
	}
	return "the value became NaN" + at + ": the point left the domain, or part of f overflowed"
}

// overflowsBetween reports whether f grows huge on the way from one point to another, at which it
// is not finite. If not, the point may be outside the domain. Or a part of f may have overflowed,
// as the exp of log(1 + exp(x)) does at 710, which looks the same from outside.
func overflowsBetween(f func(w []float64) float64, from, to []float64) bool {
	const huge = 1e150 // its square is near the largest float64
	w := vectorLike(from)
	// Bisection is on the logarithm of the share of the way, since to may be any distance off.
	finite, infinite := -1074.0, 0.0
	last := 0.0 // the furthest finite value
	for range 40 {
		middle := (finite + infinite) / 2
		share := math.Exp2(middle)
		kernel.Axpby(w, 1-share, from, share, to)
		value := f(w)
		if kernel.Finite(value) {
			finite, last = middle, value
		} else {
			infinite = middle
		}
	}
	return math.Abs(last) > huge
}
