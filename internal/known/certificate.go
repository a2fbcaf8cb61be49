package known

import (
	"slices"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/glm"
)

// A Certificate bounds f(w) − min f from above, so that it proves a point to be nearly optimal.
type Certificate struct {
	// Gap returns the bound, given the value and the gradient at w.
	Gap func(w []float64, value float64, grad []float64) float64
	// Cheap says that Gap costs less than a gradient, so a run may watch it at every step.
	Cheap bool
	// ForPoint turns a relative error in the value into the relative gap at which the point has
	// about as many digits.
	ForPoint func(relative float64) float64

	// prove is nil if Gap is all there is. It is told the cheap gap, or the value if there is none.
	prove func(q Question, gap float64) Proof
}

// A Question asks whether a point is optimal.
type Question = glm.Question

// A Proof answers a [Question].
type Proof = glm.Proof

// Prove answers the question. It may solve the problem to do so, but only as far as the answer
// needs, and it keeps that work for the next question.
func (c *Certificate) Prove(q Question) Proof {
	gap := q.Value
	if c.Cheap || c.prove == nil {
		gap = c.Gap(q.W, q.Value, q.Grad)
	}
	if c.prove == nil {
		return Proof{Gap: gap, Optimal: gap <= q.Tolerance*q.Value}
	}
	proof := c.prove(q, gap)
	if proof.Optimal {
		c.remember(slices.Clone(q.W), proof.Gap)
	}
	return proof
}

// remember makes Gap give the bound that proved w optimal, at no cost. A run ends at such a point,
// and then reports that bound.
func (c *Certificate) remember(optimal []float64, proven float64) {
	gap := c.Gap
	c.Cheap = true
	c.Gap = func(w []float64, value float64, grad []float64) float64 {
		if slices.Equal(w, optimal) {
			return proven
		}
		return gap(w, value, grad)
	}
}

// Certificate returns the function's, or nil. checkContext is called during long work, and may
// panic to end it.
func (f *Properties) Certificate(checkContext func()) *Certificate {
	if f.Model == nil || !f.Model.HasSolver() {
		return nil
	}
	return f.solvers().certificate(f, checkContext)
}

// certificateOfModel is a duality gap if the set is a box, and otherwise a Frank-Wolfe gap.
func certificateOfModel(f *Properties, checkContext func()) *Certificate {
	if model := f.ModelInSet(); model != nil {
		certifier := model.NewCertifier(checkContext)
		return &Certificate{
			Gap:      certifier.Gap,
			Cheap:    model.GapIsCheap(),
			ForPoint: model.GapForPoint,
			prove:    certifier.Prove,
		}
	}
	set := constraint.AsCompact(f.Set)
	if set == nil || !f.Model.Smooth() {
		return nil
	}
	frankWolfe := f.Model.NewFrankWolfe(set, checkContext)
	return &Certificate{
		Gap:      frankWolfe.Gap,
		ForPoint: func(relative float64) float64 { return relative },
		prove:    frankWolfe.Prove,
	}
}
