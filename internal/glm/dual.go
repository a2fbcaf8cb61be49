package glm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	loosening, mostLoosenings = 4, 50  // the tether falls by this factor at each step
	roundGain, mostRounds     = 3, 100 // by which a round within a step cuts the error in its rows
	idleSteps                 = 3      // that gain only rounding, after which no more will
)

// dualState is what steps on a kinked loss remember.
type dualState struct {
	slopes   []float64 // the unknowns of the dual: one for each row, times its weight
	tether   float64   // how hard the point is held to the last
	loosened int       // how many times the tether has been
	idle     int       // steps in a row that gained only rounding
	reach    float64   // how far the last step moved a typical prediction
	centred  *Matrix   // X less its columns' means, where that is made
}

// dualStep minimises the problem plus a tether to w (the proximal point method), by coordinate ascent
// on the dual of that. The tether acts as a larger ridge, which is easier, and is weaker at each step. It is
// in proportion to each column's size, so that scales do not matter, and it stands in for the intercept's ridge.
func (s *Solver) dualStep(w []float64) bool {
	state := &s.dual
	if state.slopes == nil {
		state.slopes = slices.Clone(s.at.slopes)
	}
	if state.tether == 0 {
		state.tether, state.reach, state.loosened, state.idle = s.total, math.Inf(1), 0, 0
		if s.Loss == Absolute { // its predictions have units
			state.tether /= cmp.Or(s.at.loss/s.total, 1)
		}
	}
	d, value := s.newDualModel(w), s.value/s.Weight
	z, near, wrong := d.start, state.reach, math.Inf(1)
	for range mostRounds {
		joined := d.admit(z, near)
		moved := d.Sweep()
		d.Solve(moved, moved/roundGain)
		d.store(w)
		z, near = s.Times(s.Split(w)), 0
		before := wrong
		gained, _ := d.gains()
		// A step need be solved only to a share of what it gains.
		if wrong = s.shortfall(state.slopes, 1, z, 0); wrong <= max(gained/2, s.goal*value/4) || !joined && wrong >= before {
			break
		}
	}
	state.reach = floats.Distance(z, d.start, 2) / math.Sqrt(float64(s.Rows))
	s.at.dual, s.lastGap = nil, math.NaN()
	gained, heldBack := d.gains()
	if state.idle++; gained+heldBack > kernel.Epsilon*value && state.loosened < mostLoosenings {
		state.tether, state.loosened, state.idle = state.tether/loosening, state.loosened+1, 0
	}
	return state.idle < idleSteps
}

// dualSlopes returns the unknowns of the dual. With an intercept they must sum to 0, and what
// they lack is put on rows that are at their kinks, where it costs the gap nothing.
func (s *Solver) dualSlopes() []float64 {
	slopes := slices.Clone(s.dual.slopes)
	if !s.Intercept {
		return slopes
	}
	excess := floats.Sum(slopes)
	for i, slope := range slopes {
		if low, high := s.slopeRange(i); low < slope && slope < high {
			slopes[i] = max(low, min(slope-excess, high))
			excess -= slope - slopes[i]
		}
	}
	return slopes
}

// solveDual returns the best dual point that the solver can find.
func (p *Problem) solveDual(pause func()) *dualPoint {
	const steps, goal = 100, 1e-14
	s, w := p.NewSolver(goal, pause), make([]float64, p.Dim())
	for range steps {
		if s.Gap(w) <= goal*s.value || !s.Step(w) {
			break
		}
	}
	s.evaluate(w)
	return s.dualPoint()
}
