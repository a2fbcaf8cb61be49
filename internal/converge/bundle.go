package converge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/hull"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// tryLeastSubgradients runs [hearing.tryBundle] for each way of taking slopes that applies.
func (h *hearing) tryLeastSubgradients() {
	rounds := 25
	smoothData := h.F.Model != nil && h.F.Model.Loss.Smooth() && h.Set == nil
	if smoothData {
		h.tryBundle(h.reducedGradient, h.units, rounds)
		return
	}
	if len(h.W) <= 100 { // a round costs the cube of this
		rounds = min(rounds+10*len(h.W), 300)
	}
	if h.Set != nil || h.F.Penalised() {
		h.tryBundle(h.reducedGradient, slices.Repeat([]float64{1}, len(h.W)), rounds) // a projection knows no units
	}
	if h.tryBundle(h.gradient, h.units, rounds); h.F.Differenced {
		h.tryBundle(h.oneSidedGradient, h.units, rounds)
	}
}

// tryBundle looks against the shortest mix of the slopes that it has seen. Where f rises that way,
// the slope there joins them (Wolfe's conjugate subgradients). On a smooth f these lines are
// conjugate, so together they gain what Newton's step would. At a kink they close in on the least subgradient.
func (h *hearing) tryBundle(slopeAt func(u []float64) []float64, units []float64, rounds int) {
	if h.refuted() {
		return
	}
	var slopes hull.Hull
	first := h.times(units, slopeAt(h.W))
	if !usable(first) {
		return
	}
	slopes.Add(first)
	longest := floats.Norm(first, 2)
	for idle := 0; floats.Norm(slopes.Shortest, 2) > 1e-10*longest && idle < 5; idle++ {
		if rounds--; rounds < 0 {
			if floats.Norm(slopes.Shortest, 2) > 1e-2*longest {
				h.note(Verdict{Finding: Undecided})
			}
			return
		}
		direction := h.times(units, slopes.Shortest)
		r := h.ray(direction, -1)
		seen, _ := r.look()
		if seen.trend == falls {
			h.try(direction)
			return
		}
		if normal := h.times(units, r.normal()); usable(normal) { // an edge of the set is a kink too
			if slopes.Add(floats.AddScaledTo(normal, first, 1e3*longest/floats.Norm(normal, 2), normal)) {
				idle = -1
			}
		}
		if seen.trend == rises {
			slope := h.times(units, slopeAt(seen.point))
			if !kernel.Finite(seen.value) || kernel.FirstNonFinite(slope) >= 0 {
				h.note(Verdict{Finding: Undecided}) // the edge of the domain gives no slope to steer by
				return
			}
			if longest = max(longest, floats.Norm(slope, 2)); slopes.Add(slope) {
				idle = -1
			}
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
	normal := floats.SubTo(r.vector(), outside, r.inside(r.clone(outside)))
	if floats.Norm(normal, 2) < 1e-3*floats.Distance(outside, r.W, 2) {
		clear(normal)
	}
	return normal
}

// oneSidedGradient takes differences a little way beyond u and aside, with steps too
// short to straddle a kink. Those of the objective blend the slopes on either side.
func (h *hearing) oneSidedGradient(u []float64) []float64 {
	x, grad := h.vector(), h.vector()
	for i, centre := range h.W {
		x[i] = centre + 10*(u[i]-centre) + h.rng.NormFloat64()*h.units[i]
	}
	numdiff.Narrow(grad, h.value, x, floats.ScaleTo(h.vector(), 0.01, h.units))
	return grad
}
