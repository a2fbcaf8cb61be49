// Package linear computes with a loss on the predictions Xw of a linear model,
// plus penalties. Package objective presents it, and the solvers take
// the shortcuts that its structure allows.
package linear

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Problem is Weight·Σ loss(b + xᵢᵀβ, yᵢ) + L1·‖β‖₁ + Ridge/2·‖β‖².
// Its point w is β, or (b, β) with an intercept.
type Problem struct {
	*Data
	Loss      Loss
	Weight    float64
	L1, Ridge float64
	Intercept bool
	Names     []string // of X's columns, or nil
}

// Data is X and y, with what has been worked out about them. Problems that
// differ only in their penalties share it.
type Data struct {
	Rows, Cols int
	x          []float64
	stride     int
	y          []float64
	malformed  error

	check    func() error
	columns  func() columnStats
	norm     [2]func() float64 // ‖X‖², without and with a column of ones
	rowNorms func() []float64  // squared
	scratch  sync.Pool
}

// NewData holds a dense X by reference and copies any other matrix, and y.
func NewData(x mat.Matrix, y []float64) *Data {
	d := &Data{y: slices.Clone(y)}
	d.check = sync.OnceValue(d.findNonFinite)
	d.columns = sync.OnceValue(d.measureColumns)
	d.rowNorms = sync.OnceValue(d.measureRows)
	d.norm[0] = sync.OnceValue(func() float64 { return d.squaredNorm(false) })
	d.norm[1] = sync.OnceValue(func() float64 { return d.squaredNorm(true) })
	if absent.Is(x) {
		d.malformed = errors.New("the matrix X is nil")
		return d
	}
	rows, cols := x.Dims()
	switch {
	case rows == 0 || cols == 0:
		d.malformed = fmt.Errorf("the matrix X is empty (%d × %d)", rows, cols)
	case rows != len(y):
		d.malformed = fmt.Errorf("the matrix X has %d rows but y has length %d", rows, len(y))
	default:
		var raw blas64.General
		if dense, ok := x.(mat.RawMatrixer); ok {
			raw = dense.RawMatrix()
		} else {
			raw = mat.DenseCopyOf(x).RawMatrix()
		}
		d.Rows, d.Cols, d.x, d.stride = rows, cols, raw.Data, raw.Stride
	}
	return d
}

func (d *Data) row(i int) []float64 { return d.x[i*d.stride:][:d.Cols] }

func (d *Data) findNonFinite() error {
	if kernel.FirstNonFinite(d.rowNorms()) < 0 {
		return nil
	}
	for i := range d.Rows {
		if j := kernel.FirstNonFinite(d.row(i)); j >= 0 {
			return fmt.Errorf("the data have %v in row %d, column %d of X (counting from 0)", d.row(i)[j], i, j)
		}
	}
	return nil
}

// Scaled returns the problem multiplied by c, which is not negative.
func (p *Problem) Scaled(c float64) *Problem {
	scaled := *p
	scaled.Weight, scaled.L1, scaled.Ridge = c*p.Weight, c*p.L1, c*p.Ridge
	return &scaled
}

// Dim returns the length of the problem's points.
func (p *Problem) Dim() int {
	if p.Data == nil {
		return 0
	}
	return p.Cols + p.offset()
}

func (p *Problem) offset() int {
	if p.Intercept {
		return 1
	}
	return 0
}

// Split returns the intercept of w, or 0, and its coefficients.
func (p *Problem) Split(w []float64) (intercept float64, coefficients []float64) {
	if p.Intercept {
		return w[0], w[1:]
	}
	return 0, w
}

// Fits reports whether the problem can be evaluated at points of this length at all.
func (p *Problem) Fits(dim int) bool { return p.Data != nil && p.malformed == nil && dim == p.Dim() }

// Validate says what is wrong with the problem, or with points of this length.
func (p *Problem) Validate(dim int) error {
	if err := p.ValidateAllButX(dim); err != nil {
		return err
	}
	return p.check()
}

// ValidateAllButX is [Problem.Validate] without reading the numbers in X.
func (p *Problem) ValidateAllButX(dim int) error {
	switch {
	case p.Data == nil:
		return errors.New("the Model is empty; make one with a constructor such as objective.LeastSquares")
	case p.malformed != nil:
		return p.malformed
	case !(p.L1 >= 0 && kernel.Finite(p.L1)):
		return fmt.Errorf("the L1 penalty lambda (λ) is %v; it must be finite and not negative", p.L1)
	case !(p.Ridge >= 0 && kernel.Finite(p.Ridge)):
		return fmt.Errorf("the ridge penalty lambda (λ) is %v; it must be finite and not negative", p.Ridge)
	case p.Names != nil && len(p.Names) != p.Cols:
		return fmt.Errorf("there are %d names for the %d columns of X", len(p.Names), p.Cols)
	case dim != p.Dim() && p.Intercept:
		return fmt.Errorf("the start has length %d, but the intercept and the %d columns of X make %d", dim, p.Cols, p.Dim())
	case dim != p.Dim():
		return fmt.Errorf("the start has length %d, but X has %d columns", dim, p.Cols)
	}
	if i := kernel.FirstNonFinite(p.y); i >= 0 {
		return fmt.Errorf("the data have y[%d] = %v", i, p.y[i])
	}
	if p.Loss == Hinge || p.Loss == Logistic {
		if i := slices.IndexFunc(p.y, func(y float64) bool { return y*y != 1 }); i >= 0 {
			return fmt.Errorf("the label y[%d] is %v, but the %v loss needs labels -1 and +1", i, p.y[i], p.Loss)
		}
	}
	return nil
}
