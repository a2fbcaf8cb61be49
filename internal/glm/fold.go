package glm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Strata returns a number for each row. Folds should share out evenly the rows that have the
// same one. It is the label, or 1 where y is a quantity.
func (p *Problem) Strata() []float64 {
	if p.Loss.Traits().Labelled {
		return slices.Clone(p.y)
	}
	return slices.Repeat([]float64{1}, p.Rows)
}

// Standardization says which parts of standardising have been done to some data.
type Standardization struct{ Scaled, Centred, CentredY bool }

// Standardization finds out whether every column that varies has a spread of 1, whether the means
// are then 0, and whether y's is too.
func (p *Problem) Standardization() (s Standardization) {
	const tolerance = 1e-6
	stats := p.unweightedColumns()
	unscaled := func(spread float64) bool { return spread != 0 && math.Abs(spread-1) > tolerance }
	s.Scaled = !slices.ContainsFunc(stats.spread, unscaled)
	s.Centred = s.Scaled && p.sparse == nil && floats.Norm(stats.mean, math.Inf(1)) <= tolerance
	zeroMean := math.Abs(floats.Sum(p.y)) <= tolerance*floats.Norm(p.y, 1)
	s.CentredY = s.Centred && !p.Loss.Traits().Labelled && zeroMean
	return s
}

// Fold copies the problem into one on the rows that are not held out, and the mean loss on those
// that are. The first weighs as much as the whole, so a penalty means the same. Both are
// standardised as the whole was, but by the training rows alone.
func (p *Problem) Fold(heldOut func(row int) bool, as Standardization) (train, test *Problem) {
	var trainRows, testRows []int
	for i := range p.Rows {
		if heldOut(i) {
			testRows = append(testRows, i)
		} else {
			trainRows = append(trainRows, i)
		}
	}
	train = &Problem{Data: p.part(trainRows), Loss: p.Loss, Intercept: p.Intercept, Penalty: p.Penalty}
	test = &Problem{Data: p.part(testRows), Loss: p.Loss, Intercept: p.Intercept}
	train.Weight = p.Weight * p.total / train.total
	test.Weight = 1 / test.total
	if !as.Scaled {
		return train, test
	}
	stats := train.unweightedColumns()
	yMean := floats.Sum(train.y) / float64(train.Rows)
	for _, part := range []*Problem{train, test} {
		if as.Centred {
			part.centre(stats.mean)
		}
		part.scale(stats.spread)
		if as.CentredY {
			floats.AddConst(-yMean, part.y)
		}
	}
	return train, test
}

func (d *Data) part(rows []int) *Data {
	return givenData{x: d.pickRows(rows), y: pick(d.y, rows)}.weighted(pick(d.weights, rows))
}

func (d *Data) unweightedColumns() columnStats {
	return givenData{x: d.Matrix, y: d.y}.weighted(nil).columns()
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
		factors[j] = 1 / cmp.Or(spread, 1)
		if m.sparse != nil {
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
	if p.Loss.Traits().Labelled {
		return scale
	}
	return scale * p.typicalCurvature()
}

// typicalCurvature returns the loss's slope over the residual, where the median of y is predicted.
// It takes medians because an outlier should no more set the penalties than it sets the fit.
func (p *Problem) typicalCurvature() float64 {
	var ratios []float64
	centre := median(slices.Clone(p.y))
	for _, y := range p.y {
		if y != centre {
			ratios = append(ratios, p.Loss.Slope(centre, y, 0)/(centre-y))
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	return median(ratios)
}

// median sorts x.
func median(x []float64) float64 {
	slices.Sort(x)
	return x[len(x)/2]
}
