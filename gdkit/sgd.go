package gdkit

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// SGD is stochastic gradient descent. It follows a random vector v whose mean is
// a subgradient:
//
//	w ← w − η v
//
// v is the mean gradient of a batch: terms of a [FiniteSum], or fresh draws from
// a [Sampler]. The noise never dies, so give it [MaxSteps] and use [Run.Average].
type SGD struct {
	// Step is η. If left out it is η₀/√(1 + passes over the data), where η₀ is 1/L
	// of the most curved term of an objective.Model, wrapped or not, and 0.01 otherwise.
	Step    StepRule
	Batch   int    // gradients in a step; 1 if left out; all the terms make it [Descent], with its default step
	Shuffle bool   // use each term once in a pass, in place of independent draws
	Seed    uint64 // the same seed gives the same run
}

// Start implements [Method].
func (m SGD) Start(s *State) (Update, error) {
	if terms := known.Of(s.Objective).Terms; terms != nil && m.Batch >= max(terms.Count, 1) {
		return Descent{Step: m.Step}.Start(s)
	}
	sample, err := batchGradient("SGD", s, -1, cmp.Or(m.Batch, 1), m.Seed, m.Shuffle)
	if err != nil {
		return nil, err
	}
	if m.Step == nil {
		first, pass := safeTermStep(s.Objective), float64(s.stride)
		m.Step = Schedule(func(t int) float64 { return first / math.Sqrt(1+float64(t-1)/pass) })
	}
	step, err := prepareBlindStep("SGD", s.Objective, m.Step, nil)
	downhill := s.vector() // −v
	return func() {
		sample(downhill)
		kernel.Axpy(s.W, s.StepSize(step, downhill), downhill)
	}, err
}

// String implements [fmt.Stringer].
func (m SGD) String() string {
	if m.Batch > 1 {
		return withStep("SGD, batch "+text.Int(m.Batch), m.Step)
	}
	return withStep("SGD", m.Step)
}
