package gdkit

import (
	"errors"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// SAG is the stochastic average gradient of Le Roux, Schmidt and Bach. It
// remembers a gradient for each term of a [FiniteSum] and renews one in a step:
//
//	gᵢ ← ∇fᵢ(w)    for a random i
//	w  ← w − η · mean of the remembered gᵢ
//
// Unlike [SGD] it converges with a constant step. Its memory is the size of the data.
// Within a set, each point is projected on it.
type SAG struct {
	// Step is η. If left out it is 1/L of the most curved term of an
	// objective.Model, wrapped or not, and 0.01 for other objectives.
	Step StepRule
	Seed uint64 // the same seed gives the same run
}

// Start implements [Method].
func (m SAG) Start(s *State) (Update, error) {
	f := known.Of(s.Objective)
	if f.Terms == nil || f.Terms.Count < 1 {
		return nil, lacks("SAG", "terms to draw (gdkit.FiniteSum)")
	}
	if err := f.CheckDense("SAG", f.Terms.Count, len(s.W)); err != nil {
		return nil, err
	}
	batch, batchErr := s.Batches(Sampling{Seed: m.Seed})
	step, stepErr := prepareStepWithoutSearch("SAG", s, m.Step, Constant(safeTermStep(s.Objective)))
	share := 1 / float64(f.Terms.Count)
	memory := make([]float64, f.Terms.Count*len(s.W))
	downhill := vectorLike(s.W)
	return func() {
		i := batch.Next()[0]
		remembered := memory[i*len(s.W):][:len(s.W)]
		kernel.Axpy(downhill, share, remembered)
		batch.Grad(remembered, s.W)
		kernel.Axpy(downhill, -share, remembered)
		kernel.Axpy(s.W, s.StepSize(step, downhill), downhill)
		s.Project(s.W)
	}, errors.Join(batchErr, stepErr)
}

// String implements [fmt.Stringer].
func (m SAG) String() string { return withStep("SAG", m.Step) }
