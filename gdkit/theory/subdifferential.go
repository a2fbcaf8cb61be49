package theory

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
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

	width := floats.Distance(lower, upper, 2)
	var memberError float64
	if width > 0 {
		for _, v := range set.supportPoints() {
			memberError = max(memberError, oneSidedError(properties, w, v.direction))
		}
	} else if properties.Differenced {
		grad, errorBounds := measuredGradient(f, w)
		set.furthest = func([]float64) []float64 { return slices.Clone(grad) }
		memberError = floats.Norm(errorBounds, 2)
	}
	if properties.Differenced {
		if scale := slopeScaleAround(f, w, set); scale > 0 && !(memberError <= scale/100) {
			return invalidSet("finite differences cannot fix the slopes at %s; give derivatives",
				text.Vector(w))
		}
	} else {
		memberError += rounding.Scatter(mixedGradient(f), w)
	}
	set.errorBound = 2 * memberError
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
	noise := valueError(f, w)
	for i := range w {
		steepest = max(steepest, slopeAlong(f, w, axis(len(w), i), noise).scale)
	}
	return steepest
}

// locallyNonconvex reports whether f, close to w, passes below a plane whose slope is in the set.
func locallyNonconvex(f gdkit.Objective, w []float64, set Set) bool {
	members := set.supportPoints()
	tolerance := set.tolerance()
	// The step that measures a slope best is short in f's own units, and long enough to show a change.
	noise := valueError(f, w)
	nearby := around(w, func(i int) float64 { return slopeAlong(f, w, axis(len(w), i), noise).Step / 2 })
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
