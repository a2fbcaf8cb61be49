package theory

import (
	"cmp"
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
			if u, w := s.point(), s.point(); contains(u) && contains(w) {
				between := mix(u, w, 0.5)
				t := trial{points: [][]float64{u, w, between}}
				if !contains(between) && !withinRounding(contains, between, u, w) {
					t.left = 1
					for share := 0.05; share < 1; share += 0.1 {
						if !contains(mix(u, w, share)) {
							t.clarity += floats.Distance(u, w, 2)
						}
					}
				}
				return t
			}
		}
		return outside
	})
}

// withinRounding reports whether the set has a point that the midpoint of u and w misses only by rounding.
func withinRounding(contains func([]float64) bool, between, u, w []float64) bool {
	rng, x := rand.New(rand.NewPCG(7, 8)), make([]float64, len(u))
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
	return statement("Convexity", "f(λu + (1−λ)w)", "λf(u) + (1−λ)f(w)").searchOn(f, r, "u w λu+(1−λ)w", func(s sampler) trial {
		return chordTrial(f, 0, s)
	})
}

// chordTrial is the case that f lies below a random chord, by as much as a parabola of this curvature would.
func chordTrial(f gdkit.Objective, curvature float64, s sampler) trial {
	u, share := s.point(), float64(1+s.IntN(3))/4
	w := s.beside(u)
	fu, fw, between := f.Value(u), f.Value(w), mix(u, w, share)
	if !kernel.Finite(fu + fw) {
		return outside
	}
	left := f.Value(between)
	if math.IsNaN(left) {
		left = math.Inf(1) // a hole in the domain
	}
	t := trial{
		left: left, right: share*fu + (1-share)*fw, scale: variation(f, w, u, fw-fu, fw-left), points: [][]float64{u, w, between},
		doubt: func() float64 { return valueDoubt(f, u, w, between) },
	}
	if sag := curvature / 2 * share * (1 - share) * squaredDistance(u, w); sag > 0 {
		t.left, t.scale = left+sag, sag
	}
	return t
}

// variation returns the largest of some changes in f between w and u. If they are all 0
// it asks the gradient, since a large constant may have swallowed them.
func variation(f gdkit.Objective, w, u []float64, changes ...float64) float64 {
	if largest := floats.Norm(changes, math.Inf(1)); largest != 0 {
		return largest
	}
	return math.Abs(rise(gradient(f, w), w, u))
}

// Jensen checks that f at a weighted mean of points is at most the weighted mean
// of its values, as it is for a convex f. Nil weights are equal.
func Jensen(f gdkit.Objective, points [][]float64, weights []float64) Check {
	c := statement("Jensen's inequality", "f(Σλᵢwᵢ)", "Σλᵢf(wᵢ)")
	if weights == nil {
		weights = slices.Repeat([]float64{1 / float64(len(points))}, len(points))
	}
	if len(points) == 0 || len(points) != len(weights) {
		return c.unless(complainIf(true, "there are %v points and %v weights", len(points), len(weights)))
	}
	mean, values, right, doubt := make([]float64, len(points[0])), make([]float64, len(points)), 0.0, 0.0
	for i, w := range points {
		if complaint := cmp.Or(complainIf(len(w) != len(mean), "the points differ in length"), unusable(f, w)); complaint != "" {
			return c.unless(complaint)
		}
		floats.AddScaled(mean, weights[i], w)
		values[i] = f.Value(w)
		right += weights[i] * values[i]
		doubt += math.Abs(weights[i])*valueDoubt(f, w) + rounding.OfSum(right)
	}
	left := f.Value(mean)
	changes := append(values, left)
	floats.AddConst(-values[0], changes)
	scale := variation(f, points[0], mean, changes...)
	return c.judge(left, right, doubt+valueDoubt(f, mean), scale).at("the mean is "+text.Vector(mean), mean).unless(
		complainIf(floats.Min(weights) < 0 || math.Abs(floats.Sum(weights)-1) > 1e-12, "the weights must not be negative and must add up to 1"))
}

func tangentTrial(f gdkit.Objective, w, v, u []float64) trial {
	fw, climb := f.Value(w), rise(v, w, u)
	if !kernel.Finite(fw + climb) {
		return outside
	}
	fu := f.Value(u)
	return trial{
		left: fw + climb, right: fu, scale: variation(f, w, u, climb, fu-fw), points: [][]float64{u, w},
		doubt: func() float64 {
			return valueDoubt(f, u, w) + rounding.OfSum(floats.Norm(v, 2)*floats.Distance(u, w, 2))
		},
	}
}

// ownTangentTrial is tangentTrial for f's own gradient, which has an error of its own.
func ownTangentTrial(f gdkit.Objective, w, u []float64) trial {
	t := tangentTrial(f, w, gradient(f, w), u)
	if ofValues := t.doubt; ofValues != nil {
		t.doubt = func() float64 { return ofValues() + gradientDoubt(f, w)*floats.Distance(u, w, 2) }
	}
	return t
}

// FirstOrder checks that every tangent lies below the graph, as it does exactly
// when f is convex. The witness is u, then the point w of the tangent.
func FirstOrder(f gdkit.Objective, r Region) Check {
	return statement("First-order condition", "f(w) + ⟨∇f(w), u − w⟩", "f(u)").searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		return ownTangentTrial(f, w, s.beside(w))
	})
}

// Subgradient checks that v is a subgradient of f at w: that the plane through
// (w, f(w)) with slope v lies below the graph. The witness is a u where it does not.
func Subgradient(f gdkit.Objective, w, v []float64, r Region) Check {
	c := statement("Subgradient "+text.Vector(v)+" at "+text.Vector(w), "f(w) + ⟨v, u − w⟩", "f(u)")
	if len(w) != len(r.Lower) || len(v) != len(w) {
		return c.unless(complainIf(true, "w, v and the region have lengths %v, %v and %v", len(w), len(v), len(r.Lower)))
	}
	return c.searchOn(f, r, "u", func(s sampler) trial {
		t := tangentTrial(f, w, v, s.beside(w))
		t.points = t.points[:min(1, len(t.points))]
		return t
	})
}
