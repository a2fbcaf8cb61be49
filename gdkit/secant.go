package gdkit

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// secantSearch is the default step rule of [Descent]. It is [Armijo]'s search, begun at a step size
// that suits the curvature met in the last step, so that it does not depend on units.
type secantSearch struct {
	w, grad, direction []float64 // as they were at the last search
	longest            float64   // the length of the longest step so far
	poles              *poleCheck
}

func newSecantSearch(s *State) *secantSearch {
	return &secantSearch{
		w:         vectorLike(s.W),
		grad:      vectorLike(s.W),
		direction: vectorLike(s.W),
		poles:     newPoleCheck(s),
	}
}

// Size implements [StepRule].
func (r *secantSearch) Size(s *State, direction []float64) float64 {
	// Steps begin short and grow by degrees, so that none leaps over a valley.
	length := floats.Norm(direction, 2)
	limit := min(4*r.longest/length, longestStep)
	if !(limit > 0) { // no step has been taken yet
		limit = firstStep(s, direction)
	}
	guess := min(r.barzilaiBorwein(s, direction), limit)

	size := r.poles.backtrack(direction, guess)
	if size == 0 && guess < limit { // rounding may have hidden the gain of so short a step
		s.Stuck = ""
		size = r.poles.backtrack(direction, limit)
	}
	if size == longestStep {
		s.Stuck = endlessFall
	}

	copy(r.w, s.W)
	copy(r.grad, s.Grad)
	copy(r.direction, direction)
	r.longest = max(r.longest, size*length)
	return size
}

// barzilaiBorwein estimates 1/curvature from the last changes Δw and Δg of the point and the
// gradient. It returns +Inf if f did not curve upward. Along −∇f its two estimates are
//
//	long = ΔwᵀΔw / ΔwᵀΔg    and    short = ΔwᵀΔg / ΔgᵀΔg
//
// Taking them in turn breaks up the zigzag of steepest descent. The sums are written so that for a
// direction −P∇f they give the same estimates in the variables that P rescales.
func (r *secantSearch) barzilaiBorwein(s *State, direction []float64) float64 {
	var ww, wg, gg float64
	for i, d := range direction {
		dw := s.W[i] - r.w[i]
		if dw == 0 {
			continue // a bound or rounding held this coordinate
		}
		dg := s.Grad[i] - r.grad[i]
		ww -= dw * s.Size * r.grad[i] // Δw², if the direction is −∇f
		wg += dw * dg
		gg -= dg * (d - r.direction[i]) // Δg², if the direction is −∇f
	}
	estimate := ww / wg
	if s.T%2 == 0 {
		estimate = wg / gg
	}
	if s.T == 1 || !(wg > 0 && estimate > 0) {
		return math.Inf(1)
	}
	return estimate
}
