package objective

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// Residuals is ½‖r(w)‖², where r stores m residuals in dst: the form that
// [gdkit.LevenbergMarquardt] needs. The Jacobian comes from central differences unless
// [Function.WithJacobian] gives it. If the problem has a constraint they stay inside its set.
func Residuals(m int, r func(dst, w []float64)) *Function {
	if m < 1 {
		return malformed("the number of residuals is %d; it must be at least 1", m)
	}
	if r == nil {
		return malformed("the function given to Residuals is nil")
	}
	return function(*withDifferences(m, r, nil))
}

func withDifferences(m int, r func(dst, w []float64), project func(w []float64)) *known.Properties {
	f := &known.Properties{
		Name: "½‖r(w)‖²",
		Value: func(w []float64) float64 {
			values := make([]float64, m)
			r(values, w)
			return kernel.Dot(values, values) / 2
		},
		Differenced: true,
		DifferencesIn: func(set constraint.Set) *known.Properties {
			return withDifferences(m, r, set.Project)
		},
	}
	jacobian := func(dst *mat.Dense, w []float64) { numdiff.Jacobian(dst, r, w, project) }
	f.Squares = &known.Squares{Count: m, Residuals: r, Jacobian: jacobian}
	grad := gradientOfSquares(f.Squares)
	f.Grad = grad
	if project != nil {
		f.Grad = func(dst, w []float64) {
			nearest := slices.Clone(w) // a method with momentum may ask a little outside the set
			project(nearest)
			grad(dst, nearest)
		}
	}
	return f
}

// gradientOfSquares returns the function that stores Jᵀr.
func gradientOfSquares(squares *known.Squares) func(dst, w []float64) {
	return func(dst, w []float64) {
		residuals := make([]float64, squares.Count)
		jacobian := mat.NewDense(squares.Count, len(w), nil)
		squares.Residuals(residuals, w)
		squares.Jacobian(jacobian, w)
		clear(dst)
		kernel.AddRows(dst, jacobian.RawMatrix().Data, len(w), residuals)
	}
}

// WithJacobian gives a function made by [Residuals] its derivatives: jacobian
// stores ∂rᵢ/∂wⱼ in row i and column j of dst.
func (f *Function) WithJacobian(jacobian func(dst *mat.Dense, w []float64)) *Function {
	squares := f.properties.Squares
	switch {
	case f.properties.Err != nil:
		return f
	case squares == nil || squares.Derived || jacobian == nil:
		return malformed("WithJacobian needs a function made by Residuals, and a Jacobian that is not nil")
	}
	return f.with(func(g *known.Properties) {
		g.Squares = &known.Squares{Count: squares.Count, Residuals: squares.Residuals, Jacobian: jacobian}
		g.Grad = gradientOfSquares(g.Squares)
		// Each of these stood for the former gradient.
		g.FusedValueGrad = nil
		g.OneSidedGrad = nil
		g.Model = nil
		g.Differenced = false
		g.DifferencesIn = nil
	})
}
