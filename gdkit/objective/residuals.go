package objective

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// Residuals is ½‖r(w)‖², where r stores m residuals in dst: the form that
// [gdkit.LevenbergMarquardt] needs. The Jacobian comes from central differences
// unless [Function.WithJacobian] gives it.
func Residuals(m int, r func(dst, w []float64)) *Function {
	if m < 1 {
		return malformed("the number of residuals is %d; it must be at least 1", m)
	}
	if r == nil {
		return malformed("the function given to Residuals is nil")
	}
	f := function(known.Form{
		Name: "½‖r(w)‖²", Squares: &known.Squares{Count: m, Residuals: r},
		Value: func(w []float64) float64 {
			values := make([]float64, m)
			r(values, w)
			return kernel.Dot(values, values) / 2
		},
	})
	f = f.WithJacobian(func(dst *mat.Dense, w []float64) { numdiff.Jacobian(dst, r, w) })
	return f.with(func(g *known.Form) { g.Differenced = true })
}

// WithJacobian gives a function made by [Residuals] its derivatives: jacobian
// stores ∂rᵢ/∂wⱼ in row i and column j of dst.
func (f *Function) WithJacobian(jacobian func(dst *mat.Dense, w []float64)) *Function {
	squares := f.form.Squares
	switch {
	case f.form.Err != nil:
		return f
	case squares == nil || squares.Derived || jacobian == nil:
		return malformed("WithJacobian needs a function made by Residuals, and a Jacobian that is not nil")
	}
	return f.with(func(g *known.Form) {
		g.Both, g.Toward, g.Model, g.Differenced = nil, nil, nil, false // each stood for the former gradient
		g.Squares = &known.Squares{Count: squares.Count, Residuals: squares.Residuals, Jacobian: jacobian}
		g.Grad = func(dst, w []float64) {
			values, derivatives := make([]float64, squares.Count), mat.NewDense(squares.Count, len(w), nil)
			squares.Residuals(values, w)
			jacobian(derivatives, w)
			clear(dst)
			kernel.AddRows(dst, derivatives.RawMatrix().Data, len(w), values)
		}
	})
}
