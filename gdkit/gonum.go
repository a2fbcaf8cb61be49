package gdkit

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/internal/numeric/absent"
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
	// Method is L-BFGS if left out. gonum's methods hold state, so do not share
	// one between runs that overlap.
	Method optimize.Method
}

// Start implements [Method].
func (m Gonum) Start(s *State) (Update, error) {
	method := m.method()
	s.byValues = true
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
	}
	ending := "gonum's method has stopped"
	next, stop := iter.Pull(func(yield func([]float64) bool) {
		points := &iterates{yield: yield, last: slices.Clone(s.W)}
		settings := &optimize.Settings{Recorder: points, Converger: optimize.NeverTerminate{}}
		result, err := optimize.Minimize(p, slices.Clone(s.W), settings, method)
		if err != nil {
			ending = fmt.Sprintf("gonum's method has stopped (%v)", err)
		} else {
			_ = points.Record(&result.Location, optimize.MajorIteration, nil)
		}
	})
	s.finished = stop
	return func() {
		if w, ok := next(); ok {
			copy(s.W, w)
		} else {
			s.stuck = ending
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

// iterates is an optimize.Recorder that hands on each new point.
type iterates struct {
	yield   func([]float64) bool
	last    []float64
	repeats int
	over    error
}

func (*iterates) Init() error { return nil }

func (it *iterates) Record(at *optimize.Location, op optimize.Operation, _ *optimize.Stats) error {
	switch {
	case it.over != nil || op != optimize.MajorIteration:
	case slices.Equal(at.X, it.last):
		// A search without gradients may keep its best point for many iterations.
		if it.repeats++; it.repeats > 1000+100*len(at.X) {
			it.over = errors.New("it finds no better point")
		}
	default:
		copy(it.last, at.X)
		if it.repeats = 0; !it.yield(it.last) {
			it.over = errors.New("the run is over")
		}
	}
	return it.over
}
