package formula

import (
	"math"
	"testing"
)

func TestRoundingErrorBoundsACancellationClosely(t *testing.T) {
	for source, exact := range map[string]func(x float64) float64{
		"ln(1 + exp(x)) - x":  func(x float64) float64 { return math.Log1p(math.Exp(-x)) },
		"sqrt(x^2 + 1) - x":   func(x float64) float64 { return 1 / (math.Hypot(x, 1) + x) },
		"sin(x)^2 + cos(x)^2": func(float64) float64 { return 1 },
	} {
		f := mustParse(t, source)
		largest := 0.0 // of the error over its bound
		for x := 1.0; x < 1000; x *= 1.01 {
			w := vector{x}
			largest = max(largest, math.Abs(f.Value(w)-exact(x))/f.RoundingError(w))
		}
		if !(largest > 0.05 && largest <= 1) {
			t.Errorf("the error of %s is at most %v times its bound", source, largest)
		}
	}
}
