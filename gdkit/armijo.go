package gdkit

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Armijo is the backtracking line search. It tries η = Initial, Initial·Shrink,
// Initial·Shrink², … and takes the first with
//
//	f(w + ηd) ≤ f(w) + Decrease·η·∇f(w)ᵀd
//
// A value or a slope that is NaN or infinite counts as too far (Katselis, section 3.2.3).
// Within a set, each trial point is projected, and ηd is the move to that.
type Armijo struct {
	Initial  float64 // the first step tried; 1 if left out
	Shrink   float64 // β, between 0 and 0.99; 0.5 if left out
	Decrease float64 // σ, between 0 and 1; 1e-4 if left out
}

// Size implements [StepRule].
func (a Armijo) Size(s *State, direction []float64) float64 {
	a = a.withDefaults()
	slope := kernel.Dot(s.Grad, direction)
	if !descends(s, slope) {
		return 0
	}
	rounding := valueRounding * math.Abs(s.Value)
	for size := a.Initial; size > 0; size *= a.Shrink {
		trial := s.Trial(direction, size)
		predicted := size * slope
		if s.Set() != nil { // projection can turn a long step uphill, unless it is along −∇f
			predicted = slopeToward(s.Grad, s.W, trial)
			if predicted > rounding {
				continue
			}
		}
		value := s.ValueAt(trial)
		change := value - s.Value
		if math.Abs(change) <= rounding {
			predicted = slopeToward(s.Grad, s.W, trial) // rounding may have changed the move too
			estimate, ok := changeInRounding(s, trial, change, predicted, size < a.Initial)
			if !ok {
				break
			}
			change = estimate
		}
		if change <= a.Decrease*predicted && kernel.Finite(change) && hasFiniteSlope(s, trial, value) {
			return size
		}
	}
	s.Stuck = noDecrease
	return 0
}

// String implements [fmt.Stringer].
func (Armijo) String() string { return "Armijo" }

func (a Armijo) withDefaults() Armijo {
	return Armijo{cmp.Or(a.Initial, 1), cmp.Or(a.Shrink, 0.5), cmp.Or(a.Decrease, 1e-4)}
}

func (a Armijo) prepare(*State) (StepRule, error) {
	a = a.withDefaults()
	if a.Shrink > 0.99 {
		return nil, fmt.Errorf("Armijo.Shrink is %v; above 0.99 the search would take too long", a.Shrink)
	}
	return &a, errors.Join(
		positive("Armijo.Initial", a.Initial),
		fraction("Armijo.Shrink", a.Shrink),
		fraction("Armijo.Decrease", a.Decrease),
	)
}
