package known

import "github.com/gdkit-go/gdkit/internal/glm"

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

// A Question asks whether a point is optimal, and a Proof answers it.
type (
	Question = glm.Question
	Proof    = glm.Proof
)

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
	return c.prove(q, gap)
}

// Certificate returns the function's, or nil. checkContext is called during long work, and may
// panic to end it.
func (f *Properties) Certificate(checkContext func()) *Certificate {
	model := f.ModelInSet()
	if model == nil || !model.HasSolver() {
		return nil
	}
	certifier := model.NewCertifier(checkContext)
	return &Certificate{
		Gap:      certifier.Gap,
		prove:    certifier.Prove,
		Cheap:    model.GapIsCheap(),
		ForPoint: model.GapForPoint,
	}
}
