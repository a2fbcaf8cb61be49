package gdkit

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Nesterov is accelerated gradient descent. It extrapolates its last move, and takes the
// gradient at that point:
//
//	y ← w + μ (w − w_before)
//	w ← y − η ∇f(y)
//
// Within a set, each w is projected on it. The gradient may be taken a little outside.
type Nesterov struct {
	Step StepRule // η; [InverseL] if left out
	// Momentum is a fixed μ. If left out, μ = i/(i+3) for the move that follows
	// step i = 0, 1, 2, …, so the first two steps have none.
	Momentum float64
	// MomentumAt, if given, is μ at step t = 1, 2, …, in place of Momentum.
	MomentumAt func(t int) float64
	// Restart drops the momentum whenever it has carried the point uphill
	// (O'Donoghue and Candès).
	Restart bool
}

// Start implements [Method].
func (m Nesterov) Start(s *State) (Update, error) {
	step, err := prepareStepWithoutSearch("Nesterov", s, m.Step, InverseL{})
	err = errors.Join(err, fraction("the momentum", m.Momentum))
	if err != nil {
		return nil, err
	}
	before := slices.Clone(s.W)
	y := vectorLike(s.W)
	downhill := vectorLike(s.W)
	i := -1.0
	return func() {
		momentum := max(0, i/(i+3))
		if m.MomentumAt != nil {
			momentum = scheduledMomentum(s, m.MomentumAt)
		} else if m.Momentum > 0 {
			momentum = m.Momentum
		}
		extrapolate(y, s.W, before, momentum)
		s.GradAt(downhill, y)
		kernel.Scale(downhill, -1, downhill)
		copy(s.W, y)
		kernel.Axpy(s.W, s.StepSize(step, downhill), downhill)
		s.Project(s.W)

		i++
		if s.Set() != nil { // the part of the gradient that the set cancels says nothing
			floats.SubTo(downhill, s.W, y)
		}
		if m.Restart && slopeToward(downhill, before, s.W) < 0 {
			i = -1
			copy(before, s.W)
		}
	}, nil
}

// String implements [fmt.Stringer].
func (m Nesterov) String() string {
	if m.Restart {
		return withStep("Nesterov with restart", m.Step)
	}
	return withStep("Nesterov", m.Step)
}

// extrapolate sets y to w + momentum·(w − before), and then before to w.
func extrapolate(y, w, before []float64, momentum float64) {
	for i, x := range w {
		y[i] = x + momentum*(x-before[i])
		before[i] = x
	}
}
