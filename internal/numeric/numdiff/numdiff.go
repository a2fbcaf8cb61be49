// Package numdiff takes central differences, with a step for each coordinate that is found from
// the function's own values. gonum's fd package has one absolute step for all of them, which loses
// every digit on a model whose parameters run from 1e-7 to 1e3.
//
// The first step follows the size of the coordinate. It is lengthened while the difference is lost
// in rounding, and then shortened until the difference agrees with that of a shorter step. Close
// to a minimum, Richardson's extrapolation removes the truncation error. Nothing is remembered
// between calls.
//
// At the edge of a function's domain the differences are one-sided. Given the projection on a set,
// they evaluate the function only in that set.
package numdiff

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Gradient estimates the gradient of f at w. project is nil if every point is feasible.
func Gradient(dst []float64, f func([]float64) float64, w []float64, project func([]float64)) {
	asVector := func(dst, x []float64) { dst[0] = f(x) }
	Jacobian(mat.NewDense(1, len(w), dst[:len(w)]), asVector, w, project)
}

// Jacobian estimates the derivatives of the vector function r at w. project is nil if every
// point is feasible.
func Jacobian(dst *mat.Dense, r func(dst, w []float64), w []float64, project func([]float64)) {
	rows, _ := dst.Dims()
	p := newPoint(r, rows, w, project)
	columns := p.firstColumns()
	accurate, noise := p.checkJointly(columns)
	var blocked []int
	for j, d := range columns {
		switch {
		case project != nil && !d.finite():
			blocked = append(blocked, j)
			continue
		case !accurate[j]:
			d = refine(p.alongAxis(j), d, noise)
		}
		dst.SetCol(j, d.slope)
	}
	if blocked != nil {
		p.completeAlongChords(dst, blocked)
	}
}

// firstColumns returns a difference along each axis that is not lost in rounding.
func (p *point) firstColumns() []difference {
	columns := make([]difference, len(p.centre))
	// Values near 0 have the rounding of the terms that cancel in them, and a coordinate times its
	// slope is the size of such a term.
	var noise float64
	for j, centre := range p.centre {
		d := p.alongAxis(j)(firstStep(centre))
		columns[j] = d
		if d.finite() {
			noise = max(noise, kernel.Epsilon*math.Abs(centre)*d.first/(2*d.step))
		}
	}
	for j, d := range columns {
		columns[j] = lengthen(p.alongAxis(j), d, noise)
	}
	return columns
}
