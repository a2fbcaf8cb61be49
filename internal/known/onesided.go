package known

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// SideStep is how far beside w the gradient of one side is taken, for a function that does
// not know its kinks.
func (f *Properties) SideStep(w []float64) float64 {
	if f.Differenced {
		return 1e-6 * max(1, floats.Norm(w, 2))
	}
	return 1e-10 * max(1, floats.Norm(w, 2))
}

// narrowShare is the step of the differences beside w, as a share of [Properties.SideStep].
const narrowShare = 1.0 / 256

// SideNoise bounds the rounding in each coordinate of a gradient of one side that comes from
// differences.
func (f *Properties) SideNoise(w []float64) float64 {
	return rounding.Of(f.Value, w, f.Value(w)) / (narrowShare * f.SideStep(w))
}

// GradBeside is the OneSidedGrad of a function that does not know its kinks.
func (f *Properties) GradBeside(dst, w, direction []float64) {
	length := floats.Norm(direction, 2)
	step := f.SideStep(w)
	beside := func(steps float64) []float64 {
		return floats.AddScaledTo(make([]float64, len(w)), w, steps*step/length, direction)
	}
	if length > 0 && !f.Differenced {
		f.Grad(dst, beside(1))
		return
	}
	f.Grad(dst, w)
	if length == 0 {
		return
	}
	// The usual differences straddle a kink. Narrow ones are less exact, so they are used only
	// where they show one.
	near := make([]float64, len(w))
	far := make([]float64, len(w))
	narrow := slices.Repeat([]float64{narrowShare * step}, len(w))
	numdiff.Narrow(near, f.Value, beside(1), narrow)
	numdiff.Narrow(far, f.Value, beside(3), narrow)
	noise := f.SideNoise(w)
	for i, usual := range dst {
		if !(math.Abs(near[i]-usual) <= math.Abs(far[i]-near[i])+noise) {
			dst[i] = near[i]
		}
	}
}
