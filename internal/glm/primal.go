package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

const (
	continuationRatio = 4  // a small kink is approached from larger ones, by this factor at a time
	roughGain         = 10 // by which a step cuts the error while more than a few columns are joining
	maxIdleSteps      = 3  // in a row, after which a solver gives up
)

// primalState is what steps on a smooth loss remember.
type primalState struct {
	kinkFactor float64 // the most by which a step may still multiply the penalty's kinks
	leastMove  float64 // by the first sweep of any step
	idle       int     // steps in a row that lowered neither that nor the value
	leastValue float64 // at the start of any step; NaN before the first
	errorRate  float64 // the relative error of the Newton model, for each unit of a sweep's move
	damping    float64 // see [SmoothLoss.NewtonCurvature]

	columns       []column
	factor        quadratic.Factor
	factorPenalty Regulariser // whose curvatures are in that factor
}

// moveToBestIntercept reports whether that changed w.
func (s *descent) moveToBestIntercept(w []float64) bool {
	s.dualPoint()
	if !s.Intercept || w[0] == s.at.intercept {
		return false
	}
	w[0] = s.at.intercept
	return true
}

// primalStep solves the problem on the few columns that can matter: those in use, and those whose
// slopes are steepest. The pass over X that follows then shows which others must join.
func (s *descent) primalStep(w []float64) bool {
	state := &s.primal
	dual := s.dualPoint()
	gap := s.lastGap
	_, beta := s.Split(w)
	moved := s.moveToBestIntercept(w)
	if moved && s.GapIsDirect() {
		gap = s.gapTo(dual, s.at.z, w[0], beta)
		if gap <= s.goal*s.value {
			return true
		}
	}

	candidates := s.newCandidates(beta, dual.correlations)
	kinkFactor, continuing := state.nextKinkFactor(candidates)
	chosen, toTheEnd := candidates.primalSet(kinkFactor)
	gain := float64(roughGain)
	if toTheEnd && kinkFactor == 1 {
		gain = s.gainNeeded(gap)
	}
	firstMove, significant := s.newton(s.newPrimalModel(w, chosen, kinkFactor), gain)
	falling := state.recordValue(s.value)
	if continuing || falling || firstMove < state.leastMove/2 {
		state.leastMove = min(state.leastMove, firstMove)
		state.idle = 0
		return true
	}
	state.idle++
	return significant && state.idle < maxIdleSteps
}

// nextKinkFactor returns by how much a step multiplies the penalty's kinks, and whether that is
// a new stage on the way to 1. Sweeps are slow when the columns are nearly as many as the rows, so
// such a penalty is reached through larger ones.
func (state *primalState) nextKinkFactor(c *candidates) (factor float64, continuing bool) {
	factor = 1
	if c.Penalty.kinked && 2*c.countNearlyActive() > c.Rows {
		factor = c.slopeOverKink(c.listed, c.beta, c.correlations) / continuationRatio
		// The slopes at 0 overstate how many columns will join. If the penalty is near and the first
		// working set is easy, that set shows whether any stage is needed.
		if factor <= continuationRatio && c.isEasy(c.room(0)) && floats.Norm(c.beta, 1) == 0 {
			return 1, false
		}
	}
	last := state.kinkFactor
	state.kinkFactor = max(1, min(last, factor))
	return state.kinkFactor, state.kinkFactor != 1 && state.kinkFactor != last
}

// recordValue reports whether the value is clearly the least so far. Where the curvatures differ
// greatly, the value can still be falling though a sweep moves by little more than rounding.
func (state *primalState) recordValue(value float64) (falling bool) {
	falling = value < (1-100*kernel.Epsilon)*state.leastValue
	if falling || math.IsNaN(state.leastValue) {
		state.leastValue = value
	}
	return falling
}

// gainNeeded returns by how much the error in the point must fall for the gap to meet the goal,
// with something to spare.
func (s *descent) gainNeeded(gap float64) float64 {
	const spare, withNoGap = 3, 1e6
	ratio := gap / (s.goal * s.value)
	switch {
	case !s.GapIsDirect():
		return withNoGap
	case s.gapIsSquare():
		return spare * math.Sqrt(ratio)
	}
	return spare * ratio
}

// newton is the proximal Newton method on the model's columns, until the error has fallen by the
// gain. For least squares the model is exact, and it takes one round. It returns how far its
// first sweep moved, and whether that was more than rounding.
func (s *descent) newton(m *primalModel, gain float64) (firstMove float64, significant bool) {
	const maxRounds = 10
	const forcingTerm = 0.2 // a model is solved to this share of its own error
	state := &s.primal
	goal := 0.0
	for round := range maxRounds {
		m.forgetFactor()
		moved := m.Sweep()
		if round == 0 {
			goal = max(moved/gain, m.rounding())
			noise := 100*m.rounding() + m.interceptRounding()
			firstMove, significant = moved, moved > noise
		}
		aim := max(goal, forcingTerm*moved*min(1, state.errorRate*moved))
		m.Solve(moved, aim)
		modelError := m.apply()
		if m.blocked {
			return firstMove, significant && round > 0
		}
		if moved > 0 {
			state.errorRate = modelError / moved
		}
		if aim == goal && modelError*moved <= goal {
			break
		}
		m.refresh()
	}
	return firstMove, significant
}
