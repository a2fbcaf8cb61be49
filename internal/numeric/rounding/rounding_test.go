package rounding

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Each function is written twice: as a careless user would, and so that nothing cancels.
func TestTheBoundHoldsAndIsNotFarTooLarge(t *testing.T) {
	for name, c := range map[string]struct {
		careless, careful func(x float64) float64
		centre, terms     float64
	}{
		"an expanded square":     {func(x float64) float64 { return x*x - 2*x + 1 }, func(x float64) float64 { return (x - 1) * (x - 1) }, 1, 1},
		"a constant that leaves": {func(x float64) float64 { return 1e9 + math.Sin(x) - 1e9 }, math.Sin, 1, 1e9},
		"1 − cos":                {func(x float64) float64 { return 1 - math.Cos(x) }, func(x float64) float64 { return 2 * math.Pow(math.Sin(x/2), 2) }, 0, 1},
		"one term of two":        {func(x float64) float64 { return math.Exp(x) - 1 + x }, func(x float64) float64 { return math.Expm1(x) + x }, 0, 1},
		"a line":                 {func(x float64) float64 { return x + 1e3 - 1e3 }, func(x float64) float64 { return x }, 0.3, 1e3},
	} {
		rng := rand.New(rand.NewPCG(1, 1))
		for range 200 {
			x := c.centre + 1e-5*rng.NormFloat64()
			bound := Of(func(w []float64) float64 { return c.careless(w[0]) }, []float64{x}, c.careless(x))
			if actual := math.Abs(c.careless(x) - c.careful(x)); bound < actual || bound > 1e-13*c.terms {
				t.Fatalf("%s at %v: the error is %g and the bound %g", name, x, actual, bound)
			}
		}
	}
}
