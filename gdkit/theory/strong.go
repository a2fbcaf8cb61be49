package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// StrongConvexity checks that f − (m/2)‖w‖² is convex: that f lies below each chord
// by at least as much as that parabola does. It needs no derivative, so f may have
// kinks. The witness is the chord's ends and the point between.
func StrongConvexity(f gdkit.Objective, m float64, r Region) Check {
	c := statement("Strong convexity", "f(λu + (1−λ)w) + (m/2)λ(1−λ)‖u − w‖²", "λf(u) + (1−λ)f(w)")
	if reason := notPositive("m", m); reason != "" {
		return c.unless(reason)
	}
	return c.searchOn(f, r, "u w λu+(1−λ)w", func(s sampler) trial { return chordTrial(f, m, s) })
}

// LinearRate checks the linear rate of descent at each recorded step. With a constant
// step η below 2/L on an L-smooth, m-strongly convex f, and q = max(|1 − ηm|, |1 − ηL|),
//
//	f(w) − f(w*) ≤ (L/2)q²ᵗ‖w₀ − w*‖²    after t steps
//
// The bound soon falls below the rounding of f, so the sides are those of the last
// step that is precise enough to tell. The objective must know its minimiser and its L.
//
// The bound needs ∇f(w*) = 0, so it is [Unmet] if a constraint is active at w*.
func LinearRate(run *gdkit.Run, m float64) Check {
	c := statement("Linear rate", "f(w) − f(w*)", "(L/2)q²ᵗ‖w₀ − w*‖²")
	d, reason := newRunDataAtMinimizer(run)
	reason = cmp.Or(reason, notPositive("m", m))
	if reason != "" {
		return c.unless(reason)
	}
	return d.alongRunBy(decideByPreciseCases, c, d.linearTrials(m)).unless(
		d.notStableDescent(),
		d.activeConstraint(),
		notAtMost("m", m, "L", d.f.Smoothness()),
		d.notStronglyConvex(m),
	)
}

// linearTrials returns the case of the linear rate at each step.
func (d *runData) linearTrials(m float64) func(gdkit.Step) trial {
	l := d.f.Smoothness()
	q := max(math.Abs(1-d.eta*m), math.Abs(1-d.eta*l))
	boundAt := func(distance float64) float64 { return l / 2 * distance * distance }
	// The true minimiser is within wStarError of the declared one, and rounding moves each
	// step by up to stepError.
	wStarError := floats.Norm(gradient(d.f, d.wStar), 2) / m
	gradError := max(d.gradError, gradientError(d.f, d.wStar))
	stepError := rounding.OfSum(floats.Norm(d.wStar, 2)) + d.eta*gradError
	return func(step gdkit.Step) trial {
		steps := float64(step.T)
		bound := boundAt(math.Pow(q, steps) * d.distance)
		contraction := math.Pow(q+rounding.OfSum(1), steps)
		accumulatedError := stepError * min(steps, 1/math.Abs(1-q))
		maxDistance := contraction*(d.distance+wStarError) + accumulatedError
		t := trial{
			left:         step.Value - d.fStar,
			right:        bound,
			points:       [][]float64{step.W},
			nearRounding: true,
			errorBound: func() float64 {
				return valueError(d.f, step.W) + d.fStarError + boundAt(maxDistance) - bound
			},
		}
		// The scale is the bound of the step before, since q may be 0. A scale of 0 would mean
		// an exact statement.
		if d.distance > 0 {
			t.scale = max(boundAt(math.Pow(q, steps-1)*d.distance), math.SmallestNonzeroFloat64)
		}
		return t
	}
}

// decideByPreciseCases ignores imprecise trials if any was precise. It is for a bound that
// always falls below the rounding error in the end.
func decideByPreciseCases(counts verdictCounts) Verdict {
	if counts[Holds] > 0 {
		counts[Unmet] = 0
	}
	return decide(counts)
}

// notStronglyConvex tries the run's own points as well as chords, since in many dimensions only
// the run finds the flattest direction.
func (d *runData) notStronglyConvex(m float64) string {
	reason := "f is not strongly convex with m = " + text.Number(m)
	if chords := StrongConvexity(d.f, m, d.boundingBox()); chords.Verdict == Violated {
		return reason + ": it lies too close to a chord, or above it, " + chords.Note
	}
	if w := d.tangentAboveFStar(m); w != nil {
		return reason + ", or its gradient is wrong: the parabola at " + text.Vector(w) +
			" passes above f(w*)"
	}
	return ""
}
