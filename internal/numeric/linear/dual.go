package linear

import (
	"cmp"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

var (
	Loosening      = 4.0
	RowGain        = 30.0
	NearRow        = 1.0
	Debug          = os.Getenv("D") != ""
	Inexact        = 0.5
	mostLoosenings = 50
	dualRounds     = 30
)

// dualState is what steps on a kinked loss remember.
type dualState struct {
	slopes   []float64 // the unknowns of the dual: one for each row, times its weight
	pull     float64   // toward the last point
	loosened int       // how many times the pull has been
	idle     int       // steps in a row that gained only rounding
	reach    float64   // how far the last step moved a typical prediction
	room     []float64 // for the scaled rows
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
	d, value := s.newDualModel(w), s.value()/s.Weight
	z, near, wrong := d.start, state.reach*NearRow, math.Inf(1)
	for range dualRounds {
		joined := d.admit(z, near)
		moved := d.Sweep()
		d.Solve(moved, moved/RowGain)
		d.store(w)
		z, near = s.Times(s.Split(w)), 0
		before := wrong
		if Debug {
			println(s.value(), state.pull, len(d.Coordinates), moved, d.gained(), s.shortfall(state.slopes, 1, z, 0))
		}
		if wrong = s.shortfall(state.slopes, 1, z, 0); wrong <= max(Inexact*d.gained(), s.goal*value/4) || !joined && wrong >= before {
			break
		}
	}
	state.reach = floats.Distance(z, d.start, 2) / math.Sqrt(float64(s.Rows))
	s.at.dual, s.lastGap = nil, math.NaN()
	if state.idle++; d.heldBack() > kernel.Epsilon*value && state.loosened < mostLoosenings {
		state.pull, state.loosened, state.idle = state.pull/Loosening, state.loosened+1, 0
	}
	return state.idle < 3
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
	for step := 0; step < steps && s.Gap(w) > goal*s.value() && s.Step(w); step++ {
	}
	s.evaluate(w)
	return s.dualPoint()
}

// A dualModel has a coordinate for each row that is near its kink: minus its slope. The
// residual is the move from the step's start, in units that make the ridge and the pull together 1.
type dualModel struct {
	quadratic.Problem
	s            *Solver
	from         []float64 // the point at the start
	start        []float64 // its predictions
	units, means []float64 // of the columns; means is nil unless rows are centred
	lead         float64   // the unit of the intercept
	admitted     []bool
	used         int // of the room
}

func (s *Solver) newDualModel(w []float64) *dualModel {
	state, stats := &s.dual, s.columns()
	intercept, beta := s.Split(w)
	d := &dualModel{s: s, from: slices.Clone(w), start: slices.Clone(s.at.z), units: make([]float64, s.Cols), admitted: make([]bool, s.Rows)}
	d.Problem = quadratic.Problem{LeadSign: 1, Shuffle: s.rng, Factor: &quadratic.Factor{}, Pause: s.pause}
	floats.AddConst(intercept, d.start)
	pull, sum := s.pullOf(state.slopes), floats.Sum(state.slopes)
	if s.Intercept {
		if d.lead = 1 / math.Sqrt(state.pull); s.sparse == nil {
			d.means = stats.mean
			kernel.Axpy(pull, -sum, d.means)
		}
	}
	for j, b := range beta {
		size := stats.spread[j]
		if d.means == nil {
			size = math.Hypot(size, stats.mean[j])
		}
		if stiffness := s.Ridge/s.Weight + state.pull*size*size; stiffness > 0 {
			d.units[j] = 1 / math.Sqrt(stiffness)
		}
		pull[j] = -(pull[j] + s.Ridge/s.Weight*b) * d.units[j]
	}
	d.Residual = quadratic.Residual{Values: pull, Lead: -sum * d.lead}
	return d
}

// gained returns what the move so far must have gained, were the model solved exactly.
func (d *dualModel) gained() float64 {
	return (kernel.Dot(d.Residual.Values, d.Residual.Values) + d.Residual.Lead*d.Residual.Lead) / 2
}

// heldBack returns what the move gained, and the most that the pull can have kept it from gaining.
func (d *dualModel) heldBack() float64 {
	sum, ridge := d.gained(), d.s.Ridge/d.s.Weight
	for j, move := range d.Residual.Values {
		if unit := d.units[j]; ridge > 0 {
			force := (1/unit - ridge*unit) * move
			sum += force * force / (2 * ridge)
		}
	}
	return sum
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
	if s.dual.room == nil {
		s.dual.room = make([]float64, s.entries())
	}
	chosen, before := quadratic.WorkingSet(slacks, near, s.Rows), len(d.Coordinates)
	d.Coordinates = slices.Grow(d.Coordinates, len(chosen))
	for _, i := range chosen {
		c := quadratic.Coordinate{ID: i, Lead: d.lead, U: -s.dual.slopes[i], Linear: d.start[i] - s.y[i]}
		low, high := s.slopeRange(i)
		c.Low, c.High = -high, -low
		c.Values = s.dual.room[d.used:][:len(s.row(i).Values)]
		d.Coordinates, d.admitted[i], d.used = append(d.Coordinates, c), true, d.used+len(c.Values)
	}
	kernel.InRanges(len(chosen), len(chosen)*s.entries()/s.Rows, func(from, to int) {
		for k := from; k < to; k++ {
			c := &d.Coordinates[before+k]
			row := s.row(c.ID)
			if d.means != nil {
				kernel.Mix(c.Values, 1, row.Values, -1, d.means)
				row = sparse.Vector{Values: c.Values}
			}
			c.Vector = row.Times(d.units, c.Values)
			d.Measure(c)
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
	move := floats.MulTo(make([]float64, s.Cols), d.Residual.Values, d.units)
	floats.AddTo(w[s.offset():], d.from[s.offset():], move)
	if s.Intercept {
		w[0] = d.from[0] + d.Residual.Lead*d.lead - kernel.Dot(d.means, move)
	}
}
