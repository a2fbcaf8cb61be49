package glm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// dualState is what steps on a kinked loss remember.
type dualState struct {
	slopes         []float64 // the unknowns of the dual: one for each row, times its weight
	proximalWeight float64   // of the squared distance from the last point
	reductions     int       // of that weight, so far
	idle           int       // steps in a row that gained only rounding
	lastMove       float64   // how far the last step moved a typical prediction
	centred        *Matrix   // X less its columns' means, where that is made
}

// dualStep is a step of the proximal point method: it minimises the problem plus a multiple of the
// squared distance from w, by coordinate ascent on the dual of that. The added term acts as a
// larger ridge, which is easier, and its weight falls at each step. It gives the intercept the
// curvature that the dual needs. It is in proportion to each column's size, so scales do not matter.
func (s *Solver) dualStep(w []float64) bool {
	const (
		reduction     = 4 // of the proximal weight, at each step
		maxReductions = 50
		maxIdleSteps  = 3
	)
	state := &s.dual
	if state.proximalWeight == 0 {
		s.startDual()
	}
	value := s.value / s.Weight
	d := s.newDualModel(w)
	z := s.solveDualModel(d, w, value)
	state.lastMove = floats.Distance(z, d.start, 2) / math.Sqrt(float64(s.Rows))
	s.forgetGap()

	gained, forgone := d.gains()
	state.idle++
	if gained+forgone > kernel.Epsilon*value && state.reductions < maxReductions {
		state.proximalWeight /= reduction
		state.reductions++
		state.idle = 0
	}
	return state.idle < maxIdleSteps
}

func (s *Solver) startDual() {
	state := &s.dual
	if state.slopes == nil {
		state.slopes = slices.Clone(s.at.slopes)
	}
	state.proximalWeight = s.total
	if !s.Loss.Traits().Labelled { // the predictions have units
		state.proximalWeight /= cmp.Or(s.at.loss/s.total, 1)
	}
	state.lastMove = math.Inf(1)
	state.reductions = 0
	state.idle = 0
}

// solveDualModel takes in rows and solves for them, in rounds. It stores the point in w, and
// returns its predictions.
func (s *Solver) solveDualModel(d *dualModel, w []float64, value float64) (z []float64) {
	const maxRounds = 100
	const roundGain = 3 // by which a round cuts the error in its rows
	z = d.start
	near := s.dual.lastMove
	lastGap := math.Inf(1)
	for range maxRounds {
		joined := d.admit(z, near)
		moved := d.Sweep()
		d.Solve(moved, moved/roundGain)
		d.store(w)
		z = s.Times(s.Split(w))
		near = 0

		// A step need be solved only to a share of what it gains.
		gained, _ := d.gains()
		gap := s.rowsGap(s.dual.slopes, 1, z, 0)
		if gap <= max(gained/2, s.goal*value/4) || !joined && gap >= lastGap {
			break
		}
		lastGap = gap
	}
	return z
}

// dualSlopes returns the unknowns of the dual. With an intercept they must sum to 0, and what
// they lack is put on rows that are at their kinks, where it costs the gap nothing.
func (s *Solver) dualSlopes() []float64 {
	slopes := slices.Clone(s.dual.slopes)
	if !s.Intercept {
		return slopes
	}
	loss := s.Loss.(KinkedLoss)
	excess := floats.Sum(slopes)
	for i, slope := range slopes {
		low, high := s.slopeRange(loss, i)
		if low < slope && slope < high {
			slopes[i] = kernel.Clamp(slope-excess, low, high)
			excess -= slope - slopes[i]
		}
	}
	return slopes
}

// slopeRange returns the slopes on either side of a row's kink, times its weight.
func (d *Data) slopeRange(loss KinkedLoss, i int) (low, high float64) {
	left, right := loss.KinkSlopes(d.y[i])
	return left * d.weightOf(i), right * d.weightOf(i)
}

// solveDual returns the best dual point that the solver can find.
func (p *Problem) solveDual(checkContext func()) *dualPoint {
	const maxSteps, goal = 100, 1e-14
	s := p.NewSolver(goal, checkContext)
	w := make([]float64, p.Dim())
	for range maxSteps {
		if s.Gap(w) <= goal*s.value {
			break
		}
		gained := s.Step(w)
		if !gained {
			break
		}
	}
	s.evaluate(w)
	return s.dualPoint()
}
