package scene

import (
	"context"
	"fmt"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// maxOperations limits the arithmetic of one run, to about half a second in a browser. It is a
// count and not a time, so that a link gives the same scene on every machine.
const maxOperations = 6_000_000

// budgeted is a function that cancels its run after some number of values and gradients.
type budgeted struct {
	*objective.Function
	remaining int
	cancel    func()
}

func (f *budgeted) Value(w []float64) float64 {
	f.count()
	return f.Function.Value(w)
}

func (f *budgeted) Grad(dst, w []float64) {
	f.count()
	f.Function.Grad(dst, w)
}

func (f *budgeted) count() {
	f.remaining--
	if f.remaining == 0 {
		f.cancel()
	}
}

// maxEvaluations returns how many values and gradients one run may compute.
func (f Function) maxEvaluations() int {
	operations := 20 // for the method's own work, and for a listed function
	if f.formula != nil {
		operations += f.formula.Size()
	}
	return maxOperations / operations
}

// minimize runs a method until it converges, or its steps or its evaluations are used up.
func (f Function) minimize(start []float64, m gdkit.Method, steps int) (*gdkit.Run, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	limit := f.maxEvaluations()
	cause := fmt.Errorf("the playground's limit of %s evaluations was reached", text.Int(limit))
	counted := &budgeted{Function: f.f, remaining: limit, cancel: func() { cancel(cause) }}
	return gdkit.Minimize(counted, start, m,
		gdkit.UntilConverged(), gdkit.MaxSteps(steps), gdkit.Context(ctx))
}
