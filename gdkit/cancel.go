package gdkit

import (
	"context"
	"fmt"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// cancellation is the panic that unwinds a step, or the convergence test, when the context ends.
// Unlike a flag that each loop must look at, it reaches into a method that a user wrote.
type cancellation struct{}

func (s *State) cancelled() bool {
	if s.done == nil {
		return false
	}
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// loopUntilCancelled runs the loop. If the context ends, so does the run, at the last point
// that was evaluated.
func (d *driver) loopUntilCancelled() error {
	if d.ctx == nil {
		return d.loop()
	}
	d.done = d.ctx.Done()
	defer func() {
		d.done = nil
		cause := recover()
		if cause == nil {
			return
		}
		if cause != (cancellation{}) {
			panic(cause)
		}
		if d.steps > d.recordedT {
			d.rollBack()
		}
		d.endCancelled()
	}()
	return d.loop()
}

func (d *driver) endCancelled() {
	d.end(Cancelled, fmt.Sprintf("%v after %s", context.Cause(d.ctx), text.Count(d.steps, "step")))
}
