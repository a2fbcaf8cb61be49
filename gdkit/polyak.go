package gdkit

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Polyak is the step for a function whose minimum value is known:
//
//	η = (f(w) − Minimum) / ‖∇f(w)‖²
//
// It needs no smoothness. The run ends when the value reaches Minimum, and has
// converged unless f can be seen to go lower.
type Polyak struct {
	Minimum float64 // the least value of f; 0 if left out
}

// Size implements [StepRule].
func (p Polyak) Size(s *State, direction []float64) float64 {
	slope := kernel.Dot(s.Grad, direction)
	if s.Value <= p.Minimum {
		s.Stuck = "the value is down to Polyak.Minimum, " + text.Short(p.Minimum)
		return 0
	}
	if s.Hooks.Remaining == nil { // a subgradient need not shrink near a kink
		tolerance := 1e-14 * (math.Abs(p.Minimum) + s.Value - p.Minimum)
		s.Hooks.Remaining = func() float64 { return max(0, s.Value-p.Minimum) / tolerance }
	}
	if !descends(s, slope) {
		return 0
	}
	return min((s.Value-p.Minimum)/-slope, math.MaxFloat64)
}

// String implements [fmt.Stringer].
func (Polyak) String() string { return "Polyak" }

func (p Polyak) prepare(*State) (StepRule, error) {
	if !kernel.Finite(p.Minimum) {
		return nil, fmt.Errorf("Polyak.Minimum is %v; it must be finite", p.Minimum)
	}
	return p, nil
}
