package linear

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Sweeper returns a step of coordinate descent for a smooth loss. The step is
// given the value and gradient at w, and changes w. A large LASSO is wanted to a
// duality gap of the given share of its value. pause is called often, and may panic to end the step.
func (p *Problem) Sweeper(relativeGap float64, pause func()) func(w []float64, value float64, grad []float64) {
	if p.UsesWorkingSets() {
		return (&workingSets{p, make([][]float64, p.Cols), make([]float64, p.Cols), make([]float64, p.Cols), relativeGap, pause}).step
	}
	var columns []float64
	var norms []float64
	z, slopes := make([]float64, p.Rows), make([]float64, p.Rows)
	curvature := p.Weight * p.Loss.curvature()
	return func(w []float64, _ float64, _ []float64) {
		if columns == nil {
			all := kernel.Indices(p.Cols)
			columns, norms = make([]float64, p.Rows*p.Cols), make([]float64, p.Cols)
			p.gather(columns, norms, all)
		}
		intercept, beta := p.Split(w)
		kernel.MulVec(z, p.x, p.stride, beta)
		floats.AddConst(intercept, z)
		refresh := func() {
			copy(slopes, z)
			p.Loss.apply(slopes, p.y, 0)
		}
		refresh()
		for j, old := range beta {
			// Minimise the parabola that bounds the loss from above; for squares it is the loss.
			column, bound := columns[j*p.Rows:][:p.Rows], curvature*norms[j]
			if bound+p.Ridge > 0 {
				beta[j] = kernel.Shrink(bound*old-p.Weight*kernel.Dot(column, slopes), p.L1) / (bound + p.Ridge)
			} else if p.L1 > 0 {
				beta[j] = 0
			}
			if change := beta[j] - old; change != 0 {
				kernel.Axpy(z, change, column)
				refresh()
				pause()
				if p.Intercept {
					w[0] -= change * p.columns().mean[j]
				}
			}
		}
		if p.Intercept {
			w[0] -= floats.Sum(slopes) / (p.Loss.curvature() * float64(p.Rows))
		}
	}
}

// gather copies the chosen columns of X into dst one after another, and stores
// their squared lengths. With an intercept they are centred, which frees each
// coefficient from it.
func (p *Problem) gather(dst, norms []float64, chosen []int) {
	const tile = 8 // rows at a time, so that whole cache lines are written
	inParallel(p.chunks(), func(k int) {
		for from, to := p.chunkRows(k); from < to; from += tile {
			rows := min(tile, to-from)
			for c, j := range chosen {
				column, x := dst[c*p.Rows+from:][:rows], p.x[from*p.stride+j:]
				for i := range column {
					column[i] = x[i*p.stride]
				}
			}
		}
	})
	for c, j := range chosen {
		column := dst[c*p.Rows:][:p.Rows]
		if p.Intercept {
			floats.AddConst(-p.columns().mean[j], column)
		}
		norms[c] = kernel.Dot(column, column)
	}
}
