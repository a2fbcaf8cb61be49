package gdkit

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/converge"
)

// question asks about the current point.
func (d *driver) question() converge.Question {
	return converge.Question{F: d.form, Set: d.within, W: d.W, Grad: d.Grad, Value: d.Value, Certifier: d.certifier}
}

func (d *driver) dualityGap() float64 { return d.certifier(d.W, d.Value, d.Grad) }

// An occasion is why the judge is asked.
type occasion struct {
	moving bool // nothing suggests that the run has arrived, so it is held to every digit
	atEnd  bool // a failure should get the best account
}

// ask has the current point judged.
func (d *driver) ask(on occasion) converge.Verdict {
	q := d.question()
	q.Strict, q.Thorough, q.Evaluating = on.moving, on.atEnd, d.count
	if d.t > 0 {
		q.Earlier = [][]float64{d.run.start, d.previous}
	}
	return q.Judge()
}

// slope returns the length of the gradient, less what a set or a penalty holds back, and what to call that.
func (d *driver) slope() (name string, length float64) {
	if d.within == nil && !d.form.Penalised() {
		return "the gradient norm", floats.Norm(d.Grad, 2)
	}
	q := d.question()
	q.Evaluating = d.count
	return "the projected gradient norm", floats.Norm(q.ReducedGradient(), 2)
}

// judged asks the judge if that is due, and ends the run if there is no point in going on.
func (d *driver) judged() bool {
	ask, small := d.cue.due(d.t, d.remains(), d.run.bestValue)
	if !ask {
		return false
	}
	switch v := d.ask(occasion{moving: !small}); {
	case v.Stationary():
		return d.converged(v, small && d.stuck == "" && d.ownMeasure == nil)
	case v.NoMinimum() && small: // a fast fall is left to show itself by diverging
		return d.conclude(ending{Stalled, d.after("the slope has faded, but " + d.account(v)), v.Finding, false})
	}
	return false
}

func (d *driver) standstill() bool {
	if d.blownUp() {
		return true
	}
	v := d.ask(occasion{atEnd: true})
	if v.Stationary() && (d.ownTest || d.move.set) {
		return d.converged(v, false)
	}
	why := cmp.Or(d.stuck, "the steps no longer move the point") + "; " + d.account(v)
	if v.Finding > converge.Lower { // that is the cause, whatever the method made of it
		why = "the run can go no further; " + d.account(v)
	}
	return d.conclude(ending{Stalled, d.after(why), v.Finding, false})
}

// giveUp ends a run that was still moving, unless it proves to have arrived.
func (d *driver) giveUp(status Status, why string) bool {
	if !d.ownTest {
		return d.end(status, why)
	}
	v := d.ask(occasion{moving: true, atEnd: true})
	if v.Stationary() {
		return d.converged(v, false)
	}
	if v.Finding > converge.Lower {
		why += "; " + d.account(v)
	}
	return d.conclude(ending{status, why, v.Finding, false})
}
