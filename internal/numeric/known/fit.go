package known

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/linear"
)

// A Fit is a loss on data that occurs in a function.
type Fit struct {
	*linear.Problem
	places places // nil if it takes the function's whole point
}

func (fit Fit) where() places {
	if fit.places == nil {
		return kernel.Indices(fit.Dim())
	}
	return fit.places
}

// ScalingFault describes how the function's data are badly scaled, or is empty.
func (f *Form) ScalingFault() string {
	for _, fit := range f.Fits {
		if fault := fit.ScalingFault(); fault != "" {
			return fault
		}
	}
	return ""
}

// HidesBetterFit reports whether badly scaled data make the gradient at w look
// like zero, though w is not optimal. The data propose a step. They cannot tell
// how the rest of the function bends, so if there is a rest its values decide.
func (f *Form) HidesBetterFit(w []float64) bool {
	for _, fit := range f.Fits {
		if fit.Loss.Smooth() && fit.ScalingFault() != "" && f.improvesAlong(fit, w) {
			return true
		}
	}
	return false
}

func (f *Form) improvesAlong(fit Fit, w []float64) bool {
	if f.Model != nil {
		step, _ := fit.BetterFit(w, make([]float64, len(w)))
		return step != nil
	}
	p := fit.where()
	point, grad, own := *p.pick(w), make([]float64, len(w)), make([]float64, len(p))
	value := f.ValueGrad(grad, w)
	fit.ValueGrad(own, point)
	step, blur := fit.BetterFit(point, floats.SubTo(own, *p.pick(grad), own))
	if step == nil {
		return false
	}
	direction, trial := make([]float64, len(w)), make([]float64, len(w))
	p.put(direction, step)
	for share := 1.0; share > kernel.Epsilon; share /= 2 {
		if f.Value(floats.AddScaledTo(trial, w, share, direction)) < value-blur {
			return true
		}
	}
	return false
}
