package sparse

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// A Vector is a row or a column of a matrix, sparse or not.
type Vector struct {
	At     []int32 // the indices of the values, ascending; nil if they are 0, 1, 2, …
	Values []float64
}

// Unit returns the vector that has a 1 at index i.
func Unit(i int) Vector { return Vector{At: []int32{int32(i)}, Values: []float64{1}} }

// Dot returns vᵀx.
func (v Vector) Dot(x []float64) float64 {
	if v.At == nil {
		return kernel.Dot(v.Values, x)
	}
	return kernel.SparseDot(v.At, v.Values, x)
}

// AddTo adds c·v to x.
func (v Vector) AddTo(x []float64, c float64) {
	if v.At == nil {
		kernel.Axpy(x, c, v.Values)
	} else {
		kernel.SparseAxpy(x, c, v.At, v.Values)
	}
}

// AddWeightedTo adds c·v to x, with each entry multiplied by the weight at its index.
func (v Vector) AddWeightedTo(x []float64, c float64, weights []float64) {
	if v.At == nil {
		kernel.AxpyWeighted(x, c, v.Values, weights)
	}
	for k, i := range v.At {
		x[i] += c * v.Values[k] * weights[i]
	}
}

// Squares returns the sum of v's squares, each multiplied by the weight at its index.
func (v Vector) Squares(weights []float64) (sum float64) {
	if v.At == nil {
		return kernel.Squares(v.Values, weights)
	}
	for k, i := range v.At {
		sum += v.Values[k] * v.Values[k] * weights[i]
	}
	return sum
}

// Prefetch asks the processor to start loading v.
func (v Vector) Prefetch() { kernel.Prefetch(v.Values) }

// The work of a call, and of one sparse entry, in entries of a dense vector.
const callCost, lookUpCost = 32, 6

// Cost returns the work of one Dot, in entries of a dense vector.
func (v Vector) Cost() int {
	if v.At == nil {
		return callCost + len(v.Values)
	}
	return callCost + lookUpCost*len(v.Values)
}
