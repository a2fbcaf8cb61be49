package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

type holder = known.Holder

// A Function is an objective together with what is known about it.
//
// If it wraps a [gdkit.FiniteSum] or a [gdkit.Sampler], the stochastic methods
// and the checks still find the terms or the samples, though it lacks their methods.
type Function struct {
	holder
	form known.Form
}

func function(form known.Form) *Function {
	f := &Function{form: form}
	f.holder = known.Hold(f, &f.form)
	return f
}

func malformed(format string, args ...any) *Function {
	return function(known.Form{Err: fmt.Errorf(format, args...)})
}

// From wraps any objective, so that facts can be added with the With methods.
// All that is known of f is kept.
func From(f gdkit.Objective) *Function {
	if absent.Is(f) {
		return malformed("an objective is nil")
	}
	if same, ok := f.(*Function); ok && known.Own(same) != nil {
		return same
	}
	return function(*known.Of(f))
}

func (f *Function) with(change func(form *known.Form)) *Function {
	form := f.form
	change(&form)
	return function(form)
}

// WithName sets the name that figures and tables use.
func (f *Function) WithName(name string) *Function {
	return f.with(func(g *known.Form) { g.Name = name })
}

// WithConvexity declares that f is convex. The theorems then take that on trust.
func (f *Function) WithConvexity() *Function { return f.with(func(g *known.Form) { g.Convex = true }) }

// WithSmoothness declares the smoothness constant L.
func (f *Function) WithSmoothness(l float64) *Function {
	return f.with(func(g *known.Form) { g.L, g.Err = known.Always(l), errors.Join(g.Err, notNegative("L", l)) })
}

// WithLipschitz declares the Lipschitz constant ρ.
func (f *Function) WithLipschitz(rho float64) *Function {
	return f.with(func(g *known.Form) { g.Rho, g.Err = known.Always(rho), errors.Join(g.Err, notNegative("ρ", rho)) })
}

// WithMinimizer declares a point at which f is least.
func (f *Function) WithMinimizer(w []float64) *Function {
	if len(w) == 0 || kernel.FirstNonFinite(w) >= 0 || f.form.Dim != 0 && f.form.Dim != len(w) {
		return malformed("the minimiser %v is not a finite point of %s", w, f)
	}
	return f.with(func(g *known.Form) { g.Least, g.Solves, g.Dim = known.Always(slices.Clone(w)), false, len(w) })
}

func notNegative(name string, x float64) error {
	if x >= 0 && kernel.Finite(x) {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be finite and not negative", name, x)
}

// notANumber is the value, and fills the gradient, where an objective cannot be evaluated.
func notANumber(dst []float64) float64 {
	floats.AddConst(math.NaN(), dst)
	return math.NaN()
}

// Value implements [gdkit.Objective].
func (f *Function) Value(w []float64) float64 {
	if !f.form.Accepts(len(w)) {
		return math.NaN()
	}
	return f.form.Value(w)
}

// Grad implements [gdkit.Objective].
func (f *Function) Grad(dst, w []float64) {
	if !f.form.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	f.form.Grad(dst, w)
}

// ValueGrad implements [gdkit.ValueGrader].
func (f *Function) ValueGrad(dst, w []float64) float64 {
	if !f.form.Accepts(len(w)) {
		return notANumber(dst)
	}
	return f.form.ValueGrad(dst, w)
}

// GradToward implements [gdkit.Kinked].
func (f *Function) GradToward(dst, w, direction []float64) {
	if !f.form.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	f.form.GradToward(dst, w, direction)
}

// Validate implements [gdkit.Validator].
func (f *Function) Validate(dim int) error { return f.form.Validate(dim) }

// String returns the function's name, or "f".
func (f *Function) String() string { return f.form.String() }

// Variables returns the names of the coordinates, or nil if they have none.
func (f *Function) Variables() []string { return slices.Clone(f.form.Variables) }

// Convex implements [gdkit.Convex].
func (f *Function) Convex() bool { return f.form.Convex }

// Smoothness implements [gdkit.Smooth].
func (f *Function) Smoothness() float64 { return f.form.Smoothness() }

// Lipschitz implements [gdkit.Lipschitz].
func (f *Function) Lipschitz() float64 { return f.form.Lipschitz() }

// Minimizer implements [gdkit.Solved].
func (f *Function) Minimizer() []float64 {
	if f.form.Least == nil {
		return nil
	}
	return slices.Clone(f.form.Least())
}

// Hess implements [gdkit.Hessian].
func (f *Function) Hess(dst *mat.SymDense, w []float64) bool {
	return f.form.Accepts(len(w)) && f.form.Hess(dst, w)
}

// SmoothPart implements [gdkit.Composite].
func (f *Function) SmoothPart() gdkit.Objective {
	switch {
	case f.form.Split == nil:
		return nil
	case !f.form.Penalised():
		return f
	}
	smooth := f.form.Split.Smooth()
	if owner, ok := smooth.Owner.(gdkit.Objective); ok {
		return owner
	}
	return function(*smooth)
}

// Prox implements [gdkit.Composite].
func (f *Function) Prox(w []float64, step float64) {
	if f.form.Penalised() && f.form.Accepts(len(w)) {
		f.form.Split.Prox(w, step)
	}
}

// NumResiduals implements [gdkit.SumOfSquares].
func (f *Function) NumResiduals() int {
	if f.form.Squares == nil {
		return 0
	}
	return f.form.Squares.Count
}

// Residuals implements [gdkit.SumOfSquares].
func (f *Function) Residuals(dst, w []float64) {
	if f.form.Squares != nil {
		f.form.Squares.Residuals(dst, w)
	}
}

// Jacobian implements [gdkit.SumOfSquares].
func (f *Function) Jacobian(dst *mat.Dense, w []float64) {
	if f.form.Squares != nil {
		f.form.Squares.Jacobian(dst, w)
	}
}
