package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ratioTrial compares the change between two points, over their distance, with a constant.
func ratioTrial(change, constant float64, u, w []float64, doubt func() float64) trial {
	distance := floats.Distance(u, w, 2)
	if distance == 0 || !kernel.Finite(change) {
		return outside
	}
	return trial{
		left: change / distance, right: constant, scale: max(math.Abs(constant), change/distance), points: [][]float64{u, w},
		doubt: func() float64 { return doubt() / distance },
	}
}

// Lipschitz checks that |f(u) − f(w)| ≤ ρ‖u − w‖. Left is the largest ratio found.
func Lipschitz(f gdkit.Objective, rho float64, r Region) Check {
	return statement("Lipschitz constant", "|f(u) − f(w)| / ‖u − w‖", "ρ").searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.beside(u)
		return ratioTrial(math.Abs(f.Value(u)-f.Value(w)), rho, u, w, func() float64 { return valueDoubt(f, u, w) })
	})
}

// Smoothness checks that ‖∇f(u) − ∇f(w)‖ ≤ L‖u − w‖. Left is the largest ratio found.
func Smoothness(f gdkit.Objective, l float64, r Region) Check {
	return statement("Smoothness constant", "‖∇f(u) − ∇f(w)‖ / ‖u − w‖", "L").searchOn(f, r, "u w", func(s sampler) trial {
		u := s.point()
		w := s.beside(u)
		change := floats.Distance(gradient(f, u), gradient(f, w), 2)
		return ratioTrial(change, l, u, w, func() float64 { return gradientDoubt(f, u) + gradientDoubt(f, w) })
	})
}

// DescentLemma checks that the parabola of curvature L that touches f at w lies
// above the graph, as it does when f is L-smooth. The witness is u, then w.
func DescentLemma(f gdkit.Objective, l float64, r Region) Check {
	return statement("Descent lemma", "f(u)", "f(w) + ⟨∇f(w), u − w⟩ + (L/2)‖u − w‖²").searchOn(f, r, "u w", func(s sampler) trial {
		w := s.point()
		u := s.beside(w)
		t, parabola := ownTangentTrial(f, w, u), l/2*squaredDistance(u, w)
		if t.left, t.right = t.right, t.left+parabola; parabola > 0 {
			t.scale = parabola
		}
		return t
	})
}

// Lemma21 checks that the subgradients of a convex f have length at most ρ,
// which is so exactly when f is ρ-Lipschitz (Karagiannis). Its links are the two
// sides of that equivalence.
func Lemma21(f gdkit.Objective, rho float64, r Region) Check {
	form := known.Of(objective.From(f))
	lengths := statement("Subgradients are bounded", "‖v‖ for v ∈ ∂f(w)", "ρ").searchOn(f, r, "w v", func(s sampler) trial {
		w := s.point()
		direction := randomDirection(s.Rand, len(w))
		v := sideGradient(form, w, direction, 0)
		return trial{
			left: floats.Norm(v, 2), right: rho, scale: math.Abs(rho), points: [][]float64{w, v},
			doubt: func() float64 { return sideDoubt(form, w, direction) },
		}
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
