package gdkit

import (
	"cmp"
	"errors"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Adam divides a running mean of each coordinate's gradient g by its running
// size (Kingma and Ba):
//
//	m ← β₁ m + (1 − β₁) g
//	v ← β₂ v + (1 − β₂) g²
//	w ← w − η · m/(1 − β₁ᵗ) / (√(v/(1 − β₂ᵗ)) + ε)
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
	beta1, beta2, eps := orDefault(m.Beta1, 0.9), orDefault(m.Beta2, 0.999), cmp.Or(m.Epsilon, 1e-8)
	step, err := prepareBlindStep("Adam", s.Objective, m.Step, Constant(0.001))
	if err = errors.Join(err, fraction("Adam.Beta1", beta1), fraction("Adam.Beta2", beta2), positive("Adam.Epsilon", eps)); err != nil {
		return nil, err
	}
	sample := func(dst []float64) { copy(dst, s.Grad) }
	if m.Batch != 0 {
		sample, err = batchGradient("Adam", s, 1, m.Batch, m.Seed, m.Shuffle)
	}
	grad, mean, square, direction := s.vector(), s.vector(), s.vector(), s.vector()
	power1, power2 := 1.0, 1.0
	return func() {
		sample(grad)
		power1, power2 = power1*beta1, power2*beta2
		for i, g := range grad {
			mean[i] = beta1*mean[i] + (1-beta1)*g
			square[i] = beta2*square[i] + (1-beta2)*g*g
			direction[i] = -mean[i] / (1 - power1) / (math.Sqrt(square[i]/(1-power2)) + eps)
		}
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
	}, err
}

// String implements [fmt.Stringer].
func (m Adam) String() string { return withStep("Adam", m.Step) }
