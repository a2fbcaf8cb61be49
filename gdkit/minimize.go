package gdkit

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Minimize runs method m on f from w0, which it does not change. If the problem has a
// constraint, the run begins at the nearest point of its set. If f falls infinitely steeply from
// the start, at the edge of its domain, the run begins just inside that edge.
//
// An error means that the question was malformed. Divergence, a cycle, a stall
// and a used-up budget are results: see [Run.Status] and [Run.Reason].
func Minimize(f Objective, w0 []float64, m Method, opts ...Option) (*Run, error) {
	run, err := solve(f, w0, m, opts, nil)
	if err != nil {
		return nil, fmt.Errorf("gdkit: %w", err)
	}
	return run, nil
}

// Iterate is [Minimize] one step at a time. It yields the start and then each
// point as it is reached; the loop may break whenever it likes. An error comes
// last, with an empty Step.
func Iterate(f Objective, w0 []float64, m Method, opts ...Option) iter.Seq2[Step, error] {
	w0 = slices.Clone(w0)
	return func(yield func(Step, error) bool) {
		visit := func(step Step) bool { return yield(step, nil) }
		if _, err := solve(f, w0, m, opts, visit); err != nil {
			yield(Step{}, fmt.Errorf("gdkit: %w", err))
		}
	}
}

// Must returns value, or panics if err is not nil. It is for notebook cells and examples.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(f Objective, w0 []float64, m Method, opts []Option, visit func(Step) bool) (*Run, error) {
	set, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	s := &State{
		Objective:    f,
		W:            slices.Clone(w0),
		Grad:         vectorLike(w0),
		method:       m,
		stepsPerPass: 1,
		previous:     vectorLike(w0),
	}
	if gap := set.criteria.Gap; gap != nil {
		s.gapGoal = max(*gap, kernel.Epsilon)
	}
	defer func() {
		if s.Hooks.Close != nil {
			s.Hooks.Close()
		}
	}()
	if err := checkArguments(f, w0, m); err != nil {
		return nil, err
	}
	update, err := s.start()
	if err != nil {
		return nil, err
	}
	return newDriver(s, update, set, visit).drive()
}

func checkArguments(f Objective, w0 []float64, m Method) error {
	switch {
	case reflection.IsNil(f):
		return errors.New("the objective is nil")
	case reflection.IsNil(m):
		return errors.New("the method is nil; try gdkit.Descent{}")
	case len(w0) == 0:
		return errors.New("the start w0 is empty")
	}
	if i := kernel.FirstNonFinite(w0); i >= 0 {
		return fmt.Errorf("the start has w0[%d] = %v", i, w0[i])
	}
	return nil
}

// start checks the objective, starts the method and evaluates the first point.
func (s *State) start() (update Update, err error) {
	// A plain Go function can only tell of a start of the wrong length by panicking.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic at the start, which has length %d: %v", len(s.W), cause)
		}
	}()
	s.f = known.Of(s.Objective)
	if err := s.f.ValidateAllButX(len(s.W)); err != nil {
		return nil, err
	}
	// NaN in X would show in the first gradient, so a pass to look for it waits for a failure.
	defer func() {
		if err != nil {
			err = cmp.Or(s.f.Validate(len(s.W)), err)
		}
	}()
	s.Project(s.W)
	update, err = s.method.Start(s)
	if err != nil {
		return nil, err
	}
	if update == nil {
		return nil, fmt.Errorf("the Start of %s returned a nil update", nameOf(s.method))
	}
	s.Value = s.ValueGradAt(s.Grad, s.W)
	if !kernel.Finite(s.Value) {
		return nil, s.badStart("the objective", s.Value)
	}
	if i := kernel.FirstNonFinite(s.Grad); i >= 0 && !leaveSteepEdge(s) {
		return nil, s.badStart(fmt.Sprintf("coordinate %d of the gradient", i), s.Grad[i])
	}
	return update, nil
}

// badStart is the error for a number that is not finite at the start.
func (s *State) badStart(name string, x float64) error {
	if overflowsBetween(s.f.Value, vectorLike(s.W), s.W) {
		return fmt.Errorf("%s overflows to %v at the start; begin where it is smaller", name, x)
	}
	const format = "%s is %v at the start; begin inside the domain, and where no part of f overflows"
	return fmt.Errorf(format, name, x)
}

// leaveSteepEdge moves a start that has an infinite slope, as −√x has at 0, a very short way
// downhill, from where a method can go on. It reports whether it could.
func leaveSteepEdge(s *State) bool {
	downhill := vectorLike(s.W)
	for i, slope := range s.Grad {
		if math.IsInf(slope, 0) {
			downhill[i] = -kernel.Sign(slope)
		}
	}
	grad := vectorLike(s.W)
	for size := 1e-6 * cmp.Or(floats.Norm(s.W, math.Inf(1)), 1); size > 0; size /= 1000 {
		trial := s.Trial(downhill, size)
		if slices.Equal(trial, s.W) {
			break
		}
		value := s.ValueGradAt(grad, trial)
		if value <= s.Value && kernel.Finite(value) && kernel.FirstNonFinite(grad) < 0 {
			copy(s.W, trial)
			copy(s.Grad, grad)
			s.Value = value
			return true
		}
	}
	return false
}
