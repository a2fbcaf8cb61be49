package gdkit

import (
	"fmt"
	"reflect"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Method is an update rule. Stopping, recording and averaging are done around
// it, so a new method is only its formula.
//
// A method that is also a [fmt.Stringer] is called by that name in figures.
type Method interface {
	// Start checks the method's settings and returns its update for one run.
	// What the method remembers between steps lives in that closure.
	Start(s *State) (Update, error)
}

// An Update takes one step, by changing [State].W in place.
type Update func()

// State is where a run stands. Value and Grad are fresh at each [Update].
type State struct {
	Objective Objective
	W         []float64 // the current point
	Value     float64   // f(W)
	Grad      []float64 // the gradient at W, or a subgradient; read only
	T         int       // the number of the step being taken, from 1
	Size      float64   // the step size, for the record; [State.StepSize] sets it

	values, grads int
	trial, slope  []float64 // scratch for line searches

	// What the built-in methods tell the driver.
	within     Set            // every point is projected on it
	noisy      bool           // the steps are random, so a repeated point is no cycle
	stepCap    int            // the cap on steps, if not the usual one
	stride     int            // the objective is evaluated once in this many steps
	ownMeasure func() float64 // of the work that remains, where the gradient is a poor sign; see [cue]
	stuck      string         // why no step can be taken
	err        error          // a setting turned out to be malformed
	finished   func()         // releases what the method holds

	done      <-chan struct{}                // the context's
	fused     func(dst, w []float64) float64 // nil unless the objective has it
	certifier glm.Certifier                  // nil if there is no duality gap
	watchGap  bool                           // it costs little, and is the best sign of what remains
	gapGoal   float64                        // the relative duality gap at which the run will stop
}

// ValueAt returns f(w), and counts the evaluation. If the run's [Context] has ended it
// does not return: the step is abandoned.
func (s *State) ValueAt(w []float64) float64 {
	s.count(1, 0)
	return s.Objective.Value(w)
}

// GradAt is [State.ValueAt] for the gradient, which it stores in dst.
func (s *State) GradAt(dst, w []float64) {
	s.count(0, 1)
	s.Objective.Grad(dst, w)
}

// StepSize asks rule how far to go along direction and records the answer.
// An answer that is negative or not finite ends the run with an error.
func (s *State) StepSize(rule StepRule, direction []float64) float64 {
	s.Size = rule.Size(s, direction)
	if !(s.Size >= 0 && kernel.Finite(s.Size)) {
		s.err = fmt.Errorf("the step rule gave %v at step %d; a step must be finite and not negative", s.Size, s.T)
		s.Size = 0
	}
	return s.Size
}

func (s *State) valueGradAt(dst, w []float64) float64 {
	s.count(1, 1)
	if s.fused != nil {
		return s.fused(dst, w)
	}
	s.Objective.Grad(dst, w)
	return s.Objective.Value(w)
}

// vector returns a zero vector of the problem's dimension.
func (s *State) vector() []float64 { return make([]float64, len(s.W)) }

// along returns the point that a step would reach. The next call overwrites it.
func (s *State) along(direction []float64, size float64) []float64 {
	if s.trial == nil {
		s.trial, s.slope = s.vector(), s.vector()
	}
	trial, direction := s.trial[:len(s.W)], direction[:len(s.W)]
	for i, w := range s.W {
		trial[i] = w + size*direction[i]
	}
	if s.within != nil {
		s.within.Project(trial)
	}
	return trial
}

func nameOf(x any) string {
	if x == nil {
		return "no method"
	}
	if named, ok := x.(fmt.Stringer); ok {
		return named.String()
	}
	return reflect.Indirect(reflect.ValueOf(x)).Type().Name()
}

func lacks(method string, capability string) error {
	return fmt.Errorf("%s needs an objective with %s, and this one has none", method, capability)
}
