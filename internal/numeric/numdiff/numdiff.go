// Package numdiff takes central differences with a step that follows the size
// of each coordinate. gonum's fd package has one absolute step for all of them,
// which loses every digit on a model whose parameters run from 1e-7 to 1e3.
package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// relativeStep is the cube root of the machine epsilon, which balances rounding against truncation.
const relativeStep = 6.0554544523933395e-06

// A step that rounding swallows is lengthened by this factor, so many times at most.
const growth, growths = 100, 10

// Gradient estimates the gradient of f at w. At the edge of f's domain it uses
// the side that is inside.
func Gradient(dst []float64, f func([]float64) float64, w []float64) {
	x, here := slices.Clone(w), f(w)
	for i, centre := range w {
		h := relativeStep * max(1, math.Abs(centre))
		for tries := 0; tries <= growths; tries, h = tries+1, h*growth {
			right, left := centre+h, centre-h
			x[i] = right
			above := f(x)
			x[i] = left
			below := f(x)
			if x[i] = centre; tries > 0 && !kernel.Finite(above+below) {
				break
			}
			if !kernel.Finite(above) {
				right, above = centre, here
			} else if !kernel.Finite(below) {
				left, below = centre, here
			}
			dst[i] = (above - below) / (right - left)
			if change := max(math.Abs(above-here), math.Abs(below-here)); !(change < 1e2*kernel.Epsilon*math.Abs(here)) {
				break
			}
		}
	}
}

// Jacobian estimates the derivatives of the vector function r at w.
func Jacobian(dst *mat.Dense, r func(dst, w []float64), w []float64) {
	rows, _ := dst.Dims()
	x := slices.Clone(w)
	here, above, below := make([]float64, rows), make([]float64, rows), make([]float64, rows)
	r(here, w)
	// difference fills column j. It returns how much r changes and bends within h, or +Inf and 0 at the edge of the domain.
	difference := func(j int, h float64) (change, bend float64) {
		right, left := w[j]+h, w[j]-h
		x[j] = right
		r(above, x)
		x[j] = left
		r(below, x)
		x[j] = w[j]
		oneSided := kernel.FirstNonFinite(above) >= 0 || kernel.FirstNonFinite(below) >= 0
		if kernel.FirstNonFinite(above) >= 0 {
			right = w[j]
			copy(above, here)
		} else if oneSided {
			left = w[j]
			copy(below, here)
		}
		for i := range above {
			dst.Set(i, j, (above[i]-below[i])/(right-left))
			change, bend = max(change, math.Abs(above[i]-below[i])), max(bend, math.Abs(above[i]+below[i]-2*here[i]))
		}
		if oneSided {
			return math.Inf(1), 0
		}
		return change, bend
	}
	// Rounding follows the residuals or, where those are all but 0, the terms that cancel in them.
	size := floats.Norm(here, math.Inf(1))
	steps, changes, bends := make([]float64, len(w)), make([]float64, len(w)), make([]float64, len(w))
	lost := 1e-8 * size
	for j, centre := range w {
		if steps[j] = relativeStep * math.Abs(centre); steps[j] < 1e-155 {
			steps[j] = relativeStep
		}
		if changes[j], bends[j] = difference(j, steps[j]); kernel.Finite(changes[j]) {
			lost = max(lost, 1e-11*changes[j]*math.Abs(centre)/steps[j])
		}
	}
	for j, h := range steps {
		change, bend := changes[j], bends[j]
		bent := func() bool { return bend > 1e-3*change && bend > 100*lost }
		long := bent()
		for tries := 0; max(change, bend) <= lost && tries < growths; tries++ {
			h = max(h*growth, relativeStep) // a coordinate that merely passes near 0 says nothing about its scale
			change, bend = difference(j, h)
		}
		for tries := 0; long && tries < 3; tries++ {
			h /= growth
			change, bend = difference(j, h)
			long = bent()
		}
	}
}

// Narrow takes central differences with the given steps and no others, for a point that is known to be near a kink.
func Narrow(dst []float64, f func([]float64) float64, w, steps []float64) {
	x := slices.Clone(w)
	for i, centre := range w {
		right, left := centre+steps[i], centre-steps[i]
		x[i] = right
		above := f(x)
		x[i] = left
		dst[i], x[i] = (above-f(x))/(right-left), centre
	}
}
