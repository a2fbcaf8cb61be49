package gdkit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A run of a fixed length looks for a cycle only this near its end, for the sentence.
const cycleLookBack = 256

// stop reports whether the run ends at the current point, and if so notes why.
func (d *driver) stop() bool {
	if d.goal {
		if why := d.toleranceMet(); why != "" {
			return d.conclude(ending{status: Converged, why: why, unjudged: d.gradient.set || d.move.set})
		}
		if d.ownTest && d.judged() {
			return true
		}
	} else if d.maxSteps-d.t > cycleLookBack && d.done == nil {
		return false
	}
	if !d.noisy {
		d.cycle.observe(d.W)
	}
	switch {
	case d.goal && (d.stuck != "" || d.cycle.found() && !d.cycle.moves()):
		return d.standstill()
	case d.goal && d.cycle.found():
		return d.giveUp(Cycling, d.cycle.String())
	case d.t >= d.maxSteps:
		return d.outOfSteps()
	case d.cancelled():
		return d.endCancelled()
	}
	return false
}

func (d *driver) toleranceMet() string {
	if d.value.set && d.Value <= d.value.value {
		return d.after("the value %s is at most the target %s", d.Value, d.value.value)
	}
	if d.gradient.set {
		if name, length := d.slope(); length <= d.gradient.value {
			return d.after(name+" %s is at most %s", length, d.gradient.value)
		}
	}
	if d.move.set && d.t > 0 && d.stuck == "" && floats.Distance(d.W, d.previous, 2) <= d.move.value*floats.Norm(d.previous, 2) {
		return d.after("the point moves by at most %s of its length; the gradient norm is %s", d.move.value, floats.Norm(d.Grad, 2))
	}
	if d.gap.set {
		if gap := d.dualityGap(); gap <= d.gap.value*d.Value {
			return d.after("the duality gap %s is at most %s of the value", gap, d.gap.value)
		}
	}
	return ""
}

// blownUp ends a run that is still finite, but far above its start and not on its way back.
func (d *driver) blownUp() bool {
	first := d.run.startValue
	far := first != 0 && d.Value-first > 1e6*(math.Abs(first-d.run.bestValue)+math.Abs(first))
	return far && d.Value >= d.Objective.Value(d.previous) && d.end(Diverged, d.after("the value has grown from %s to %s", first, d.Value))
}

func (d *driver) outOfSteps() bool {
	if d.blownUp() {
		return true
	}
	why := d.after("the value is %s and the gradient norm %s", d.Value, floats.Norm(d.Grad, 2))
	if d.watchGap {
		why = d.after("the value is %s and the duality gap %s", d.Value, d.dualityGap())
	}
	if d.cycle.found() && d.cycle.moves() {
		why += "; " + d.cycle.String()
	}
	return d.giveUp(OutOfSteps, why)
}

// diverged reports whether anything at the current point is NaN or infinite.
func (d *driver) diverged() bool {
	if kernel.Finite(d.Value + kernel.Dot(d.W, d.Grad)) { // NaN or infinity in any of them would show
		return false
	}
	at := " at step " + text.Int(d.t)
	switch {
	case kernel.FirstNonFinite(d.W) >= 0:
		return d.end(Diverged, "the point stopped being finite"+at)
	case math.IsInf(d.Value, -1):
		return d.end(Diverged, "the value fell to -∞"+at+", so the objective has no minimum")
	case !kernel.Finite(d.Value) && floats.Norm(d.W, math.Inf(1)) > 1e30:
		return d.end(Diverged, "the value overflowed"+at)
	case !kernel.Finite(d.Value):
		return d.end(Diverged, "the value became "+text.Short(d.Value)+at+": the point overshot, or left the domain")
	case kernel.FirstNonFinite(d.Grad) >= 0:
		return d.end(Diverged, "the gradient stopped being finite"+at)
	}
	return false
}
