package theory

import (
	"math"
	"slices"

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
	mixed := mixedGradient(f)
	return rounding.Of(mixed, w, mixed(w)) + rounding.OfSum(floats.Norm(grad, 2))
}

// mixedGradient returns the product of f's gradient with a generic direction, whose coordinates are
// all of size 1. Its error stands for that of the gradient.
func mixedGradient(f gdkit.Objective) func(w []float64) float64 {
	return func(w []float64) (sum float64) {
		for i, slope := range gradient(f, w) {
			sum += slope * math.Copysign(1, math.Sin(float64(i*i+1)))
		}
		return sum
	}
}

// finiteDifferenceError bounds the length of the error in grad, by comparing it with a more careful
// estimate.
func finiteDifferenceError(f gdkit.Objective, w, grad []float64) float64 {
	measured, errorBounds := measuredGradient(f, w)
	bound := floats.Distance(grad, measured, 2) + floats.Norm(errorBounds, 2)
	if math.IsNaN(bound) {
		return math.Inf(1)
	}
	return bound
}

// oneSidedError bounds the error in the gradient just to one side of w, by how much that changes
// a little further on.
func oneSidedError(f *known.Properties, w, direction []float64) float64 {
	plain := f.AsObjective()
	if f.Differenced && slices.Equal(oneSidedGradient(f, w, direction, 0), gradient(plain, w)) {
		return gradientError(plain, w) // no kink was seen
	}
	step := f.SideStep(w, direction)
	near := oneSidedGradient(f, w, direction, step/3)
	far := oneSidedGradient(f, w, direction, step)
	errorBound := 3*floats.Distance(near, far, 2) + rounding.OfSum(floats.Norm(near, 2))
	if f.Differenced {
		// Their steps are a small share of the distance to the kink.
		errorBound += 256 * math.Sqrt(float64(len(w))) * valueError(plain, w) / step
		errorBound += memberTolerance * floats.Norm(near, 2)
	}
	return errorBound
}

// oneSidedGradient returns the gradient just beyond w + t·direction, for a unit direction.
func oneSidedGradient(f *known.Properties, w, direction []float64, t float64) []float64 {
	grad := make([]float64, len(w))
	f.GradToward(grad, moved(w, t, direction), direction)
	return grad
}
