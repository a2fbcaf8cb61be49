package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

// A dualModel has a coordinate for each row that is near its kink: minus its slope. A column's
// weight is the inverse of its curvature, from the penalty and the proximal term together. So the
// weighted residual is the move from the step's start.
type dualModel struct {
	quadratic.Problem
	s             *Solver
	loss          KinkedLoss
	from          []float64 // the point at the start
	start         []float64 // its predictions
	rows          *Matrix
	means         []float64 // that were taken from the rows, or nil
	interceptRoot float64   // the root of the intercept's weight
	admitted      []bool
}

func (s *Solver) newDualModel(w []float64) *dualModel {
	state := &s.dual
	stats := s.columns()
	intercept, beta := s.Split(w)
	d := &dualModel{
		s:        s,
		loss:     s.Loss.(KinkedLoss),
		from:     slices.Clone(w),
		start:    slices.Clone(s.at.z),
		rows:     s.Matrix,
		admitted: make([]bool, s.Rows),
	}
	d.Problem = quadratic.Problem{
		Weights:      make([]float64, s.Cols),
		ExtraSign:    1,
		Shuffle:      s.rng,
		Factor:       &quadratic.Factor{},
		CheckContext: s.checkContext,
	}
	floats.AddConst(intercept, d.start)
	if s.Intercept {
		d.interceptRoot = 1 / math.Sqrt(state.proximalWeight)
	}
	if s.Intercept && s.sparse == nil { // centred, so that a large mean costs a column no digits
		if state.centred == nil {
			state.centred = s.part(kernel.Indices(s.Rows)).Matrix
			state.centred.centre(stats.mean)
		}
		d.rows = state.centred
		d.means = stats.mean
	}
	move := d.rows.correlations(state.slopes)
	for j, b := range beta {
		meanSquare := stats.spread[j] * stats.spread[j]
		if d.means == nil {
			meanSquare += stats.mean[j] * stats.mean[j]
		}
		if curvature := d.penaltyCurvature(j) + state.proximalWeight*meanSquare; curvature > 0 {
			d.Weights[j] = 1 / curvature
		}
		move[j] = -(move[j] + d.penaltyCurvature(j)*b) * d.Weights[j]
	}
	d.Residual = quadratic.Residual{Values: move, Extra: -floats.Sum(state.slopes) * d.interceptRoot}
	return d
}

func (d *dualModel) penaltyCurvature(j int) float64 {
	return d.s.Penalty.term(j).Curvature / d.s.Weight
}

// gains returns what the move so far must have gained, were the model solved
// exactly, and the most that the proximal term can have kept it from gaining.
func (d *dualModel) gains() (gained, forgone float64) {
	for j, move := range d.Residual.Values {
		if move == 0 {
			continue
		}
		slope := move / d.Weights[j]
		gained += slope * move
		if curvature := d.penaltyCurvature(j); curvature > 0 {
			proximalSlope := slope - curvature*move
			forgone += proximalSlope * proximalSlope / curvature
		}
	}
	return (gained + d.Residual.Extra*d.Residual.Extra) / 2, forgone / 2
}

// admit adds the rows whose slopes are wrong for the predictions z, or nearly so. It reports
// whether there were any.
func (d *dualModel) admit(z []float64, near float64) bool {
	s := d.s
	slacks := make([]float64, s.Rows)
	for i, slope := range s.dual.slopes {
		low, high := s.slopeRange(d.loss, i)
		switch {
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
	chosen := quadratic.WorkingSet(slacks, near, s.Rows)
	before := len(d.Coordinates)
	d.Coordinates = append(d.Coordinates, make([]quadratic.Coordinate, len(chosen))...)
	kernel.InRanges(len(chosen), len(chosen)*s.entries()/s.Rows, func(from, to int) {
		for k := from; k < to; k++ {
			i := chosen[k]
			low, high := s.slopeRange(d.loss, i)
			c := &d.Coordinates[before+k]
			*c = quadratic.Coordinate{
				ID:     i,
				Vector: d.rows.row(i),
				Extra:  d.interceptRoot,
				U:      -s.dual.slopes[i],
				Linear: d.start[i] - s.y[i],
				Low:    -high,
				High:   -low,
			}
			d.Measure(c)
			d.admitted[i] = true
		}
	})
	return len(chosen) > 0
}

// store puts the model's solution in w, and in the solver's slopes.
func (d *dualModel) store(w []float64) {
	s := d.s
	for k := range d.Coordinates {
		c := &d.Coordinates[k]
		s.dual.slopes[c.ID] = -c.U
	}
	move := d.Residual.Values
	floats.AddTo(w[s.offset():], d.from[s.offset():], move)
	if s.Intercept {
		w[0] = d.from[0] + d.Residual.Extra*d.interceptRoot - kernel.Dot(d.means, move)
	}
}
