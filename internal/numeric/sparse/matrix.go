// Package sparse keeps a matrix as its entries that are not 0.
package sparse

import (
	"cmp"
	"fmt"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// MaxSide is the most rows or columns. Each takes 8 bytes, even if it is empty.
const MaxSide = 1 << 26

// A Matrix is stored by columns, and by rows too once a row is asked for. It never changes.
type Matrix struct {
	Rows, Cols int
	columns    compressed
	rows       func() compressed
}

// Entries calls visit with each entry of a matrix, in any order.
type Entries func(visit func(i, j int, value float64))

// New goes through the entries twice. Those in the same position are added.
func New(rows, cols int, entries Entries) (*Matrix, error) {
	if min(rows, cols) < 0 || max(rows, cols) > MaxSide {
		return nil, fmt.Errorf("a sparse matrix cannot be %d × %d; each side may be up to %s",
			rows, cols, text.Int(MaxSide))
	}
	var err error
	m := &Matrix{Rows: rows, Cols: cols}
	m.columns = compress(cols, func(visit func(j, i int, value float64)) {
		entries(func(i, j int, value float64) {
			if i >= 0 && i < rows && j >= 0 && j < cols {
				visit(j, i, value)
			} else if err == nil {
				err = fmt.Errorf(
					"the entry in row %d, column %d (counting from 0) is outside the %d × %d matrix",
					i, j, rows, cols)
			}
		})
	})
	m.rows = sync.OnceValue(func() compressed { return compress(rows, m.Each) })
	return m, err
}

// Column returns column j, which shares the matrix's numbers.
func (m *Matrix) Column(j int) Vector { return m.columns.vector(j) }

// DotColumn is Column(j).Dot(x). For a short column, making the [Vector] would cost as much again.
func (m *Matrix) DotColumn(j int, x []float64) float64 {
	c := &m.columns
	from, to := c.start[j], c.start[j+1]
	return kernel.SparseDot(c.at[from:to], c.values[from:to], x)
}

// Row returns row i, which shares the matrix's numbers.
func (m *Matrix) Row(i int) Vector { return m.rows().vector(i) }

// Gather copies the chosen columns, so that they lie one after another in memory.
func (m *Matrix) Gather(chosen []int) []Vector {
	packed := compressed{start: make([]int, len(chosen)+1)}
	for k, j := range chosen {
		packed.start[k+1] = packed.start[k] + len(m.Column(j).At)
	}
	total := packed.start[len(chosen)]
	packed.at = make([]int32, total)
	packed.values = make([]float64, total)
	columns := make([]Vector, len(chosen))
	for k, j := range chosen {
		columns[k] = packed.vector(k)
		copy(columns[k].At, m.Column(j).At)
		copy(columns[k].Values, m.Column(j).Values)
	}
	return columns
}

// Len returns the number of entries.
func (m *Matrix) Len() int { return len(m.columns.at) }

// Each visits the entries, column by column.
func (m *Matrix) Each(visit func(i, j int, value float64)) {
	for j := range m.Cols {
		column := m.Column(j)
		for k, i := range column.At {
			visit(int(i), j, column.Values[k])
		}
	}
}

// A Holder is embedded in a public type, so that [Of] finds its matrix and makes no copy.
type Holder struct{ matrix *Matrix }

// Hold returns a holder of m.
func Hold(m *Matrix) Holder { return Holder{m} }

func (h Holder) held() *Matrix { return h.matrix }

// Held returns the holder's matrix, which for the zero Holder is empty.
func Held(h Holder) *Matrix { return cmp.Or(h.matrix, &Matrix{}) }

// Of returns x as a Matrix if it lists its entries, or is the transpose of one that does.
// Otherwise it returns nil.
func Of(x mat.Matrix) (*Matrix, error) {
	if h, ok := x.(interface{ held() *Matrix }); ok && h.held() != nil {
		return h.held(), nil
	}
	entries := entriesOf(x)
	if entries == nil {
		return nil, nil
	}
	rows, cols := x.Dims()
	return New(rows, cols, entries)
}

func entriesOf(x mat.Matrix) Entries {
	switch x := x.(type) {
	case mat.NonZeroDoer:
		return x.DoNonZero
	case mat.Untransposer:
		if entries := entriesOf(x.Untranspose()); entries != nil {
			return func(visit func(i, j int, value float64)) {
				entries(func(i, j int, value float64) { visit(j, i, value) })
			}
		}
	}
	return nil
}
