package objective

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Indicator is 0 on a convex set and +Inf off it (DSAI5104). Its prox is the projection.
//
// Adding it to an objective by [Sum] constrains the problem to the set. The objective keeps all
// that is known of it, and every method and figure sees the constraint.
func Indicator(set gdkit.Set) *Function {
	if reflection.IsNil(set) {
		return malformed("the set of an Indicator is nil")
	}
	return zero().with(func(f *known.Properties) {
		f.Name = "δ(w)"
		f.Set = set
		f.IsIndicator = true
	})
}

// solveInSet returns the minimiser of a convex function within its set, or nil if it finds none.
func (f *Function) solveInSet() []float64 {
	p := &f.properties
	if p.Set == nil || !p.Convex || p.Dim == 0 {
		return nil
	}
	var method gdkit.Method = gdkit.Descent{}
	smooth, _ := p.Proximal()
	if model := p.ModelInSet(); model != nil && model.HasSolver() {
		method = gdkit.CoordinateDescent{}
	} else if kernel.Finite(smooth.Smoothness()) {
		method = gdkit.FISTA{Restart: true}
	}
	return convergedPoint(f, make([]float64, p.Dim), method, 20_000)
}

// convergedPoint returns the last point of a run if it converges, and otherwise nil.
func convergedPoint(f gdkit.Objective, start []float64, method gdkit.Method, maxSteps int) []float64 {
	run, err := gdkit.Minimize(f, start, method, gdkit.UntilConverged(), gdkit.MaxSteps(maxSteps))
	if err != nil || !run.Converged() {
		return nil
	}
	return run.Last()
}
