package gdkit

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Minimize runs method m on f from w0, which it does not change.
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
		if _, err := solve(f, w0, m, opts, func(step Step) bool { return yield(step, nil) }); err != nil {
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
	s := &State{Objective: f, W: slices.Clone(w0), Grad: make([]float64, len(w0)), stride: 1}
	if set.gap.set {
		s.gapGoal = max(set.gap.value, kernel.Epsilon)
	}
	defer func() {
		if s.finished != nil {
			s.finished()
		}
	}()
	update, err := start(s, m)
	if err != nil {
		return nil, err
	}
	return newDriver(s, m, update, set, visit).drive()
}

// start checks the question and evaluates the first point.
func start(s *State, m Method) (update Update, err error) {
	switch {
	case absent.Is(s.Objective):
		return nil, errors.New("the objective is nil")
	case absent.Is(m):
		return nil, errors.New("the method is nil; try gdkit.Descent{}")
	case len(s.W) == 0:
		return nil, errors.New("the start w0 is empty")
	}
	if i := kernel.FirstNonFinite(s.W); i >= 0 {
		return nil, fmt.Errorf("the start has w0[%d] = %v", i, s.W[i])
	}
	// A plain Go function can only tell of a start of the wrong length by panicking.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic at the start, which has length %d: %v", len(s.W), cause)
		}
	}()
	if form := known.Own(s.Objective); form != nil {
		// NaN in X would show in the first gradient, so a pass to look for it waits for a failure.
		defer func() {
			if err != nil {
				err = cmp.Or(form.Validate(len(s.W)), err)
			}
		}()
		err = form.ValidateAllButX(len(s.W))
	} else if v, ok := s.Objective.(Validator); ok {
		err = v.Validate(len(s.W))
	}
	if err != nil {
		return nil, err
	}
	s.fused = known.Of(s.Objective).Both
	if data := known.Of(s.Objective).Model; data != nil {
		s.certifier, s.watchGap = data.Certifier(s.pause), data.IsLasso()
		s.gapGoal = cmp.Or(s.gapGoal, data.GapForPoint(converge.ValueTolerance))
	}
	if update, err = m.Start(s); err != nil {
		return nil, err
	}
	if s.within != nil {
		s.certifier, s.watchGap = nil, false
	}
	if update == nil {
		return nil, fmt.Errorf("the Start of %s returned a nil update", nameOf(m))
	}
	if s.Value = s.valueGradAt(s.Grad, s.W); !kernel.Finite(s.Value) {
		return nil, fmt.Errorf("the objective is %v at the start; begin inside its domain", s.Value)
	}
	if i := kernel.FirstNonFinite(s.Grad); i >= 0 {
		return nil, fmt.Errorf("coordinate %d of the gradient is %v at the start; begin inside the domain", i, s.Grad[i])
	}
	return update, nil
}
