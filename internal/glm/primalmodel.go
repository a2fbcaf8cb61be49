package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A primalModel is the Newton model of a smooth loss at w, in some of the columns, with the
// penalties as they are. It is a least squares in which a row's weight is its loss's curvature.
// A coordinate's ID is its index in w.
//
// A free intercept is always at its best, since its column of ones is projected out of every other.
// One that has bounds is a coordinate like any other.
type primalModel struct {
	quadratic.Problem
	s          *descent
	loss       SmoothLoss
	exact      bool // the loss is its own model
	w          []float64
	columns    []column
	z          []float64 // the predictions, with the intercept
	curvatures []float64
	onesNorm   float64 // the weighted length of the column of ones
	blocked    bool    // the last line search found no decrease, even with full damping
}

func (s *descent) newPrimalModel(w []float64, chosen []int, kinkFactor float64) *primalModel {
	m := &primalModel{
		s:          s,
		loss:       s.SmoothLoss(),
		exact:      s.Loss.Traits().LeastSquares,
		w:          w,
		columns:    s.fetch(chosen),
		z:          slices.Clone(s.at.z),
		curvatures: make([]float64, s.Rows),
	}
	m.Problem = quadratic.Problem{
		Coordinates:  make([]quadratic.Coordinate, 0, len(chosen)+1),
		Residual:     quadratic.Residual{Values: make([]float64, s.Rows)},
		ExtraSign:    -1,
		ErrorFactor:  s.errorFactor,
		Factor:       &s.primal.factor,
		CheckContext: s.checkContext,
	}
	for k, j := range chosen {
		m.addCoordinate(s.offset()+j, m.columns[k].Vector, kinkFactor)
	}
	if s.interceptBounds != nil {
		ones := sparse.Vector{Values: slices.Repeat([]float64{1}, s.Rows)}
		m.columns = append(m.columns, column{Vector: ones})
		m.addCoordinate(0, ones, kinkFactor)
	}
	if !m.exact || s.weights != nil {
		m.Weights = m.curvatures
	}
	intercept, _ := s.Split(w)
	floats.AddConst(intercept, m.z)
	m.refresh()
	return m
}

func (m *primalModel) addCoordinate(i int, column sparse.Vector, kinkFactor float64) {
	term := m.s.termAt(i)
	m.Coordinates = append(m.Coordinates, quadratic.Coordinate{
		ID:        i,
		Vector:    column,
		Kink:      kinkFactor * term.Kink / m.s.Weight,
		Curvature: term.Curvature / m.s.Weight,
		Low:       term.Lower,
		High:      term.Upper,
	})
}

// forgetFactor empties the factor, unless the Hessian is still the same.
func (m *primalModel) forgetFactor() {
	state := &m.s.primal
	if !m.exact || !m.s.Penalty.sameCurvatures(&state.factorPenalty) {
		state.factor = quadratic.Factor{}
		state.factorPenalty = m.s.Penalty
	}
}

// errorFactor returns by how much centring has shrunk the column of coordinate i of w.
func (s *descent) errorFactor(i int) float64 {
	if !s.hasFreeIntercept() {
		return 1
	}
	stats := s.uncentred.columns()
	return stats.size(i-1) / stats.spread[i-1]
}

// refresh makes the model touch the loss at the present w.
func (m *primalModel) refresh() {
	s := m.s
	slopes := m.Residual.Values
	copy(slopes, m.z)
	s.lossAndSlopes(slopes, 0, 0)
	for i, slope := range slopes {
		m.curvatures[i] = s.newtonCurvature(m.loss, i, m.z[i], slope, s.primal.damping)
	}
	m.onesNorm = max(math.Sqrt(floats.Sum(m.curvatures)), 1e-300)
	if s.hasFreeIntercept() {
		m.Residual.Extra = floats.Sum(slopes) / m.onesNorm
	}
	kernel.InRanges(len(m.columns), len(m.columns)*s.entries()/s.Cols, func(from, to int) {
		for k := from; k < to; k++ {
			c := &m.Coordinates[k]
			c.U = m.w[c.ID]
			if s.hasFreeIntercept() {
				c.Extra = c.Dot(m.curvatures) / m.onesNorm
			}
			m.Measure(c)
		}
	})
}

// rounding returns how far a sweep may move through rounding alone: that of the coefficients,
// and that of the residual.
func (m *primalModel) rounding() float64 {
	squares := 0.0
	used := 0
	for k := range m.Coordinates {
		if c := &m.Coordinates[k]; c.U != 0 {
			squares += (c.Norm + c.Curvature) * c.U * c.U
			used++
		}
	}
	return 2*kernel.Epsilon*math.Sqrt(squares) + m.Rounding(used)
}

// interceptRounding returns how far a sweep may move because a large intercept takes digits from
// each prediction, as when y is a time in Unix seconds.
func (m *primalModel) interceptRounding() float64 {
	intercept, _ := m.s.Split(m.w)
	ofPrediction := 2 * kernel.Epsilon * math.Abs(intercept)
	if 100*ofPrediction*m.loss.MaxCurvature() > m.loss.Traits().MaxSlope {
		return 0 // a sweep moves that little even far from the minimum
	}
	curvature := m.loss.MaxCurvature() * m.s.total / float64(m.s.Rows) // of a row
	return ofPrediction * math.Sqrt(curvature*float64(len(m.Coordinates)))
}

// apply moves w to the model's point, or as far toward it as lowers the objective. It returns the
// relative error that the model's curvature can have had on the way.
func (m *primalModel) apply() (modelError float64) {
	share := 1.0
	interceptMove := -m.Residual.Extra / m.onesNorm // for the centred columns
	if !m.exact {
		move := slices.Repeat([]float64{interceptMove}, m.s.Rows) // of the predictions
		for k := range m.Coordinates {
			if c := &m.Coordinates[k]; c.U != m.w[c.ID] {
				c.AddTo(move, c.U-m.w[c.ID])
			}
		}
		share, modelError = m.lineSearch(move)
		kernel.Axpy(m.z, share, move)
	}
	for k := range m.Coordinates {
		c := &m.Coordinates[k]
		interceptMove -= (c.U - m.w[c.ID]) * m.columns[k].shift
		m.w[c.ID] = m.partWay(c, share)
	}
	if m.s.hasFreeIntercept() {
		m.w[0] += share * interceptMove
	}
	return modelError
}

// partWay returns a coordinate after a share of its move. The end is exact, so a zero stays one.
func (m *primalModel) partWay(c *quadratic.Coordinate, share float64) float64 {
	if share == 1 {
		return c.U
	}
	from := m.w[c.ID] // measured from here, since the end of a move that was cut may be huge
	return kernel.Clamp(from+share*(c.U-from), c.Low, c.High)
}
