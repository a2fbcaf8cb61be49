package glm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// Strata returns a number for each row. Folds should share out evenly the rows that have the same one.
// It is 0 for a row of no weight, and otherwise the label, or 1 where y is a quantity.
func (p *Problem) Strata() []float64 {
	strata := slices.Repeat([]float64{1}, p.Rows)
	for i, y := range p.y {
		if p.weightOf(i) == 0 {
			strata[i] = 0
		} else if p.Loss.Labelled() {
			strata[i] = y
		}
	}
	return strata
}

// Standards says which parts of standardising have been done to some data.
type Standards struct{ Scaled, Centred, CentredY bool }

// Standards finds out whether every column that varies has a spread of 1, whether the means are then 0, and whether y's is too.
func (p *Problem) Standards() (s Standards) {
	const slack = 1e-6
	stats := p.Weighted(nil).columns()
	s.Scaled = !slices.ContainsFunc(stats.spread, func(x float64) bool { return x != 0 && math.Abs(x-1) > slack })
	s.Centred = s.Scaled && p.sparse == nil && floats.Norm(stats.mean, math.Inf(1)) <= slack
	s.CentredY = s.Centred && !p.Loss.Labelled() && math.Abs(floats.Sum(p.y)) <= slack*floats.Norm(p.y, 1)
	return s
}

// Fold copies the problem into one on the rows that are not held out, and the mean loss on those
// that are. The first weighs as much as the whole, so a penalty means the same. Both are
// standardised as the whole was, but by the training rows alone.
func (p *Problem) Fold(held func(row int) bool, as Standards) (train, test *Problem) {
	var rows [2][]int
	for i := range p.Rows {
		if held(i) {
			rows[1] = append(rows[1], i)
		} else {
			rows[0] = append(rows[0], i)
		}
	}
	parts := [2]*Data{p.part(rows[0]), p.part(rows[1])}
	if as.Scaled {
		stats, yMean := parts[0].Weighted(nil).columns(), floats.Sum(parts[0].y)/float64(len(rows[0]))
		for _, part := range parts {
			if as.Centred {
				part.centre(stats.mean)
			}
			if part.scale(stats.spread); as.CentredY {
				floats.AddConst(-yMean, part.y)
			}
		}
	}
	return &Problem{Data: parts[0], Loss: p.Loss, Weight: p.Weight * p.total / parts[0].total, L1: p.L1, Ridge: p.Ridge, Intercept: p.Intercept},
		&Problem{Data: parts[1], Loss: p.Loss, Weight: 1 / parts[1].total, Intercept: p.Intercept}
}

func (d *Data) part(rows []int) *Data {
	m := newMatrix(len(rows), d.Cols)
	if d.sparse != nil {
		m.sparse, _ = sparse.New(m.Rows, m.Cols, func(visit func(i, j int, x float64)) { // it is within a matrix that was made
			for k, i := range rows {
				row := d.row(i)
				for e, j := range row.At {
					visit(k, int(j), row.Values[e])
				}
			}
		})
	} else {
		m.x, m.stride = make([]float64, 0, m.Rows*m.Cols), m.Cols
		for _, i := range rows {
			m.x = append(m.x, d.row(i).Values...)
		}
	}
	var y, weights []float64
	for _, i := range rows {
		if y = append(y, d.y[i]); d.weights != nil {
			weights = append(weights, d.weights[i])
		}
	}
	return (&Data{Matrix: m, y: y}).Weighted(weights)
}

// centre changes a dense matrix that nothing has used yet.
func (m *Matrix) centre(means []float64) {
	for row := range slices.Chunk(m.x, m.Cols) {
		kernel.Axpy(row, -1, means)
	}
}

// scale changes a matrix that nothing has used yet. A column that does not vary is left as it is.
func (m *Matrix) scale(spreads []float64) {
	factors := make([]float64, m.Cols)
	for j, spread := range spreads {
		if factors[j] = 1 / cmp.Or(spread, 1); m.sparse != nil {
			floats.Scale(factors[j], m.sparse.Column(j).Values)
		}
	}
	for row := range slices.Chunk(m.x, m.Cols) {
		floats.Mul(row, factors)
	}
}

// RidgeScale returns a ridge penalty at which a typical coefficient is about halved.
func (p *Problem) RidgeScale() float64 {
	stats := p.columns()
	squares := kernel.Dot(stats.spread, stats.spread)
	if !p.Intercept {
		squares += kernel.Dot(stats.mean, stats.mean)
	}
	scale := p.Weight * p.total * squares / float64(min(p.Rows, p.Cols))
	if p.Loss == Absolute { // its slope does not grow with the residual
		centred := slices.Clone(p.y)
		floats.AddConst(-floats.Sum(p.y)/float64(p.Rows), centred)
		if typical := floats.Norm(centred, 1) / float64(p.Rows); typical > 0 {
			scale /= typical
		}
	}
	return scale
}
