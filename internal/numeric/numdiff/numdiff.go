// Package numdiff takes central differences with a step that follows the size
// of each coordinate. gonum's fd package has one absolute step for all of them,
// which loses every digit on a model whose parameters run from 1e-7 to 1e3.
package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// RelativeStep is the cube root of the machine epsilon, which balances rounding against truncation.
const RelativeStep = 6.0554544523933395e-06

// A step that rounding swallows is lengthened by this factor, so many times at most.
const growth, growths = 100, 10

// Gradient estimates the gradient of f at w. At the edge of f's domain it uses
// the side that is inside.
func Gradient(dst []float64, f func([]float64) float64, w []float64) {
	x, here := slices.Clone(w), f(w)
	for i, centre := range w {
		h := RelativeStep * max(1, math.Abs(centre))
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
	// difference fills column j. It says whether h is so short that rounding spoils that, or so long that r bends within it.
	difference := func(j int, h float64) (short, long bool) {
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
		var change, bend, size float64
		for i := range above {
			dst.Set(i, j, (above[i]-below[i])/(right-left))
			change, bend = max(change, math.Abs(above[i]-below[i])), max(bend, math.Abs(above[i]+below[i]-2*here[i]))
			size = max(size, math.Abs(here[i]))
		}
		return !oneSided && max(change, bend) <= 1e-8*size, bend > 1e-3*change && bend > 1e-6*size
	}
	for j, centre := range w {
		h := RelativeStep * math.Abs(centre)
		if h < 1e-155 {
			h = RelativeStep
		}
		short, long := difference(j, h)
		for tries := 0; short && tries < growths; tries++ {
			h = max(h*growth, RelativeStep) // a coordinate that merely passes near 0 says nothing about its scale
			short, _ = difference(j, h)
		}
		for tries := 0; long && tries < 3; tries++ {
			h /= growth
			_, long = difference(j, h)
		}
	}
}
