package converge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An evaluator computes f and its slopes around a candidate, and counts the cost.
type evaluator struct {
	Candidate
	smooth *known.Properties
	prox   constraint.Prox    // of the penalty and the set; nil if there is neither
	box    constraint.Bounded // the set, if it is a box and there is no penalty
	travel []float64          // how far each coordinate has come
	spare  []float64
	calls  int
}

func newEvaluator(c Candidate) *evaluator {
	e := &evaluator{Candidate: c}
	e.smooth, e.prox = c.F.Proximal()
	e.travel = c.travelTo(c.W)
	if c.F.Set != nil && !c.F.Penalised() {
		e.box = constraint.AsBox(c.F.Set)
	}
	return e
}

func (e *evaluator) count(values, grads int) {
	e.calls += e.cost(values, grads, len(e.W))
	if e.Count != nil {
		e.Count(values, grads)
	}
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

func (e *evaluator) times(a, b []float64) []float64 { return floats.MulTo(e.vector(), a, b) }

func (e *evaluator) scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(e.vector(), factor, v)
}

// toward returns the direction from W to another point.
func (e *evaluator) toward(u []float64) []float64 { return floats.SubTo(e.vector(), u, e.W) }

// moved returns the feasible point that is nearest to from + t·direction.
func (e *evaluator) moved(from []float64, t float64, direction []float64) []float64 {
	u := floats.AddScaledTo(e.vector(), from, t, direction)
	return e.project(e.project(u)) // the second removes the rounding of a projection from afar
}

// project moves u into the set, and into the domain of a penalty that is itself a constraint.
func (e *evaluator) project(u []float64) []float64 {
	if e.prox != nil {
		e.prox(u, math.SmallestNonzeroFloat64)
	}
	return u
}

func (e *evaluator) value(u []float64) float64 {
	if slices.Equal(u, e.W) {
		return e.Value
	}
	e.count(1, 0)
	return e.F.Value(u)
}

func (e *evaluator) gradient(u []float64) []float64 {
	grad := slices.Clone(e.Grad)
	if !slices.Equal(u, e.W) {
		e.count(0, 1)
		e.F.Grad(grad, u)
	}
	return grad
}

// reducedGradient returns what is left of the gradient at u once the set and the penalty have
// cancelled what they can. It is 0 at a minimiser.
func (e *evaluator) reducedGradient(u []float64) []float64 {
	if !e.F.Penalised() {
		return e.reduce(e.gradient(u), u)
	}
	grad := e.vector()
	e.count(0, 1)
	e.smooth.Grad(grad, u)
	return e.reduce(grad, u)
}

// reduce turns the gradient of the smooth part into the gradient mapping, in place.
func (e *evaluator) reduce(grad, u []float64) []float64 {
	switch {
	case e.box != nil:
		for i, slope := range grad {
			lower, upper := e.box.Bounds(i)
			if slope > 0 && u[i] <= lower || slope < 0 && u[i] >= upper {
				grad[i] = 0
			}
		}
	case e.prox != nil:
		// The step is short enough to meet only what touches u, and long enough to survive rounding.
		pointSize := cmp.Or(floats.Norm(u, math.Inf(1)), 1)
		gradSize := cmp.Or(floats.Norm(grad, math.Inf(1)), 1)
		length := kernel.Clamp(slices.Max(e.travel)/100, 1e4*kernel.Epsilon*pointSize, 1e-4*pointSize)
		step := min(length/gradSize, math.MaxFloat64)
		free := floats.AddScaledTo(e.vector(), u, -step, grad)
		moved := slices.Clone(free)
		e.prox(moved, step)
		for i := range moved {
			if moved[i] == free[i] {
				continue
			}
			grad[i] = 0
			if move := u[i] - moved[i]; !(math.Abs(move) <= kernel.Epsilon*math.Abs(u[i])) {
				grad[i] = move / step // a move of the last digit is the projection's rounding
			}
		}
	}
	return grad
}

// euclidean reports whether the set or the penalty ties coordinates together, so that they must
// all be measured in one unit.
func (e *evaluator) euclidean() bool {
	otherSet := e.F.Set != nil && constraint.AsBox(e.F.Set) == nil
	return otherSet || e.F.Penalised() && !e.F.Split.Separable
}

func isZero(v []float64) bool {
	return !slices.ContainsFunc(v, func(x float64) bool { return x != 0 })
}

func usable(direction []float64) bool {
	return kernel.FirstNonFinite(direction) < 0 && !isZero(direction)
}

// roundToZero sets to 0 the coordinates that are lost beside the way that they came, if f can
// hardly tell. Differences at the size of such a coordinate show only rounding.
func (e *evaluator) roundToZero() {
	u := slices.Clone(e.W)
	for i, x := range u {
		if math.Abs(x) <= kernel.Epsilon*e.travel[i] {
			u[i] = 0
		}
	}
	if slices.Equal(u, e.W) {
		return
	}
	value := e.value(e.project(u))
	if math.Abs(value-e.Value) <= kernel.Epsilon*(e.StartValue-e.Value) {
		e.Grad = e.gradient(u)
		e.W, e.Value = u, value
	}
}
