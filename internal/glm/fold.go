package glm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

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

// WithMatrix returns the problem with another X of the same shape.
func (p *Problem) WithMatrix(x mat.Matrix) (*Problem, error) {
	m, err := NewMatrix(x)
	if err != nil {
		return nil, err
	}
	if own := p.given.x; m.Rows != own.Rows || m.Cols != own.Cols {
		return nil, fmt.Errorf("the matrix X is %d × %d, but the model's is %d × %d",
			m.Rows, m.Cols, own.Rows, own.Cols)
	}
	weights := make([]float64, m.Rows)
	for i := range p.Rows {
		weights[p.GivenRow(i)] = p.weightOf(i)
	}
	other := *p
	other.Data = givenData{x: m, y: p.given.y}.weighted(weights)
	return &other, other.Validate(other.Dim())
}

// Fold copies the problem into one on the training rows, and the mean loss on the test rows. Both
// are among the rows of [Data.Given], and have weights above 0. The first problem weighs as much as
// the whole, so a penalty means the same. Both are standardised as the whole was, but by the
// training rows alone.
func (p *Problem) Fold(trainRows, testRows []int, as Standardization) (train, test *Problem) {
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

// part returns a copy of some of the given rows.
func (d *Data) part(givenRows []int) *Data {
	rows := slices.Clone(givenRows)
	if d.kept != nil {
		for k, row := range rows {
			rows[k], _ = slices.BinarySearch(d.kept, row)
		}
	}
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
