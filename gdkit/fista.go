package gdkit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// FISTA is [ProximalGradient] with Nesterov's momentum (Beck and Teboulle):
//
//	θ′ ← (1 + √(1 + 4θ²)) / 2
//	y  ← w + (θ − 1)/θ′ · (w − w_before)
//	w  ← prox(y − η ∇g(y), η)
//
// If a search multiplies η by some factor, θ² is divided by that factor in the first line
// (Scheinberg, Goldfarb and Bai), so that a longer step does not spoil the rate.
type FISTA struct {
	Step    StepRule // η; if left out, 1/L or the result of a search, as in [ProximalGradient]
	Restart bool     // drop the momentum whenever it has carried the point uphill
}

// Start implements [Method].
func (m FISTA) Start(s *State) (Update, error) {
	step, err := newProximalStep("FISTA", s, m.Step)
	if err != nil {
		return nil, err
	}
	before := slices.Clone(s.W)
	move := vectorLike(s.W)
	y := vectorLike(s.W)
	theta := 0.0 // becomes 1 in the first step, which has no move to continue
	return func() {
		floats.SubTo(move, s.W, before)
		copy(before, s.W)
		var next float64
		for taken := false; !taken; {
			next = (1 + math.Sqrt(1+4*theta*theta/step.growth())) / 2
			momentum := (theta - 1) / next
			for i, x := range s.W {
				y[i] = x + momentum*move[i]
			}
			taken = step.tryFrom(y) // w ← prox(y − η ∇g(y), η)
		}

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
