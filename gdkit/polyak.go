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
// It needs no smoothness. The run converges when the value reaches Minimum.
type Polyak struct {
	Minimum float64 // the least value of f; 0 if left out
}

// Size implements [StepRule].
func (p Polyak) Size(s *State, direction []float64) float64 {
	slope := kernel.Dot(s.Grad, direction)
	if s.Value <= p.Minimum || !descends(s, slope) {
		return 0
	}
	return min((s.Value-p.Minimum)/-slope, math.MaxFloat64)
}

// String implements [fmt.Stringer].
func (Polyak) String() string { return "Polyak" }

func (p Polyak) prepare(Objective) (StepRule, error) {
	if !kernel.Finite(p.Minimum) {
		return nil, fmt.Errorf("Polyak.Minimum is %v; it must be finite", p.Minimum)
	}
	return &polyakRun{Polyak: p}, nil
}

// polyakRun adds the convergence test, since a subgradient need not shrink near a kink.
type polyakRun struct {
	Polyak
	tolerance float64
}

func (p *polyakRun) Size(s *State, direction []float64) float64 {
	excess := s.Value - p.Minimum
	if s.T == 1 {
		p.tolerance = 1e-14 * (math.Abs(p.Minimum) + min(1, math.Abs(excess)))
	}
	if excess < -p.tolerance {
		s.stuck = "the value is below Polyak.Minimum, so that is not the minimum"
	} else if excess <= p.tolerance {
		p.judge(s)
	}
	return p.Polyak.Size(s, direction)
}

// judge takes the given minimum on trust, unless the objective knows a lower value.
func (p *polyakRun) judge(s *State) {
	if solved, ok := s.Objective.(Solved); ok && s.within == nil {
		if w := solved.Minimizer(); len(w) == len(s.W) && s.Objective.Value(w) < p.Minimum-1e6*p.tolerance {
			s.stuck = "the value has reached Polyak.Minimum, but the minimum is " + text.Short(s.Objective.Value(w))
			return
		}
	}
	s.reached = "the value has reached the given minimum " + text.Short(p.Minimum)
}
