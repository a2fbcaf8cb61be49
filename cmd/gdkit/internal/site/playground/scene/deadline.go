package scene

import (
	"context"
	"errors"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// timedFunction cancels a run that takes too long. A timer would not do, since in
// WebAssembly none fires while the solver is busy.
type timedFunction struct {
	*objective.Function
	calls    int
	deadline time.Time
	cancel   context.CancelCauseFunc
}

const timeLimit = 400 * time.Millisecond

var errTooSlow = errors.New("the playground's time for one run was up")

func (f *timedFunction) Value(w []float64) float64 {
	f.calls++
	if f.calls%256 == 0 && time.Now().After(f.deadline) {
		f.cancel(errTooSlow)
	}
	return f.Function.Value(w)
}

// minimizeWithDeadline runs a method until it converges, or its steps or its time are used up.
func minimizeWithDeadline(
	f *objective.Function, start []float64, m gdkit.Method, steps int,
) (*gdkit.Run, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	timed := &timedFunction{Function: f, deadline: time.Now().Add(timeLimit), cancel: cancel}
	return gdkit.Minimize(timed, start, m,
		gdkit.UntilConverged(), gdkit.MaxSteps(steps), gdkit.Context(ctx))
}
