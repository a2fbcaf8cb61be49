package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

type mark = numdiff.Mark

// A Function is an objective together with what is known about it.
type Function struct {
	mark
	name      string
	variables []string
	dim       int // 0 if any will do
	err       error
	parts     []gdkit.Validator

	value  func(w []float64) float64
	grad   func(dst, w []float64)
	both   func(dst, w []float64) float64 // nil unless it is quicker than value and grad
	toward func(dst, w, direction []float64)
	hess   func(dst *mat.SymDense, w []float64) bool

	convex        bool
	smooth, steep func() float64 // L and ρ
	minimizer     func() []float64

	smoothPart gdkit.Objective
	prox       func(w []float64, step float64)

	numResiduals int
	residuals    func(dst, w []float64)
	jacobian     func(dst *mat.Dense, w []float64)
}

func known[T any](x T) func() T { return func() T { return x } }

func malformed(format string, args ...any) *Function {
	return &Function{err: fmt.Errorf(format, args...)}
}

// From wraps any objective, so that facts can be added with the With methods.
// What f already says about itself is kept.
func From(f gdkit.Objective) *Function {
	if absent.Is(f) {
		return malformed("an objective is nil")
	}
	if same, ok := f.(*Function); ok {
		return same
	}
	g := &Function{mark: numdiff.MarkIf(numdiff.Differenced(f)), value: f.Value, grad: f.Grad}
	if v, ok := f.(gdkit.Validator); ok {
		g.parts = append(g.parts, v)
	}
	if v, ok := f.(*Model); ok {
		g.both = v.ValueGrad
	}
	if v, ok := f.(fmt.Stringer); ok {
		g.name = v.String()
	}
	if v, ok := f.(interface{ Variables() []string }); ok {
		g.variables = v.Variables()
	}
	if v, ok := f.(gdkit.Convex); ok {
		g.convex = v.Convex()
	}
	if v, ok := f.(gdkit.Smooth); ok {
		g.smooth = v.Smoothness
	}
	if v, ok := f.(gdkit.Lipschitz); ok {
		g.steep = v.Lipschitz
	}
	if v, ok := f.(gdkit.Solved); ok {
		g.minimizer = v.Minimizer
	}
	if v, ok := f.(gdkit.Hessian); ok {
		g.hess = v.Hess
	}
	if v, ok := f.(gdkit.Composite); ok {
		g.smoothPart, g.prox = v.SmoothPart(), v.Prox
	}
	if v, ok := f.(gdkit.SumOfSquares); ok {
		g.numResiduals, g.residuals, g.jacobian = v.NumResiduals(), v.Residuals, v.Jacobian
	}
	if v, ok := f.(gdkit.Kinked); ok {
		g.toward = v.GradToward
	} else {
		g.toward = func(dst, w, direction []float64) {
			reach := 1e-10 * max(1, floats.Norm(w, 2)) / floats.Norm(direction, 2)
			f.Grad(dst, floats.AddScaledTo(make([]float64, len(w)), w, reach, direction))
		}
	}
	return g
}

func (f *Function) with(change func(g *Function)) *Function {
	g := *f
	change(&g)
	return &g
}

// WithName sets the name that figures and tables use.
func (f *Function) WithName(name string) *Function {
	return f.with(func(g *Function) { g.name = name })
}

// WithConvexity declares that f is convex. The theorems then take that on trust.
func (f *Function) WithConvexity() *Function { return f.with(func(g *Function) { g.convex = true }) }

// WithSmoothness declares the smoothness constant L.
func (f *Function) WithSmoothness(l float64) *Function {
	return f.with(func(g *Function) { g.smooth, g.err = known(l), errors.Join(g.err, notNegative("L", l)) })
}

// WithLipschitz declares the Lipschitz constant ρ.
func (f *Function) WithLipschitz(rho float64) *Function {
	return f.with(func(g *Function) { g.steep, g.err = known(rho), errors.Join(g.err, notNegative("ρ", rho)) })
}

// WithMinimizer declares a point at which f is least.
func (f *Function) WithMinimizer(w []float64) *Function {
	if len(w) == 0 || kernel.FirstNonFinite(w) >= 0 || f.dim != 0 && f.dim != len(w) {
		return malformed("the minimiser %v is not a finite point of %s", w, f)
	}
	return f.with(func(g *Function) { g.minimizer, g.dim = known(slices.Clone(w)), len(w) })
}

func notNegative(name string, x float64) error {
	if x >= 0 && kernel.Finite(x) {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be finite and not negative", name, x)
}

func (f *Function) fits(w []float64) bool {
	return f.err == nil && f.value != nil && (f.dim == 0 || f.dim == len(w))
}

// Value implements [gdkit.Objective].
func (f *Function) Value(w []float64) float64 {
	if !f.fits(w) {
		return math.NaN()
	}
	return f.value(w)
}

// Grad implements [gdkit.Objective].
func (f *Function) Grad(dst, w []float64) {
	if !f.fits(w) {
		floats.AddConst(math.NaN(), dst)
		return
	}
	f.grad(dst, w)
}

// ValueGrad implements [gdkit.ValueGrader].
func (f *Function) ValueGrad(dst, w []float64) float64 {
	if f.both != nil && f.fits(w) {
		return f.both(dst, w)
	}
	f.Grad(dst, w)
	return f.Value(w)
}

// GradToward implements [gdkit.Kinked].
func (f *Function) GradToward(dst, w, direction []float64) {
	if f.toward == nil || !f.fits(w) {
		f.Grad(dst, w)
		return
	}
	f.toward(dst, w, direction)
}

// Validate implements [gdkit.Validator].
func (f *Function) Validate(dim int) error {
	switch {
	case f.err != nil:
		return f.err
	case f.value == nil:
		return errors.New("the Function is empty; make one with a constructor such as objective.Formula")
	case f.dim != 0 && dim != f.dim:
		return fmt.Errorf("the point has length %d, but %s takes points of length %d", dim, f, f.dim)
	}
	for _, part := range f.parts {
		if err := part.Validate(dim); err != nil {
			return err
		}
	}
	return nil
}

// String returns the function's name, or "f".
func (f *Function) String() string {
	if f.name == "" {
		return "f"
	}
	return f.name
}

// Variables returns the names of the coordinates, or nil if they have none.
func (f *Function) Variables() []string { return slices.Clone(f.variables) }

// Convex implements [gdkit.Convex].
func (f *Function) Convex() bool { return f.convex }

// Smoothness implements [gdkit.Smooth].
func (f *Function) Smoothness() float64 { return orInfinite(f.smooth) }

// Lipschitz implements [gdkit.Lipschitz].
func (f *Function) Lipschitz() float64 { return orInfinite(f.steep) }

func orInfinite(constant func() float64) float64 {
	if constant == nil {
		return math.Inf(1)
	}
	return constant()
}

// Minimizer implements [gdkit.Solved].
func (f *Function) Minimizer() []float64 {
	if f.minimizer == nil {
		return nil
	}
	return slices.Clone(f.minimizer())
}

// Hess implements [gdkit.Hessian].
func (f *Function) Hess(dst *mat.SymDense, w []float64) bool {
	return f.hess != nil && f.fits(w) && f.hess(dst, w)
}

// SmoothPart implements [gdkit.Composite].
func (f *Function) SmoothPart() gdkit.Objective { return f.smoothPart }

// Prox implements [gdkit.Composite].
func (f *Function) Prox(w []float64, step float64) {
	if f.prox != nil {
		f.prox(w, step)
	}
}

// NumResiduals implements [gdkit.SumOfSquares].
func (f *Function) NumResiduals() int { return f.numResiduals }

// Residuals implements [gdkit.SumOfSquares].
func (f *Function) Residuals(dst, w []float64) {
	if f.residuals != nil {
		f.residuals(dst, w)
	}
}

// Jacobian implements [gdkit.SumOfSquares].
func (f *Function) Jacobian(dst *mat.Dense, w []float64) {
	if f.jacobian != nil {
		f.jacobian(dst, w)
	}
}
