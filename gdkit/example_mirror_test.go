package gdkit_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// MirrorDescent on the simplex, with the entropy as its mirror map, multiplies each coordinate by
// exp(−ηg). It needs no projection, but the convergence test must be told of its set.
type MirrorDescent struct{ Step gdkit.StepRule }

func (m MirrorDescent) Start(s *gdkit.State) (gdkit.Update, error) {
	err := s.Constrain(gdkit.Simplex{})
	return func() {
		eta := s.StepSize(m.Step, nil)
		least := floats.Min(s.Grad) // subtracted so that exp cannot overflow
		for j, g := range s.Grad {
			s.W[j] *= math.Exp(-eta * (g - least))
		}
		floats.Scale(1/floats.Sum(s.W), s.W)
	}, err
}

// Mirror descent finds the point of the simplex that is nearest to (1, 0.5, −1).
func ExampleMethod_mirrorDescent() {
	f := objective.Sum(objective.Formula("(x-1)^2 + (y-0.5)^2"), objective.Formula("(z+1)^2"))
	start := []float64{0.2, 0.3, 0.5}

	run := gdkit.Must(gdkit.Minimize(f, start, MirrorDescent{gdkit.Constant(0.5)}))
	fmt.Printf("%v at %.4f\n", run.Status(), run.Last())
	// Output: converged at [0.7500 0.2500 0.0000]
}
