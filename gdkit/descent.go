package gdkit

import (
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Descent is gradient descent, and subgradient descent where f has a kink:
//
//	w ← w − η ∇f(w)
//
// This is Algorithm 8 of Karagiannis. With a Direction it is Algorithm 3.2 of
// Katselis, and on a problem with a constraint it is projected descent.
type Descent struct {
	// Step is η. If it is left out, η comes from an [Armijo] search that begins at the step of
	// Barzilai and Borwein, and so can lengthen. A line search can jam at a kink, so give
	// a function that has kinks a [Constant], [Decay] or [Polyak] step.
	Step StepRule
	// Direction stores in dst the direction to follow; −∇f(w) if left out.
	Direction func(dst []float64, s *State)
	// Within constrains the problem to a convex set, as adding its objective.Indicator does.
	Within Set
}

// Start implements [Method].
func (m Descent) Start(s *State) (Update, error) {
	if err := s.Constrain(m.Within); err != nil {
		return nil, err
	}
	if m.Step == nil {
		m.Step = newSecantSearch(s)
	}
	step, err := prepareStep(s, m.Step, nil)
	if err != nil {
		return nil, err
	}
	direction := vectorLike(s.W)
	return func() {
		if m.Direction == nil {
			kernel.Scale(direction, -1, s.Grad)
		} else {
			m.Direction(direction, s)
		}
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
		s.Project(s.W)
	}, nil
}

// String implements [fmt.Stringer].
func (m Descent) String() string {
	if m.Within != nil {
		return withStep("projected descent", m.Step)
	}
	return withStep("descent", m.Step)
}
