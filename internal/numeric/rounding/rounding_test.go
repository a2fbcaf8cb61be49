package rounding

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Each function is written twice: naively, and so that nothing cancels.
func TestTheBoundHoldsAndIsNotFarTooLarge(t *testing.T) {
	for name, c := range map[string]struct {
		naive, stable func(x float64) float64
		centre        float64
		termSize      float64
	}{
		"an expanded square": {
			naive:    func(x float64) float64 { return x*x - 2*x + 1 },
			stable:   func(x float64) float64 { return (x - 1) * (x - 1) },
			centre:   1,
			termSize: 1,
		},
		"a constant that cancels": {
			naive:    func(x float64) float64 { return 1e9 + math.Sin(x) - 1e9 },
			stable:   math.Sin,
			centre:   1,
			termSize: 1e9,
		},
		"1 − cos": {
			naive:    func(x float64) float64 { return 1 - math.Cos(x) },
			stable:   func(x float64) float64 { return 2 * math.Pow(math.Sin(x/2), 2) },
			termSize: 1,
		},
		"one term of two": {
			naive:    func(x float64) float64 { return math.Exp(x) - 1 + x },
			stable:   func(x float64) float64 { return math.Expm1(x) + x },
			termSize: 1,
		},
		"a line": {
			naive:    func(x float64) float64 { return x + 1e3 - 1e3 },
			stable:   func(x float64) float64 { return x },
			centre:   0.3,
			termSize: 1e3,
		},
	} {
		f := func(w []float64) float64 { return c.naive(w[0]) }
		rng := rand.New(rand.NewPCG(1, 1))
		for range 200 {
			x := c.centre + 1e-5*rng.NormFloat64()
			bound := Of(f, []float64{x}, c.naive(x))
			actual := math.Abs(c.naive(x) - c.stable(x))
			if bound < actual || bound > 1e-13*c.termSize {
				t.Fatalf("%s at %v: the error is %g and the bound %g", name, x, actual, bound)
			}
		}
	}
}
