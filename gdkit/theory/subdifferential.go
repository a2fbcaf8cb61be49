package theory

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Subdifferential returns ∂f(w) for a convex f, at a point inside its domain. It is
// exact for a [gdkit.Kinked]; for others it uses the gradients just around w. [Set.Err]
// says so if f is not convex there, or if its finite differences are too coarse.
func Subdifferential(f gdkit.Objective, w []float64) Set {
	if reason := cannotEvaluate(f, w); reason != "" {
		return Set{err: errors.New(reason)}
	}
	w = slices.Clone(w)
	properties := known.Of(f).ExtendedValue()
	set := Set{
		dim: len(w),
		furthest: func(direction []float64) []float64 {
			return oneSidedGradient(properties, w, direction, 0)
		},
	}
	lower, upper := set.Bounds()
	if !kernel.Finite(f.Value(w)) || kernel.FirstNonFinite(append(lower, upper...)) >= 0 {
		return invalidSet("%s is not inside the domain of f, so ∂f is empty or unbounded there",
			text.Vector(w))
	}

	// memberError bounds the error of the one-sided gradients. sensitivity is how much they
	// change with w, which allows for a w that is right to only eight digits.
	var memberError, sensitivity float64
	step := memberTolerance * max(1, floats.Norm(w, 2))
	for _, v := range set.supportPoints() {
		memberError = max(memberError, oneSidedError(properties, w, v.direction))
		near := oneSidedGradient(properties, w, v.direction, step)
		far := oneSidedGradient(properties, w, v.direction, 2*step)
		sensitivity = max(sensitivity, floats.Distance(near, far, 2))
	}
	if width := floats.Distance(lower, upper, 2); properties.Differenced {
		if width == 0 { // the set is the usual gradient
			memberError = gradientError(f, w)
		}
		if scale := slopeScaleAround(f, w, set); scale > 0 && !(memberError <= scale/100) {
			return invalidSet("finite differences cannot fix the slopes at %s; give derivatives",
				text.Vector(w))
		}
	} else {
		memberError = min(memberError, width)
	}
	// The sensitivity is capped, so that a steep f cannot pass for a level one.
	set.errorBound = 2*memberError + min(sensitivity, memberTolerance)
	if math.IsNaN(set.errorBound) {
		set.errorBound = 0 // the edge of the domain is within a step of w
	}
	if !properties.Convex && locallyNonconvex(f, w, set) {
		return invalidSet("f is not convex at %s, so ∂f is empty there", text.Vector(w))
	}
	return set
}

// slopeScaleAround is the size that the slopes of f have at w, where ∂f is the set, or close by.
func slopeScaleAround(f gdkit.Objective, w []float64, set Set) float64 {
	steepest := set.size()
	for _, v := range set.supportPoints() {
		steepest = max(steepest, slopeAlong(f, w, v.direction, valueError(f, w)).scale)
	}
	return steepest
}

// locallyNonconvex reports whether f, close to w, passes below a plane whose slope is in the set.
func locallyNonconvex(f gdkit.Objective, w []float64, set Set) bool {
	members := set.supportPoints()
	tolerance := set.tolerance()
	nearby := around(w, 0.01)
	nearby.Samples = 200
	c := Check{}.search(nearby, "", func(s sampler) trial {
		u := s.secondPoint(w)
		v := members[s.IntN(len(members))].point
		t := tangentTrial(f, w, v, u)
		t.left -= tolerance * floats.Distance(u, w, 2)
		return t
	})
	return c.Verdict == Violated
}
