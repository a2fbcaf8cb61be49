package converge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/hull"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// tryLeastSubgradients runs [search.tryBundle] for each way of taking slopes that applies.
func (s *search) tryLeastSubgradients() {
	rounds := 25
	if s.isSmoothModel() {
		s.tryBundle(s.reducedGradient, s.units, rounds)
		return
	}
	if len(s.W) <= 100 { // a round costs the cube of this
		rounds = min(rounds+10*len(s.W), 300)
	}
	if s.hasProx() {
		ones := slices.Repeat([]float64{1}, len(s.W)) // a projection knows no units
		s.tryBundle(s.reducedGradient, ones, rounds)
	}
	s.tryBundle(s.gradient, s.units, rounds)
	if s.F.Differenced {
		s.tryBundle(s.oneSidedGradient, s.units, rounds)
	}
}

// tryBundle looks against the shortest convex combination of the slopes that it has seen. Where f
// rises that way, the slope there joins them (Wolfe's conjugate subgradients). On a smooth f these
// lines are conjugate, so together they gain what Newton's step would. At a kink they close in on
// the least subgradient.
func (s *search) tryBundle(slopeAt func(u []float64) []float64, units []float64, rounds int) {
	const maxIdle = 5 // rounds in a row that do not shorten the combination
	if s.foundLower() {
		return
	}
	first := s.times(units, slopeAt(s.W))
	if !usable(first) {
		return
	}
	var slopes hull.Hull
	slopes.Add(first)
	longest := floats.Norm(first, 2)
	idle := 0
	add := func(slope []float64) {
		shorter := slopes.Add(slope)
		if shorter {
			idle = 0
		}
	}
	for round := 0; floats.Norm(slopes.Shortest, 2) > 1e-10*longest && idle < maxIdle; round++ {
		if round == rounds {
			if floats.Norm(slopes.Shortest, 2) > 1e-2*longest {
				s.note(Evidence{Finding: Undecided})
			}
			return
		}
		idle++
		direction := s.times(units, slopes.Shortest)
		r := s.ray(direction, -1)
		p, _ := r.firstChange()
		if p.trend == falls {
			s.try(direction)
			return
		}
		if normal := s.times(units, r.normal()); usable(normal) { // a set's boundary is a kink too
			add(floats.AddScaledTo(normal, first, 1e3*longest/floats.Norm(normal, 2), normal))
		}
		if p.trend == rises {
			slope := s.times(units, slopeAt(p.point))
			if !kernel.Finite(p.value) || kernel.FirstNonFinite(slope) >= 0 {
				s.note(Evidence{Finding: Undecided}) // the edge of the domain gives no slope
				return
			}
			longest = max(longest, floats.Norm(slope, 2))
			add(slope)
		}
	}
}

// normal returns the outward normal of the set where the ray leaves it at once, or zeros.
func (r ray) normal() []float64 {
	t := nearness
	for i, d := range r.direction {
		t = min(t, 1e3*r.units[i]/math.Abs(d))
	}
	outside := r.unprojected(t)
	normal := floats.SubTo(r.vector(), outside, r.at(t))
	if floats.Norm(normal, 2) < 1e-3*floats.Distance(outside, r.W, 2) {
		clear(normal)
	}
	return normal
}

// oneSidedGradient takes differences a little way beyond u and aside, with steps too
// short to straddle a kink. Those of the objective blend the slopes on either side.
func (s *search) oneSidedGradient(u []float64) []float64 {
	x := s.vector()
	for i, centre := range s.W {
		x[i] = centre + 10*(u[i]-centre) + s.rng.NormFloat64()*s.units[i]
	}
	grad := s.vector()
	numdiff.Narrow(grad, s.projectedValue, x, floats.ScaleTo(s.vector(), 0.01, s.units))
	return grad
}
