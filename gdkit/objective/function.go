package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

type holder = known.Holder

// A Function is an objective together with what is known about it.
//
// If it wraps a [gdkit.FiniteSum] or a [gdkit.Sampler], the stochastic methods
// and the checks still find the terms or the samples, though it lacks their methods.
type Function struct {
	holder
	properties known.Properties
	extended   known.Properties // with +Inf outside its set, as its own methods show it
	solved     func() []float64 // the minimiser within that set
}

// fullObjective is the interfaces that both a [Function] and a [Model] implement.
type fullObjective interface {
	gdkit.Objective
	gdkit.ValueGrader
	gdkit.Validator
	gdkit.Convex
	gdkit.Smooth
	gdkit.Lipschitz
	gdkit.Solved
	gdkit.Kinked
	gdkit.Hessian
	gdkit.Composite
	gdkit.SumOfSquares
	known.Named
}

var _ fullObjective = (*Function)(nil)

func function(properties known.Properties) *Function {
	f := &Function{properties: properties}
	f.holder = known.Hold(f, &f.properties)
	f.extended = *f.properties.ExtendedValue()
	f.solved = sync.OnceValue(f.solveInSet)
	return f
}

func malformed(format string, args ...any) *Function {
	return function(known.Properties{Err: fmt.Errorf(format, args...)})
}

// From wraps any objective, so that facts can be added with the With methods.
// All that is known of f is kept.
func From(f gdkit.Objective) *Function {
	if reflection.IsNil(f) {
		return malformed("an objective is nil")
	}
	if same, ok := f.(*Function); ok && same.solved != nil {
		return same
	}
	return function(*known.Of(f))
}

func (f *Function) with(change func(*known.Properties)) *Function {
	properties := f.properties
	change(&properties)
	return function(properties)
}

// WithName sets the name that figures and tables use.
func (f *Function) WithName(name string) *Function {
	return f.with(func(g *known.Properties) { g.Name = name })
}

// WithConvexity declares that f is convex. The theorems then take that on trust.
func (f *Function) WithConvexity() *Function {
	return f.with(func(g *known.Properties) { g.Convex = true })
}

// WithSmoothness declares the smoothness constant L.
func (f *Function) WithSmoothness(l float64) *Function {
	return f.with(func(g *known.Properties) {
		g.L = known.Always(l)
		g.Err = errors.Join(g.Err, notNegative("L", l))
	})
}

// WithLipschitz declares the Lipschitz constant ρ.
func (f *Function) WithLipschitz(rho float64) *Function {
	return f.with(func(g *known.Properties) {
		g.Rho = known.Always(rho)
		g.Err = errors.Join(g.Err, notNegative("ρ", rho))
	})
}

// WithMinimizer declares a point at which f is least.
func (f *Function) WithMinimizer(w []float64) *Function {
	if len(w) == 0 || kernel.FirstNonFinite(w) >= 0 || f.properties.Dim != 0 && f.properties.Dim != len(w) {
		return malformed("the minimiser %v is not a finite point of %s", w, f)
	}
	return f.with(func(g *known.Properties) {
		g.Minimizer = known.Always(slices.Clone(w))
		g.MinimizerSolves = false
		g.Dim = len(w)
	})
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
	if !f.extended.Accepts(len(w)) {
		return math.NaN()
	}
	return f.extended.Value(w)
}

// Grad implements [gdkit.Objective].
func (f *Function) Grad(dst, w []float64) {
	if !f.extended.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	f.extended.Grad(dst, w)
}

// ValueGrad implements [gdkit.ValueGrader].
func (f *Function) ValueGrad(dst, w []float64) float64 {
	if !f.extended.Accepts(len(w)) {
		return notANumber(dst)
	}
	return f.extended.ValueGrad(dst, w)
}

// GradToward implements [gdkit.Kinked].
func (f *Function) GradToward(dst, w, direction []float64) {
	if !f.extended.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	f.extended.GradToward(dst, w, direction)
}

// Validate implements [gdkit.Validator].
func (f *Function) Validate(dim int) error { return f.extended.Validate(dim) }

// String returns the function's name, or "f".
func (f *Function) String() string { return f.extended.String() }

// Variables returns the names of the coordinates, or nil if they have none.
func (f *Function) Variables() []string { return slices.Clone(f.extended.Variables) }

// Convex implements [gdkit.Convex].
func (f *Function) Convex() bool { return f.extended.Convex }

// Smoothness implements [gdkit.Smooth].
func (f *Function) Smoothness() float64 { return f.extended.Smoothness() }

// Lipschitz implements [gdkit.Lipschitz].
func (f *Function) Lipschitz() float64 { return f.extended.Lipschitz() }

// Minimizer implements [gdkit.Solved]. For a convex function with a constraint it solves the
// problem, once, unless a known minimiser is feasible.
func (f *Function) Minimizer() []float64 {
	var w []float64
	if f.properties.Minimizer != nil {
		w = f.properties.Minimizer()
	}
	if w == nil && f.solved != nil {
		w = f.solved()
	}
	return slices.Clone(w)
}

// Hess implements [gdkit.Hessian].
func (f *Function) Hess(dst *mat.SymDense, w []float64) bool {
	return f.extended.Accepts(len(w)) && f.extended.Hess(dst, w)
}

// SmoothPart implements [gdkit.Composite].
func (f *Function) SmoothPart() gdkit.Objective {
	switch {
	case f.extended.Split == nil:
		return nil
	case !f.extended.Penalised():
		return f
	}
	smooth := f.extended.Split.Smooth()
	if owner, ok := smooth.Owner.(gdkit.Objective); ok {
		return owner
	}
	return function(*smooth)
}

// Prox implements [gdkit.Composite].
func (f *Function) Prox(w []float64, step float64) {
	if f.extended.Penalised() && f.extended.Accepts(len(w)) {
		f.extended.Split.Prox(w, step)
	}
}

// NumResiduals implements [gdkit.SumOfSquares].
func (f *Function) NumResiduals() int {
	if f.extended.Squares == nil {
		return 0
	}
	return f.extended.Squares.Count
}

// Residuals implements [gdkit.SumOfSquares].
func (f *Function) Residuals(dst, w []float64) {
	if f.extended.Squares != nil {
		f.extended.Squares.Residuals(dst, w)
	}
}

// Jacobian implements [gdkit.SumOfSquares].
func (f *Function) Jacobian(dst *mat.Dense, w []float64) {
	if f.extended.Squares != nil {
		f.extended.Squares.Jacobian(dst, w)
	}
}
