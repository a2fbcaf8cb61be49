package gdkit_test

import (
	"math"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
)

func TestANarrowWellFarFromZeroNeedsNoGradient(t *testing.T) {
	for _, centre := range []float64{0, 1e7, 1.7e9, 1.7e12} {
		well := func(w vec) float64 { return -math.Exp(-math.Pow(w[0]-centre, 2) / 2) }
		run := minimize(t, gdkit.Func(well, nil), vec{centre + 1}, gdkit.Descent{})
		if !run.Converged() || math.Abs(run.Last()[0]-centre) > 1e-3 {
			t.Errorf("the well at %g: %v", centre, run)
		}
	}
}
