package problems

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// A Problem is built around its answer, so that the conditions of optimality hold there:
//
//	f(w) = Σ link(aᵢᵀd) + linearᵀd + Σ|kᵢᵀd| + λ‖w‖₁,  d = w − answer
//
// The linear term cancels a subgradient of the kinks, the penalty or the set.
// Its methods take and return points in the solver's units.
type Problem struct {
	Kind          string // smooth, kinked, penalised, box, ball or simplex
	Lambda        float64
	Set           gdkit.Set
	NoDerivatives bool
	Units

	answer, start vec
	rows, kinks   []vec // the aᵢ and the kᵢ
	link          link
	linear        vec
	wrapped       bool
}

func (p Problem) String() string {
	return fmt.Sprintf("%s, %s, %d variables, derivatives %v",
		p.Kind, p.link.name, len(p.answer), !p.NoDerivatives)
}

// Start returns the starting point.
func (p Problem) Start() []float64 { return p.toSolver(p.start) }

// Minimum returns the value at the answer, once that is rounded to the solver's units.
func (p Problem) Minimum() float64 { return p.Objective().Value(p.toSolver(p.answer)) }

// Distance returns the relative error of x, in the problem's own units.
func (p Problem) Distance(x vec) float64 {
	return p.distance(x, p.answer) / max(1, floats.Norm(p.answer, math.Inf(1)))
}

// WorthOfSpacing returns how much f changes if each variable moves from the answer by 256 times
// the spacing of float64 at its origin. It is 0 unless a variable has an offset.
func (p Problem) WorthOfSpacing() float64 {
	const spacings = 256
	f := p.Objective()
	sum := 0.0
	for i := range p.answer {
		largest := 0.0
		for _, sign := range []float64{1, -1} {
			x := p.toSolver(p.answer)
			x[i] += sign * spacings * p.spacing(i) * p.Scale[i]
			largest = max(largest, math.Abs(f.Value(x)-p.Minimum()))
		}
		sum += largest
	}
	return sum
}

// offset returns d at the solver's point x.
func (p Problem) offset(x vec) vec {
	d := p.fromSolver(x)
	floats.Sub(d, p.answer)
	return d
}

// Value returns f without its penalty.
func (p Problem) Value(x vec) float64 {
	d := p.offset(x)
	sum := floats.Dot(p.linear, d)
	for _, row := range p.rows {
		value, _, _ := p.link.at(floats.Dot(row, d))
		sum += value
	}
	for _, k := range p.kinks {
		sum += math.Abs(floats.Dot(k, d))
	}
	return p.Factor*sum + p.Constant
}

// Grad stores a subgradient of Value.
func (p Problem) Grad(dst, x vec) {
	d := p.offset(x)
	copy(dst, p.linear)
	for _, row := range p.rows {
		_, slope, _ := p.link.at(floats.Dot(row, d))
		floats.AddScaled(dst, slope, row)
	}
	for _, k := range p.kinks {
		floats.AddScaled(dst, math.Copysign(1, floats.Dot(k, d)), k)
	}
	p.convertGradient(dst)
}

// Hess stores the Hessian of Value, away from its kinks.
func (p Problem) Hess(dst *mat.SymDense, x vec) bool {
	dst.Zero()
	for _, row := range p.rows {
		_, _, curvature := p.link.at(floats.Dot(row, p.offset(x)))
		scaledRow := floats.DivTo(make(vec, len(x)), row, p.Scale)
		dst.SymRankOne(dst, p.Factor*curvature, mat.NewVecDense(len(x), scaledRow))
	}
	return true
}

// Objective returns the whole of f, as a solver is given it.
func (p Problem) Objective() gdkit.Objective {
	if p.NoDerivatives {
		return p.Complete(gdkit.Func(p.Value, nil))
	}
	return p.Complete(p)
}

// Complete adds the penalty and the wrapping to f, which stands for Value and Grad.
func (p Problem) Complete(f gdkit.Objective) gdkit.Objective {
	n := len(p.answer)
	if p.Lambda > 0 {
		penalty := objective.Scale(p.Factor*p.Lambda/p.Scale[0], objective.L1Norm(n))
		if p.shifted() {
			f = shiftedPenalty{f, penalty, p.Origin}
		} else {
			f = objective.Sum(f, penalty)
		}
	}
	if p.wrapped {
		f = wrap(f, n)
	}
	return f
}

// wrap passes f through combinators that leave its values as they are.
func wrap(f gdkit.Objective, n int) gdkit.Objective {
	renamed := objective.From(f).WithName("wrapped")
	return objective.Sum(objective.Scale(1, renamed), objective.Linear(make(vec, n), 0))
}
