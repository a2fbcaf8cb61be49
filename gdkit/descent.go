package gdkit

import (
	"errors"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Descent is gradient descent, and subgradient descent where f has a kink:
//
//	w ← w − η ∇f(w)
//
// This is Algorithm 8 of Karagiannis. With a Direction it is Algorithm 3.2 of
// Katselis, and with a set to stay Within it is projected descent.
type Descent struct {
	// Step is η; [Armijo] if left out. A line search can jam at a kink, so give
	// a function that has kinks a [Constant], [Decay] or [Polyak] step.
	Step StepRule
	// Direction stores in dst the direction to follow; −∇f(w) if left out.
	Direction func(dst []float64, s *State)
	// Within is a convex set on which the start and every step are projected; none if left out.
	Within Set
}

// Start implements [Method].
func (m Descent) Start(s *State) (Update, error) {
	step, err := prepareStep(s.Objective, m.Step, Armijo{})
	if err = errors.Join(err, s.confine(m.Within, step)); err != nil {
		return nil, err
	}
	direction := s.vector()
	return func() {
		if m.Direction == nil {
			kernel.Scale(direction, -1, s.Grad)
		} else {
			m.Direction(direction, s)
		}
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
		if m.Within != nil {
			m.Within.Project(s.W)
		}
	}, nil
}

// String implements [fmt.Stringer].
func (m Descent) String() string {
	if m.Within != nil {
		return withStep("projected descent", m.Step)
	}
	return withStep("descent", m.Step)
}
