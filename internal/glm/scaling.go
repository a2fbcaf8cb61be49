package glm

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Beyond this ratio of scales, a first-order method needs a million times the steps.
const badRatio = 1000

type columnStats struct{ mean, spread []float64 }

// size returns the root mean square of column j.
func (c columnStats) size(j int) float64 { return math.Hypot(c.mean[j], c.spread[j]) }

// measureColumns measures each column from its first entry, or a large offset would cancel
// its variance.
func (d *Data) measureColumns() columnStats {
	mean := make([]float64, d.Cols)
	spread := make([]float64, d.Cols)
	origin := make([]float64, d.Cols)
	if d.sparse != nil {
		d.sparse.Each(func(i, j int, x float64) {
			if i == 0 && len(d.sparse.Column(j).At) == d.Rows { // a column with a 0 has no offset
				origin[j] = x
			}
			shifted := x - origin[j]
			mean[j] += d.weightOf(i) * shifted
			spread[j] += d.weightOf(i) * shifted * shifted
		})
	} else {
		copy(origin, d.denseRow(0))
		shifted := make([]float64, d.Cols)
		for i := range d.Rows {
			kernel.Axpby(shifted, 1, d.denseRow(i), -1, origin)
			kernel.Axpy(mean, d.weightOf(i), shifted)
			kernel.AxpyWeighted(spread, d.weightOf(i), shifted, shifted)
		}
	}
	for j := range mean {
		mean[j] /= d.total
		spread[j] = math.Sqrt(max(0, spread[j]/d.total-mean[j]*mean[j]))
		mean[j] += origin[j]
	}
	return columnStats{mean, spread}
}

func (p *Problem) columnName(j int) string {
	if p.Names != nil {
		return fmt.Sprintf("column %q", p.Names[j])
	}
	return fmt.Sprintf("column %d of X", j)
}

// ScalingFault describes the worst way in which X is badly scaled, or is empty.
func (p *Problem) ScalingFault() string {
	stats := p.columns()
	sizes := p.ColumnSizes()[p.offset():]
	largest, smallest, name := 0.0, math.Inf(1), ""
	if p.Intercept {
		largest, smallest, name = 1, 1, "the intercept's column of ones"
	}
	for j, mean := range stats.mean {
		spread := stats.spread[j]
		if spread > 0 && math.Abs(mean) > badRatio*spread && p.Dim() > 1 {
			return fmt.Sprintf("%s has mean %s but varies only by %s",
				p.columnName(j), text.Digits(mean, 2), text.Digits(spread, 2))
		}
		if size := sizes[j]; size > 0 {
			smallest = min(smallest, size)
			if size > largest {
				largest, name = size, p.columnName(j)
			}
		}
	}
	if largest > badRatio*smallest {
		return fmt.Sprintf("%s is %s times the size of another", name, text.Digits(largest/smallest, 2))
	}
	return ""
}

// ColumnSizes returns the root mean square of each column, with the intercept's first.
func (p *Problem) ColumnSizes() []float64 {
	stats := p.columns()
	sizes := slices.Repeat([]float64{1}, p.Dim())
	for j := range p.Cols {
		sizes[p.offset()+j] = stats.size(j)
	}
	return sizes
}

// GaussNewton returns the Gauss-Newton step from w for a smooth loss. rest is the
// gradient of whatever is added to the problem.
//
// Badly scaled columns can be all but parallel, and the gradient then hides such a
// step. So it measures the residual against an orthonormal basis of them.
func (p *Problem) GaussNewton(w, rest []float64) []float64 {
	rows := p.jacobianRows()
	jacobian := mat.NewDense(rows, p.Dim(), nil)
	residuals := make([]float64, rows)
	p.Jacobian(jacobian)
	p.Residuals(residuals, w)
	otherGrad := make([]float64, p.Dim()) // the part that is not Jᵀr, for columns of length 1
	norms := make([]float64, p.Dim())
	for j := range otherGrad {
		column := jacobian.ColView(j).(*mat.VecDense)
		norms[j] = max(column.Norm(2), 1e-300)
		column.ScaleVec(1/norms[j], column)
		kink := p.termAt(j).Kink
		otherGrad[j] = (rest[j] + kink*kernel.Sign(w[j])) / norms[j]
		if kink != 0 && w[j] == 0 {
			column.Zero()
		}
	}
	step := make([]float64, p.Dim())
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDThin) {
		return step
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	values := svd.Values(nil)
	for k, sigma := range values {
		if sigma > 1e-14*values[0] {
			along := mat.Dot(left.ColView(k), mat.NewVecDense(rows, residuals))
			along += mat.Dot(right.ColView(k), mat.NewVecDense(len(otherGrad), otherGrad)) / sigma
			for j := range step {
				step[j] -= along / sigma * right.At(j, k) / norms[j]
			}
		}
	}
	return step
}
