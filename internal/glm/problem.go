// Package glm computes with a loss on the predictions Xw of a linear model,
// plus penalties. Package objective presents it, and the solvers take the shortcuts
// that its structure allows. solver.go begins the way to its minimum, and gap.go certifies that.
package glm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Problem is Weight·Σ weightᵢ·loss(b + xᵢᵀβ, yᵢ) + L1·‖β‖₁ + Ridge/2·‖β‖².
// Its point w is β, or (b, β) with an intercept.
type Problem struct {
	*Data
	Loss      Loss
	Weight    float64
	L1, Ridge float64
	Intercept bool
	Names     []string // of X's columns, or nil
	Relay     *Relay   // nil unless the problem is one of a path
}

// Data is X, y and the rows' weights, with what has been worked out about them.
// Problems that differ only in their penalties share it.
type Data struct {
	*Matrix
	y         []float64
	weights   []float64 // nil if all are 1
	total     float64   // of the weights
	malformed error     // in X or y
	unfit     error     // that, or what is wrong with the weights

	columns  func() columnStats
	norm     [2]func() float64 // ‖X‖², without and with a column of ones
	oneLabel func() bool
}

// NewData copies y. [NewMatrix] says what becomes of x.
func NewData(x mat.Matrix, y []float64) *Data {
	m, err := NewMatrix(x)
	if err == nil && m.Rows != len(y) {
		err = fmt.Errorf("the matrix X has %d rows but y has length %d", m.Rows, len(y))
	}
	return (&Data{Matrix: m, y: slices.Clone(y), malformed: err}).Weighted(nil)
}

// Weighted returns the data with a copy of these weights in place of their own.
func (d *Data) Weighted(weights []float64) *Data {
	d = &Data{Matrix: d.Matrix, y: d.y, weights: slices.Clone(weights), total: float64(len(d.y)), malformed: d.malformed}
	if d.unfit = d.malformed; weights != nil {
		d.total = floats.Sum(weights)
		d.unfit = cmp.Or(d.malformed, d.checkWeights())
	}
	d.columns, d.oneLabel = sync.OnceValue(d.measureColumns), sync.OnceValue(d.hasOneLabel)
	d.norm[0] = sync.OnceValue(func() float64 { return d.squaredNorm(false) })
	d.norm[1] = sync.OnceValue(func() float64 { return d.squaredNorm(true) })
	return d
}

func (d *Data) checkWeights() error {
	if len(d.weights) != len(d.y) {
		return fmt.Errorf("there are %d weights for the %d rows of X", len(d.weights), len(d.y))
	}
	if i := slices.IndexFunc(d.weights, func(x float64) bool { return !(x >= 0 && kernel.Finite(x)) }); i >= 0 {
		return fmt.Errorf("the weight of row %d (counting from 0) is %v; it must be finite and not negative", i, d.weights[i])
	}
	if !(d.total > 0 && kernel.Finite(d.total)) {
		return fmt.Errorf("the weights add up to %v; the sum must be positive and finite", d.total)
	}
	return nil
}

// Total returns the sum of the rows' weights.
func (d *Data) Total() float64 { return d.total }

// Counted returns the number of rows that have any weight.
func (d *Data) Counted() int {
	return d.Rows - floats.Count(func(weight float64) bool { return weight == 0 }, d.weights)
}

// Targets reports whether y is the data's.
func (d *Data) Targets(y []float64) bool { return slices.Equal(d.y, y) }

func (d *Data) weightOf(i int) float64 {
	if d.weights == nil {
		return 1
	}
	return d.weights[i]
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
func (p *Problem) Fits(dim int) bool { return p.Data != nil && p.unfit == nil && dim == p.Dim() }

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
	case p.unfit != nil:
		return p.unfit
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
	if p.Loss.Labelled() {
		if i := slices.IndexFunc(p.y, func(y float64) bool { return y*y != 1 }); i >= 0 {
			return fmt.Errorf("the label y[%d] is %v, but the %v loss needs labels -1 and +1%s", i, p.y[i], p.Loss, p.labelAdvice())
		}
	}
	return nil
}

// labelAdvice knows that labels such as 0 and 1 pass for a quantity, which standardising then centres.
func (d *Data) labelAdvice() string {
	if len(slices.Compact(slices.Sorted(slices.Values(d.y)))) != 2 {
		return ""
	}
	return "; y has two values, so say which is +1, by Spec.Positive for a table or WithPositive for sparse data"
}
