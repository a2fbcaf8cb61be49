package converge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An evaluator computes f and its slopes around the point of a question.
type evaluator struct {
	Question
	spare []float64
}

// vector returns zeros. Short ones share an allocation.
func (e *evaluator) vector() (v []float64) {
	n := len(e.W)
	if len(e.spare) < n {
		e.spare = make([]float64, max(n, 128))
	}
	v, e.spare = e.spare[:n:n], e.spare[n:]
	return v
}

func (e *evaluator) clone(v []float64) []float64 { return append(e.vector()[:0], v...) }

func (e *evaluator) times(a, b []float64) []float64 { return floats.MulTo(e.vector(), a, b) }

// from returns the direction from another point to W.
func (e *evaluator) from(other []float64) []float64 { return floats.SubTo(e.vector(), e.W, other) }

// inside moves u into the set, and into the domain of a penalty that is itself a constraint.
func (e *evaluator) inside(u []float64) []float64 { return e.settle(u, 1e-300) }

// settle applies the prox for a step of this size, and then the projection.
func (e *evaluator) settle(u []float64, step float64) []float64 {
	if e.F.Penalised() {
		e.F.Split.Prox(u, step)
	}
	if e.Set != nil {
		e.Set.Project(u)
	}
	return u
}

func (e *evaluator) count(values, grads int) {
	if e.Evaluating != nil {
		e.Evaluating(values, grads)
	}
}

func (e *evaluator) value(u []float64) float64 {
	if slices.Equal(u, e.W) {
		return e.Value
	}
	e.count(1, 0)
	return e.F.Value(u)
}

func (e *evaluator) valueInside(u []float64) float64 { return e.value(e.inside(e.clone(u))) }

func (e *evaluator) gradient(u []float64) []float64 {
	grad := e.clone(e.Grad)
	if !slices.Equal(u, e.W) {
		e.count(0, 1)
		e.F.Grad(grad, u)
	}
	return grad
}

// ReducedGradient returns what is left of the gradient at W once the set and the
// penalty have pushed back. It is 0 at a minimiser.
func (q Question) ReducedGradient() []float64 { return (&evaluator{Question: q}).reducedGradient(q.W) }

func (e *evaluator) reducedGradient(u []float64) (grad []float64) {
	if e.F.Penalised() {
		grad = e.vector()
		e.count(0, 1)
		e.F.Split.Smooth().Grad(grad, u)
	} else if grad = e.gradient(u); e.Set == nil {
		return grad
	}
	// The step is short enough to meet only what touches u, and long enough to survive rounding.
	step := min(1e-4*cmp.Or(floats.Norm(u, math.Inf(1)), 1)/cmp.Or(floats.Norm(grad, math.Inf(1)), 1), math.MaxFloat64)
	free := floats.AddScaledTo(e.vector(), u, -step, grad)
	for i, held := range e.settle(e.clone(free), step) {
		if held != free[i] {
			grad[i] = (u[i] - held) / step
		}
	}
	return grad
}
