// Package problem gives the problem that a run solved, in the same form whether its constraint
// came from the objective or from the method. The figures and the checks measure a run against it.
package problem

import (
	"reflect"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
)

// Of returns the run's objective with all its constraints.
func Of(run *gdkit.Run) *objective.Function {
	f := objective.From(run.Objective())
	if run.Set() == nil {
		return f
	}
	properties := *known.Of(f)
	properties.Set = nil // it is part of the run's set
	properties.Dim = len(run.Start())
	return objective.From(properties.Within(run.Set()).AsObjective())
}

// WithoutSet returns f without its constraint, and so with its own L and ρ.
func WithoutSet(f *objective.Function) *objective.Function {
	if known.Of(f).Set == nil {
		return f
	}
	return objective.From(known.Of(f).Unconstrained().AsObjective())
}

// Minimizer returns a minimiser of the run's objective within its set, or nil if none is known.
// It may have to solve the problem, so a caller should keep the answer.
func Minimizer(run *gdkit.Run) []float64 {
	f := objective.From(run.Objective())
	w := f.Minimizer() // an objective remembers its own, so this is tried first
	if run.Set() == nil {
		return w
	}
	dim := len(run.Start())
	if len(w) == dim && constraint.Contains(run.Set(), w) {
		return w
	}
	own := known.Of(f)
	alreadyTried := w == nil && own.Dim == dim && reflect.DeepEqual(own.Set, run.Set())
	if alreadyTried {
		return nil
	}
	return Of(run).Minimizer()
}

// Same reports whether two runs are known to be of one problem.
func Same(a, b *gdkit.Run) bool {
	sameObjective := reflect.ValueOf(a.Objective()).Comparable() && a.Objective() == b.Objective()
	return sameObjective && len(a.Start()) == len(b.Start()) && reflect.DeepEqual(a.Set(), b.Set())
}
