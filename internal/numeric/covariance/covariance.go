// Package covariance inverts JᵀJ without forming it, which would square its condition
// number, and finds the columns of J that depend on one another.
//
// It keeps to factorisations that do not call Dlarft. In gonum v0.17.0 that is wrong when
// columns end in zeros, as those of categories do, and mat.QR and mat.SVD both call it.
package covariance

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An Inverse is that of JᵀJ, with as few of J's columns left out as make the rest independent.
type Inverse struct {
	*mat.SymDense
	Rank int
	// Dependent marks each column that is a combination of others, so that the data say
	// nothing of its own coefficient.
	Dependent []bool

	r *mat.Dense // the R of J = QR
}

// Of reads J a block at a time; row adds row i of it to zeros. precision is that of J's entries.
func Of(rows, cols int, row func(dst []float64, i int), precision float64) (*Inverse, error) {
	v := &Inverse{
		SymDense:  mat.NewSymDense(cols, nil),
		Dependent: make([]bool, cols),
		r:         factorR(rows, cols, row),
	}
	if kernel.FirstNonFinite(v.r.RawMatrix().Data) >= 0 {
		return nil, errors.New("the derivatives at w are not all finite")
	}
	norms := make([]float64, cols)
	for j := range norms {
		norms[j] = max(mat.Norm(v.r.ColView(j), 2), 1e-150)
	}
	var scaled mat.Dense
	scaled.Apply(func(_, j int, x float64) float64 { return x / norms[j] }, v.r)

	// Pivoting puts the independent columns first. All that follows overwrites scaled.
	var lapack gonum.Implementation
	data := scaled.RawMatrix().Data
	order := slices.Repeat([]int{-1}, cols)
	tau := make([]float64, cols)
	work := make([]float64, 3*cols+1)
	lapack.Dgeqp3(cols, cols, data, cols, order, tau, work, len(work))
	for v.Rank < cols && math.Abs(scaled.At(v.Rank, v.Rank)) > precision {
		v.Rank++
	}

	// Each of the others is then written in terms of those.
	independent := blas64.Triangular{
		Uplo: blas.Upper, Diag: blas.NonUnit, N: v.Rank, Stride: cols, Data: data,
	}
	others := blas64.General{Rows: v.Rank, Cols: cols - v.Rank, Stride: cols, Data: data[v.Rank:]}
	blas64.Trsm(blas.Left, blas.NoTrans, 1, independent, others)

	// The independent block becomes the inverse of its RᵀR.
	lapack.Dpotri(blas.Upper, v.Rank, data, cols)
	nonzero := func(x float64) bool { return math.Abs(x) > math.Sqrt(precision) }
	for k, j := range order {
		v.Dependent[j] = k >= v.Rank || slices.ContainsFunc(scaled.RawRowView(k)[v.Rank:], nonzero)
		for l := k; l < v.Rank; l++ {
			v.SetSym(j, order[l], scaled.At(k, l)/norms[j]/norms[order[l]])
		}
	}
	return v, nil
}

// factorR returns the R of J = QR. It stacks each block of rows under the R so far, and
// factorises that.
func factorR(rows, cols int, row func(dst []float64, i int)) *mat.Dense {
	block := max(2*cols, 256)
	stack := mat.NewDense(cols+block, cols, nil)
	tau, work := make([]float64, cols), make([]float64, cols)
	for from := 0; from < rows; from += block {
		count := min(block, rows-from)
		for i := range count {
			row(stack.RawRowView(cols+i), from+i)
		}
		gonum.Implementation{}.Dgeqr2(cols+count, cols, stack.RawMatrix().Data, cols, tau, work)
		for i := range cols + count {
			clear(stack.RawRowView(i)[:min(i, cols)])
		}
	}
	return mat.DenseCopyOf(stack.Slice(0, cols, 0, cols))
}

// Inflation returns by how many times the other columns raise the variance of coefficient j.
// The first few, such as an intercept, are not counted among the others.
func (v *Inverse) Inflation(j, first int) (times float64) {
	for i := first; i <= j; i++ {
		times += v.r.At(i, j) * v.r.At(i, j) * v.At(j, j)
	}
	return times
}
