package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ratioTrial compares the change between two points, over their distance, with a constant.
func ratioTrial(change, constant float64, u, w []float64, changeError func() float64) trial {
	distance := floats.Distance(u, w, 2)
	if distance == 0 || !kernel.Finite(change) {
		return outsideDomain
	}
	ratio := change / distance
	return trial{
		left:       ratio,
		right:      constant,
		scale:      max(math.Abs(constant), ratio),
		points:     [][]float64{u, w},
		errorBound: func() float64 { return changeError() / distance },
	}
}

// Lipschitz checks that |f(u) − f(w)| ≤ ρ‖u − w‖. Left is the largest ratio found.
func Lipschitz(f gdkit.Objective, rho float64, r Region) Check {
	c := statement("Lipschitz constant", "|f(u) − f(w)| / ‖u − w‖", "ρ")
	return c.searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.secondPoint(u)
		change := math.Abs(f.Value(u) - f.Value(w))
		changeError := func() float64 { return valueError(f, u, w) }
		return ratioTrial(change, rho, u, w, changeError)
	})
}

// Smoothness checks that ‖∇f(u) − ∇f(w)‖ ≤ L‖u − w‖. Left is the largest ratio found.
func Smoothness(f gdkit.Objective, l float64, r Region) Check {
	c := statement("Smoothness constant", "‖∇f(u) − ∇f(w)‖ / ‖u − w‖", "L")
	return c.searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.secondPoint(u)
		change := floats.Distance(gradient(f, u), gradient(f, w), 2)
		changeError := func() float64 { return gradientError(f, u) + gradientError(f, w) }
		return ratioTrial(change, l, u, w, changeError)
	})
}

// DescentLemma checks that the parabola of curvature L that touches f at w lies
// above the graph, as it does when f is L-smooth. The witness is u, then w.
func DescentLemma(f gdkit.Objective, l float64, r Region) Check {
	c := statement("Descent lemma", "f(u)", "f(w) + ⟨∇f(w), u − w⟩ + (L/2)‖u − w‖²")
	return c.searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		u := s.secondPoint(w)
		t := ownTangentTrial(f, w, u)
		tangent, value := t.left, t.right
		parabola := l / 2 * squaredDistance(u, w)
		t.left, t.right = value, tangent+parabola
		if parabola > 0 {
			t.scale = parabola
		}
		return t
	})
}

// Lemma21 checks that the subgradients of a convex f have length at most ρ,
// which is so exactly when f is ρ-Lipschitz (Karagiannis). Its links are the two
// sides of that equivalence.
func Lemma21(f gdkit.Objective, rho float64, r Region) Check {
	constrained := known.Of(objective.From(f))
	set := constrained.Set
	properties := constrained.ExtendedValue()
	bounded := statement("Subgradients are bounded", "‖v‖ for v ∈ ∂f(w)", "ρ")
	bounded = bounded.searchOn(f, r, "w v", func(s sampler) trial {
		w := s.point()
		direction := randomDirection(s.Rand, len(w))
		if !constraint.Contains(set, w) {
			// There is no subgradient outside the set, but on its boundary they are unbounded.
			nearest := projection(set, w)
			floats.SubTo(direction, w, nearest)
			floats.Scale(1/floats.Norm(direction, 2), direction)
			w = nearest
			if !r.contains(w) {
				return outsideDomain
			}
		}
		v := oneSidedGradient(properties, w, direction, 0)
		return trial{
			left:       floats.Norm(v, 2),
			right:      rho,
			scale:      math.Abs(rho),
			points:     [][]float64{w, v},
			errorBound: func() float64 { return oneSidedError(properties, w, direction) },
		}
	})
	c := bounded
	c.Name = "Lemma 21"
	if c.Verdict == Unmet {
		return c
	}
	c.Links = []Check{Lipschitz(f, rho, r), bounded}
	return c.unless(notConvexOn(f, r))
}

// notConvexOn returns a reason if a chord in the region passes below f.
func notConvexOn(f gdkit.Objective, r Region) string {
	if objective.From(f).Convex() {
		return ""
	}
	chords := Convexity(f, r)
	return reasonIf(chords.Verdict == Violated,
		"f is not convex: a chord passes below it %v", chords.Note)
}
