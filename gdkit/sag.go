package gdkit

import (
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
	if err := f.RoomFor("SAG", f.Terms.Count, len(s.W)); err != nil {
		return nil, err
	}
	step, err := prepareBlindStep("SAG", s.Objective, m.Step, Constant(safeTermStep(s.Objective)))
	next, terms := termPicker(s, f, 1, m.Seed, false), float64(f.Terms.Count)
	memory, downhill := make([]float64, f.Terms.Count*len(s.W)), s.vector()
	return func() {
		i := next()
		remembered := memory[i*len(s.W):][:len(s.W)]
		kernel.Axpy(downhill, 1/terms, remembered)
		f.Terms.Grad(remembered, s.W, i)
		kernel.Axpy(downhill, -1/terms, remembered)
		kernel.Axpy(s.W, s.StepSize(step, downhill), downhill)
	}, err
}

// String implements [fmt.Stringer].
func (m SAG) String() string { return withStep("SAG", m.Step) }
