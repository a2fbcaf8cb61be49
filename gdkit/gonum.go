package gdkit

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/stepper"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Problem presents f to gonum's optimize package, with its Hessian if it has one at w0.
func Problem(f Objective, w0 []float64) (optimize.Problem, error) {
	if _, err := Minimize(f, w0, Descent{}, MaxSteps(0)); err != nil {
		return optimize.Problem{}, err
	}
	return problem(known.Of(f).ExtendedValue(), w0), nil
}

func problem(f *known.Properties, w0 []float64) optimize.Problem {
	p := optimize.Problem{Func: f.Value, Grad: f.Grad}
	const largestHessian = 2000 // asking costs a dense matrix
	if f.Hessian != nil && len(w0) <= largestHessian && f.Hess(mat.NewSymDense(len(w0), nil), w0) {
		p.Hess = func(dst *mat.SymDense, w []float64) { f.Hess(dst, w) }
	}
	return p
}

// Gonum runs a method of gonum's optimize package as one of ours, so that its
// [Run] can be stopped, tested and drawn like any other. A step is one of its
// major iterations. It cannot keep to a set.
type Gonum struct {
	// Method is L-BFGS if left out. Each run works on a copy of one of gonum's own
	// methods. A type of yours is used as it is, so do not share it between runs that overlap.
	Method optimize.Method
}

// Start implements [Method].
func (m Gonum) Start(s *State) (Update, error) {
	if err := needNoSet(m.String(), s); err != nil {
		return nil, err
	}
	method := stepper.CloneSettings(m.method())
	p := optimize.Problem{Grad: s.GradAt, Func: func(w []float64) float64 {
		if value := s.ValueAt(w); !math.IsNaN(value) {
			return value
		}
		return math.Inf(1) // gonum's searches back off from this, but not from NaN
	}}
	if _, err := method.Uses(optimize.Available{Grad: true}); err != nil {
		p.Hess = problem(known.Of(s.Objective), s.W).Hess
		if p.Hess == nil {
			return nil, lacks(m.String(), "a Hessian (gdkit.Hessian)")
		}
		if _, err := method.Uses(optimize.Available{Grad: true, Hess: true}); err != nil {
			return nil, err
		}
	}
	steps := stepper.Start(method, p, s.W)
	s.Hooks.Close = func() { steps.Close() }
	return func() {
		w, err := steps.Next()
		copy(s.W, w)
		if err != nil {
			s.Stuck = fmt.Sprintf("gonum's method has stopped (%v)", err)
		}
	}, nil
}

func (m Gonum) method() optimize.Method {
	if reflection.IsNil(m.Method) {
		return &optimize.LBFGS{}
	}
	return m.Method
}

// String implements [fmt.Stringer].
func (m Gonum) String() string { return "gonum " + nameOf(m.method()) }
