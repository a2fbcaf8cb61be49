package sparse

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// A Vector is a row or a column of a matrix, sparse or not.
type Vector struct {
	At     []int32 // the places of the values, ascending; nil if they are 0, 1, 2, …
	Values []float64
}

// Place returns where value k belongs.
func (v Vector) Place(k int) int {
	if v.At == nil {
		return k
	}
	return int(v.At[k])
}

// Dot returns vᵀx.
func (v Vector) Dot(x []float64) (sum float64) {
	if v.At == nil {
		return kernel.Dot(v.Values, x)
	}
	values := v.Values[:len(v.At)]
	for k, i := range v.At {
		sum += values[k] * x[i]
	}
	return sum
}

// AddTo adds c·v to x.
func (v Vector) AddTo(x []float64, c float64) {
	if v.At == nil {
		kernel.Axpy(x, c, v.Values)
		return
	}
	values := v.Values[:len(v.At)]
	for k, i := range v.At {
		x[i] += c * values[k]
	}
}

// Times returns v with each entry multiplied by the factor at its place. The values go in room.
func (v Vector) Times(factors, room []float64) Vector {
	room = room[:len(v.Values)]
	if v.At == nil {
		kernel.Multiply(room, v.Values, factors)
	}
	for k, i := range v.At {
		room[k] = v.Values[k] * factors[i]
	}
	return Vector{v.At, room}
}

// Cost returns the work of one Dot, in entries of a dense vector.
func (v Vector) Cost() int {
	const call, lookUp = 32, 6
	if v.At == nil {
		return call + len(v.Values)
	}
	return call + lookUp*len(v.Values)
}
