package glm

import (
	"errors"
	"fmt"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// A Matrix is X, dense or sparse.
type Matrix struct {
	Rows, Cols int
	x          []float64 // by rows, if it is dense
	stride     int
	sparse     *sparse.Matrix

	checkEntries func() error
	rowNorms     func() []float64 // squared
	scratch      sync.Pool
}

// NewMatrix holds a dense x, or a sparse one of ours, by reference. It copies any other.
func NewMatrix(x mat.Matrix) (*Matrix, error) {
	m := newMatrix(0, 0)
	if reflection.IsNil(x) {
		return m, errors.New("the matrix X is nil")
	}
	rows, cols := x.Dims()
	if rows == 0 || cols == 0 {
		return m, fmt.Errorf("the matrix X is empty (%d × %d)", rows, cols)
	}
	entries, err := sparse.Of(x)
	if err != nil {
		return m, err
	}
	m.Rows, m.Cols = rows, cols
	m.sparse = entries
	if entries == nil {
		dense, ok := x.(mat.RawMatrixer)
		if !ok {
			dense = mat.DenseCopyOf(x)
		}
		m.x, m.stride = dense.RawMatrix().Data, dense.RawMatrix().Stride
	}
	return m, nil
}

func newMatrix(rows, cols int) *Matrix {
	m := &Matrix{Rows: rows, Cols: cols}
	m.checkEntries = sync.OnceValue(m.findNonFinite)
	m.rowNorms = sync.OnceValue(m.measureRows)
	return m
}

func (m *Matrix) row(i int) sparse.Vector {
	if m.sparse != nil {
		return m.sparse.Row(i)
	}
	return sparse.Vector{Values: m.denseRow(i)}
}

// denseRow is for a step of SGD, where copying a sparse.Vector would cost as much as using it.
func (m *Matrix) denseRow(i int) []float64 { return m.x[i*m.stride:][:m.Cols] }

func (m *Matrix) entries() int {
	if m.sparse != nil {
		return m.sparse.Len()
	}
	return m.Rows * m.Cols
}

// AllowsDense reports whether a method may keep a dense matrix of this shape. Beside sparse data,
// it may not have many more numbers than they do.
func (m *Matrix) AllowsDense(rows, cols int) bool {
	const always = 1 << 24 // 128 MB
	return m.sparse == nil || float64(rows)*float64(cols) <= float64(max(always, 10*m.entries()))
}

func (m *Matrix) measureRows() []float64 {
	norms := make([]float64, m.Rows)
	kernel.InRanges(m.Rows, m.entries(), func(from, to int) {
		for i := from; i < to; i++ {
			norms[i] = kernel.Dot(m.row(i).Values, m.row(i).Values)
		}
	})
	return norms
}

func (m *Matrix) findNonFinite() (err error) {
	look := func(i, j int, x float64) {
		if !kernel.Finite(x) && err == nil {
			err = fmt.Errorf("the data have %v in row %d, column %d of X (counting from 0)", x, i, j)
		}
	}
	if m.sparse != nil {
		if kernel.FirstNonFinite(m.sparse.Values()) >= 0 {
			m.sparse.Each(look)
		}
	} else if kernel.FirstNonFinite(m.rowNorms()) >= 0 {
		for i := 0; i < m.Rows && err == nil; i++ {
			for j, x := range m.row(i).Values {
				look(i, j, x)
			}
		}
	}
	return err
}

// gather copies the chosen columns, so that they lie one after another in memory.
func (m *Matrix) gather(chosen []int) []sparse.Vector {
	if m.sparse != nil {
		return m.sparse.Gather(chosen)
	}
	columns := make([]sparse.Vector, len(chosen))
	block := make([]float64, len(chosen)*m.Rows)
	for c := range chosen {
		columns[c].Values = block[c*m.Rows:][:m.Rows]
	}
	const tile = 8 // rows at a time, so that whole cache lines are written
	kernel.InRanges(m.Rows, tile*len(block), func(from, to int) {
		for ; from < to; from += tile {
			rows := min(tile, to-from)
			for c, j := range chosen {
				column := block[c*m.Rows+from:][:rows]
				x := m.x[from*m.stride+j:]
				for i := range column {
					column[i] = x[i*m.stride]
				}
			}
		}
	})
	return columns
}

// pickRows copies the chosen rows.
func (m *Matrix) pickRows(chosen []int) *Matrix {
	if m.sparse != nil {
		return newSparse(len(chosen), m.Cols, func(visit func(i, j int, x float64)) {
			for k, i := range chosen {
				row := m.row(i)
				for e, j := range row.At {
					visit(k, int(j), row.Values[e])
				}
			}
		})
	}
	return newDense(len(chosen), m.Cols, func(row []float64, k int) {
		copy(row, m.denseRow(chosen[k]))
	})
}

// pickColumns copies the chosen columns.
func (m *Matrix) pickColumns(chosen []int) *Matrix {
	if m.sparse != nil {
		return newSparse(m.Rows, len(chosen), func(visit func(i, j int, x float64)) {
			for k, j := range chosen {
				column := m.sparse.Column(j)
				for e, i := range column.At {
					visit(int(i), k, column.Values[e])
				}
			}
		})
	}
	return newDense(m.Rows, len(chosen), func(row []float64, i int) {
		whole := m.denseRow(i)
		for k, j := range chosen {
			row[k] = whole[j]
		}
	})
}

// withOnes returns a copy with a first column of ones.
func (m *Matrix) withOnes() *Matrix {
	if m.sparse != nil {
		return newSparse(m.Rows, 1+m.Cols, func(visit func(i, j int, x float64)) {
			for i := range m.Rows {
				visit(i, 0, 1)
			}
			m.sparse.Each(func(i, j int, x float64) { visit(i, 1+j, x) })
		})
	}
	return newDense(m.Rows, 1+m.Cols, func(row []float64, i int) {
		row[0] = 1
		copy(row[1:], m.denseRow(i))
	})
}

// newSparse makes a matrix that is no larger than one that exists, so it cannot fail.
func newSparse(rows, cols int, entries sparse.Entries) *Matrix {
	m := newMatrix(rows, cols)
	m.sparse, _ = sparse.New(rows, cols, entries)
	return m
}

func newDense(rows, cols int, fill func(row []float64, i int)) *Matrix {
	m := newMatrix(rows, cols)
	m.x = make([]float64, rows*cols)
	m.stride = cols
	for i := range rows {
		fill(m.denseRow(i), i)
	}
	return m
}
