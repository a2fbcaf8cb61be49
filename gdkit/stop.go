package gdkit

import (
	"context"
	"fmt"
	"math"
	"sync"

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
			return d.end(Converged, why)
		}
		if d.settings.ownTest {
			if why := d.test.passed(d.t); why != "" {
				return d.accept(why)
			}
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
		return d.end(Cycling, d.cycle.String())
	case d.t >= d.maxSteps:
		return d.outOfSteps()
	case d.cancelled():
		return d.end(Cancelled, fmt.Sprintf("%v after %s", context.Cause(d.ctx), text.Count(d.t, "step")))
	}
	return false
}

func (d *driver) toleranceMet() string {
	if d.value.set && d.Value <= d.value.value {
		return d.after("the value %s is at most the target %s", d.Value, d.value.value)
	}
	if d.gradient.set {
		if norm := floats.Norm(d.Grad, 2); norm <= d.gradient.value {
			return d.after("the gradient norm %s is at most %s", norm, d.gradient.value)
		}
	}
	if d.move.set && d.t > 0 && floats.Distance(d.W, d.previous, 2) <= d.move.value*floats.Norm(d.previous, 2) {
		return d.after("the point moves by at most %s of its length; the gradient norm is %s", d.move.value, floats.Norm(d.Grad, 2))
	}
	if d.gap.set {
		if gap := d.test.gap(); gap <= d.gap.value*d.Value {
			return d.after("the duality gap %s is at most %s of the value", gap, d.gap.value)
		}
	}
	return ""
}

// accept ends a run that passed the convergence test, unless its data are so
// badly scaled that the test was deceived.
func (d *driver) accept(why string) bool {
	if d.test.deceived() {
		return d.end(Stalled, d.after("the gradient is lost in rounding, but the fit can still be improved"))
	}
	return d.end(Converged, d.after(why))
}

func (d *driver) standstill() bool {
	if d.blownUp() {
		return true
	}
	if d.settings.ownTest {
		if why := d.test.confirmed(d.test.atPrecision()); why != "" {
			return d.accept(why)
		}
	}
	why := d.stuck
	if why == "" {
		why = "the steps no longer move the point"
	}
	if d.test.form.Differenced {
		why += "; finite differences may miss the scale on which f changes, so shift and scale the variables, or give derivatives"
	}
	return d.end(Stalled, d.after(why)+"; the gradient norm is "+text.Short(floats.Norm(d.Grad, 2)))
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
	if d.test.hasGap() {
		why = d.after("the value is %s and the duality gap %s", d.Value, d.test.gap())
	}
	if d.cycle.found() && d.cycle.moves() {
		why += "; " + d.cycle.String()
	}
	return d.end(OutOfSteps, why)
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

// end notes the outcome. Advice can cost a pass over the data, so it waits for a reader.
func (d *driver) end(status Status, why string) bool {
	run, goal := d.run, d.goal
	run.status = status
	run.reason = sync.OnceValue(func() string { return run.advise(why, goal) })
	return true
}

func (d *driver) after(format string, numbers ...float64) string {
	words := make([]any, len(numbers))
	for i, x := range numbers {
		words[i] = text.Short(x)
	}
	when := "after " + text.Count(d.t, "step") + " "
	if d.t == 0 {
		when = "at the start "
	}
	if len(words) == 0 {
		return when + format
	}
	return when + fmt.Sprintf(format, words...)
}
