package glm

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Penalty is a sum of functions of one coefficient each. It only says what they are. Its value,
// its prox, its part in the duality gap and the solvers' steps all follow from the [Term].
//
// A penalty that ties coefficients together, such as the group LASSO, is not one of these.
// It is an objective with a prox, and is added to a model by objective.Sum.
type Penalty interface {
	// String returns the formula, or nothing if the penalty is 0.
	String() string
	// Validate says what is wrong with the penalty, for a model of so many coefficients.
	Validate(coefficients int) error
	// Terms returns a term for each coefficient, or a single one that serves them all.
	// Only their Kink and Curvature are read. Bounds come from the problem's constraint.
	Terms() []Term
}

// A Term is the function Kink·|b| + Curvature/2·b² of one coefficient, on Lower ≤ b ≤ Upper.
type Term struct {
	Kink, Curvature float64
	Lower, Upper    float64
}

// unbounded returns a term that allows every b.
func unbounded(kink, curvature float64) Term {
	return Term{Kink: kink, Curvature: curvature, Lower: math.Inf(-1), Upper: math.Inf(1)}
}

func (t Term) plus(other Term) Term {
	return Term{
		Kink:      t.Kink + other.Kink,
		Curvature: t.Curvature + other.Curvature,
		Lower:     max(t.Lower, other.Lower),
		Upper:     min(t.Upper, other.Upper),
	}
}

func (t Term) bounded() bool { return kernel.Finite(t.Lower) || kernel.Finite(t.Upper) }

// coercive reports whether the term alone keeps its coefficient from growing for ever.
func (t Term) coercive() bool {
	return t.Kink > 0 || t.Curvature > 0 || kernel.Finite(t.Lower) && kernel.Finite(t.Upper)
}

// boundAgainst returns the bound that a coefficient meets if it moves against this slope.
func (t Term) boundAgainst(slope float64) float64 {
	if slope > 0 {
		return t.Lower
	}
	return t.Upper
}

// slopes returns the least and the greatest subgradient at b. One is infinite at a bound.
func (t Term) slopes(b float64) (low, high float64) {
	low = t.Curvature*b + t.Kink*kernel.Sign(b)
	high = low
	if b == 0 {
		low, high = -t.Kink, t.Kink
	}
	if b <= t.Lower {
		low = math.Inf(-1)
	}
	if b >= t.Upper {
		high = math.Inf(1)
	}
	return low, high
}

// change returns how much the term rises as b moves. It keeps the digits of a tiny move.
func (t Term) change(b, move float64) float64 {
	growth := math.Abs(b+move) - math.Abs(b)
	if math.Abs(move) < math.Abs(b) {
		growth = kernel.Sign(b) * move
	}
	return t.Kink*growth + t.Curvature*move*(b+move/2)
}

// fenchelYoungGap returns how far term(b) + slope·b lies above its least value. It is a sum of
// parts that are not negative, so that it does not cancel.
func (t Term) fenchelYoungGap(b, slope float64) float64 {
	kinkSlope := -kernel.Clamp(slope, -t.Kink, t.Kink) // as much of the slope as the kink can cancel
	free := 0.0                                        // the minimiser, were there no bounds
	if excess := slope + kinkSlope; excess != 0 {
		free = -excess / t.Curvature
	}
	least := kernel.Clamp(free, t.Lower, t.Upper)
	if math.IsInf(least, 0) {
		return math.Inf(1)
	}
	distance := b - least
	gap := t.Curvature / 2 * distance * distance
	if least != free { // a bound cancels the rest
		if least != 0 {
			kinkSlope = math.Copysign(t.Kink, least)
		}
		gap += (slope + kinkSlope + t.Curvature*least) * distance
	}
	return gap + max(0, t.Kink*math.Abs(b)-kinkSlope*b)
}

func validateLambda(penalty string, lambda float64) error {
	if lambda >= 0 && kernel.Finite(lambda) {
		return nil
	}
	const format = "the %s penalty lambda (λ) is %v; it must be finite and not negative"
	return fmt.Errorf(format, penalty, lambda)
}
