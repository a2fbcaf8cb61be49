package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ratioTrial compares the change between two points, over their distance, with a constant.
func ratioTrial(change, size, constant float64, u, w []float64) trial {
	distance := floats.Distance(u, w, 2)
	if distance == 0 || !kernel.Finite(change) {
		return outside
	}
	return trial{change / distance, constant, size / distance, [][]float64{u, w}, 0}
}

// Lipschitz checks that |f(u) − f(w)| ≤ ρ‖u − w‖. Left is the largest ratio found.
func Lipschitz(f gdkit.Objective, rho float64, r Region) Check {
	return statement("Lipschitz constant", "|f(u) − f(w)| / ‖u − w‖", "ρ").searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.beside(u)
		return ratioTrial(math.Abs(f.Value(u)-f.Value(w)), 1+math.Abs(f.Value(u)), rho, u, w)
	})
}

// Smoothness checks that ‖∇f(u) − ∇f(w)‖ ≤ L‖u − w‖. Left is the largest ratio found.
func Smoothness(f gdkit.Objective, l float64, r Region) Check {
	return statement("Smoothness constant", "‖∇f(u) − ∇f(w)‖ / ‖u − w‖", "L").searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.beside(u)
		grad := gradient(f, u)
		return ratioTrial(floats.Distance(grad, gradient(f, w), 2), 1+floats.Norm(grad, 2), l, u, w)
	})
}

// DescentLemma checks that the parabola of curvature L that touches f at w lies
// above the graph, as it does when f is L-smooth. The witness is u, then w.
func DescentLemma(f gdkit.Objective, l float64, r Region) Check {
	return statement("Descent lemma", "f(u)", "f(w) + ⟨∇f(w), u − w⟩ + (L/2)‖u − w‖²").searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		u := s.beside(w)
		t := tangentTrial(f, w, gradient(f, w), u)
		t.left, t.right = t.right, t.left+l/2*squaredDistance(u, w)
		return t
	})
}

// Lemma21 checks that the subgradients of a convex f have length at most ρ,
// which is so exactly when f is ρ-Lipschitz (Karagiannis). Its links are the two
// sides of that equivalence.
func Lemma21(f gdkit.Objective, rho float64, r Region) Check {
	kinked := objective.From(f)
	lengths := statement("Subgradients are bounded", "‖v‖ for v ∈ ∂f(w)", "ρ").searchOn(f, r, "w v", func(s sampler) trial {
		w := s.point()
		v := make([]float64, len(w))
		kinked.GradToward(v, w, randomDirection(s.Rand, len(w)))
		return trial{floats.Norm(v, 2), rho, 0, [][]float64{w, v}, 0}
	})
	c := lengths
	if c.Name = "Lemma 21"; c.Verdict == Unmet {
		return c
	}
	c.Links = []Check{Lipschitz(f, rho, r), lengths}
	return c.unless(notConvexOn(f, r))
}

func notConvexOn(f gdkit.Objective, r Region) string {
	if objective.From(f).Convex() {
		return ""
	}
	chords := Convexity(f, r)
	return complainIf(chords.Verdict == Violated, "f is not convex: a chord passes below it %v", chords.Note)
}

func squaredDistance(u, w []float64) (sum float64) {
	for i, x := range u {
		sum += (x - w[i]) * (x - w[i])
	}
	return sum
}
