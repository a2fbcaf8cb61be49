package theory

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// ConvexSet checks that the segment between two points of a set stays in it.
// The witness is the two points and the point between them that is outside.
func ConvexSet(contains func(w []float64) bool, r Region) Check {
	c := statement("Convex set", "points of the segment outside the set", "none")
	if contains == nil {
		return c.unless("the set is nil")
	}
	return c.search(r, "u w between", func(s sampler) trial {
		for range 50 {
			u, w := s.point(), s.point()
			if contains(u) && contains(w) {
				return segmentTrial(contains, u, w)
			}
		}
		return outsideDomain
	})
}

// segmentTrial is the case that the midpoint of two members is in the set. The best
// witness is the segment that has the most length outside.
func segmentTrial(contains func([]float64) bool, u, w []float64) trial {
	between := convexCombination(u, w, 0.5)
	t := trial{points: [][]float64{u, w, between}}
	if contains(between) || withinRounding(contains, between, u, w) {
		return t
	}
	t.left = 1
	for lambda := 0.05; lambda < 1; lambda += 0.1 {
		if !contains(convexCombination(u, w, lambda)) {
			t.tieBreak += floats.Distance(u, w, 2)
		}
	}
	return t
}

// withinRounding reports whether the set has a point that the midpoint of u and w misses only by
// rounding.
func withinRounding(contains func([]float64) bool, between, u, w []float64) bool {
	rng := rand.New(rand.NewPCG(7, 8))
	x := make([]float64, len(u))
	for range 32 {
		for i := range x {
			x[i] = between[i] + rounding.OfSum(u[i], w[i])*rng.NormFloat64()/4
		}
		if contains(x) {
			return true
		}
	}
	return false
}

// Convexity checks that no chord passes below the graph, which is to say that
// the epigraph is convex. The witness is the chord's ends and the point between.
func Convexity(f gdkit.Objective, r Region) Check {
	c := statement("Convexity", "f(λu + (1−λ)w)", "λf(u) + (1−λ)f(w)")
	return c.searchOn(f, r, "u w λu+(1−λ)w", func(s sampler) trial {
		return chordTrial(f, 0, s)
	})
}

// chordTrial is the case that f lies below a random chord, by as much as a parabola of this
// curvature would.
func chordTrial(f gdkit.Objective, curvature float64, s sampler) trial {
	u := s.point()
	lambda := float64(1+s.IntN(3)) / 4
	w := s.secondPoint(u)
	fu, fw := f.Value(u), f.Value(w)
	if !kernel.Finite(fu + fw) {
		return outsideDomain
	}
	between := convexCombination(u, w, lambda)
	left := f.Value(between)
	if math.IsNaN(left) {
		left = math.Inf(1) // the domain is not convex
	}
	t := trial{
		left:       left,
		right:      lambda*fu + (1-lambda)*fw,
		scale:      variation(f, w, u, fw-fu, fw-left),
		points:     [][]float64{u, w, between},
		errorBound: func() float64 { return valueError(f, u, w, between) },
	}
	if margin := curvature / 2 * lambda * (1 - lambda) * squaredDistance(u, w); margin > 0 {
		t.left += margin
		t.scale = margin
	}
	return t
}

// variation returns the largest of some changes in f between w and u. If they are all 0
// it uses the gradient, since adding a large constant may have rounded them away.
func variation(f gdkit.Objective, w, u []float64, changes ...float64) float64 {
	if largest := floats.Norm(changes, math.Inf(1)); largest != 0 {
		return largest
	}
	return math.Abs(linearChange(gradient(f, w), w, u))
}

// Jensen checks that f at a weighted mean of points is at most the weighted mean
// of its values, as it is for a convex f. Nil weights are equal.
func Jensen(f gdkit.Objective, points [][]float64, weights []float64) Check {
	c := statement("Jensen's inequality", "f(Σλᵢwᵢ)", "Σλᵢf(wᵢ)")
	if weights == nil {
		weights = slices.Repeat([]float64{1 / float64(len(points))}, len(points))
	}
	if len(points) == 0 || len(points) != len(weights) {
		return c.unless(fmt.Sprintf("there are %v points and %v weights", len(points), len(weights)))
	}
	mean := make([]float64, len(points[0]))
	values := make([]float64, len(points))
	var right, rightError float64
	for i, w := range points {
		reason := cmp.Or(
			reasonIf(len(w) != len(mean), "the points differ in length"),
			cannotEvaluate(f, w),
		)
		if reason != "" {
			return c.unless(reason)
		}
		floats.AddScaled(mean, weights[i], w)
		values[i] = f.Value(w)
		right += weights[i] * values[i]
		rightError += math.Abs(weights[i])*valueError(f, w) + rounding.OfSum(right)
	}
	left := f.Value(mean)
	changes := append(values, left)
	floats.AddConst(-values[0], changes)
	scale := variation(f, points[0], mean, changes...)
	c = c.compare(left, right, rightError+valueError(f, mean), scale)
	c = c.at("the mean is "+text.Vector(mean), mean)
	badWeights := floats.Min(weights) < 0 || math.Abs(floats.Sum(weights)-1) > 1e-12
	return c.unless(reasonIf(badWeights, "the weights must not be negative and must add up to 1"))
}

// tangentTrial is the case f(w) + ⟨v, u − w⟩ ≤ f(u).
func tangentTrial(f gdkit.Objective, w, v, u []float64) trial {
	fw := f.Value(w)
	change := linearChange(v, w, u)
	if !kernel.Finite(fw + change) {
		return outsideDomain
	}
	fu := f.Value(u)
	return trial{
		left:   fw + change,
		right:  fu,
		scale:  variation(f, w, u, change, fu-fw),
		points: [][]float64{u, w},
		errorBound: func() float64 {
			return valueError(f, u, w) + rounding.OfSum(floats.Norm(v, 2)*floats.Distance(u, w, 2))
		},
	}
}

// ownTangentTrial is tangentTrial for f's own gradient, which has an error of its own.
func ownTangentTrial(f gdkit.Objective, w, u []float64) trial {
	t := tangentTrial(f, w, gradient(f, w), u)
	if ofValues := t.errorBound; ofValues != nil {
		t.errorBound = func() float64 {
			return ofValues() + gradientError(f, w)*floats.Distance(u, w, 2)
		}

	}

	return t

}

// FirstOrder checks that every tangent lies below the graph, as it does exactly
// when f is convex. The witness is u, then the point w of the tangent.
func FirstOrder(f gdkit.Objective, r Region) Check {
	c := statement("First-order condition", "f(w) + ⟨∇f(w), u − w⟩", "f(u)")
	return c.searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		return ownTangentTrial(f, w, s.secondPoint(w))
	})
}

// Subgradient checks that v is a subgradient of f at w: that the plane through
// (w, f(w)) with slope v lies below the graph. The witness is a u where it does not.
func Subgradient(f gdkit.Objective, w, v []float64, r Region) Check {
	c := statement("Subgradient "+text.Vector(v)+" at "+text.Vector(w), "f(w) + ⟨v, u − w⟩", "f(u)")
	if len(w) != len(r.Lower) || len(v) != len(w) {
		return c.unless(fmt.Sprintf("w, v and the region have lengths %v, %v and %v",
			len(w), len(v), len(r.Lower)))
	}
	return c.searchOn(f, r, "u", func(s sampler) trial {
		t := tangentTrial(f, w, v, s.secondPoint(w))
		t.points = t.points[:min(1, len(t.points))]
		return t
	})
}
