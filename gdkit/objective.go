package gdkit

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
)

// An Objective is a function to minimise. Neither method may keep or change w.
// Outside its domain, Value returns +Inf or NaN.
//
// What an objective can do besides is said by the small interfaces [ValueGrader],
// [Validator], [Convex], [Smooth], [Lipschitz], [Solved], [Kinked], [Hessian], [Composite],
// [FiniteSum], [Sampler] and [SumOfSquares].
type Objective interface {
	Value(w []float64) float64
	// Grad stores in dst the gradient at w, or one subgradient at a kink.
	Grad(dst, w []float64)
}

// ValueGrader is an objective for which the value and the gradient together
// cost less than the two apart.
type ValueGrader interface {
	ValueGrad(dst, w []float64) float64
}

// Validator is an objective that can say what is wrong with it, or with points
// of dim coordinates. [Minimize] asks before it evaluates anything.
type Validator interface {
	Validate(dim int) error
}

// Convex is an objective that may be known to be convex. False means not known.
type Convex interface {
	Convex() bool
}

// Smooth is an objective with a constant L such that ‖∇f(u) − ∇f(w)‖ ≤ L‖u − w‖.
// L is +Inf when no finite one is known.
type Smooth interface {
	Smoothness() float64
}

// Lipschitz is an objective with a constant ρ such that |f(u) − f(w)| ≤ ρ‖u − w‖.
// ρ is +Inf when no finite one is known.
type Lipschitz interface {
	Lipschitz() float64
}

// Solved is an objective that may know a minimiser. It returns nil if it does not.
type Solved interface {
	Minimizer() []float64
}

// Kinked is an objective that knows all its subgradients, from which
// theory.Subdifferential builds the set.
type Kinked interface {
	// GradToward stores in dst the subgradient at w whose inner product with
	// direction is largest: the gradient just to that side of w.
	GradToward(dst, w, direction []float64)
}

// Hessian is an objective with second derivatives. Hess reports whether it has them.
type Hessian interface {
	Hess(dst *mat.SymDense, w []float64) bool
}

// Composite is an objective of the form g + h, where g is smooth and h is simple.
type Composite interface {
	// SmoothPart returns g, or nil if the objective does not split that way.
	SmoothPart() Objective
	// Prox replaces w by the u that minimises step·h(u) + ½‖u − w‖².
	Prox(w []float64, step float64)
}

// FiniteSum is an objective that is the mean of Terms functions, one for each
// row of a data set.
type FiniteSum interface {
	Terms() int
	TermGrad(dst, w []float64, i int)
}

// Sampler is an objective that can draw a fresh random vector whose mean is a
// subgradient at w. All its randomness comes from rng.
type Sampler interface {
	SampleGrad(dst, w []float64, rng *rand.Rand)
}

// SumOfSquares is an objective of the form ½‖r(w)‖².
type SumOfSquares interface {
	// NumResiduals returns the length of r, or 0 if the objective has another form.
	NumResiduals() int
	Residuals(dst, w []float64)
	// Jacobian stores ∂rᵢ/∂wⱼ in row i and column j of dst.
	Jacobian(dst *mat.Dense, w []float64)
}

// Package known reads these interfaces for the whole library. Each conversion compiles only while
// its copy of the interface has the same methods.
var (
	_, _ = known.Objective(Objective(nil)), Objective(known.Objective(nil))
	_, _ = known.ValueGrader(ValueGrader(nil)), ValueGrader(known.ValueGrader(nil))
	_, _ = known.Convex(Convex(nil)), Convex(known.Convex(nil))
	_, _ = known.Smooth(Smooth(nil)), Smooth(known.Smooth(nil))
	_, _ = known.Lipschitz(Lipschitz(nil)), Lipschitz(known.Lipschitz(nil))
	_, _ = known.Solved(Solved(nil)), Solved(known.Solved(nil))
	_, _ = known.Kinked(Kinked(nil)), Kinked(known.Kinked(nil))
	_, _ = known.Hessian(Hessian(nil)), Hessian(known.Hessian(nil))
	_, _ = known.Composite[Objective](Composite(nil)), Composite(known.Composite[Objective](nil))
	_, _ = known.FiniteSum(FiniteSum(nil)), FiniteSum(known.FiniteSum(nil))
	_, _ = known.Sampler(Sampler(nil)), Sampler(known.Sampler(nil))
	_, _ = known.SumOfSquares(SumOfSquares(nil)), SumOfSquares(known.SumOfSquares(nil))
	_, _ = constraint.Validator(Validator(nil)), Validator(constraint.Validator(nil))
	_, _ = constraint.Bounded(Bounded(nil)), Bounded(constraint.Bounded(nil))
)
