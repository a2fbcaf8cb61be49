package theory

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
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
				if !contains(between) {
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

// Convexity checks that no chord passes below the graph, which is to say that
// the epigraph is convex. The witness is the chord's ends and the point between.
func Convexity(f gdkit.Objective, r Region) Check {
	return statement("Convexity", "f(λu + (1−λ)w)", "λf(u) + (1−λ)f(w)").searchOn(f, r, "u w λu+(1−λ)w", func(s sampler) trial {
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
		return trial{left, share*fu + (1-share)*fw, 1 + math.Abs(fu) + math.Abs(fw), [][]float64{u, w, between}, 0}
	})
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
	mean, right, scale := make([]float64, len(points[0])), 0.0, 0.0
	for i, w := range points {
		if complaint := cmp.Or(complainIf(len(w) != len(mean), "the points differ in length"), unusable(f, w)); complaint != "" {
			return c.unless(complaint)
		}
		floats.AddScaled(mean, weights[i], w)
		right, scale = right+weights[i]*f.Value(w), scale+math.Abs(weights[i]*f.Value(w))
	}
	return c.judge(f.Value(mean), right, scale).at("the mean is "+text.Vector(mean), mean).unless(
		complainIf(floats.Min(weights) < 0 || math.Abs(floats.Sum(weights)-1) > 1e-12, "the weights must not be negative and must add up to 1"))
}

func tangentTrial(f gdkit.Objective, w, v, u []float64) trial {
	fw, climb := f.Value(w), rise(v, w, u)
	if !kernel.Finite(fw + climb) {
		return outside
	}
	return trial{fw + climb, f.Value(u), 1 + math.Abs(fw) + math.Abs(climb), [][]float64{u, w}, 0}
}

// FirstOrder checks that every tangent lies below the graph, as it does exactly
// when f is convex. The witness is u, then the point w of the tangent.
func FirstOrder(f gdkit.Objective, r Region) Check {
	return statement("First-order condition", "f(w) + ⟨∇f(w), u − w⟩", "f(u)").searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		return tangentTrial(f, w, gradient(f, w), s.beside(w))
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

// Optimal checks that 0 ∈ ∂f(w), which for a convex f says that w is a minimiser.
// Left is the distance from 0 to the set, and the witness is its shortest vector.
func Optimal(f gdkit.Objective, w []float64) Check {
	c := statement("0 ∈ ∂f("+text.Vector(w)+")", "distance from 0 to ∂f(w)", "rounding")
	set := Subdifferential(f, w)
	if set.Err() != nil {
		return c.unless(set.Err().Error())
	}
	shortest := set.Nearest(make([]float64, len(w)))
	return c.judge(floats.Norm(shortest, 2), set.tolerance(), 0).at("∂f(w) = "+set.String(), shortest)
}

// EpsilonOptimal checks that f(w) ≤ min f + eps, for an objective that knows its minimiser.
func EpsilonOptimal(f gdkit.Objective, w []float64, eps float64) Check {
	c := statement("ε-optimality of "+text.Vector(w), "f(w) − f(w*)", "ε")
	wStar := objective.From(f).Minimizer()
	if complaint := cmp.Or(unusable(f, w), complainIf(wStar == nil, noMinimizer), needPositive("ε", eps)); complaint != "" {
		return c.unless(complaint)
	}
	return c.judge(f.Value(w)-f.Value(wStar), eps, f.Value(wStar)).at("", w)
}

const noMinimizer = "no minimiser of f is known; declare one with WithMinimizer"
