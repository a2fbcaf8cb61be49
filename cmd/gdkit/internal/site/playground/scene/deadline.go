package scene

import (
	"context"
	"errors"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// watched cancels a run that takes too long. A timer would not do, since in
// WebAssembly none fires while the solver is busy.
type watched struct {
	*objective.Function
	calls    int
	deadline time.Time
	cancel   context.CancelCauseFunc
}

var errTooSlow = errors.New("the playground's time for one run was up")

func (w *watched) Value(at []float64) float64 {
	if w.calls++; w.calls%256 == 0 && time.Now().After(w.deadline) {
		w.cancel(errTooSlow)
	}
	return w.Function.Value(at)
}

func minimizeBriefly(f *objective.Function, start []float64, m gdkit.Method, steps int) (*gdkit.Run, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	timed := &watched{Function: f, deadline: time.Now().Add(400 * time.Millisecond), cancel: cancel}
	return gdkit.Minimize(timed, start, m, gdkit.UntilConverged(), gdkit.MaxSteps(steps), gdkit.Context(ctx))
}
