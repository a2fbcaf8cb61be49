package datasets

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

type holder = sparse.Holder

// A Sparse is a matrix that keeps only its entries that are not 0, at 12 bytes each. It is a
// [mat.Matrix] that never changes, and the models of package objective use it without a copy.
type Sparse struct{ holder }

// An Entry is one number of a sparse matrix. Rows and columns count from 0.
type Entry struct {
	Row, Column int
	Value       float64
}

// NewSparse returns a matrix with these entries, which may be in any order.
// Those at the same place are added.
func NewSparse(rows, columns int, entries []Entry) (*Sparse, error) {
	m, err := sparse.New(rows, columns, func(visit func(i, j int, value float64)) {
		for _, e := range entries {
			visit(e.Row, e.Column, e.Value)
		}
	})
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return &Sparse{sparse.Hold(m)}, nil
}

func (s *Sparse) matrix() *sparse.Matrix { return sparse.Held(s.holder) }

// Dims implements [mat.Matrix].
func (s *Sparse) Dims() (rows, columns int) { return s.matrix().Rows, s.matrix().Cols }

// At implements [mat.Matrix]. Like gonum's matrices, it panics outside the matrix.
func (s *Sparse) At(i, j int) float64 {
	if rows, columns := s.Dims(); i < 0 || i >= rows || j < 0 || j >= columns {
		panic(mat.ErrIndexOutOfRange)
	}
	column := s.matrix().Column(j)
	if k, found := slices.BinarySearch(column.At, int32(i)); found {
		return column.Values[k]
	}
	return 0
}

// T implements [mat.Matrix].
func (s *Sparse) T() mat.Matrix { return mat.Transpose{Matrix: s} }

// DoNonZero implements [mat.NonZeroDoer]. It goes column by column.
func (s *Sparse) DoNonZero(visit func(i, j int, value float64)) { s.matrix().Each(visit) }

// String gives the shape and the number of entries.
func (s *Sparse) String() string {
	m := s.matrix()
	return fmt.Sprintf("a sparse %s × %s matrix with %s",
		text.Int(m.Rows), text.Int(m.Cols), text.Count(m.Len(), "value"))
}

// SparseData is a problem whose X is sparse.
type SparseData struct {
	X *Sparse
	Y []float64 // a quantity, or labels
	// FromZero says that the file counts its features from 0, so that feature j is column j of X.
	// Otherwise it is column j − 1.
	FromZero bool

	labels *labels // nil unless WithPositive made Y
}

// WithPositive returns the data with Y made +1 where it has this value, and −1 elsewhere.
func (d *SparseData) WithPositive(label float64) (*SparseData, error) {
	words := formatNumbers(d.Y)
	distinct := slices.Compact(slices.Sorted(slices.Values(words)))
	l, err := newLabels("y", distinct, formatNumber(label))
	if err != nil {
		return nil, err
	}
	labelled := &SparseData{X: d.X, FromZero: d.FromZero, labels: l}
	labelled.Y, err = l.encode(words, findByValue)
	return labelled, err
}

func (d *SparseData) firstFeature() int {
	if d.FromZero {
		return 0
	}
	return 1
}

// String describes X.
func (d *SparseData) String() string {
	if d.X == nil {
		return "the data have no matrix X"
	}
	return "X is " + d.X.String()
}
