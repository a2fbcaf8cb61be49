package objective

import (
	"math/rand/v2"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
)

// Sampled is a risk that [gdkit.SGD] sees only through fresh samples. draw stores
// in dst the gradient of the loss at w on one new sample. risk is the expected
// loss, which serves to record the run and test its convergence, and is never used for a step.
func Sampled(risk gdkit.Objective, draw func(dst, w []float64, rng *rand.Rand)) gdkit.Objective {
	if draw == nil {
		return malformed("the function given to Sampled is nil")
	}
	s := &sampled{From(risk).with(func(f *known.Properties) {
		f.Sample = draw
		f.Terms = nil
		f.IsIndicator = false
	})}
	s.holder = known.Hold(s, &s.properties)
	return s
}

type sampled struct{ *Function }

func (s *sampled) SampleGrad(dst, w []float64, rng *rand.Rand) {
	s.properties.Sample(dst, w, rng)
}
