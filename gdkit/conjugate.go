package gdkit

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ConjugateGradient searches along directions that do not undo one another:
//
//	β ← max(0, gᵀ(g − g_before) / ‖g_before‖²)    where g = ∇f(w)
//	d ← β d − g
//	w ← w + η d
//
// With an exact search it minimises a quadratic of n variables in at most n
// steps. β is that of Polak and Ribière, which also suits other smooth functions.
// It cannot keep to a set.
type ConjugateGradient struct {
	Step StepRule // η; [Exact] if left out
}

// Start implements [Method].
func (m ConjugateGradient) Start(s *State) (Update, error) {
	if err := needNoSet("ConjugateGradient", s); err != nil {
		return nil, err
	}
	step, err := prepareStep(s, m.Step, Exact{})
	if err != nil {
		return nil, err
	}
	direction := vectorLike(s.W)
	before := vectorLike(s.W)
	_, exact := step.(Exact)
	var progress stagnation
	return func() {
		if exact && progress.observe(s) {
			s.Stuck = nothingToGain
			return
		}
		beta := slopeToward(s.Grad, before, s.Grad) / kernel.Dot(before, before)
		if !(beta > 0 && kernel.Finite(beta)) {
			beta = 0
		}
		floats.Scale(beta, direction)
		floats.Sub(direction, s.Grad)
		if !(kernel.Dot(direction, s.Grad) < 0) {
			kernel.Scale(direction, -1, s.Grad)
		}
		copy(before, s.Grad)
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
	}, nil
}

// String implements [fmt.Stringer].
func (m ConjugateGradient) String() string { return withStep("conjugate gradient", m.Step) }
