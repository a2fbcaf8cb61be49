package gdkit

import (
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// HeavyBall is Polyak's method: each move keeps a fraction μ of the one before.
//
//	p ← μ p − η ∇f(w)
//	w ← w + p
//
// This is GD3 of Xambó, with both lines using the gradient at the old point.
// Within a set, each point is projected on it, and p is the move that was made.
type HeavyBall struct {
	Step       StepRule            // η; [InverseL] if left out
	Momentum   float64             // μ, at least 0 and below 1; 0 if left out
	MomentumAt func(t int) float64 // if given, μ at step t = 1, 2, …, in place of Momentum
}

// Start implements [Method].
func (m HeavyBall) Start(s *State) (Update, error) {
	step, err := prepareStep(s, m.Step, InverseL{})
	err = errors.Join(err, fraction("the momentum", m.Momentum))
	if err != nil {
		return nil, err
	}
	move := vectorLike(s.W)
	downhill := vectorLike(s.W)
	return func() {
		momentum := m.Momentum
		if m.MomentumAt != nil {
			momentum = scheduledMomentum(s, m.MomentumAt)
		}
		kernel.Scale(downhill, -1, s.Grad)
		kernel.Scale(move, momentum, move)
		kernel.Axpy(move, s.StepSize(step, downhill), downhill)
		next := s.Trial(move, 1)
		if s.Set() != nil {
			floats.SubTo(move, next, s.W)
		}
		copy(s.W, next)
	}, nil
}

// String implements [fmt.Stringer].
func (m HeavyBall) String() string {
	if m.MomentumAt != nil {
		return withStep("heavy ball", m.Step)
	}
	return withStep("heavy ball", m.Step) + ", μ = " + text.Digits(m.Momentum, 3)
}

// scheduledMomentum asks a schedule for this step's momentum, and fails the run on a bad one.
func scheduledMomentum(s *State, at func(t int) float64) float64 {
	momentum := at(s.T)
	if !(momentum >= 0 && momentum < 1) {
		s.Err = fraction("the momentum at step "+text.Int(s.T), momentum)
	}
	return momentum
}
