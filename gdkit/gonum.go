package gdkit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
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
//
// If the method stops after it has lowered the value, it is started again from there.
type Gonum struct {
	// Method is L-BFGS if left out, with a line search and a scaling of the variables that make it
	// independent of units. Each run works on a copy of one of gonum's own methods, in which a
	// GradStopThreshold that was left out is turned off. A type of yours is used as it is, so do
	// not share it between runs that overlap.
	Method optimize.Method
}

// Start implements [Method].
func (m Gonum) Start(s *State) (Update, error) {
	if err := needNoSet(m.String(), s); err != nil {
		return nil, err
	}
	if reflection.IsNil(m.Method) {
		return newLBFGS(s).step, nil
	}
	method := stepper.CloneSettings(m.Method)
	stepper.DisableDefaultThreshold(method)
	p, err := m.problemFor(method, s)
	if err != nil {
		return nil, err
	}

	var steps *stepper.Stepper
	var valueAtStart float64
	s.Hooks.Close = func() {
		if steps != nil {
			steps.Close()
		}
	}
	start := func() {
		s.Hooks.Close()
		steps = stepper.Start(method, p, s.W)
		valueAtStart = s.Value
	}
	return func() {
		if steps == nil {
			start()
		}
		w, err := steps.Next()
		if err != nil && clearlyBelow(s.Value, valueAtStart) && !errors.Is(err, stepper.ErrThreshold) {
			start()
			w, err = steps.Next()
		}
		copy(s.W, w)
		if err != nil {
			s.Stuck = fmt.Sprintf("gonum's method has stopped (%v)", err)
		}
	}, nil
}

// problemFor returns the run's problem, with the derivatives that the method needs.
func (m Gonum) problemFor(method optimize.Method, s *State) (optimize.Problem, error) {
	var p optimize.Problem
	uses, err := method.Uses(optimize.Available{Grad: true})
	if err != nil {
		p.Hess = problem(known.Of(s.Objective), s.W).Hess
		if p.Hess == nil {
			return p, lacks(m.String(), "a Hessian (gdkit.Hessian)")
		}
		uses, err = method.Uses(optimize.Available{Grad: true, Hess: true})
	}

	guard := &domainGuard{s: s, usesGrad: uses.Grad, grad: vectorLike(s.W)}
	p.Func, p.Grad = guard.valueAt, guard.gradAt
	return p, err
}

// A domainGuard gives the value +Inf wherever f is NaN or its slope is not finite, since that is
// the only sign from which gonum's searches back away.
type domainGuard struct {
	s        *State
	usesGrad bool
	at, grad []float64 // the last point whose slope was checked, and the gradient there
}

func (g *domainGuard) valueAt(w []float64) float64 {
	value := g.s.ValueAt(w)
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	if !g.usesGrad || value > g.s.Value { // a search will refuse a higher point anyway
		return value
	}
	g.at = append(g.at[:0], w...)
	g.s.GradAt(g.grad, w)
	g.s.Remember(w, value, g.grad)
	if kernel.FirstNonFinite(g.grad) >= 0 {
		return math.Inf(1)
	}
	return value
}

func (g *domainGuard) gradAt(dst, w []float64) {
	if slices.Equal(w, g.at) {
		copy(dst, g.grad)
	} else {
		g.s.GradAt(dst, w)
	}
}

// String implements [fmt.Stringer].
func (m Gonum) String() string {
	if reflection.IsNil(m.Method) {
		return "gonum LBFGS"
	}
	return "gonum " + nameOf(m.Method)
}
