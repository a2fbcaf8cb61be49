package gdkit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// State is where a run stands, and all that a [Method] can ask of it or tell it.
//
// Most methods read Grad and change W. One that keeps to a constraint also calls [State.Project],
// and a stochastic one calls [State.Batches].
type State struct {
	Objective Objective
	W         []float64 // the current point
	Value     float64   // f(W), fresh at each [Update] unless the method draws batches
	Grad      []float64 // the gradient at W, or a subgradient; as fresh as Value, and read only
	T         int       // the number of the step being taken, from 1
	Size      float64   // the step size, for the record; [State.StepSize] sets it

	// A method may set the rest.
	Noisy bool   // its steps are random, so that a return to a point is no cycle
	Stuck string // why it can take no step; the run then ends, unless it has only [MaxSteps]
	Err   error  // a setting turned out to be malformed; [Minimize] returns it after this step
	Hooks Hooks

	method        Method
	f             *known.Properties // the objective, with every constraint
	values, grads int
	stepsPerPass  int // the objective is evaluated once in this many steps
	gapGoal       float64
	done          <-chan struct{} // the context's

	previous []float64 // the last point that was evaluated before W changed
	trial    []float64
	latest   evaluation // given to Remember

	unprojected, projected []float64 // the last argument of Project, and its result
}

// An evaluation is the value and the gradient at a point, as they were found during step t.
type evaluation struct {
	t       int
	w, grad []float64
	value   float64
}

// Hooks let a method that knows more than the step loop take over some of its work.
// Few methods need any. All but Remaining are read once, after [Method].Start.
type Hooks struct {
	// ValueGrad evaluates the objective in its place, for a method that can reuse that work.
	ValueGrad func(dst, w []float64) float64
	// Gap returns an upper bound on f(w) − min f. It is called at each point, and the run
	// converges on it.
	Gap func(w []float64) float64
	// Remaining measures the work that remains, where the gradient is a poor sign of it. Once
	// it is below 1 the point is tested. It cannot make a point pass.
	Remaining func() float64
	// MaxSteps replaces the usual cap of 100,000 steps, but not one that the user gives.
	MaxSteps int
	// Close is called when the run ends, however it ends.
	Close func()
}

// ValueAt returns f(w), which is +Inf outside the problem's set, and counts the evaluation.
// If the run's [Context] has ended it does not return: the step is abandoned.
func (s *State) ValueAt(w []float64) float64 {
	s.Count(1, 0)
	if !s.feasible(w) {
		return math.Inf(1)
	}
	return s.f.Value(w)
}

// GradAt is [State.ValueAt] for the gradient, which it stores in dst. w may be outside the set.
// An infinite slope that only presses w against the set's boundary is given as a finite one.
func (s *State) GradAt(dst, w []float64) {
	s.Count(0, 1)
	s.f.Grad(dst, w)
	constraint.LimitBlockedSlopes(s.f.Set, dst, w)
}

// ValueGradAt is [State.ValueAt] and [State.GradAt] at once, which can cost less.
func (s *State) ValueGradAt(dst, w []float64) (value float64) {
	s.Count(1, 1)
	switch {
	case !s.feasible(w):
		return math.Inf(1)
	case s.Hooks.ValueGrad != nil:
		value = s.Hooks.ValueGrad(dst, w)
	default:
		value = s.f.ValueGrad(dst, w)
	}
	constraint.LimitBlockedSlopes(s.f.Set, dst, w)
	return value
}

// Remember tells the run the value and the gradient that a search has found at w. If this step ends
// at w, the run does not evaluate them again.
func (s *State) Remember(w []float64, value float64, grad []float64) {
	s.latest.t = s.T
	s.latest.w = append(s.latest.w[:0], w...)
	s.latest.grad = append(s.latest.grad[:0], grad...)
	s.latest.value = value
}

// evaluate brings Value and Grad up to date with W.
func (s *State) evaluate() {
	if s.latest.t == s.T && slices.Equal(s.latest.w, s.W) {
		s.Value = s.latest.value
		copy(s.Grad, s.latest.grad)
		return
	}
	s.Value = s.ValueGradAt(s.Grad, s.W)
}

// Count adds to [Run.Evaluations] those that a method is about to make by itself. If the run's
// [Context] has ended it does not return, so a long step may call Count(0, 0) to stop in time.
func (s *State) Count(values, grads int) {
	if s.done != nil && s.cancelled() {
		panic(cancellation{})
	}
	s.values += values
	s.grads += grads
}

// StepSize asks rule how far to go along direction and records the answer.
// An answer that is negative or not finite ends the run with an error.
func (s *State) StepSize(rule StepRule, direction []float64) float64 {
	s.Size = rule.Size(s, direction)
	if !(s.Size >= 0 && kernel.Finite(s.Size)) {
		const format = "the step rule gave %v at step %d; a step must be finite and not negative"
		s.Err = fmt.Errorf(format, s.Size, s.T)
		s.Size = 0
	}
	return s.Size
}

// Trial returns W + size·direction, projected on the set. The next call overwrites it.
func (s *State) Trial(direction []float64, size float64) []float64 {
	if s.trial == nil {
		s.trial = vectorLike(s.W)
	}
	trial := s.trial[:len(s.W)]
	kernel.AxpyTo(trial, s.W, size, direction[:len(s.W)])
	s.Project(trial)
	return trial
}

// Set returns the problem's constraint, or nil if it has none. A method that cannot keep to it
// should say so, by an error from its Start.
func (s *State) Set() Set { return s.f.Set }

// Box returns the problem's bounds, which are infinite if it has no set, or nil if its set is not
// a box. Only in a box may a method project after taking steps of unlike sizes in its coordinates.
func (s *State) Box() Bounded {
	if s.f.Set == nil {
		return Box{}
	}
	return constraint.AsBox(s.f.Set)
}

// Project replaces w by the nearest point of the problem's set, if it has one.
func (s *State) Project(w []float64) {
	if s.f.Set != nil {
		s.project(w)
	}
}

func (s *State) project(w []float64) {
	s.unprojected = append(s.unprojected[:0], w...)
	constraint.Project(s.f.Set, w)
	s.projected = append(s.projected[:0], w...)
}

// beforeProjection returns W as the method left it before projecting. A set can hold W still for
// many steps while a method's momentum turns, and only this point shows that.
func (s *State) beforeProjection() []float64 {
	if slices.Equal(s.W, s.projected) {
		return s.unprojected
	}
	return s.W
}

// Constrain makes set part of the problem, as objective.Indicator does, and projects the start on
// it. It is for the Start of a method that has a set of its own. A nil set changes nothing.
func (s *State) Constrain(set Set) error {
	switch {
	case set == nil:
		return nil
	case reflection.IsNil(set):
		return errors.New("the set is a nil pointer or function")
	case s.T > 0:
		return errors.New("the problem cannot be constrained once the run has begun")
	}
	constrained := s.f.Within(set)
	if err := constraint.Validate(constrained.Set, len(s.W)); err != nil {
		return err
	}
	alreadyProjected := s.f.Set != nil && constraint.Contains(constrained.Set, s.W)
	s.f = constrained
	if !alreadyProjected {
		s.Project(s.W)
	}
	return nil
}

// feasible takes a projection's word for its own result, whatever its rounding.
func (s *State) feasible(w []float64) bool {
	return s.f.Set == nil || slices.Equal(w, s.projected) || constraint.Contains(s.f.Set, w)
}

// GapGoal returns the share of the value that was given to [GapBelow], or 0. A method with an
// inner solver can aim for it.
func (s *State) GapGoal() float64 { return s.gapGoal }

// certificate returns the method's, or else the objective's, or nil.
func (s *State) certificate() *known.Certificate {
	certificate := s.f.Certificate(func() { s.Count(0, 0) })
	gap := s.Hooks.Gap
	if gap == nil {
		return certificate
	}
	if certificate == nil {
		certificate = &known.Certificate{ForPoint: func(relative float64) float64 { return relative }}
	}
	certificate.Gap = func(w []float64, _ float64, _ []float64) float64 { return gap(w) }
	certificate.Cheap = true
	return certificate
}
