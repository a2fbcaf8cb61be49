package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// StrongConvexity checks that f − (m/2)‖w‖² is convex: that f sags below each chord
// by at least as much as that parabola does. It needs no derivative, so f may have
// kinks. The witness is the chord's ends and the point between.
func StrongConvexity(f gdkit.Objective, m float64, r Region) Check {
	c := statement("Strong convexity", "f(λu + (1−λ)w) + (m/2)λ(1−λ)‖u − w‖²", "λf(u) + (1−λ)f(w)")
	if complaint := needPositive("m", m); complaint != "" {
		return c.unless(complaint)
	}
	return c.searchOn(f, r, "u w λu+(1−λ)w", func(s sampler) trial { return chordTrial(f, m, s) })
}

// LinearRate checks the linear rate of descent at each recorded step. With a constant
// step η below 2/L on an L-smooth, m-strongly convex f, and q = max(|1 − ηm|, |1 − ηL|),
//
//	f(w) − f(w*) ≤ (L/2)q²ᵗ‖w₀ − w*‖²    after t steps
//
// The bound soon falls below the rounding of f, so the sides are those of the last
// step that is sharp enough to tell. The objective must know its minimiser and its L.
func LinearRate(run *gdkit.Run, m float64) Check {
	c := statement("Linear rate", "f(w) − f(w*)", "(L/2)q²ᵗ‖w₀ − w*‖²")
	d, complaint := examineSolved(run)
	if complaint = cmp.Or(complaint, needPositive("m", m)); complaint != "" {
		return c.unless(complaint)
	}
	return d.alongRunBy(decideBySharpCases, c, d.linearTrials(m)).
		unless(d.notStableDescent(), above("m", m, "L", d.f.Smoothness()), d.notStronglyConvex(m))
}

// linearTrials returns the case of the linear rate at each step.
func (d *examined) linearTrials(m float64) func(gdkit.Step) trial {
	l := d.f.Smoothness()
	q := max(math.Abs(1-d.eta*m), math.Abs(1-d.eta*l))
	height := func(distance float64) float64 { return l / 2 * distance * distance }
	// The true minimiser is within offset of the declared one, and rounding pushes each step aside by up to push.
	offset := floats.Norm(gradient(d.f, d.wStar), 2) / m
	push := rounding.OfSum(floats.Norm(d.wStar, 2)) + d.eta*d.worstGradientDoubt()
	return func(step gdkit.Step) trial {
		steps := float64(step.T)
		bound := height(math.Pow(q, steps) * d.distance)
		furthest := math.Pow(q+rounding.OfSum(1), steps)*(d.distance+offset) + push*min(steps, 1/math.Abs(1-q))
		t := trial{left: step.Value - d.least, right: bound, faint: true, points: [][]float64{step.W}, doubt: func() float64 {
			return valueDoubt(d.f, step.W) + d.leastDoubt + height(furthest) - bound
		}}
		// The scale is the bound of the step before, since q may be 0. A scale of 0 would mean an exact statement.
		if d.distance > 0 {
			t.scale = max(height(math.Pow(q, steps-1)*d.distance), math.SmallestNonzeroFloat64)
		}
		return t
	}
}

// worstGradientDoubt asks at every recorded point if the gradient comes from differences, whose error is erratic.
func (d *examined) worstGradientDoubt() float64 {
	worst := gradientDoubt(d.f, d.wStar)
	if !known.Of(d.f).Differenced {
		return worst
	}
	for _, step := range d.history {
		if step.W != nil {
			worst = max(worst, gradientDoubt(d.f, step.W))
		}
	}
	return worst
}

// decideBySharpCases is for a bound that sinks into rounding, however sharp it was at first.
func decideBySharpCases(counts [Violated + 1]int) Verdict {
	if counts[Holds] > 0 {
		counts[Unmet] = 0
	}
	return decide(counts)
}

// notStronglyConvex tries the run's own points as well as chords, since in many dimensions only the run finds the flattest direction.
func (d *examined) notStronglyConvex(m float64) string {
	if chords := StrongConvexity(d.f, m, d.box()); chords.Verdict == Violated {
		return "f is not strongly convex with m = " + text.Number(m) + ": it lies too close to a chord, or above it, " + chords.Note
	}
	if w := d.passesAbove(m); w != nil {
		return "f is not strongly convex with m = " + text.Number(m) + ", or its gradient is wrong: the parabola at " + text.Vector(w) + " passes above f(w*)"
	}
	return ""
}
