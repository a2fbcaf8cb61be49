package gdkit

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
)

// LinearMinimizer stores in dst the point w of the ball at which slopeᵀw is least. It gives a
// smooth model in a Ball its Frank-Wolfe gap.
func (b Ball) LinearMinimizer(dst, slope []float64) {
	length := cmp.Or(floats.Norm(slope, 2), 1)
	for i, x := range slope {
		dst[i] = -x / length * cmp.Or(b.Radius, 1)
		if b.Center != nil {
			dst[i] += b.Center[i]
		}
	}
}

// LinearMinimizer stores in dst a vertex w of the simplex at which slopeᵀw is least. It gives a
// smooth model in a Simplex its Frank-Wolfe gap.
func (p Simplex) LinearMinimizer(dst, slope []float64) {
	vertex := floats.MinIdx(slope)
	clear(dst)
	dst[vertex] = cmp.Or(p.Sum, 1)
}
