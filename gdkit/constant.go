package gdkit

import (
	"errors"
	"math"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Constant is the same step size η > 0 every time.
type Constant float64

// LipschitzStep is the step B/(ρ√T). On a convex, ρ-Lipschitz function whose
// minimiser is within B of the start, T such steps leave the average within
// Bρ/√T of the minimum (Karagiannis, Note 25).
func LipschitzStep(b, rho float64, steps int) Constant {
	return Constant(b / (rho * math.Sqrt(float64(steps))))
}

// AccuracyStep is the step ε/ρ². On a convex, ρ-Lipschitz function whose
// minimiser is within B of the start, ⌈B²ρ²/ε²⌉ such steps leave the average
// within ε of the minimum (DSAI5104).
func AccuracyStep(eps, rho float64) Constant { return Constant(eps / (rho * rho)) }

// Size implements [StepRule].
func (c Constant) Size(*State, []float64) float64 { return float64(c) }

// String implements [fmt.Stringer].
func (c Constant) String() string { return "η = " + text.Digits(float64(c), 3) }

func (c Constant) prepare(*State) (StepRule, error) { return c, positive("the step", float64(c)) }

// InverseL is the constant step 1/L, for a [Smooth] objective that knows its L.
type InverseL struct{}

// Size implements [StepRule].
func (InverseL) Size(s *State, _ []float64) float64 { return 1 / known.Of(s.Objective).Smoothness() }

// String implements [fmt.Stringer].
func (InverseL) String() string { return "η = 1/L" }

func (InverseL) prepare(s *State) (StepRule, error) {
	return inverseOf(known.Of(s.Objective).Smoothness())
}

func inverseOf(l float64) (StepRule, error) {
	if !kernel.Finite(l) {
		return nil, errors.New("the step 1/L needs an objective that knows its smoothness constant L " +
			"(gdkit.Smooth); set Step instead")
	}
	if l == 0 {
		return Constant(1), nil // the function is linear, so every step is safe
	}
	return Constant(1 / l).prepare(nil)
}
