package gdkit

import (
	"math"
	"slices"
)

// FISTA is [ProximalGradient] with Nesterov's momentum (Beck and Teboulle):
//
//	θ′ ← (1 + √(1 + 4θ²)) / 2
//	y  ← w + (θ − 1)/θ′ · (w − w_before)
//	w  ← prox(y − η ∇g(y), η)
type FISTA struct {
	Step    StepRule // η; [InverseL], with the L of g, if left out
	Restart bool     // drop the momentum whenever it has carried the point uphill
}

// Start implements [Method].
func (m FISTA) Start(s *State) (Update, error) {
	proxStep, err := proximalStep("FISTA", s, m.Step)
	if err != nil {
		return nil, err
	}
	before := slices.Clone(s.W)
	y := vectorLike(s.W)
	theta := 0.0 // becomes 1 in the first step, which has no move to continue
	return func() {
		next := (1 + math.Sqrt(1+4*theta*theta)) / 2
		extrapolate(y, s.W, before, (theta-1)/next)
		copy(s.W, y)
		proxStep()

		theta = next
		if m.Restart && slopeToward(y, before, s.W) > slopeToward(s.W, before, s.W) {
			theta = 1
		}
	}, nil
}

// String implements [fmt.Stringer].
func (m FISTA) String() string {
	if m.Restart {
		return withStep("FISTA with restart", m.Step)
	}
	return withStep("FISTA", m.Step)
}
