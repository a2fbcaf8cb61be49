package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// valueError bounds the errors of f's values at these points, added up.
func valueError(f gdkit.Objective, points ...[]float64) (sum float64) {
	for _, w := range points {
		if value := f.Value(w); kernel.Finite(value) {
			sum += rounding.Of(f.Value, w, value)
		}
	}
	return sum
}

// gradientError bounds the length of the error in f's own gradient at w.
func gradientError(f gdkit.Objective, w []float64) float64 {
	grad := gradient(f, w)
	if known.Of(f).Differenced {
		return finiteDifferenceError(f, w, grad)
	}
	// The gradient is projected on a generic direction, whose coordinates are all of size 1.
	signs := make([]float64, len(w))
	for i := range signs {
		signs[i] = math.Copysign(1, math.Sin(float64(i*i+1)))
	}
	projected := func(u []float64) float64 { return kernel.Dot(gradient(f, u), signs) }
	return rounding.Of(projected, w, kernel.Dot(grad, signs)) + rounding.OfSum(floats.Norm(grad, 2))
}

// finiteDifferenceError bounds the length of the error in grad, by comparing each
// coordinate with a more careful estimate.
func finiteDifferenceError(f gdkit.Objective, w, grad []float64) (bound float64) {
	noise := valueError(f, w)
	for i, given := range grad {
		measured := slopeAlong(f, w, axis(len(w), i), noise)
		bound = math.Hypot(bound, math.Abs(given-measured.Slope)+measured.Error)
		if math.IsNaN(bound) {
			return math.Inf(1)
		}
	}
	return bound
}

// oneSidedError bounds the error in the gradient just to one side of w, by how much that changes
// a little further on.
func oneSidedError(f *known.Properties, w, direction []float64) float64 {
	step := f.SideStep(w)
	near := oneSidedGradient(f, w, direction, step)
	far := oneSidedGradient(f, w, direction, 3*step)
	errorBound := floats.Distance(near, far, 2) + rounding.OfSum(floats.Norm(near, 2))
	if f.Differenced {
		errorBound += math.Sqrt(float64(len(w))) * f.SideNoise(w)
	}
	return errorBound
}

// oneSidedGradient returns the gradient just beyond w + t·direction, for a unit direction.
func oneSidedGradient(f *known.Properties, w, direction []float64, t float64) []float64 {
	grad := make([]float64, len(w))
	f.GradToward(grad, moved(w, t, direction), direction)
	return grad
}
