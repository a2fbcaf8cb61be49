package gdkit

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/judge"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// question asks about the current point.
func (d *driver) question() judge.Question {
	q := judge.Question{F: d.form, W: d.W, Grad: d.Grad, Value: d.Value}
	if d.within != nil {
		q.Project = d.within.Project
	}
	return q
}

func (d *driver) hasGap() bool {
	return d.form.Model != nil && d.form.Model.HasGap() && d.within == nil
}

// An occasion is why the judge is asked.
type occasion struct {
	moving bool // nothing suggests that the run has arrived, so it is held to every digit
	atEnd  bool // a failure should get the best account
}

// ask has the current point judged.
func (d *driver) ask(on occasion) judge.Verdict {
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

// converged ends a run at a stationary point, and says on what evidence. At a kink the gradient is none.
func (d *driver) converged(v judge.Verdict, smallSlope bool) bool {
	why := d.account(v)
	if d.hasGap() {
		gap := "the duality gap is " + text.Short(d.question().Gap())
		if why = gap + ", and " + why; v.Finding == judge.SmallGap {
			why = gap
		}
	} else if smallSlope {
		name, length := d.slope()
		joint := ", and "
		if v.Finding > judge.Unrefuted {
			joint = ", but "
		}
		why = name + " is " + text.Short(length) + joint + why
	}
	return d.end(Converged, d.after(why))
}

const notAMinimum = "the point is a maximum or a saddle, not a minimum"

// account puts in words a verdict on the current point.
func (d *driver) account(v judge.Verdict) string {
	lower := text.Short(v.Value)
	if lower == text.Short(d.Value) && !v.Least {
		lower = "just below " + lower
	} else if len(v.Point) <= 4 {
		lower += " at " + text.Vector(v.Point)
	}
	switch v.Finding {
	case judge.KnownMinimum:
		return "the value is the known minimum"
	case judge.Flat:
		return "as far as its digits show, f is flat along a line, so this may be a plateau and not a minimum"
	case judge.Saddle:
		return notAMinimum + ": f falls to " + lower
	case judge.Undecided:
		return "no lower point is found, yet the slope does not vanish, as at the edge of the domain"
	case judge.Lower:
		if v.Least {
			return "the minimum is " + lower
		}
		return "f can still fall, to " + lower
	case judge.Plateau:
		return "the point is on a plateau, beyond which f falls to " + lower
	case judge.Endless:
		return "f seems to have no minimum: along a line from the point it falls, and never rises again"
	case judge.Separable:
		return "the classes are separable, so the loss has no minimum"
	case judge.OneClass:
		return "every row has the same label, so the loss has no minimum"
	}
	return "a search finds no lower point"
}
