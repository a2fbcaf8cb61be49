package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// readyToRefine reports whether the point is nearly optimal, and has no gap to show it.
func (s *descent) readyToRefine() bool {
	const nearly = 1e-10
	move := s.primal.leastMove
	return !s.GapIsDirect() && s.Weight*move*move <= nearly*s.value
}

// refine makes a dual point for a smooth loss, once steps in w gain only rounding. It reports
// whether w could be improved after all.
//
// The slopes at w are only as accurate as w is. That leaves the gap open if a penalty is small,
// and infinite if a coefficient has none. So it solves Newton's model at w as far as rounding
// allows, and takes the model's slopes, which have digits that w has no room for.
func (s *descent) refine(w []float64) (gained bool) {
	s.gapAt(w)
	before := s.value
	s.moveToBestIntercept(w)
	_, beta := s.Split(w)
	s.primal.kinkFactor = 1
	chosen, _ := s.newCandidates(beta, s.dualPoint().correlations).primalSet(1)

	damping := s.primal.damping
	s.primal.damping = minDamping // the model's slopes must stay within those of the loss
	m := s.newPrimalModel(w, chosen, 1)
	s.primal.damping = damping
	m.forgetFactor()
	goal := m.Rounding(1)
	m.Solve(m.Sweep(), goal)

	end := slices.Clone(w) // where the model's coefficients are least
	for _, c := range m.Coordinates {
		end[c.ID] = c.U
	}
	s.refined = s.roundedDualPoint(m.slopes(), end)

	start := slices.Clone(w)
	m.apply()
	s.forgetGap()
	s.gapAt(w)
	if !(s.value <= before+s.valueRounding(start)) {
		copy(w, start)
	}
	return s.value < before-s.valueRounding(w) && s.primal.recordValue(s.value)
}

// slopes returns those of the rows at the model's point, kept to what their losses can have.
func (m *primalModel) slopes() []float64 {
	slopes := slices.Clone(m.Residual.Values)
	if m.s.hasFreeIntercept() {
		kernel.Axpy(slopes, -floats.Sum(slopes)/floats.Sum(m.curvatures), m.curvatures)
	}
	for i, slope := range slopes {
		weight, y := m.s.weightOf(i), m.s.y[i]
		low := m.loss.Slope(math.Inf(-1), y, 0)
		high := m.loss.Slope(math.Inf(1), y, 0)
		slopes[i] = kernel.Clamp(slope, weight*low, weight*high)
	}
	return slopes
}
