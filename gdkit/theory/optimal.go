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
// On the boundary of a constraint the set includes the normal cone.
//
// It allows for the rounding of w, and for a w that is right to only eight digits if f is too flat
// there to be lowered. Before it says that this holds, it searches for a lower point.
func Optimal(f gdkit.Objective, w []float64) Check {
	c := statement("0 ∈ ∂f("+text.Vector(w)+")", "distance from 0 to ∂f(w)", "rounding")
	s, reason := newStationarity(f, w)
	if reason != "" {
		return c.unless(reason)
	}
	const eightDigits, lastDigits = 1e-8, 16 * kernel.Epsilon
	roughly := s.check(c, eightDigits)
	c = s.check(c, lastDigits)
	if !c.Holds() {
		if c.Verdict != Violated || !roughly.Holds() {
			return c
		}
		if decreaseFound(f, w, downhill(w, c.Witness[0])...) == 0 {
			return roughly.unless(s.tooCoarse())
		}
		c.Note += "; w is right to eight digits, and EpsilonOptimal suits a point that is only close"
		return c
	}
	var lowerPoints [][]float64
	if !known.Of(f).Convex {
		wide := around(w, func(i int) float64 { return 10 * max(1, math.Abs(w[i])) }) // any will do
		lowerPoints = Subgradient(f, w, make([]float64, len(w)), wide).Witness
	}
	decrease := decreaseFound(f, w, lowerPoints...)
	return c.unless(s.tooCoarse(), reasonIf(decrease > 0,
		"the slopes at w vanish, yet f is lower elsewhere by %v: "+
			"it is not convex, or its slopes are too coarse to tell", decrease))
}

// downhill returns points against a gradient, from the last digit of w to the seventh.
func downhill(w, grad []float64) (points [][]float64) {
	unit := floats.ScaleTo(make([]float64, len(w)), 1/floats.Norm(grad, 2), grad)
	for share := kernel.Epsilon; share < 1e-7; share *= 2 {
		points = append(points, moved(w, -share*sizeAlong(w, unit), unit))
	}
	return points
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
		u = projection(properties.Set, u) // a point can be outside by rounding, and lower for it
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
