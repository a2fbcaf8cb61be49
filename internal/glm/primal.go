package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

const (
	nextLevel            = 4       // a hard L1 penalty is approached by this factor at a time
	newColumns, newShare = 250, 40 // a step takes in this many, or one in this many, or as many as are in use
	nearPull             = 0.9     // a column is worth taking in once its slope is this share of the penalty
	fewJoining           = 0.3     // as a share of those in use
	roughGain            = 10      // by which a step cuts the error while more than a few are joining
)

// primalState is what steps on a smooth loss remember.
type primalState struct {
	steps   int
	level   float64 // the L1 penalty of the last step
	moved   float64 // by its first sweep
	bend    float64 // how far a prediction moves for each unit of a sweep's move
	columns []column
	factor  quadratic.Factor
	ridge   float64 // in that factor
}

// A column of a dense X is centred if there is an intercept, which keeps an offset from drowning it.
type column struct {
	sparse.Vector
	shift float64 // what was taken from each entry
}

// PlainSweeps returns how many of the first steps are one sweep each, as in the textbook, so that
// a student can count them. They are for small least squares, and end once they have taken about a tenth of a second.
func (p *Problem) PlainSweeps() int {
	const fewColumns, mostSweeps, mostRead = 64, 10_000, 50_000_000
	if p.Loss != Squared || p.Cols > fewColumns || p.Relay != nil {
		return 0
	}
	return min(mostSweeps, mostRead/(p.Rows*p.Cols))
}

// primalStep solves the problem on the few columns that can matter: those in use, and those whose
// slopes are steepest. The pass over X that follows then shows which others must join.
func (s *Solver) primalStep(w []float64) bool {
	state, dual, gap := &s.primal, s.dualPoint(), s.lastGap
	intercept, beta := s.Split(w)
	if intercept != s.at.intercept {
		if w[0] = s.at.intercept; s.HasGap() {
			if gap = s.gapTo(dual, s.at.z, w[0], beta); gap <= s.goal*s.value {
				return true
			}
		}
	}
	if state.steps++; state.steps <= s.PlainSweeps() {
		m := s.newPrimalModel(w, kernel.Indices(s.Cols), s.L1)
		m.Sweep()
		m.apply()
		return true
	}

	// Sweeps are slow when the columns are nearly as many as the rows. Such a penalty is reached through larger ones.
	before := state.level
	state.level = s.L1
	if s.L1 > 0 && 2*floats.Count(func(pull float64) bool { return math.Abs(s.Weight*pull) > nearPull*s.L1 }, dual.pull) > s.Rows {
		state.level = max(s.L1, min(before, s.steepest(beta, dual.pull)/nextLevel))
	}
	chosen, settled := s.chooseColumns(beta, dual.pull)
	gain := float64(roughGain)
	if settled && state.level == s.L1 {
		gain = s.gainNeeded(gap)
	}
	return s.newton(w, chosen, gain) || state.level != s.L1 && state.level != before
}

// gainNeeded returns by how much the error in the point must fall for the gap to meet the goal, with something to spare.
func (s *Solver) gainNeeded(gap float64) float64 {
	const spare, withNoGap = 3, 1e6
	switch ratio := gap / (s.goal * s.value); {
	case !kernel.Finite(gap):
		return withNoGap
	case s.gapIsSquare():
		return spare * math.Sqrt(ratio)
	default:
		return spare * ratio
	}
}

// chooseColumns also reports whether so few want to join that the set is probably final.
func (s *Solver) chooseColumns(beta, pull []float64) (chosen []int, settled bool) {
	level := s.primal.level
	if level == 0 {
		return kernel.Indices(s.Cols), true
	}
	slacks, used, joining := make([]float64, s.Cols), 0, 0
	for j, b := range beta {
		if slacks[j] = 1 - math.Abs(s.Weight*pull[j])/level; b != 0 {
			slacks[j], used = quadratic.InUse, used+1
		} else if slacks[j] < 0 {
			joining++
		}
	}
	return quadratic.WorkingSet(slacks, 1-nearPull, max(newColumns, s.Cols/newShare, used)), float64(joining) <= fewJoining*float64(used)
}

// newton is the proximal Newton method on the chosen columns, until the error has fallen by the
// gain. For squares the model is exact, and it takes one round. It reports whether there was more than rounding to gain.
func (s *Solver) newton(w []float64, chosen []int, gain float64) (gained bool) {
	const rounds, modelShare = 10, 0.2 // a model is solved to this share of its own error
	state, m, goal := &s.primal, s.newPrimalModel(w, chosen, s.primal.level), 0.0
	for round := range rounds {
		if s.Loss != Squared || state.ridge != s.Ridge {
			state.factor, state.ridge = quadratic.Factor{}, s.Ridge
		}
		moved := m.Sweep()
		if round == 0 {
			goal = max(moved/gain, m.rounding())
			gained, state.moved = moved > 100*m.rounding() || moved < state.moved/2, moved
		}
		aim := max(goal, modelShare*moved*min(1, state.bend*moved))
		m.Solve(moved, aim)
		furthest := m.apply()
		if moved > 0 {
			state.bend = furthest / moved
		}
		if aim == goal && furthest*moved <= goal {
			break
		}
		m.refresh()
	}
	return gained
}

// fetch keeps the columns of a dense X, which are slow to gather from its rows.
func (s *Solver) fetch(chosen []int) []column {
	state, columns := &s.primal, make([]column, len(chosen))
	if s.sparse != nil {
		for k, v := range s.gather(chosen) {
			columns[k].Vector = v
		}
		return columns
	}
	if state.columns == nil {
		state.columns = make([]column, s.Cols)
	}
	fresh := slices.DeleteFunc(slices.Clone(chosen), func(j int) bool { return state.columns[j].Values != nil })
	for k, v := range s.gather(fresh) {
		c := &state.columns[fresh[k]]
		if c.Vector = v; s.Intercept {
			c.shift = floats.Sum(v.Values) / float64(s.Rows)
			floats.AddConst(-c.shift, v.Values)
		}
	}
	for k, j := range chosen {
		columns[k] = state.columns[j]
	}
	return columns
}
