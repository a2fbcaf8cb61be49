package known

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// GradBeside is the OneSidedGrad of a function that does not know its kinks.
func (f *Properties) GradBeside(dst, w, direction []float64) {
	length := floats.Norm(direction, 2)
	if length == 0 {
		f.Grad(dst, w)
		return
	}
	unit := floats.ScaleTo(make([]float64, len(w)), 1/length, direction)
	step := f.SideStep(w, unit)
	near := f.gradAt(w, step, unit)
	if !f.Differenced {
		copy(dst, near)
		return
	}
	// Differences beside a kink have short steps and few digits, so they are used only where they
	// show one.
	f.Grad(dst, w)
	far := f.gradAt(w, 3*step, unit)
	noise := 1e3 * rounding.OfSum(f.Value(w)) / step
	for i, usual := range dst {
		smoothChange := math.Abs(far[i]-near[i]) + noise + sideTolerance*math.Abs(usual)
		if !(math.Abs(near[i]-usual) <= smoothChange) {
			dst[i] = near[i]
		}
	}
}

// sideTolerance is the relative change in a gradient that is taken for no change.
const sideTolerance = 1e-6

// SideStep is how far beside w, along a unit direction, the gradient of that side is taken. It
// shortens a first guess until f is linear over the step, so that no other kink lies within it.
func (f *Properties) SideStep(w, unit []float64) float64 {
	const ratio = 16
	share, roundings := 1e-10, 1.0
	if f.Differenced { // differences need room between that point and the kink, and have fewer digits
		share, roundings = 1e-6, 256
	}
	step := share * cmp.Or(floats.Norm(w, 2), 1)
	tolerance := 8 * kernel.Epsilon / share // the digits that so short a step leaves to a chord
	shortest := shortestStep(w, unit)
	value := f.Value(w)
	grad := f.gradAt(w, step, unit)
	for step > shortest {
		shorter := max(step/ratio, shortest)
		beside := floats.AddScaledTo(make([]float64, len(w)), w, step, unit)
		offTangent := math.Abs(f.Value(beside) - value - step*kernel.Dot(grad, unit))
		allowed := roundings*rounding.OfSum(value, absDot(w, grad)) + tolerance*step*absDot(grad, unit)
		nearer := f.gradAt(w, shorter, unit)
		// An exact gradient can show what the values are too coarse to show.
		settled := f.Differenced || floats.Distance(grad, nearer, 2) <= sideTolerance*floats.Norm(grad, 2)
		if offTangent <= allowed && settled {
			break
		}
		step, grad = shorter, nearer
	}
	return step
}

// shortestStep changes the last two digits of some coordinate that is not 0.
func shortestStep(w, unit []float64) float64 {
	const tiny = 1e-30 // for a direction that moves only zeros
	shortest := math.Inf(1)
	for i, x := range w {
		if x != 0 {
			shortest = min(shortest, 64*kernel.Epsilon*math.Abs(x/unit[i]))
		}
	}
	if math.IsInf(shortest, 1) {
		return tiny
	}
	return max(shortest, tiny)
}

// gradAt returns the gradient at w + step·unit.
func (f *Properties) gradAt(w []float64, step float64, unit []float64) []float64 {
	grad := make([]float64, len(w))
	f.Grad(grad, floats.AddScaledTo(make([]float64, len(w)), w, step, unit))
	return grad
}

// absDot returns Σ|aᵢbᵢ|.
func absDot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += math.Abs(x * b[i])
	}
	return sum
}
