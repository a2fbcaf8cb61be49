package glm

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Data is X, y and the rows' weights, with what has been worked out about them.
// Problems that differ only in their penalties share it.
type Data struct {
	*Matrix
	y        []float64
	weights  []float64 // nil if all are 1
	total    float64   // of the weights
	inputErr error     // what is wrong with the shape of X or y, or with the loss
	err      error     // that, or what is wrong with the weights

	columns   func() columnStats
	norm      [2]func() float64 // ‖X‖², without and with a column of ones
	onlyLabel func() float64    // the label that every row has, or 0
}

// NewData copies y. [NewMatrix] says what becomes of x.
func NewData(x mat.Matrix, y []float64) *Data {
	m, err := NewMatrix(x)
	if err == nil && m.Rows != len(y) {
		err = fmt.Errorf("the matrix X has %d rows but y has length %d", m.Rows, len(y))
	}
	return (&Data{Matrix: m, y: slices.Clone(y), inputErr: err}).Weighted(nil)
}

// Invalid returns the data with a fault that was found elsewhere, as in a loss's parameter.
func (d *Data) Invalid(err error) *Data {
	return (&Data{Matrix: d.Matrix, y: d.y, inputErr: cmp.Or(d.inputErr, err)}).Weighted(d.weights)
}

// Weighted returns the data with a copy of these weights in place of their own.
func (d *Data) Weighted(weights []float64) *Data {
	d = &Data{
		Matrix:   d.Matrix,
		y:        d.y,
		weights:  slices.Clone(weights),
		total:    float64(len(d.y)),
		inputErr: d.inputErr,
		err:      d.inputErr,
	}
	if weights != nil {
		d.total = floats.Sum(weights)
		d.err = cmp.Or(d.inputErr, d.checkWeights())
	}
	d.columns = sync.OnceValue(d.measureColumns)
	d.onlyLabel = sync.OnceValue(d.findOnlyLabel)
	d.norm[0] = sync.OnceValue(func() float64 { return d.squaredNorm(false) })
	d.norm[1] = sync.OnceValue(func() float64 { return d.squaredNorm(true) })
	return d
}

func (d *Data) checkWeights() error {
	if len(d.weights) != len(d.y) {
		return fmt.Errorf("there are %d weights for the %d rows of X", len(d.weights), len(d.y))
	}
	for i, weight := range d.weights {
		if !(weight >= 0 && kernel.Finite(weight)) {
			const format = "the weight of row %d (counting from 0) is %v; it must be finite and not negative"
			return fmt.Errorf(format, i, weight)
		}
	}
	if !(d.total > 0 && kernel.Finite(d.total)) {
		return fmt.Errorf("the weights add up to %v; the sum must be positive and finite", d.total)
	}
	return nil
}

// Total returns the sum of the rows' weights.
func (d *Data) Total() float64 { return d.total }

// Counted returns the number of rows that have any weight.
func (d *Data) Counted() int {
	return d.Rows - floats.Count(func(weight float64) bool { return weight == 0 }, d.weights)
}

// Targets reports whether y is the data's.
func (d *Data) Targets(y []float64) bool { return slices.Equal(d.y, y) }

func (d *Data) weightOf(i int) float64 {
	if d.weights == nil {
		return 1
	}
	return d.weights[i]
}
