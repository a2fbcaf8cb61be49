package gdkit

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Adam divides a running mean of each coordinate's gradient g by its running
// size (Kingma and Ba):
//
//	m ← β₁ m + (1 − β₁) g
//	v ← β₂ v + (1 − β₂) g²
//	w ← w − η · m/(1 − β₁ᵗ) / (√(v/(1 − β₂ᵗ)) + ε)
//
// Within a set, each point is projected on it. Unless the set is a [Box], the coordinates then
// share the mean of v, since unequal steps would come to rest on the boundary at a wrong point.
type Adam struct {
	Step    StepRule // η; 0.001 if left out
	Beta1   float64  // 0.9 if left out; [Zero] for no momentum, which is RMSProp
	Beta2   float64  // 0.999 if left out; it may be [Zero]
	Epsilon float64  // 1e-8 if left out
	Batch   int      // gradients in a step, as for [SGD]; if left out, g is the full gradient
	Shuffle bool     // use each term once in a pass, in place of independent draws
	Seed    uint64   // the same seed gives the same run
}

// Start implements [Method].
func (m Adam) Start(s *State) (Update, error) {
	beta1 := orDefault(m.Beta1, 0.9)
	beta2 := orDefault(m.Beta2, 0.999)
	eps := cmp.Or(m.Epsilon, 1e-8)
	step, stepErr := prepareStepWithoutSearch("Adam", s, m.Step, Constant(0.001))
	gradient, batchErr := m.gradient(s)
	err := errors.Join(
		stepErr,
		batchErr,
		fraction("Adam.Beta1", beta1),
		fraction("Adam.Beta2", beta2),
		positive("Adam.Epsilon", eps),
	)
	sharesV := s.Box() == nil
	mean := vectorLike(s.W)
	square := vectorLike(s.W)
	direction := vectorLike(s.W)
	power1, power2 := 1.0, 1.0
	return func() {
		grad := gradient()
		power1 *= beta1
		power2 *= beta2
		for i, g := range grad {
			mean[i] = beta1*mean[i] + (1-beta1)*g
			square[i] = beta2*square[i] + (1-beta2)*g*g
		}
		if sharesV {
			replaceByMean(square)
		}
		for i := range direction {
			direction[i] = -mean[i] / (1 - power1) / (math.Sqrt(square[i]/(1-power2)) + eps)
		}
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
		s.Project(s.W)
	}, err
}

// gradient returns the source of each step's g.
func (m Adam) gradient(s *State) (func() []float64, error) {
	if m.Batch == 0 {
		return func() []float64 { return s.Grad }, nil
	}
	batch, err := s.Batches(Sampling{Size: m.Batch, Shuffle: m.Shuffle, Seed: m.Seed})
	grad := vectorLike(s.W)
	return func() []float64 {
		batch.Next()
		batch.Grad(grad, s.W)
		return grad
	}, err
}

func replaceByMean(v []float64) {
	mean := floats.Sum(v) / float64(len(v))
	for i := range v {
		v[i] = mean
	}
}

// String implements [fmt.Stringer].
func (m Adam) String() string { return withStep("Adam", m.Step) }
