package known

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A DataLoss is a loss on data that occurs in a function.
type DataLoss struct {
	*glm.Problem
	indices indices // nil if it takes the function's whole point

	// A field keeps the SVD that it needs out of programs with no data, such as the playground.
	gaussNewton func(p *glm.Problem, w, rest []float64) []float64
}

// NewDataLoss returns a loss that takes the function's whole point.
func NewDataLoss(p *glm.Problem) DataLoss {
	return DataLoss{Problem: p, gaussNewton: (*glm.Problem).GaussNewton}
}

func (d DataLoss) where() indices {
	if d.indices == nil {
		return kernel.Indices(d.Dim())
	}
	return d.indices
}

// ModelInSet returns the function and its constraint as one model, or nil if they are not one.
func (f *Properties) ModelInSet() *glm.Problem {
	if f.Model == nil || f.Set == nil {
		return f.Model
	}
	box := constraint.AsBox(f.Set)
	if box == nil {
		return nil
	}
	return f.Model.InBox(box.Bounds)
}

// ScalingFault describes how the function's data are badly scaled, or is empty.
func (f *Properties) ScalingFault() string {
	for _, data := range f.Data {
		if fault := data.ScalingFault(); fault != "" {
			return fault
		}
	}
	return ""
}

// CheckDense is an error if a method would keep a dense matrix of this shape beside data that are
// sparse, and far smaller.
func (f *Properties) CheckDense(method string, rows, cols int) error {
	for _, data := range f.Data {
		if !data.AllowsDense(rows, cols) {
			const format = "%s would keep a dense matrix of %s × %s beside sparse data; use CoordinateDescent"
			return fmt.Errorf(format, method, text.Int(rows), text.Int(cols))
		}
	}
	return nil
}

// GaussNewtonSteps returns that step from w for each loss on badly scaled data, which can hide
// it from the gradient. grad is the function's gradient at w.
func (f *Properties) GaussNewtonSteps(w, grad []float64) (steps [][]float64) {
	for _, data := range f.Data {
		affordable := data.AllowsDense(data.Rows+data.Dim(), data.Dim())
		if data.SmoothLoss() == nil || !affordable || data.ScalingFault() == "" {
			continue
		}
		at := data.where()
		point := *at.gather(w)
		rest := make([]float64, len(at)) // the gradient of the function's other parts
		data.ValueGrad(rest, point)
		floats.SubTo(rest, *at.gather(grad), rest)
		step := make([]float64, len(w))
		at.scatter(step, data.gaussNewton(data.Problem, point, rest))
		steps = append(steps, step)
	}
	return steps
}
