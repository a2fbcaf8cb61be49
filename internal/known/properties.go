// Package known keeps what is known of an objective in one value, its [Properties].
//
// [Of] is the one route to them. [Sum], [Scale] and [Max] each start from properties that
// say nothing, and put in what the mathematics gives, so they cannot keep a fact that has
// stopped being true. A test lists the facts that each may lose.
package known

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/glm"
)

// Properties are a function and the facts about it. A field that is left out is not known.
// The functions may be called only at points of a length that [Properties.Accepts].
type Properties struct {
	Name      string
	Dim       int      // 0 if any will do
	Variables []string // what the coordinates are called
	Letters   []string // the x, y, z or w by which formulas refer to them
	Err       error
	Check     func(dim int) error // what else may be wrong

	// Set is the constraint. The other fields describe the function as though there were none,
	// but for Minimizer. [Properties.ExtendedValue] makes the function +Inf outside the set.
	Set         constraint.Set
	IsIndicator bool // the function is 0, so that the set is all there is to it

	Value          func(w []float64) float64
	Grad           func(dst, w []float64)
	FusedValueGrad func(dst, w []float64) float64 // if it is quicker than the two apart
	OneSidedGrad   func(dst, w, direction []float64)
	Hessian        func(dst *mat.SymDense, w []float64) bool

	Differenced bool // Grad comes from finite differences
	// DifferencesIn returns the function with finite differences that stay inside a set.
	DifferencesIn func(set constraint.Set) *Properties

	Convex          bool
	L, Rho          func() float64
	Minimizer       func() []float64 // within the set; it may return nil
	MinimizerSolves bool             // Minimizer may start a run to find it

	Split   *Split
	Squares *Squares
	Terms   *Terms
	Sample  func(dst, w []float64, rng *rand.Rand)

	Model   *glm.Problem // the function is exactly this, so its solver and its gap apply
	Penalty *Penalty     // the function is exactly this
	Data    []DataLoss   // the losses on data that occur in it

	Owner any // the objective that has these properties, if one has been made
}

// A Split says that the function is g + h, where g is smooth and h has a prox.
// Its fields are left out if h is 0.
type Split struct {
	Smooth    func() *Properties // made when asked for, since g has a split of its own
	Prox      constraint.Prox
	Separable bool // h is a sum of functions of one coordinate each
}

// Squares says that the function is ½‖r(w)‖².
type Squares struct {
	Count     int
	Residuals func(dst, w []float64)
	Jacobian  func(dst *mat.Dense, w []float64)
	Derived   bool // r is not the one that a user wrote
}

// Terms says that the function is the mean of Count others.
type Terms struct {
	Count int
	Grad  func(dst, w []float64, batch []int) // the mean gradient of a batch of them
	L     func() float64                      // of the most curved, kinks apart

	// Step subtracts size times that gradient from w, if that is quicker than the two apart.
	Step func(w []float64, batch []int, size float64)
	// Prefetch is told that the terms will be used in this order, and whose turn it is.
	Prefetch func(order []int, turn int)
}

// Always is a fact that takes no working out.
func Always[T any](fact T) func() T { return func() T { return fact } }

// clone returns a copy that no objective owns.
func (f *Properties) clone() *Properties {
	g := *f
	g.Owner = nil
	return &g
}

// String returns the function's name, or "f".
func (f *Properties) String() string { return cmp.Or(f.Name, "f") }

// Accepts reports whether the function can be evaluated at points of this length at all.
func (f *Properties) Accepts(dim int) bool {
	return f.Err == nil && f.Value != nil && (f.Dim == 0 || f.Dim == dim)
}

// Validate says what is wrong with the function, or with points of this length.
func (f *Properties) Validate(dim int) error {
	if err := f.ValidateAllButX(dim); err != nil {
		return err
	}
	for _, data := range f.Data {
		if err := data.Validate(data.Dim()); err != nil {
			return err
		}
	}
	return nil
}

// ValidateAllButX is [Properties.Validate] without reading the numbers in any matrix of data.
func (f *Properties) ValidateAllButX(dim int) error {
	if err := f.fault(); err != nil {
		return err
	}
	if err := f.check(dim); err != nil {
		return err
	}
	if !f.Accepts(dim) {
		return fmt.Errorf("the point has length %d, but %s takes points of length %d", dim, f, f.Dim)
	}
	return constraint.Validate(f.Set, dim)
}

func (f *Properties) fault() error {
	if f.Err == nil && f.Value == nil {
		return errors.New("the Function is empty; make one with a constructor such as objective.Formula")
	}
	return f.Err
}

func (f *Properties) check(dim int) error {
	if f.Check == nil {
		return nil
	}
	return f.Check(dim)
}

// ValueGrad returns the value at w, and stores the gradient in dst.
func (f *Properties) ValueGrad(dst, w []float64) float64 {
	if f.FusedValueGrad != nil {
		return f.FusedValueGrad(dst, w)
	}
	f.Grad(dst, w)
	return f.Value(w)
}

// GradToward stores the gradient just to one side of w.
func (f *Properties) GradToward(dst, w, direction []float64) {
	if f.OneSidedGrad == nil {
		f.Grad(dst, w)
		return
	}
	f.OneSidedGrad(dst, w, direction)
}

// Hess stores the Hessian at w, and reports whether there is one.
func (f *Properties) Hess(dst *mat.SymDense, w []float64) bool {
	return f.Hessian != nil && f.Hessian(dst, w)
}

// Smoothness returns L, or +Inf.
func (f *Properties) Smoothness() float64 { return orInfinite(f.L) }

// Lipschitz returns ρ, or +Inf.
func (f *Properties) Lipschitz() float64 { return orInfinite(f.Rho) }

func orInfinite(constant func() float64) float64 {
	if constant == nil {
		return math.Inf(1)
	}
	return constant()
}

// Penalised reports whether the function has a [Split] whose h is not 0.
func (f *Properties) Penalised() bool { return f.Split != nil && f.Split.Prox != nil }
