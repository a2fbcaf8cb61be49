package gdkit

import (
	"context"
	"fmt"
	"sync"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// An ending is how a run ended, before any advice.
type ending struct {
	status   Status
	why      string
	finding  converge.Finding // if the judge was asked
	unjudged bool             // it may have met a tolerance that a saddle meets too
}

// arrived reports whether the run is at a minimiser, and has only missed a tolerance that the user gave.
func (e ending) arrived() bool { return e.status == Stalled && e.finding.Stationary() }

func (d *driver) end(status Status, why string) bool {
	return d.conclude(ending{status: status, why: why})
}

// conclude notes the outcome. Advice can cost a pass over the data, so it waits for a reader.
func (d *driver) conclude(e ending) bool {
	run, goal, q := d.run, d.goal, d.question()
	run.status, q.Certifier = e.status, nil // a solver's copies of the data must not outlive the run
	run.reason = sync.OnceValue(func() string {
		if e.unjudged && q.CurvesDown() {
			return e.why + "; f curves down here, as at a maximum or a saddle, so the point is not a minimum"
		}
		return run.advise(e, goal)
	})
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

func (d *driver) endCancelled() bool {
	return d.end(Cancelled, fmt.Sprintf("%v after %s", context.Cause(d.ctx), text.Count(d.t, "step")))
}

// converged ends a run at a stationary point, and says on what evidence. At a kink the gradient is none.
func (d *driver) converged(v converge.Verdict, smallSlope bool) bool {
	why := d.account(v)
	if d.watchGap || v.Finding == converge.SmallGap {
		gap := "the duality gap is " + text.Short(d.dualityGap())
		if why = gap + ", and " + why; v.Finding == converge.SmallGap {
			why = gap
		}
	} else if smallSlope {
		name, length := d.slope()
		joint := ", and "
		if v.Finding > converge.Unrefuted {
			joint = ", but "
		}
		why = name + " is " + text.Short(length) + joint + why
	}
	return d.end(Converged, d.after(why))
}

// account puts in words a verdict on the current point.
func (d *driver) account(v converge.Verdict) string {
	lower := text.Short(v.Value)
	if lower == text.Short(d.Value) && !v.Least {
		lower = "just below " + lower
	} else if len(v.Point) <= 4 {
		lower += " at " + text.Vector(v.Point)
	}
	switch v.Finding {
	case converge.KnownMinimum:
		return "the value is the known minimum"
	case converge.Flat:
		return "as far as its digits show, f is flat along a line, so this may be a plateau and not a minimum"
	case converge.Saddle:
		return "the point is a maximum or a saddle, not a minimum: f falls to " + lower
	case converge.Undecided:
		return "no lower point is found, yet the slope does not vanish, as at the edge of the domain"
	case converge.Lower:
		if v.Least {
			return "the minimum is " + lower
		}
		return "f can still fall, to " + lower
	case converge.Plateau:
		return "the point is on a plateau, beyond which f falls to " + lower
	case converge.Endless:
		return "f seems to have no minimum: along a line from the point it falls, and never rises again"
	case converge.Separable:
		return "the classes are separable, so the loss has no minimum"
	case converge.OneClass:
		return "every row has the same label, so the loss has no minimum"
	}
	return "a search finds no lower point"
}
