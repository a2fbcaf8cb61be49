// Package numdiff takes central differences with a step that follows the size
// of each coordinate. gonum's fd package has one absolute step for all of them,
// which loses every digit on a model whose parameters run from 1e-7 to 1e3.
//
// At the edge of a function's domain the differences are one-sided. Given the
// projection on a set, they evaluate the function only in that set.
package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// relativeStep is the cube root of the machine epsilon, which balances rounding against truncation.
const relativeStep = 6.0554544523933395e-06

// A step that is lost in rounding is lengthened by this factor, so many times at most.
const growth, maxGrowths = 100, 10

// Gradient estimates the gradient of f at w. project is nil if every point is feasible.
func Gradient(dst []float64, f func([]float64) float64, w []float64, project func([]float64)) {
	if project == nil {
		gradientAlongAxes(dst, f, w)
		return
	}
	set := newFeasibleSet(project, w)
	onlyInside := func(x []float64) float64 {
		if !set.contains(x) {
			return math.NaN()
		}
		return f(x)
	}
	gradientAlongAxes(dst, onlyInside, set.centre)
	asVector := func(dst, x []float64) { dst[0] = f(x) }
	set.completeAlongChords(mat.NewDense(1, len(w), dst[:len(w)]), asVector)
}

func gradientAlongAxes(dst []float64, f func([]float64) float64, w []float64) {
	x := slices.Clone(w)
	here := f(w)
	for i, centre := range w {
		valueAt := func(coordinate float64) float64 {
			x[i] = coordinate
			return f(x)
		}
		h := relativeStep * max(1, math.Abs(centre))
		for tries := 0; tries <= maxGrowths; tries++ {
			right, left := centre+h, centre-h
			above, below := valueAt(right), valueAt(left)
			if tries > 0 && !kernel.Finite(above+below) {
				break
			}
			switch {
			case kernel.Finite(above) && kernel.Finite(below):
				dst[i] = (above - below) / (right - left)
			case kernel.Finite(above):
				dst[i] = oneSided(here, valueAt(centre+h/2), above) / (right - centre)
				below = here
			default:
				dst[i] = oneSided(here, valueAt(centre-h/2), below) / (left - centre)
				above = here
			}
			change := max(math.Abs(above-here), math.Abs(below-here))
			if !(change < 1e2*kernel.Epsilon*math.Abs(here)) {
				break
			}
			h *= growth
		}
		x[i] = centre
	}
}

// oneSided returns the derivative at 0 of the parabola that has these values at 0, ½ and 1.
func oneSided(start, middle, end float64) float64 { return 4*(middle-start) - (end - start) }

// Narrow takes central differences with the given steps and no others, for a point that is
// known to be near a kink.
func Narrow(dst []float64, f func([]float64) float64, w, steps []float64) {
	x := slices.Clone(w)
	for i, centre := range w {
		right, left := centre+steps[i], centre-steps[i]
		x[i] = right
		above := f(x)
		x[i] = left
		below := f(x)
		x[i] = centre
		dst[i] = (above - below) / (right - left)
	}
}
