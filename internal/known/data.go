package known

import (
	"fmt"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A DataLoss is a loss on data that occurs in a function.
type DataLoss struct {
	*glm.Problem
	solvers *solvers
}

// solvers are the only ways from this package to those of glm. Since only [NewDataLoss] names
// them, they are not linked into a program that has no data, such as the playground.
type solvers struct {
	solver      func(p *glm.Problem, goal float64, checkContext func()) Solver
	certificate func(f *Properties, checkContext func()) *Certificate
	plus        func(p *glm.Problem, kink, curvature float64) *glm.Problem
}

// NewDataLoss returns the loss for the [Properties] of a model.
func NewDataLoss(p *glm.Problem) DataLoss {
	solver := func(p *glm.Problem, goal float64, checkContext func()) Solver {
		return p.NewSolver(goal, checkContext)
	}
	return DataLoss{p, &solvers{
		solver:      solver,
		certificate: certificateOfModel,
		plus:        (*glm.Problem).Plus,
	}}
}

// solvers is for a function that is a model.
func (f *Properties) solvers() *solvers { return f.Data[0].solvers }

// A Solver is a [glm.Solver].
type Solver interface {
	ValueGrad(dst, w []float64) float64
	Gap(w []float64) float64
	Step(w []float64) bool
	Sweep(w []float64)
}

// NewSolver is [glm.Problem.NewSolver], for a function whose [Properties.ModelInSet] has one.
func (f *Properties) NewSolver(goal float64, checkContext func()) Solver {
	return f.solvers().solver(f.ModelInSet(), goal, checkContext)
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
