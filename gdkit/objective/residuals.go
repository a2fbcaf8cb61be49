package objective

import (
	"gonum.org/v1/gonum/mat"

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
	f := &Function{
		name: "½‖r(w)‖²", numResiduals: m, residuals: r,
		value: func(w []float64) float64 {
			values := make([]float64, m)
			r(values, w)
			return kernel.Dot(values, values) / 2
		},
	}
	f = f.WithJacobian(func(dst *mat.Dense, w []float64) { numdiff.Jacobian(dst, r, w) })
	f.mark = numdiff.MarkIf(true)
	return f
}

// WithJacobian gives a function made by [Residuals] its derivatives: jacobian
// stores ∂rᵢ/∂wⱼ in row i and column j of dst.
func (f *Function) WithJacobian(jacobian func(dst *mat.Dense, w []float64)) *Function {
	if f.err == nil && (f.numResiduals == 0 || jacobian == nil) {
		return malformed("WithJacobian needs a function made by Residuals, and a Jacobian that is not nil")
	}
	return f.with(func(g *Function) {
		g.jacobian, g.mark = jacobian, mark{}
		g.grad = func(dst, w []float64) {
			values, derivatives := make([]float64, f.numResiduals), mat.NewDense(f.numResiduals, len(w), nil)
			f.residuals(values, w)
			jacobian(derivatives, w)
			clear(dst)
			kernel.AddRows(dst, derivatives.RawMatrix().Data, len(w), values)
		}
	})
}
