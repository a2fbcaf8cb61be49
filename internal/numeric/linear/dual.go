package linear

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

const (
	loosening, mostLoosenings = 4, 50  // the pull falls by this factor at each step
	roundGain, mostRounds     = 3, 100 // by which a round within a step cuts the error in its rows
	idleSteps                 = 3      // that gain only rounding, after which no more will
)

// dualState is what steps on a kinked loss remember.
type dualState struct {
	slopes   []float64 // the unknowns of the dual: one for each row, times its weight
	pull     float64   // toward the last point
	loosened int       // how many times the pull has been
	idle     int       // steps in a row that gained only rounding
	reach    float64   // how far the last step moved a typical prediction
	centred  *Matrix   // X less its columns' means, where that is made
}

// dualStep minimises the problem plus a pull toward w (the proximal point method), by coordinate ascent
// on the dual of that. The pull acts as a larger ridge, which is easier, and is weaker at each step. It is
// in proportion to each column's size, so that scales do not matter, and it stands in for the intercept's ridge.
func (s *Solver) dualStep(w []float64) bool {
	state := &s.dual
	if state.slopes == nil {
		state.slopes = slices.Clone(s.at.slopes)
	}
	if state.pull == 0 {
		state.pull, state.reach, state.loosened, state.idle = s.total, math.Inf(1), 0, 0
		if s.Loss == Absolute { // its predictions have units
			state.pull /= cmp.Or(s.at.loss/s.total, 1)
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
		state.pull, state.loosened, state.idle = state.pull/loosening, state.loosened+1, 0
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
	for step := 0; step < steps && s.Gap(w) > goal*s.value && s.Step(w); step++ {
	}
	s.evaluate(w)
	return s.dualPoint()
}

// A dualModel has a coordinate for each row that is near its kink: minus its slope. A column's weight is
// the inverse of its ridge and its pull together, so that the weighted residual is the move from the step's start.
type dualModel struct {
	quadratic.Problem
	s        *Solver
	from     []float64 // the point at the start
	start    []float64 // its predictions
	rows     *Matrix
	means    []float64 // that were taken from the rows, or nil
	lead     float64   // the root of the intercept's weight
	admitted []bool
}

func (s *Solver) newDualModel(w []float64) *dualModel {
	state, stats := &s.dual, s.columns()
	intercept, beta := s.Split(w)
	d := &dualModel{s: s, from: slices.Clone(w), start: slices.Clone(s.at.z), rows: s.Matrix, admitted: make([]bool, s.Rows)}
	d.Problem = quadratic.Problem{Weights: make([]float64, s.Cols), LeadSign: 1, Shuffle: s.rng, Factor: &quadratic.Factor{}, Pause: s.pause}
	floats.AddConst(intercept, d.start)
	if s.Intercept {
		d.lead = 1 / math.Sqrt(state.pull)
	}
	if s.Intercept && s.sparse == nil { // centring keeps an offset from drowning a column
		if state.centred == nil {
			state.centred = s.part(kernel.Indices(s.Rows)).Matrix
			state.centred.centre(stats.mean)
		}
		d.rows, d.means = state.centred, stats.mean
	}
	move, ridge := d.rows.pullOf(state.slopes), s.Ridge/s.Weight
	for j, b := range beta {
		size := stats.spread[j] * stats.spread[j]
		if d.means == nil {
			size += stats.mean[j] * stats.mean[j]
		}
		if stiffness := ridge + state.pull*size; stiffness > 0 {
			d.Weights[j] = 1 / stiffness
		}
		move[j] = -(move[j] + ridge*b) * d.Weights[j]
	}
	d.Residual = quadratic.Residual{Values: move, Lead: -floats.Sum(state.slopes) * d.lead}
	return d
}

// gains returns what the move so far must have gained, were the model solved
// exactly, and the most that the pull can have kept it from gaining.
func (d *dualModel) gains() (gained, heldBack float64) {
	ridge := d.s.Ridge / d.s.Weight
	for j, move := range d.Residual.Values {
		if move != 0 {
			force := move / d.Weights[j]
			if gained += force * move; ridge > 0 {
				heldBack += (force - ridge*move) * (force - ridge*move) / ridge
			}
		}
	}
	return (gained + d.Residual.Lead*d.Residual.Lead) / 2, heldBack / 2
}

// slopeRange returns the slopes on either side of a row's kink, times its weight.
func (p *Problem) slopeRange(i int) (low, high float64) {
	weight, y := p.weightOf(i), p.y[i]
	if p.Loss == Hinge {
		return min(0, -y*weight), max(0, -y*weight)
	}
	return -weight, weight
}

// admit adds the rows whose slopes are wrong for the predictions z, or nearly so. It reports whether there were any.
func (d *dualModel) admit(z []float64, near float64) bool {
	s := d.s
	slacks := make([]float64, s.Rows)
	for i, slope := range s.dual.slopes {
		switch low, high := s.slopeRange(i); {
		case d.admitted[i] || low == high:
			slacks[i] = math.Inf(1)
		case slope == high:
			slacks[i] = z[i] - s.y[i]
		case slope == low:
			slacks[i] = s.y[i] - z[i]
		default:
			slacks[i] = quadratic.InUse
		}
	}
	chosen, before := quadratic.WorkingSet(slacks, near, s.Rows), len(d.Coordinates)
	d.Coordinates = append(d.Coordinates, make([]quadratic.Coordinate, len(chosen))...)
	kernel.InRanges(len(chosen), len(chosen)*s.entries()/s.Rows, func(from, to int) {
		for k := from; k < to; k++ {
			i, c := chosen[k], &d.Coordinates[before+k]
			low, high := s.slopeRange(i)
			*c = quadratic.Coordinate{ID: i, Vector: d.rows.row(i), Lead: d.lead, U: -s.dual.slopes[i], Linear: d.start[i] - s.y[i], Low: -high, High: -low}
			d.Measure(c)
			d.admitted[i] = true
		}
	})
	return len(chosen) > 0
}

// store puts the model's solution in w, and in the solver's slopes.
func (d *dualModel) store(w []float64) {
	s := d.s
	for _, c := range d.Coordinates {
		s.dual.slopes[c.ID] = -c.U
	}
	move := d.Residual.Values
	floats.AddTo(w[s.offset():], d.from[s.offset():], move)
	if s.Intercept {
		w[0] = d.from[0] + d.Residual.Lead*d.lead - kernel.Dot(d.means, move)
	}
}
