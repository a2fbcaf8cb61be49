package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

// A dualModel has a coordinate for each row that is near its kink: minus its slope. A column's weight is
// the inverse of its ridge and its tether together, so that the weighted residual is the move from the step's start.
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
		d.lead = 1 / math.Sqrt(state.tether)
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
		if stiffness := ridge + state.tether*size; stiffness > 0 {
			d.Weights[j] = 1 / stiffness
		}
		move[j] = -(move[j] + ridge*b) * d.Weights[j]
	}
	d.Residual = quadratic.Residual{Values: move, Lead: -floats.Sum(state.slopes) * d.lead}
	return d
}

// gains returns what the move so far must have gained, were the model solved
// exactly, and the most that the tether can have kept it from gaining.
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
