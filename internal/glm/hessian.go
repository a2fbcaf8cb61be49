package glm

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// HessianRow adds to dst row i of the J for which the Hessian of a smooth loss at w is Weight·JᵀJ.
func (p *Problem) HessianRow(dst, w []float64, i int) {
	curvature := p.SmoothLoss().Curvature(p.predict(w, i), p.y[i])
	p.addRow(dst, math.Sqrt(p.weightOf(i)*curvature), i)
}

// Hess stores the Hessian of a problem that has no kinks.
func (p *Problem) Hess(dst *mat.SymDense, w []float64) {
	dst.Zero()
	block := mat.NewDense(blockRows, p.Dim(), nil)
	for from := 0; from < p.Rows; from += blockRows {
		block.Zero()
		for i := from; i < min(from+blockRows, p.Rows); i++ {
			p.HessianRow(block.RawRowView(i-from), w, i)
		}
		dst.SymRankK(dst, p.Weight, block.T())
	}
	for i := range p.Dim() {
		dst.SetSym(i, i, dst.At(i, i)+p.termAt(i).Curvature)
	}
}

// NumResiduals returns the length of r where the problem is ½‖r‖², and otherwise 0.
func (p *Problem) NumResiduals() int {
	if !p.Accepts(p.Dim()) || !p.Loss.Traits().LeastSquares || !p.Penalty.Smooth() {
		return 0
	}
	return p.jacobianRows()
}

// jacobianRows counts the rows of X, and one more for each coefficient if the penalty is curved.
func (p *Problem) jacobianRows() int {
	if p.Penalty.curved {
		return p.Rows + p.Cols
	}
	return p.Rows
}

// Residuals stores the r for which the gradient, less the penalty's kinks, is Jᵀr.
// For least squares the value is ½‖r‖² too.
func (p *Problem) Residuals(dst, w []float64) {
	for i, y := range p.y {
		dst[i] = math.Sqrt(p.Weight*p.weightOf(i)) * p.Loss.Slope(p.predict(w, i), y, 0)
	}
	_, beta := p.Split(w)
	for j := range p.jacobianRows() - p.Rows {
		dst[p.Rows+j] = math.Sqrt(p.Penalty.term(j).Curvature) * beta[j]
	}
}

// Jacobian stores the J that goes with [Problem.Residuals].
func (p *Problem) Jacobian(dst *mat.Dense) {
	dst.Zero()
	for i := range p.Rows {
		p.addRow(dst.RawRowView(i), math.Sqrt(p.Weight*p.weightOf(i)), i)
	}
	for j := range p.jacobianRows() - p.Rows {
		dst.Set(p.Rows+j, p.offset()+j, math.Sqrt(p.Penalty.term(j).Curvature))
	}
}
