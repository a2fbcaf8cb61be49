package theory

import (
	"errors"
	"fmt"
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
	if complaint := unusable(f, w); complaint != "" {
		return Set{err: errors.New(complaint)}
	}
	w, form := slices.Clone(w), known.Of(f)
	set := Set{dim: len(w), furthest: func(direction []float64) []float64 { return sideGradient(form, w, direction, 0) }}
	lower, upper := set.Bounds()
	if !kernel.Finite(f.Value(w)) || kernel.FirstNonFinite(append(lower, upper...)) >= 0 {
		return Set{err: fmt.Errorf("%s is not inside the domain of f, so ∂f is empty or unbounded there", text.Vector(w))}
	}
	var beside, drift float64
	reach := memberShare * max(1, floats.Norm(w, 2))
	for _, v := range set.outline() {
		beside = max(beside, sideDoubt(form, w, v.direction))
		drift = max(drift, floats.Distance(sideGradient(form, w, v.direction, reach), sideGradient(form, w, v.direction, 2*reach), 2))
	}
	if width := floats.Distance(lower, upper, 2); form.Differenced {
		if width == 0 { // the set is the usual gradient
			beside = gradientDoubt(f, w)
		}
		if slopes := steepnessAround(f, w, set); slopes > 0 && !(beside <= slopes/100) {
			return Set{err: fmt.Errorf("finite differences cannot fix the slopes at %s; give derivatives", text.Vector(w))}
		}
	} else {
		beside = min(beside, width)
	}
	// drift allows for a w that is right to eight digits, but not so that a steep f could pass for level.
	if set.doubt = 2*beside + min(drift, memberShare); math.IsNaN(set.doubt) {
		set.doubt = 0 // the edge of the domain is that near
	}
	if !form.Convex && bendsDown(f, w, set) {
		return Set{err: fmt.Errorf("f is not convex at %s, so ∂f is empty there", text.Vector(w))}
	}
	return set
}

// steepnessAround is the size that the slopes of f have at w, where ∂f is the set, or close by.
func steepnessAround(f gdkit.Objective, w []float64, set Set) float64 {
	steepest := set.size()
	for _, v := range set.outline() {
		steepest = max(steepest, steepness(f, w, v.direction))
	}
	return steepest
}

// bendsDown reports whether f, close to w, passes below a plane whose slope is in the set.
func bendsDown(f gdkit.Objective, w []float64, set Set) bool {
	outline, tolerance, nearby := set.outline(), set.tolerance(), around(w, 0.01)
	nearby.Samples = 200
	return Check{}.search(nearby, "", func(s sampler) trial {
		u := s.beside(w)
		t := tangentTrial(f, w, outline[s.IntN(len(outline))].point, u)
		t.left -= tolerance * floats.Distance(u, w, 2)
		return t
	}).Verdict == Violated
}
