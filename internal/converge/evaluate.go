package converge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
)

// An evaluator computes f and its slopes around a candidate.
type evaluator struct {
	Candidate
	smooth *known.Properties
	prox   constraint.Prox // of the penalty and the set; nil if there is neither
	spare  []float64
}

func newEvaluator(c Candidate) *evaluator {
	e := &evaluator{Candidate: c}
	e.smooth, e.prox = c.F.Proximal()
	return e
}

// vector returns zeros. Short ones share an allocation.
func (e *evaluator) vector() []float64 {
	n := len(e.W)
	if len(e.spare) < n {
		e.spare = make([]float64, max(n, 128))
	}
	v := e.spare[:n:n]
	e.spare = e.spare[n:]
	return v
}

func (e *evaluator) clone(v []float64) []float64 { return append(e.vector()[:0], v...) }

func (e *evaluator) times(a, b []float64) []float64 { return floats.MulTo(e.vector(), a, b) }

// from returns the direction from another point to W.
func (e *evaluator) from(other []float64) []float64 { return floats.SubTo(e.vector(), e.W, other) }

// project moves u into the set, and into the domain of a penalty that is itself a constraint.
func (e *evaluator) project(u []float64) []float64 {
	if e.prox != nil {
		e.prox(u, 1e-300)
	}
	return u
}

func (e *evaluator) count(values, grads int) {
	if e.Count != nil {
		e.Count(values, grads)
	}
}

func (e *evaluator) value(u []float64) float64 {
	if slices.Equal(u, e.W) {
		return e.Value
	}
	e.count(1, 0)
	return e.F.Value(u)
}

func (e *evaluator) projectedValue(u []float64) float64 { return e.value(e.project(e.clone(u))) }

func (e *evaluator) gradient(u []float64) []float64 {
	grad := e.clone(e.Grad)
	if !slices.Equal(u, e.W) {
		e.count(0, 1)
		e.F.Grad(grad, u)
	}
	return grad
}

// reducedGradient returns what is left of the gradient at u once the set and the penalty have
// cancelled what they can: the gradient mapping. It is 0 at a minimiser.
func (e *evaluator) reducedGradient(u []float64) (grad []float64) {
	if e.F.Penalised() {
		grad = e.vector()
		e.count(0, 1)
		e.smooth.Grad(grad, u)
	} else {
		grad = e.gradient(u)
	}
	if e.prox == nil {
		return grad
	}
	// The step is short enough to meet only what touches u, and long enough to survive rounding.
	pointSize := cmp.Or(floats.Norm(u, math.Inf(1)), 1)
	gradSize := cmp.Or(floats.Norm(grad, math.Inf(1)), 1)
	step := min(1e-4*pointSize/gradSize, math.MaxFloat64)
	free := floats.AddScaledTo(e.vector(), u, -step, grad)
	moved := e.clone(free)
	e.prox(moved, step)
	for i := range moved {
		if moved[i] != free[i] {
			grad[i] = (u[i] - moved[i]) / step
		}
	}
	return grad
}
