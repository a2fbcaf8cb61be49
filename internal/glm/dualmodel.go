package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A dualModel has a coordinate for each row that is near its kink: minus its slope. A column's
// weight is the inverse of its curvature, from the penalty and the proximal term together. So the
// weighted residual is the move from the step's start.
//
// An L1 penalty or a bound on a coefficient is one more kinked row, whose prediction is that
// coefficient. Those coordinates come first.
type dualModel struct {
	quadratic.Problem
	s             *descent
	loss          KinkedLoss
	from          []float64 // the point at the start
	start         []float64 // its predictions
	chosen        []int     // the columns that may move
	rows          *Matrix   // in those columns
	means         []float64 // that were taken from them, or nil
	interceptRoot float64   // the root of the intercept's weight
	kinks         []penaltyKink
	admitted      []bool
}

// A penaltyKink is a value at which the slope of a coefficient's penalty jumps.
type penaltyKink struct {
	column int // in the model
	at     float64
}

func (s *descent) newDualModel(w []float64, chosen []int) *dualModel {
	state := &s.dual
	stats := s.columns()
	intercept, beta := s.Split(w)
	d := &dualModel{
		s:        s,
		loss:     s.Loss.(KinkedLoss),
		from:     slices.Clone(w),
		start:    slices.Clone(s.at.z),
		chosen:   chosen,
		admitted: make([]bool, s.Rows),
	}
	d.Problem = quadratic.Problem{
		Weights:      make([]float64, len(chosen)),
		ExtraSign:    1,
		Shuffle:      s.rng,
		Factor:       &quadratic.Factor{},
		CheckContext: s.checkContext,
	}
	floats.AddConst(intercept, d.start)
	if s.Intercept {
		d.interceptRoot = 1 / math.Sqrt(state.proximalWeight)
	}
	d.gatherRows()
	move := d.rows.correlations(state.slopes)
	for k, j := range chosen {
		size := stats.size(j)
		if d.means != nil {
			size = stats.spread[j]
		}
		ridge := s.Penalty.term(j).Curvature / s.Weight
		if curvature := ridge + s.proximalWeightOf(j)*size*size; curvature > 0 {
			d.Weights[k] = 1 / curvature
		}
		move[k] = -(move[k] + ridge*beta[j]) * d.Weights[k]
	}
	d.Residual = quadratic.Residual{Values: move, Extra: -floats.Sum(state.slopes) * d.interceptRoot}
	d.addPenalties()
	return d
}

// gatherRows keeps the chosen columns of X. With an intercept it centres dense ones, so that their
// means do not slow the sweeps.
func (d *dualModel) gatherRows() {
	s := d.s
	if s.Intercept && s.sparse == nil {
		d.means = pick(s.columns().mean, d.chosen)
	}
	all := len(d.chosen) == s.Cols
	switch {
	case all && d.means == nil:
		d.rows = s.Matrix
	case all && s.dual.allColumns != nil:
		d.rows = s.dual.allColumns
	default:
		d.rows = s.pickColumns(d.chosen)
		if d.means != nil {
			d.rows.centre(d.means)
		}
	}
	if all {
		s.dual.allColumns = d.rows
	}
}

// addPenalties adds a coordinate for each kink and each bound, at its best for the rows' slopes.
func (d *dualModel) addPenalties() {
	for k, j := range d.chosen {
		term := d.s.Penalty.term(j)
		kink := term.Kink / d.s.Weight
		d.addKink(k, 0, -kink, kink)
		d.addKink(k, term.Lower, math.Inf(-1), 0)
		d.addKink(k, term.Upper, 0, math.Inf(1))
	}
	if len(d.kinks) > 0 {
		d.Sweep()
	}
}

// addKink adds a row whose slope goes from left to right as a coefficient passes a value.
func (d *dualModel) addKink(column int, at, left, right float64) {
	if left == right || math.IsInf(at, 0) || d.Weights[column] == 0 {
		return
	}
	c := quadratic.Coordinate{
		ID:     d.s.Rows + len(d.kinks),
		Vector: sparse.Unit(column),
		Linear: d.from[d.s.offset()+d.chosen[column]] - at,
		Low:    -right,
		High:   -left,
	}
	d.Measure(&c)
	d.Coordinates = append(d.Coordinates, c)
	d.kinks = append(d.kinks, penaltyKink{column, at})
}

// gained returns what the move so far must have gained, were the model solved exactly.
func (d *dualModel) gained() float64 {
	twice := d.Residual.Extra * d.Residual.Extra
	for k, move := range d.Residual.Values {
		if move != 0 {
			twice += move * move / d.Weights[k]
		}
	}
	return twice / 2
}

// penaltyGap is to the penalties' kinks what [Problem.rowsGap] is to the rows. A coefficient that
// is beyond its bound is priced at the bound's present slope.
func (d *dualModel) penaltyGap() (gap float64) {
	for k, kink := range d.kinks {
		c := &d.Coordinates[k]
		beyond := c.Linear + d.Residual.Values[kink.column]
		optimal := c.High
		if beyond > 0 {
			optimal = c.Low
		}
		if math.IsInf(optimal, 0) {
			optimal = 0
		}
		gap += math.Abs((c.U - optimal) * beyond)
	}
	return gap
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
	kernel.InRanges(len(chosen), len(chosen)*d.rows.entries()/s.Rows, func(from, to int) {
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

// predictions returns those of the model's point.
func (d *dualModel) predictions() []float64 {
	z := d.rows.Times(d.Residual.Extra*d.interceptRoot, d.Residual.Values)
	floats.Add(z, d.start)
	return z
}

// store puts the model's solution in w, and in the solver's slopes. A coefficient that a kink or
// a bound holds is put exactly there.
func (d *dualModel) store(w []float64) {
	s := d.s
	for _, c := range d.Coordinates[len(d.kinks):] {
		s.dual.slopes[c.ID] = -c.U
	}
	_, beta := s.Split(w)
	_, from := s.Split(d.from)
	for k, j := range d.chosen {
		beta[j] = from[j] + d.Residual.Values[k]
	}
	for k, kink := range d.kinks {
		c := &d.Coordinates[k]
		b := &beta[d.chosen[kink.column]]
		// With its slope at one end of the range, a coefficient may be on that side only.
		if !(c.U == c.Low && *b > kink.at || c.U == c.High && *b < kink.at) {
			*b = kink.at
		}
	}
	if s.Intercept {
		w[0] = d.from[0] + d.Residual.Extra*d.interceptRoot
	}
	for k, j := range d.chosen {
		term := s.Penalty.term(j)
		beta[j] = kernel.Clamp(beta[j], term.Lower, term.Upper)
		if d.means != nil {
			w[0] -= d.means[k] * (beta[j] - from[j])
		}
	}
}
