package gdkit

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// SGD is stochastic gradient descent. It follows a random vector v whose mean is a subgradient:
//
//	w ← w − η v + μ (w − w_before)
//
// v is the mean gradient of a batch: terms of a [FiniteSum], or fresh draws from a [Sampler].
// Within a set, each point is projected on it. The noise never dies, so give it [MaxSteps] and
// use [Run.Average].
type SGD struct {
	// Step is η. If left out it is (1 − μ)·η₀/√(1 + passes over the data), where η₀ is 1/L
	// of the most curved term of an objective.Model, wrapped or not, and 0.01 otherwise.
	Step StepRule
	// Batch is the number of gradients in a step; 1 if left out. With all the terms the method is
	// [Descent] or [HeavyBall], with its default step.
	Batch    int
	Shuffle  bool    // use each term once in a pass, in place of independent draws
	Seed     uint64  // the same seed gives the same run
	Momentum float64 // μ, at least 0 and below 1; 0 if left out
}

// Start implements [Method].
func (m SGD) Start(s *State) (Update, error) {
	batch, err := s.Batches(Sampling{Size: m.Batch, Shuffle: m.Shuffle, Seed: m.Seed})
	if err != nil {
		return nil, err
	}
	if batch.NumTerms() > 0 && m.Batch >= batch.NumTerms() {
		return m.onAllTerms().Start(s)
	}
	if m.Step == nil {
		m.Step = m.defaultStep(s.Objective, batch.NumTerms())
	}
	step, err := prepareStepWithoutSearch("SGD", s, m.Step, nil)
	gradientStep := newGradientStep(s, batch, step)
	before := slices.Clone(s.W)
	lastMove := vectorLike(s.W)
	return func() {
		batch.Next()
		if m.Momentum > 0 {
			floats.SubTo(lastMove, s.W, before)
			copy(before, s.W)
		}
		gradientStep() // w ← w − η v
		if m.Momentum > 0 {
			kernel.Axpy(s.W, m.Momentum, lastMove)
		}
		s.Project(s.W)
	}, errors.Join(err, fraction("the momentum", m.Momentum))
}

// newGradientStep stores −v only for a rule that a user wrote, which may look at it.
func newGradientStep(s *State, batch *Batch, step StepRule) func() {
	switch step.(type) {
	case Constant, Decay, Schedule:
		return func() { batch.Step(s.W, s.StepSize(step, nil)) }
	}
	downhill := vectorLike(s.W)
	return func() {
		batch.Grad(downhill, s.W)
		kernel.Scale(downhill, -1, downhill)
		kernel.Axpy(s.W, s.StepSize(step, downhill), downhill)
	}
}

func (m SGD) onAllTerms() Method {
	if m.Momentum == 0 {
		return Descent{Step: m.Step}
	}
	return HeavyBall{Step: m.Step, Momentum: m.Momentum}
}

// defaultStep allows for momentum, which makes each gradient count 1/(1 − μ) times.
func (m SGD) defaultStep(f Objective, terms int) Schedule {
	first := (1 - m.Momentum) * safeTermStep(f)
	stepsPerPass := max(1, math.Ceil(float64(terms)/float64(cmp.Or(m.Batch, 1))))
	return func(t int) float64 { return first / math.Sqrt(1+float64(t-1)/stepsPerPass) }
}

// String implements [fmt.Stringer].
func (m SGD) String() string {
	name := "SGD"
	if m.Batch > 1 {
		name += ", batch " + text.Int(m.Batch)
	}
	name = withStep(name, m.Step)
	if m.Momentum != 0 {
		name += ", μ = " + text.Digits(m.Momentum, 3)
	}
	return name
}
