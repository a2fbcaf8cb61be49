package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Optimal checks that 0 ∈ ∂f(w), which for a convex f says that w is a minimiser.
// Left is the distance from 0 to the set, and the witness is its shortest vector.
// Before it says that this holds, it searches for a lower point.
func Optimal(f gdkit.Objective, w []float64) Check {
	c := statement("0 ∈ ∂f("+text.Vector(w)+")", "distance from 0 to ∂f(w)", "rounding")
	set := Subdifferential(f, w)
	if set.Err() != nil {
		return c.unless(set.Err().Error())
	}
	zero := make([]float64, len(w))
	shortest := set.Nearest(zero)
	tolerance := set.tolerance()
	c = c.compare(floats.Norm(shortest, 2), tolerance, 0, 0).at("∂f(w) = "+set.String(), shortest)
	c.Uncertainty = tolerance
	if !c.Holds() {
		return c
	}
	properties := known.Of(f)
	slopesAreNoise := properties.Differenced && set.size() <= tolerance
	if slopesAreNoise && tolerance > 10*relativeTolerance*slopeScaleAround(f, w, set) {
		return c.unless(tooUncertain(tolerance))
	}
	var lowerPoints [][]float64
	if !properties.Convex {
		lowerPoints = Subgradient(f, w, zero, around(w, 10)).Witness
	}
	decrease := decreaseFound(f, w, lowerPoints...)
	return c.unless(reasonIf(decrease > 0,
		"the slopes at w vanish, yet f is lower elsewhere by %v: "+
			"it is not convex, or its slopes are too coarse to tell", decrease))
}

// EpsilonOptimal checks that f(w) ≤ min f + eps, for an objective that knows its minimiser.
func EpsilonOptimal(f gdkit.Objective, w []float64, eps float64) Check {
	c := statement("ε-optimality of "+text.Vector(w), "f(w) − f(w*)", "ε")
	wStar := objective.From(f).Minimizer()
	reason := cmp.Or(cannotEvaluate(f, w), reasonIf(wStar == nil, noMinimizer), notPositive("ε", eps))
	if reason != "" {
		return c.unless(reason)
	}
	decrease := decreaseFound(f, wStar, w)
	excess := f.Value(w) - f.Value(wStar)
	c = c.compare(excess, eps, valueError(f, w, wStar)+decrease, eps).at("", w)
	return c.unless(notMinimizer(decrease, max(eps, excess)))
}

const (
	noMinimizer      = "no minimiser of f is known; declare one with WithMinimizer"
	noMinimizerInSet = "no minimiser of f within the set is known; declare one with WithMinimizer, " +
		"or declare WithConvexity so that one is searched for"
)

// notMinimizer returns a reason if f is lower than at w* by too much for a statement about
// differences of this size.
func notMinimizer(decrease, size float64) string {
	return reasonIf(decrease > 1e-3*size,
		"the declared w* is not a minimiser: f is lower elsewhere by %v", decrease)
}

// decreaseFound returns how far below f(w) a value of f is found, by the convergence test's
// search or at one of the other points. It is +Inf if f has no minimum.
func decreaseFound(f gdkit.Objective, w []float64, others ...[]float64) (decrease float64) {
	properties := *known.Of(f)
	properties.Minimizer = nil // the declared minimiser may be the point under test
	q := converge.Candidate{
		Problem: converge.Problem{F: &properties},
		W:       w,
		Grad:    gradient(f, w),
		Value:   f.Value(w),
	}
	for _, u := range others {
		if fall := q.Value - f.Value(u); fall > decrease && fall > valueError(f, w, u) {
			decrease = fall
		}
	}
	if !kernel.Finite(q.Value) || kernel.FirstNonFinite(q.Grad) >= 0 {
		return decrease
	}
	switch v := q.Examine(); {
	case v.NoMinimum():
		return math.Inf(1)
	case v.FoundLower():
		return max(decrease, q.Value-v.Value, math.SmallestNonzeroFloat64)
	}
	return decrease
}
