package problems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Excess returns how far the value at x is above the published minimum, as a fraction of that.
// If the minimum is 0, it returns the length of the residuals.
func (p Squares) Excess(x vec) float64 {
	if p.Minimum == 0 {
		return math.Sqrt(p.Value(x))
	}
	return p.Value(x)/p.Minimum - 1
}

// LocalMinimum returns the value of the strict local minimum that Newton's method reaches from x.
// It reports false if that meets a Hessian that is not positive definite, as at a saddle, or if its
// steps do not vanish, as on the way to an asymptote.
func (p Squares) LocalMinimum(x vec) (value float64, found bool) {
	n := len(x)
	x = slices.Clone(x)
	gradient := mat.NewVecDense(n, nil)
	step := mat.NewVecDense(n, nil)
	for range 20 {
		p.Grad(gradient.RawVector().Data, x)
		var factors mat.Cholesky
		if !factors.Factorize(p.hessian(x)) || factors.SolveVecTo(step, gradient) != nil {
			return 0, false
		}
		floats.Sub(x, step.RawVector().Data)
		if step.Norm(2) <= 1e-10*floats.Norm(x, 2) {
			return p.Value(x), true
		}
	}
	return 0, false
}

// hessian takes central differences of the exact gradient.
func (p Squares) hessian(x vec) *mat.SymDense {
	n := len(x)
	differences := mat.NewDense(n, n, nil)
	fd.Jacobian(differences, p.Grad, x, &fd.JacobianSettings{Formula: fd.Central})
	return mat.NewSymDense(n, differences.RawMatrix().Data)
}
