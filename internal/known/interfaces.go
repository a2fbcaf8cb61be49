package known

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// These are the interfaces of package gdkit, which documents them. This package lies beneath
// that one and so repeats them, and gdkit has the compiler check that each pair is the same.
type (
	// Objective is gdkit.Objective.
	Objective interface {
		Value(w []float64) float64
		Grad(dst, w []float64)
	}
	// ValueGrader is gdkit.ValueGrader.
	ValueGrader interface {
		ValueGrad(dst, w []float64) float64
	}
	// Convex is gdkit.Convex.
	Convex interface{ Convex() bool }
	// Smooth is gdkit.Smooth.
	Smooth interface{ Smoothness() float64 }
	// Lipschitz is gdkit.Lipschitz.
	Lipschitz interface{ Lipschitz() float64 }
	// Solved is gdkit.Solved.
	Solved interface{ Minimizer() []float64 }
	// Kinked is gdkit.Kinked.
	Kinked interface {
		GradToward(dst, w, direction []float64)
	}
	// Hessian is gdkit.Hessian.
	Hessian interface {
		Hess(dst *mat.SymDense, w []float64) bool
	}
	// Composite is gdkit.Composite, when O is gdkit.Objective.
	Composite[O Objective] interface {
		SmoothPart() O
		Prox(w []float64, step float64)
	}
	// FiniteSum is gdkit.FiniteSum.
	FiniteSum interface {
		Terms() int
		TermGrad(dst, w []float64, i int)
	}
	// Sampler is gdkit.Sampler.
	Sampler interface {
		SampleGrad(dst, w []float64, rng *rand.Rand)
	}
	// SumOfSquares is gdkit.SumOfSquares.
	SumOfSquares interface {
		NumResiduals() int
		Residuals(dst, w []float64)
		Jacobian(dst *mat.Dense, w []float64)
	}
)

// Named is an objective whose coordinates have names.
type Named interface{ Variables() []string }
