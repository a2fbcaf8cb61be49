package gdkit

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/stepper"
)

// Problem presents f to gonum's optimize package, with its Hessian if it has one at w0.
func Problem(f Objective, w0 []float64) (optimize.Problem, error) {
	if _, err := Minimize(f, w0, Descent{}, MaxSteps(0)); err != nil {
		return optimize.Problem{}, err
	}
	return problem(f, w0), nil
}

func problem(f Objective, w0 []float64) optimize.Problem {
	p := optimize.Problem{Func: f.Value, Grad: f.Grad}
	const largestHessian = 2000 // asking costs a dense matrix
	if h, ok := f.(Hessian); ok && len(w0) <= largestHessian && h.Hess(mat.NewSymDense(len(w0), nil), w0) {
		p.Hess = func(dst *mat.SymDense, w []float64) { h.Hess(dst, w) }
	}
	return p
}

// Gonum runs a method of gonum's optimize package as one of ours, so that its
// [Run] can be stopped, judged and drawn like any other. A step is one of its
// major iterations.
type Gonum struct {
	// Method is L-BFGS if left out. Each run works on a copy of one of gonum's own
	// methods. A type of yours is used as it is, so do not share it between runs that overlap.
	Method optimize.Method
}

// Start implements [Method].
func (m Gonum) Start(s *State) (Update, error) {
	method := stepper.Fresh(m.method())
	p := optimize.Problem{Grad: s.GradAt, Func: func(w []float64) float64 {
		if value := s.ValueAt(w); !math.IsNaN(value) {
			return value
		}
		return math.Inf(1) // gonum's searches back off from this, but not from NaN
	}}
	if _, err := method.Uses(optimize.Available{Grad: true}); err != nil {
		if p.Hess = problem(s.Objective, s.W).Hess; p.Hess == nil {
			return nil, lacks(m.String(), "a Hessian (gdkit.Hessian)")
		}
		if _, err := method.Uses(optimize.Available{Grad: true, Hess: true}); err != nil {
			return nil, err
		}
	}
	steps := stepper.Start(method, p, s.W)
	s.finished = func() { steps.Close() }
	return func() {
		w, err := steps.Next()
		if copy(s.W, w); err != nil {
			s.stuck = fmt.Sprintf("gonum's method has stopped (%v)", err)
		}
	}, nil
}

func (m Gonum) method() optimize.Method {
	if absent.Is(m.Method) {
		return &optimize.LBFGS{}
	}
	return m.Method
}

// String implements [fmt.Stringer].
func (m Gonum) String() string { return "gonum " + nameOf(m.method()) }
