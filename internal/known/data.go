package known

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Fit is a loss on data that occurs in a function.
type Fit struct {
	*glm.Problem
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

// RoomFor says if a method would keep a dense matrix of this shape beside data that are sparse, and far smaller.
func (f *Form) RoomFor(method string, rows, cols int) error {
	for _, fit := range f.Fits {
		if !fit.Spares(rows, cols) {
			return fmt.Errorf("%s would keep a dense matrix of %s × %s beside sparse data; use CoordinateDescent", method, text.Int(rows), text.Int(cols))
		}
	}
	return nil
}

// StepsOfData returns, for each badly scaled fit, the Gauss-Newton step from w, where
// the function's gradient is grad. Such data can hide that step from the gradient.
func (f *Form) StepsOfData(w, grad []float64) (steps [][]float64) {
	for _, fit := range f.Fits {
		if !fit.Loss.Smooth() || !fit.Spares(fit.Rows+fit.Dim(), fit.Dim()) || fit.ScalingFault() == "" {
			continue
		}
		p := fit.where()
		point, rest, step := *p.pick(w), make([]float64, len(p)), make([]float64, len(w))
		fit.ValueGrad(rest, point)
		p.put(step, fit.GaussNewton(point, floats.SubTo(rest, *p.pick(grad), rest)))
		steps = append(steps, step)
	}
	return steps
}
