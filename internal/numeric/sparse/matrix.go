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
	rows       func() *compressed
}

// New goes through the entries twice. Those in the same position are added.
func New(rows, cols int, entries Entries) (*Matrix, error) {
	return fromSource(source{rows: rows, cols: cols, entries: entries})
}

func fromSource(s source) (*Matrix, error) {
	if min(s.rows, s.cols) < 0 || max(s.rows, s.cols) > MaxSide {
		return nil, fmt.Errorf("a sparse matrix cannot be %d × %d; each side may be up to %s",
			s.rows, s.cols, text.Int(MaxSide))
	}
	columns, err := compress(s)
	if err != nil {
		return nil, err
	}
	m := &Matrix{Rows: s.rows, Cols: s.cols, columns: *columns}
	m.rows = sync.OnceValue(func() *compressed {
		rows, _ := compress(source{rows: m.Cols, cols: m.Rows, entries: m.Each, transposed: true})
		return rows
	})
	return m, nil
}

// Column returns column j, which shares the matrix's numbers.
func (m *Matrix) Column(j int) Vector { return m.columns.vector(j) }

// DotColumns sets dst[j] to the product of column j with x, for every column.
func (m *Matrix) DotColumns(dst, x []float64) {
	c := &m.columns
	x = x[:m.Rows]
	kernel.InRanges(m.Cols, lookUpCost*m.Len(), func(from, to int) {
		kernel.SparseDots(dst[from:to], c.start[from:], c.at, c.values, x)
	})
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

// Values returns the numbers of all the entries, which must not be changed.
func (m *Matrix) Values() []float64 { return m.columns.values }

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
	s, ok := sourceOf(x)
	if !ok {
		return nil, nil
	}
	return fromSource(s)
}
