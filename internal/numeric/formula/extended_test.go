package formula

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func (x extended) big() *big.Float {
	return new(big.Float).SetMantExp(big.NewFloat(x.mantissa), int(x.coarse+x.fine))
}

func TestExtendedArithmeticIsThatOfPackageBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	// The exponents gather at the ends of the range of float64, and far beyond them.
	random := func() extended {
		centre := []float64{-5000, -1060, -1022, -512, 0, 512, 1024, 5000}[rng.IntN(8)]
		return extended{rng.NormFloat64(), centre, float64(rng.IntN(60) - 30)}.join()
	}
	for range 20_000 {
		x, y := random(), random()
		for name, c := range map[string]struct {
			got  extended
			want *big.Float
		}{
			"+": {x.add(y), new(big.Float).Add(x.big(), y.big())},
			"−": {x.sub(y), new(big.Float).Sub(x.big(), y.big())},
			"×": {x.mul(y), new(big.Float).Mul(x.big(), y.big())},
			"/": {x.div(y), new(big.Float).Quo(x.big(), y.big())},
		} {
			rounded, _ := c.want.Float64()
			if c.got.big().Cmp(c.want) != 0 || c.got.float() != rounded {
				t.Fatalf("%v %s %v is %v, want %v", x, name, y, c.got, c.want)
			}
		}
	}
}

func TestZeroInfinityAndNaNBehaveAsInFloat64(t *testing.T) {
	numbers := vector{0, 2, -3, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, a := range numbers {
		for _, b := range numbers {
			x, y := plain(a), plain(b)
			got := []extended{x.add(y), x.sub(y), x.mul(y), x.div(y), x.max(y), x.pow(b), x.exp()}
			want := vector{a + b, a - b, a * b, a / b, max(a, b), math.Pow(a, b), math.Exp(a)}
			for i := range got {
				bothNaN := math.IsNaN(got[i].float()) && math.IsNaN(want[i])
				if got[i] != plain(want[i]) && !bothNaN {
					t.Errorf("operation %d on %v and %v gives %v, want %v", i, a, b, got[i], want[i])
				}
			}
		}
	}
}
