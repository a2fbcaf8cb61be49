// Package known keeps what is known of an objective in one form.
//
// [Of] gives the form of any objective. [Sum], [Scale] and [Max] each start from
// a form that knows nothing, and put in what the mathematics gives, so they cannot
// keep a fact that has stopped being true. A test lists the facts that each may lose.
package known

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/glm"
)

// A Form is a function and the facts about it. A field that is left out is not
// known. Its functions may be called only at points of a length that [Form.Accepts].
type Form struct {
	Name      string
	Dim       int      // 0 if any will do
	Variables []string // what the coordinates are called
	Letters   []string // the x, y, z or w by which formulas refer to them
	Err       error
	Check     func(dim int) error // what else may be wrong

	Value       func(w []float64) float64
	Grad        func(dst, w []float64)
	Both        func(dst, w []float64) float64 // if it is quicker than the two apart
	Toward      func(dst, w, direction []float64)
	Hessian     func(dst *mat.SymDense, w []float64) bool
	Differenced bool // Grad comes from finite differences

	Convex bool
	L, Rho func() float64
	Least  func() []float64 // a minimiser, or nil
	Solves bool             // Least may find it by a run

	Split   *Split
	Squares *Squares
	Terms   *Terms
	Sample  func(dst, w []float64, rng *rand.Rand)

	Model *glm.Problem // the function is exactly this, so its shortcuts apply
	Fits  []Fit        // the data that occur in it

	Owner any // the objective that has this form, if one has been made
}

// A Split says that the function is g + h, where g is smooth and h has a prox.
// Both fields are nil if h is 0.
type Split struct {
	Smooth func() *Form // made when asked for, since g has a split of its own
	Prox   func(w []float64, step float64)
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
	Grad  func(dst, w []float64, i int)
	L     func() float64 // of the most curved, kinks apart
}

// Always is a fact that takes no working out.
func Always[T any](fact T) func() T { return func() T { return fact } }

// String returns the function's name, or "f".
func (f *Form) String() string { return cmp.Or(f.Name, "f") }

// Accepts reports whether the function can be evaluated at points of this length at all.
func (f *Form) Accepts(dim int) bool {
	return f.Err == nil && f.Value != nil && (f.Dim == 0 || f.Dim == dim)
}

// Validate says what is wrong with the function, or with points of this length.
func (f *Form) Validate(dim int) error {
	err := f.ValidateAllButX(dim)
	for i := 0; err == nil && i < len(f.Fits); i++ {
		err = f.Fits[i].Validate(f.Fits[i].Dim())
	}
	return err
}

// ValidateAllButX is [Form.Validate] without reading the numbers in any matrix of data.
func (f *Form) ValidateAllButX(dim int) error {
	if err := f.fault(); err != nil {
		return err
	}
	if err := f.check(dim); err != nil || f.Accepts(dim) {
		return err
	}
	return fmt.Errorf("the point has length %d, but %s takes points of length %d", dim, f, f.Dim)
}

func (f *Form) fault() error {
	if f.Err == nil && f.Value == nil {
		return errors.New("the Function is empty; make one with a constructor such as objective.Formula")
	}
	return f.Err
}

func (f *Form) check(dim int) error {
	if f.Check == nil {
		return nil
	}
	return f.Check(dim)
}

// ValueGrad returns the value at w, and stores the gradient in dst.
func (f *Form) ValueGrad(dst, w []float64) float64 {
	if f.Both != nil {
		return f.Both(dst, w)
	}
	f.Grad(dst, w)
	return f.Value(w)
}

// GradToward stores the gradient just to one side of w.
func (f *Form) GradToward(dst, w, direction []float64) {
	if f.Toward == nil {
		f.Grad(dst, w)
		return
	}
	f.Toward(dst, w, direction)
}

// Hess stores the Hessian at w, and reports whether there is one.
func (f *Form) Hess(dst *mat.SymDense, w []float64) bool {
	return f.Hessian != nil && f.Hessian(dst, w)
}

// Smoothness returns L, or +Inf.
func (f *Form) Smoothness() float64 { return orInfinite(f.L) }

// Lipschitz returns ρ, or +Inf.
func (f *Form) Lipschitz() float64 { return orInfinite(f.Rho) }

func orInfinite(constant func() float64) float64 {
	if constant == nil {
		return math.Inf(1)
	}
	return constant()
}

// Penalised reports whether the function has a [Split] whose h is not 0.
func (f *Form) Penalised() bool { return f.Split != nil && f.Split.Prox != nil }
