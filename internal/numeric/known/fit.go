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
		if !fit.Loss.Smooth() || fit.ScalingFault() == "" {
			continue
		}
		p := fit.where()
		point, grad, own := *p.pick(w), make([]float64, len(w)), make([]float64, len(p))
		value := f.ValueGrad(grad, w)
		rest := make([]float64, len(p))
		if f.Model == nil {
			fit.ValueGrad(own, point)
			floats.SubTo(rest, *p.pick(grad), own)
		}
		if step, blur := fit.BetterFit(point, rest); step != nil && (f.Model != nil || f.fallsBelow(value-blur, w, p, step)) {
			return true
		}
	}
	return false
}

// fallsBelow reports whether some part of the step from w leads below the level.
func (f *Form) fallsBelow(level float64, w []float64, p places, step []float64) bool {
	direction, trial := make([]float64, len(w)), make([]float64, len(w))
	p.put(direction, step)
	for share := 1.0; share > kernel.Epsilon; share /= 2 {
		if f.Value(floats.AddScaledTo(trial, w, share, direction)) < level {
			return true
		}
	}
	return false
}
