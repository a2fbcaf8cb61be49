// Package svd takes a singular value decomposition by LAPACK's unblocked routines.
//
// The blocked ones, which mat.SVD uses, call Dlarft. In gonum v0.17.0 that is wrong when
// columns end in zeros.
package svd

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

var lapack gonum.Implementation

// Factors are those of A = UΣVᵀ, with as many singular values as A's shorter side has entries.
// U and V are never formed, since they are needed only in products with vectors.
type Factors struct {
	Values []float64 // the diagonal of Σ, in descending order

	// A = QBPᵀ, where B is bidiagonal and Q and P are products of reflectors.
	rows, cols int
	reflectors []float64
	tauQ, tauP []float64
	// B = leftᵀ Σ right.
	left, right []float64
}

// Of factorises a, whose storage it takes over. It returns nil if a is not finite.
func Of(a *mat.Dense) *Factors {
	rows, cols := a.Dims()
	if a.RawMatrix().Stride != cols {
		a = mat.DenseCopyOf(a)
	}
	k := min(rows, cols)
	f := &Factors{
		Values:     make([]float64, k),
		rows:       rows,
		cols:       cols,
		reflectors: a.RawMatrix().Data[:rows*cols],
		tauQ:       make([]float64, k),
		tauP:       make([]float64, k),
		left:       identity(k),
		right:      identity(k),
	}
	if kernel.FirstNonFinite(f.reflectors) >= 0 {
		return nil
	}
	offDiagonal := make([]float64, k)
	work := make([]float64, max(rows, cols, 4*k))
	lapack.Dgebd2(rows, cols, f.reflectors, cols, f.Values, offDiagonal, f.tauQ, f.tauP, work)
	shape := blas.Upper
	if rows < cols {
		shape = blas.Lower
	}
	if !lapack.Dbdsqr(shape, k, k, 0, k, f.Values, offDiagonal, f.right, k, nil, 1, f.left, k, work) {
		return nil
	}
	return f
}

func identity(n int) []float64 {
	data := make([]float64, n*n)
	for i := range n {
		data[i*n+i] = 1
	}
	return data
}

// MulUT returns Uᵀx.
func (f *Factors) MulUT(x []float64) []float64 {
	k := len(f.Values)
	x = slices.Clone(x)
	skip := 0 // the entries that Q leaves alone
	if f.rows < f.cols {
		skip = 1
	}
	if k > skip {
		lapack.Dorm2r(blas.Left, blas.Trans, f.rows-skip, 1, k-skip,
			f.reflectors[skip*f.cols:], f.cols, f.tauQ[:k-skip], x[skip:], 1, []float64{0})
	}
	product := make([]float64, k)
	for i := range product {
		product[i] = kernel.Dot(f.left[i*k:(i+1)*k], x)
	}
	return product
}

// MulV stores Vx in dst.
func (f *Factors) MulV(dst, x []float64) {
	k := len(f.Values)
	clear(dst)
	for i, weight := range x {
		kernel.Axpy(dst, weight, f.right[i*k:(i+1)*k])
	}
	skip := 1 // the entries that P leaves alone
	if f.rows < f.cols {
		skip = 0
	}
	if k > skip {
		lapack.Dorml2(blas.Left, blas.Trans, f.cols-skip, 1, k-skip,
			f.reflectors[skip:], f.cols, f.tauP[:k-skip], dst[skip:], 1, []float64{0})
	}
}
