package sparse

import (
	"math"
	"slices"
)

// compressed holds vectors one after another: the rows of a matrix in the CSR format, or
// its columns in the CSC format.
type compressed struct {
	start  []int // vector k has the entries from start[k] up to start[k+1]
	at     []int32
	values []float64
}

func (c *compressed) vector(k int) Vector {
	from, to := c.start[k], c.start[k+1]
	return Vector{c.at[from:to:to], c.values[from:to:to]}
}

// compress sorts entries into their columns. One pass counts them and another stores them.
// Each column ends up canonical: its rows ascend, with no repeat, and no value is 0.
func compress(s source) (*compressed, error) {
	// The offsets begin one element late. Storing the entries of column j then advances
	// start[j+1] from that column's beginning to its end.
	start := make([]int, s.cols+2)
	allInside := s.count(start[2:])
	if !allInside {
		return nil, s.firstOutside()
	}
	for j := range s.cols {
		start[j+2] += start[j+1]
	}
	total := start[s.cols+1]
	c := &compressed{
		start:  start[:s.cols+1],
		at:     make([]int32, total),
		values: make([]float64, total),
	}
	nextRow := make([]int32, s.cols) // the least with which each column would stay canonical
	s.inBatches(total, func(batch []entry) { c.store(batch, nextRow) })
	if slices.Contains(nextRow, notCanonical) {
		c.makeCanonical(nextRow)
	}
	return c, nil
}

// notCanonical is beyond every row, so a column that has it as its next row keeps it.
const notCanonical = math.MaxInt32

// store takes a batch because entries that come by rows belong far apart. A plain loop lets the
// processor wait for many of those places at once, which a call for each entry does not.
func (c *compressed) store(batch []entry, nextRow []int32) {
	ends, at, values := c.start[1:], c.at, c.values
	for _, e := range batch {
		next := ends[e.col]
		ends[e.col] = next + 1
		at[next] = e.row
		values[next] = e.value
		if e.row >= nextRow[e.col] && e.value != 0 {
			nextRow[e.col] = e.row + 1
		} else {
			nextRow[e.col] = notCanonical
		}
	}
}

// makeCanonical mends the columns that need it, and closes the spaces that this leaves.
func (c *compressed) makeCanonical(nextRow []int32) {
	var merger merger
	kept, from := 0, 0
	for j, to := range c.start[1:] {
		v := Vector{c.at[from:to], c.values[from:to]}
		if nextRow[j] == notCanonical {
			v = merger.merge(v)
		}
		copy(c.at[kept:], v.At)
		copy(c.values[kept:], v.Values)
		kept += len(v.At)
		c.start[j+1] = kept
		from = to
	}
	c.at, c.values = c.at[:kept], c.values[:kept]
}

// A merger keeps its memory from one vector to the next.
type merger struct {
	order  []uint64
	merged Vector
}

// merge sorts a vector, adds up entries with the same index in the order given, and drops zeros.
// The next call overwrites the result.
func (m *merger) merge(v Vector) Vector {
	// A key holds an entry's index above its position, since plain integers sort fastest.
	const positionBits = 32
	order := m.order[:0]
	for position, index := range v.At {
		order = append(order, uint64(index)<<positionBits|uint64(position))
	}
	slices.Sort(order)

	merged := Vector{m.merged.At[:0], m.merged.Values[:0]}
	for k := 0; k < len(order); {
		index := order[k] >> positionBits
		sum := 0.0
		for ; k < len(order) && order[k]>>positionBits == index; k++ {
			sum += v.Values[uint32(order[k])]
		}
		if sum != 0 {
			merged.At = append(merged.At, int32(index))
			merged.Values = append(merged.Values, sum)
		}
	}
	m.order, m.merged = order, merged
	return merged
}
