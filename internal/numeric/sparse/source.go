package sparse

import (
	"fmt"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// Entries calls visit with each entry of a matrix, in any order.
type Entries func(visit func(i, j int, value float64))

// A source is a matrix that can list its entries.
type source struct {
	rows, cols int
	entries    Entries
	transposed bool // entries gives the column first
}

// sourceOf reports false unless x lists its entries, or is the transpose of one that does.
func sourceOf(x mat.Matrix) (s source, ok bool) {
	switch x := x.(type) {
	case mat.NonZeroDoer:
		s.entries, ok = x.DoNonZero, true
	case mat.Untransposer:
		s, ok = sourceOf(x.Untranspose())
		s.transposed = !s.transposed
	}
	s.rows, s.cols = x.Dims()
	return s, ok
}

// place returns the row and the column of a listed entry, and whether they are in the matrix.
func (s *source) place(i, j int) (row, col int, inside bool) {
	if s.transposed {
		i, j = j, i
	}
	return i, j, uint(i) < uint(s.rows) && uint(j) < uint(s.cols)
}

// count adds up the entries of each column, and reports whether all are in the matrix.
func (s *source) count(counts []int) (allInside bool) {
	allInside = true
	s.entries(func(i, j int, _ float64) {
		if _, col, inside := s.place(i, j); inside {
			counts[col]++
		} else {
			allInside = false
		}
	})
	return allInside
}

// firstOutside describes the first entry that is not in the matrix.
func (s *source) firstOutside() (err error) {
	const format = "the entry in row %d, column %d (counting from 0) is outside the %d × %d matrix"
	s.entries(func(i, j int, _ float64) {
		if row, col, inside := s.place(i, j); !inside && err == nil {
			err = fmt.Errorf(format, row, col, s.rows, s.cols)
		}
	})
	return err
}

type entry struct {
	row, col int32
	value    float64
}

// inBatches passes on the count entries that are in the matrix, some at a time and in order.
// Another goroutine uses one batch while the next is being listed.
func (s *source) inBatches(count int, use func(batch []entry)) {
	const batchSize = 1 << 15 // starting a goroutine costs more than a smaller batch saves
	size := min(count+1, batchSize)
	filling, spare := make([]entry, size), make([]entry, size)
	var user sync.WaitGroup
	defer user.Wait()
	n := 0
	s.entries(func(i, j int, value float64) {
		row, col, inside := s.place(i, j)
		if !inside {
			return
		}
		filling[n] = entry{int32(row), int32(col), value}
		n++
		if n == size {
			user.Wait()
			full := filling
			user.Go(func() { use(full) })
			filling, spare, n = spare, full, 0
		}
	})
	user.Wait()
	use(filling[:n])
}
