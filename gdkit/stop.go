package gdkit

import (
	"math"
	"sync"

	"github.com/gdkit-go/gdkit/internal/converge"
)

// A run of a fixed length looks for a cycle only this near its end, for the sentence.
const cycleLookBack = 256

// checkForEnd ends the run at the current point, if there is a reason to.
func (d *driver) checkForEnd() {
	hasGoal := d.criteria.Any()
	if d.ended || !hasGoal && d.maxSteps-d.steps > cycleLookBack && d.done == nil {
		return
	}
	if hasGoal {
		if outcome := d.test.Check(d.currentIterate()); outcome != nil {
			d.endWith(outcome, Stalled)
			return
		}
	}
	if !d.Noisy {
		d.cycle.observe(d.beforeProjection())
	}
	switch {
	case hasGoal && (d.Stuck != "" || d.cycle.found() && !d.cycle.moves()):
		d.endUnlessExploded(Stalled, converge.Standstill, d.Stuck)
	case hasGoal && d.cycle.found():
		d.endWith(d.test.Finish(d.currentIterate(), converge.Cycle, d.cycle.String()), Cycling)
	case d.steps >= d.maxSteps && d.cycle.found() && d.cycle.moves():
		d.endUnlessExploded(OutOfSteps, converge.StepLimit, d.cycle.String())
	case d.steps >= d.maxSteps:
		d.endUnlessExploded(OutOfSteps, converge.StepLimit, "")
	case d.cancelled():
		d.endCancelled()
	}
}

func (d *driver) currentIterate() *converge.Iterate {
	x := &d.iterate
	x.Steps = d.steps
	x.W, x.Grad, x.Value = d.W, d.Grad, d.Value
	x.Start, x.Previous = d.run.start, d.previous
	x.Best = d.run.bestValue
	x.Values, x.Grads = d.values, d.grads
	x.Noisy = d.Noisy
	x.Stuck = d.Stuck != ""
	x.Remaining = d.Hooks.Remaining
	return x
}

// endUnlessExploded ends the run with this status, unless it proves to have converged, or is far
// above its start and not on its way back.
func (d *driver) endUnlessExploded(status Status, cause converge.Cause, detail string) {
	first := d.run.startValue
	scale := math.Abs(first-d.run.bestValue) + math.Abs(first)
	far := first != 0 && d.Value-first > 1e6*scale
	if far && d.Value >= d.f.Value(d.previous) {
		d.end(Diverged, converge.After(d.steps, "the value has grown from %s to %s", first, d.Value))
		return
	}
	d.endWith(d.test.Finish(d.currentIterate(), cause, detail), status)
}

func (d *driver) end(status Status, why string) {
	d.endWith(&converge.Outcome{Sentence: why}, status)
}

// endWith ends the run as converged or at a saddle, or else with this status.
func (d *driver) endWith(outcome *converge.Outcome, otherwise Status) {
	d.ended = true
	run := d.run
	switch {
	case outcome.Converged:
		run.status = Converged
	case outcome.Finding == converge.Saddle:
		run.status = Saddle
	default:
		run.status = otherwise
	}
	hadGoal := d.criteria.Any()
	// Advice can cost a pass over the data, so it waits for a reader.
	run.reason = sync.OnceValue(func() string {
		return run.advise(outcome.Sentence, outcome.Finding, hadGoal)
	})
}
