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
//
// It holds only the rows whose weight is positive, so the others can have no effect.
type Data struct {
	*Matrix
	y       []float64
	weights []float64 // nil if all are 1
	total   float64   // of the weights
	err     error     // what is wrong with the given data, or with the weights

	given givenData
	kept  []int // the given row that each row is; nil if none was left out

	columns   func() columnStats
	norm      [2]func() float64 // ‖X‖², without and with a column of ones
	ones      func() *Data      // the same with a first column of ones
	onlyLabel func() float64    // the label that every row has, or 0
}

// givenData is X and y with all their rows.
type givenData struct {
	x   *Matrix
	y   []float64
	err error // what is wrong with their shapes, or with the loss
}

// NewData copies y. [NewMatrix] says what becomes of x.
func NewData(x mat.Matrix, y []float64) *Data {
	m, err := NewMatrix(x)
	if err == nil && m.Rows != len(y) {
		err = fmt.Errorf("the matrix X has %d rows but y has length %d", m.Rows, len(y))
	}
	return givenData{x: m, y: slices.Clone(y), err: err}.weighted(nil)
}

// Invalid returns the data with a fault that was found elsewhere, as in a loss's parameter.
func (d *Data) Invalid(err error) *Data {
	given := d.given
	given.err = cmp.Or(given.err, err)
	return given.weighted(nil)
}

// Weighted returns the data with a copy of these weights in place of their own.
func (d *Data) Weighted(weights []float64) *Data { return d.given.weighted(slices.Clone(weights)) }

func (g givenData) weighted(weights []float64) *Data {
	d := &Data{Matrix: g.x, y: g.y, weights: weights, total: float64(len(g.y)), err: g.err, given: g}
	if weights != nil {
		d.total = floats.Sum(weights)
		d.err = cmp.Or(g.err, d.checkWeights())
	}
	if d.err == nil && slices.Contains(weights, 0) {
		d.kept = slices.DeleteFunc(kernel.Indices(d.Rows), func(i int) bool { return weights[i] == 0 })
		d.Matrix = g.x.pickRows(d.kept)
		d.y = pick(g.y, d.kept)
		d.weights = pick(weights, d.kept)
		d.total = floats.Sum(d.weights)
	}
	if !slices.ContainsFunc(d.weights, func(weight float64) bool { return weight != 1 }) {
		d.weights = nil
	}
	d.columns = sync.OnceValue(d.measureColumns)
	d.ones = sync.OnceValue(func() *Data {
		return givenData{x: d.withOnes(), y: d.y}.weighted(d.weights)
	})
	d.onlyLabel = sync.OnceValue(d.findOnlyLabel)
	d.norm[0] = sync.OnceValue(func() float64 { return d.squaredNorm(false) })
	d.norm[1] = sync.OnceValue(func() float64 { return d.squaredNorm(true) })
	return d
}

// pick returns the chosen entries of v, or nil if v is nil.
func pick(v []float64, chosen []int) (picked []float64) {
	if v == nil {
		return nil
	}
	for _, i := range chosen {
		picked = append(picked, v[i])
	}
	return picked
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

// Given returns X and y with all their rows, whatever the weights. They must not be changed.
func (d *Data) Given() (x *Matrix, y []float64) { return d.given.x, d.given.y }

// GivenRow returns the number that row i has among the rows of [Data.Given].
func (d *Data) GivenRow(i int) int {
	if d.kept == nil {
		return i
	}
	return d.kept[i]
}

func (d *Data) weightOf(i int) float64 {
	if d.weights == nil {
		return 1
	}
	return d.weights[i]
}
