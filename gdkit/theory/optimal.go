package theory

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/known"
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
	c = c.judge(floats.Norm(shortest, 2), set.tolerance(), 0, 0).at("∂f(w) = "+set.String(), shortest)
	if c.Uncertainty = c.Right; !c.Holds() {
		return c
	}
	form := known.Of(f)
	if form.Differenced && set.size() <= c.Right && c.Right > 10*resolution*steepnessAround(f, w, set) {
		return c.unless(tooCoarse(c.Right))
	}
	var others [][]float64
	if !form.Convex {
		others = Subgradient(f, w, zero, around(w, 10)).Witness
	}
	gain := shortfall(f, w, others...)
	return c.unless(complainIf(gain > 0,
		"the slopes at w vanish, yet f is lower elsewhere by %v: it is not convex, or its slopes are too coarse to tell", gain))
}

// EpsilonOptimal checks that f(w) ≤ min f + eps, for an objective that knows its minimiser.
func EpsilonOptimal(f gdkit.Objective, w []float64, eps float64) Check {
	c := statement("ε-optimality of "+text.Vector(w), "f(w) − f(w*)", "ε")
	wStar := objective.From(f).Minimizer()
	if complaint := cmp.Or(unusable(f, w), complainIf(wStar == nil, noMinimizer), needPositive("ε", eps)); complaint != "" {
		return c.unless(complaint)
	}
	gain := shortfall(f, wStar, w)
	c = c.judge(f.Value(w)-f.Value(wStar), eps, valueDoubt(f, w, wStar)+gain, eps).at("", w)
	return c.unless(notMinimizer(gain, max(eps, c.Left)))
}

const noMinimizer = "no minimiser of f is known; declare one with WithMinimizer"
