package sparse

import (
	"cmp"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// compressed holds vectors one after another: the rows of a matrix in the CSR format, or
// its columns in the CSC format.
type compressed struct {
	start  []int // vector k has the entries from start[k] up to start[k+1]
	at     []int32
	values []float64
}

func (c compressed) vector(k int) Vector {
	from, to := c.start[k], c.start[k+1]
	return Vector{c.at[from:to:to], c.values[from:to:to]}
}

// compress sorts entries into count vectors. One pass counts them and another stores them.
func compress(count int, entries func(visit func(vector, index int, value float64))) compressed {
	// The offsets begin one element late. Storing the entries of vector k then advances
	// start[k+1] from that vector's beginning to its end.
	start := make([]int, count+2)
	entries(func(vector, _ int, _ float64) { start[vector+2]++ })
	for k := range count {
		start[k+2] += start[k+1]
	}
	total := start[count+1]
	c := compressed{
		start:  start[:count+1],
		at:     make([]int32, total),
		values: make([]float64, total),
	}
	entries(func(vector, index int, value float64) {
		next := start[vector+1]
		c.at[next] = int32(index)
		c.values[next] = value
		start[vector+1] = next + 1
	})
	return c.canonical()
}

// canonical sorts each vector, adds up entries with the same index, and drops zeros.
func (c compressed) canonical() compressed {
	kept, from := 0, 0
	for k, to := range c.start[1:] {
		v := Vector{c.at[from:to], c.values[from:to]}.sorted()
		for e := 0; e < len(v.At); {
			index := v.At[e]
			sum := 0.0
			for ; e < len(v.At) && v.At[e] == index; e++ {
				sum += v.Values[e]
			}
			if sum != 0 {
				c.at[kept] = index
				c.values[kept] = sum
				kept++
			}
		}
		c.start[k+1] = kept
		from = to
	}
	return compressed{c.start, c.at[:kept], c.values[:kept]}
}

func (v Vector) sorted() (sorted Vector) {
	if slices.IsSorted(v.At) {
		return v
	}
	order := kernel.Indices(len(v.At))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(v.At[a], v.At[b]) })
	for _, k := range order {
		sorted.At = append(sorted.At, v.At[k])
		sorted.Values = append(sorted.Values, v.Values[k])
	}
	return sorted
}
