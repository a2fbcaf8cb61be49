package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// dualState is what steps on a kinked loss remember.
type dualState struct {
	slopes         []float64 // the unknowns of the dual: one for each row, times its weight
	proximalWeight float64   // of the squared distance from the last point
	idle           int       // steps in a row that gained only rounding
	lastMove       float64   // how far the last step moved a typical prediction
	firstWeight    float64   // which that had at the first step
	best           []float64 // the lowest point after any step
	leastValue     float64   // at that point
	allColumns     *Matrix   // the model's rows when it has every column, once that is made
}

// dualStep is a step of the proximal point method: it minimises the problem plus a multiple of the
// squared distance from w, by coordinate ascent on the dual of that. The added term acts as a
// larger ridge, which is easier, and its weight falls at each step. It gives the dual the curvature
// that it needs where there is no ridge. It is in proportion to each column's size, so scales do
// not matter. On a linear program the method ends after finitely many steps.
func (s *descent) dualStep(w []float64) bool {
	const reduction = 4 // of the proximal weight, at each step
	state := &s.dual
	if state.proximalWeight == 0 {
		s.startDual(w)
	}
	chosen, settled := s.chooseDualColumns(w)
	d := s.newDualModel(w, chosen)
	z := s.solveDualModel(d, w, s.value/s.Weight)
	state.lastMove = floats.Distance(z, d.start, 2) / math.Sqrt(float64(s.Rows))
	s.forgetGap()

	s.gapAt(w)
	lower := s.value < state.leastValue
	if lower {
		state.leastValue, state.best = s.value, slices.Clone(w)
	}
	if s.lastGap <= s.valueRounding(w) {
		state.idle++
		return state.idle < maxIdleSteps
	}
	state.idle = 0
	if settled || !lower {
		state.proximalWeight /= reduction
	}
	if state.proximalWeight <= kernel.Epsilon*kernel.Epsilon*state.firstWeight {
		// Rounding has spoilt the last steps.
		copy(w, state.best)
		return false
	}
	return true
}

func (s *descent) startDual(w []float64) {
	state := &s.dual
	s.resetIdleCoordinates(w)
	if state.slopes == nil {
		state.slopes = slices.Clone(s.at.slopes)
		s.forgetGap()
	}
	state.proximalWeight = s.naturalProximalWeight()
	state.firstWeight = state.proximalWeight
	state.lastMove = math.Inf(1)
	state.leastValue = math.Inf(1)
	state.idle = 0
}

// resetIdleCoordinates sets to 0 those that only raise the value, which the model would be slow to
// move or could not: the intercept after centring, and a penalised coefficient of a column of zeros.
func (s *descent) resetIdleCoordinates(w []float64) {
	_, beta := s.Split(w)
	for j := range beta {
		if term := s.Penalty.term(j); term.Kink > 0 && s.columns().size(j) == 0 {
			beta[j] = kernel.Clamp(0, term.Lower, term.Upper)
		}
	}
	if s.Data != s.uncentred && s.lossAndSlopes(slices.Clone(s.at.z), 0, 0) < s.at.loss {
		w[0] = 0
	}
	s.gapAt(w)
}

// naturalProximalWeight lets a step move the predictions by about as much as they are wrong.
func (s *descent) naturalProximalWeight() float64 {
	if s.Loss.Traits().Labelled { // the predictions have no units
		return s.total
	}
	meanLoss := s.value / s.Weight / s.total
	return s.total / meanLoss
}

// proximalWeightOf returns that of column j. It stops falling where the last digits of a column
// with a large offset would move the point by themselves, as they can if it depends on others.
func (s *descent) proximalWeightOf(j int) float64 {
	state := &s.dual
	if s.columns().spread[j] == 0 {
		return state.proximalWeight
	}
	ofOffset := kernel.Epsilon * (s.errorFactor(s.offset()+j) - 1)
	return max(state.proximalWeight, ofOffset*state.firstWeight)
}

// chooseDualColumns returns the working set of columns. It leaves out those that an L1 penalty
// clearly holds at 0. It also reports whether it has room for all that want to join.
func (s *descent) chooseDualColumns(w []float64) (chosen []int, settled bool) {
	if !s.Penalty.kinked {
		return kernel.Indices(s.Cols), true
	}
	_, beta := s.Split(w)
	candidates := s.newCandidates(beta, s.dualPoint().correlations)
	slacks, used, joining := candidates.slacks(1)
	room := max(newColumns, used)
	chosen = candidates.choose(slacks, room)
	if chosen == nil { // a matrix cannot be empty
		chosen = []int{0}
	}
	return chosen, joining <= room
}

// solveDualModel takes in rows and solves for them, in rounds. It stores the point in w, and
// returns its predictions.
func (s *descent) solveDualModel(d *dualModel, w []float64, value float64) (z []float64) {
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
		z = d.predictions()
		near = 0

		// A step need be solved only to a share of what it gains.
		gap := s.rowsGap(s.dual.slopes, 1, z, 0) + d.penaltyGap()
		if gap <= max(d.gained()/2, s.goal*value/4) || !joined && gap >= lastGap {
			break
		}
		lastGap = gap
	}
	return z
}

// dualSlopes returns the unknowns of the dual. With an intercept they must sum to 0, and what
// they lack is put on rows that are at their kinks, where it costs the gap nothing.
func (s *descent) dualSlopes() []float64 {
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
