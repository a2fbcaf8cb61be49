package glm

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

const (
	continuationRatio = 4   // a small kink is approached from larger ones, by this factor at a time
	nearlyActive      = 0.9 // a column is worth taking in once its slope is this share of its kink
	fewJoining        = 0.3 // as a share of those in use
	roughGain         = 10  // by which a step cuts the error while more than a few are joining

	// A step takes in this many new columns, or one in this many, or as many as are in use.
	newColumns, newShare = 250, 40
)

// primalState is what steps on a smooth loss remember.
type primalState struct {
	kinkFactor float64 // by which the last step multiplied the penalty's kinks
	moved      float64 // by its first sweep
	leastValue float64 // at the start of any step; NaN before the first
	errorRate  float64 // the relative error of the Newton model, for each unit of a sweep's move
	damping    float64 // see [SmoothLoss.NewtonCurvature]

	columns       []column
	factor        quadratic.Factor
	factorPenalty Regulariser // whose curvatures are in that factor
}

// moveToBestIntercept reports whether that changed w.
func (s *Solver) moveToBestIntercept(w []float64) bool {
	s.dualPoint()
	if !s.Intercept || w[0] == s.at.intercept {
		return false
	}
	w[0] = s.at.intercept
	return true
}

// primalStep solves the problem on the few columns that can matter: those in use, and those whose
// slopes are steepest. The pass over X that follows then shows which others must join.
func (s *Solver) primalStep(w []float64) bool {
	state := &s.primal
	dual := s.dualPoint()
	gap := s.lastGap
	_, beta := s.Split(w)
	moved := s.moveToBestIntercept(w)
	if moved && s.HasGap() {
		gap = s.gapTo(dual, s.at.z, w[0], beta)
		if gap <= s.goal*s.value {
			return true
		}
	}

	// Sweeps are slow when the columns are nearly as many as the rows, so that penalty is reached
	// through larger ones.
	lastFactor := state.kinkFactor
	state.kinkFactor = 1
	if s.Penalty.kinked && 2*s.countNearlyActive(beta, dual.correlations) > s.Rows {
		next := s.slopeOverKink(beta, dual.correlations) / continuationRatio
		state.kinkFactor = max(1, min(lastFactor, next))
	}

	chosen, settled := s.chooseColumns(beta, dual.correlations)
	gain := float64(roughGain)
	if settled && state.kinkFactor == 1 {
		gain = s.gainNeeded(gap)
	}
	gained := s.newton(w, chosen, gain)
	continuing := state.kinkFactor != 1 && state.kinkFactor != lastFactor
	falling := state.recordValue(s.value)
	return gained || continuing || falling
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
func (s *Solver) gainNeeded(gap float64) float64 {
	const spare, withNoGap = 3, 1e6
	ratio := gap / (s.goal * s.value)
	switch {
	case !kernel.Finite(gap):
		return withNoGap
	case s.gapIsSquare():
		return spare * math.Sqrt(ratio)
	}
	return spare * ratio
}

// feasibleSlope returns the size of the loss's slope in a coefficient, or 0 if a bound holds the
// coefficient against it.
func (s *Solver) feasibleSlope(term Term, b, correlation float64) float64 {
	if s.Penalty.bounded && b == term.boundAgainst(correlation) {
		return 0
	}
	return math.Abs(s.Weight * correlation)
}

func (s *Solver) countNearlyActive(beta, correlations []float64) (count int) {
	for j, b := range beta {
		term := s.Penalty.term(j)
		if s.feasibleSlope(term, b, correlations[j]) > nearlyActive*term.Kink {
			count++
		}
	}
	return count
}

// chooseColumns returns the working set. It also reports whether so few columns want to join that
// the set is probably final.
func (s *Solver) chooseColumns(beta, correlations []float64) (chosen []int, settled bool) {
	if !s.Penalty.kinked {
		return kernel.Indices(s.Cols), true
	}
	slacks := make([]float64, s.Cols)
	var used, joining int
	for j, b := range beta {
		term := s.Penalty.term(j)
		if b != 0 || term.Kink == 0 {
			slacks[j] = quadratic.InUse
			used++
			continue
		}
		slacks[j] = 1 - s.feasibleSlope(term, b, correlations[j])/(s.primal.kinkFactor*term.Kink)
		if slacks[j] < 0 {
			joining++
		}
	}
	room := max(newColumns, s.Cols/newShare, used)
	chosen = quadratic.WorkingSet(slacks, 1-nearlyActive, room)
	return chosen, float64(joining) <= fewJoining*float64(used)
}

// newton is the proximal Newton method on the chosen columns, until the error has fallen by the
// gain. For least squares the model is exact, and it takes one round. It reports whether there
// was more than rounding to gain.
func (s *Solver) newton(w []float64, chosen []int, gain float64) (gained bool) {
	const maxRounds = 10
	const forcingTerm = 0.2 // a model is solved to this share of its own error
	state := &s.primal
	m := s.newPrimalModel(w, chosen, state.kinkFactor)
	goal := 0.0
	for round := range maxRounds {
		if !m.exact || !s.Penalty.sameCurvatures(&state.factorPenalty) {
			state.factor = quadratic.Factor{}
			state.factorPenalty = s.Penalty
		}
		moved := m.Sweep()
		if round == 0 {
			goal = max(moved/gain, m.rounding())
			noise := 100*m.rounding() + m.interceptRounding()
			gained = moved > noise || moved < state.moved/2
			state.moved = moved
		}
		aim := max(goal, forcingTerm*moved*min(1, state.errorRate*moved))
		m.Solve(moved, aim)
		modelError := m.apply()
		if m.blocked {
			return gained && round > 0
		}
		if moved > 0 {
			state.errorRate = modelError / moved
		}
		if aim == goal && modelError*moved <= goal {
			break
		}
		m.refresh()
	}
	return gained
}
