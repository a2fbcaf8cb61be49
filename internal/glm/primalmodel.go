package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

// A primalModel is the parabola that touches a smooth loss at w, in some of the columns, with the penalties as they are.
// It is a least squares in which a row's weight is the curvature of its loss. The intercept is always
// at its best, since the direction in which it moves the residual is taken out of every column.
type primalModel struct {
	quadratic.Problem
	s          *Solver
	w          []float64
	columns    []column
	z          []float64 // the predictions, with the intercept
	curvatures []float64
	length     float64 // of the intercept's column
}

func (s *Solver) newPrimalModel(w []float64, chosen []int, l1 float64) *primalModel {
	m := &primalModel{s: s, w: w, columns: s.fetch(chosen), z: slices.Clone(s.at.z), curvatures: make([]float64, s.Rows)}
	m.Problem = quadratic.Problem{
		Coordinates: make([]quadratic.Coordinate, len(chosen)), L1: l1 / s.Weight, Ridge: s.Ridge / s.Weight,
		Residual: quadratic.Residual{Values: make([]float64, s.Rows)}, LeadSign: -1, Factor: &s.primal.factor, Pause: s.pause,
	}
	for k, j := range chosen {
		m.Coordinates[k] = quadratic.Coordinate{ID: j, Vector: m.columns[k].Vector, Low: math.Inf(-1), High: math.Inf(1)}
	}
	if s.Loss != Squared || s.weights != nil {
		m.Weights = m.curvatures
	}
	intercept, _ := s.Split(w)
	floats.AddConst(intercept, m.z)
	m.refresh()
	return m
}

// refresh makes the parabola touch the loss at the present w.
func (m *primalModel) refresh() {
	s, slopes := m.s, m.Residual.Values
	copy(slopes, m.z)
	s.price(slopes, 0, 0)
	for i, slope := range slopes {
		m.curvatures[i] = s.Loss.curvatureAt(slope, s.weightOf(i))
	}
	if m.length = max(math.Sqrt(floats.Sum(m.curvatures)), 1e-300); s.Intercept {
		m.Residual.Lead = floats.Sum(slopes) / m.length
	}
	_, beta := s.Split(m.w)
	kernel.InRanges(len(m.columns), len(m.columns)*s.entries()/s.Cols, func(from, to int) {
		for k := from; k < to; k++ {
			c := &m.Coordinates[k]
			if c.U = beta[c.ID]; s.Intercept {
				c.Lead = c.Dot(m.curvatures) / m.length
			}
			m.Measure(c)
		}
	})
}

// rounding returns how far a sweep may move through rounding alone: that of the coefficients, and that of the residual.
func (m *primalModel) rounding() float64 {
	squares, used := 0.0, 0
	for _, c := range m.Coordinates {
		if c.U != 0 {
			squares, used = squares+(c.Norm+m.Ridge)*c.U*c.U, used+1
		}
	}
	return 2*kernel.Epsilon*math.Sqrt(squares) + m.Rounding(used)
}

// apply moves w to the model's point, or as far toward it as the loss itself bears out. It returns
// how far the loss's curvature can have changed on the way, as a logarithm.
func (m *primalModel) apply() (change float64) {
	s, share := m.s, 1.0
	_, beta := s.Split(m.w)
	lift := -m.Residual.Lead / m.length // of every prediction, beside what the columns add
	if s.Loss != Squared {
		move := slices.Repeat([]float64{lift}, s.Rows)
		for k, c := range m.Coordinates {
			if c.U != beta[c.ID] {
				m.columns[k].AddTo(move, c.U-beta[c.ID])
			}
		}
		change = floats.Norm(move, math.Inf(1))
		share = m.backtrack(move, change)
		kernel.Axpy(m.z, share, move)
	}
	for k, c := range m.Coordinates {
		lift -= (c.U - beta[c.ID]) * m.columns[k].shift
		beta[c.ID] = between(beta[c.ID], c.U, share)
	}
	if s.Intercept {
		m.w[0] += share * lift
	}
	return change
}

// between keeps the end exact, so that a zero stays one.
func between(from, to, share float64) float64 { return to + (1-share)*(from-to) }

// backtrack halves the move until the objective falls. A move that is so short that the curvature hardly
// changes is sure to lower it, and is not tested, since the fall may be less than rounding.
func (m *primalModel) backtrack(move []float64, furthest float64) (share float64) {
	const short = 0.1
	if furthest <= short {
		return 1
	}
	_, beta := m.s.Split(m.w)
	trial := make([]float64, len(move))
	value := func(share float64) float64 {
		kernel.Mix(trial, share, move, 1, m.z)
		sum := m.s.price(trial, 0, 0)
		for _, c := range m.Coordinates {
			b := between(beta[c.ID], c.U, share)
			sum += m.L1*math.Abs(b) + m.Ridge/2*b*b
		}
		return sum
	}
	share = 1
	for start := value(0); share*furthest > short && !(value(share) < start); {
		share /= 2
	}
	return share
}
