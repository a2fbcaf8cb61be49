package gdkit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// gaussian returns n normal numbers with this standard deviation.
func gaussian(rng *rand.Rand, n int, deviation float64) vec {
	v := make(vec, n)
	for i := range v {
		v[i] = deviation * rng.NormFloat64()
	}
	return v
}

// hyperplane is a user's set, of the points with normalᵀw = level.
type hyperplane struct {
	normal vec
	level  float64
}

func (h hyperplane) Project(w vec) {
	floats.AddScaled(w, (h.level-floats.Dot(h.normal, w))/floats.Dot(h.normal, h.normal), h.normal)
}

// indicatorsOfSize returns the indicators of sets in n variables whose sizes are about unit.
func indicatorsOfSize(rng *rand.Rand, n int, unit float64) map[string]*objective.Function {
	indicator := objective.Indicator
	simplex := indicator(gdkit.Simplex{Sum: unit})
	centre := gaussian(rng, n, 1e9*unit)
	indicators := map[string]*objective.Function{
		"a ball":                    indicator(gdkit.Ball{Radius: unit}),
		"a distant ball":            indicator(gdkit.Ball{Center: centre, Radius: unit}),
		"a ball through the origin": indicator(gdkit.Ball{Center: centre, Radius: floats.Norm(centre, 2)}),
		"a box":                     indicator(gdkit.Box{Lower: vec{0}, Upper: vec{unit}}),
		"a simplex":                 simplex,
		"a hyperplane":              indicator(hyperplane{gaussian(rng, n, 1), unit}),
		"a subspace":                indicator(hyperplane{gaussian(rng, n, 1), 0}),
	}
	if n <= 30 { // Dykstra's iteration is slow
		capped := indicator(gdkit.Box{Upper: vec{1.5 * unit / float64(n)}})
		indicators["a capped simplex"] = objective.Sum(capped, simplex)
		indicators["part of a ball"] = objective.Sum(indicators["a ball"], indicators["a box"])
	}
	return indicators
}

func TestAnIndicatorAcceptsItsOwnProjection(t *testing.T) {
	for seed := range sweepSize(300) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := []int{1, 2, 3, 30, 3000}[seed%5]
		unit := []float64{1e-12, 1, 1e12}[seed%3]
		for name, f := range indicatorsOfSize(rng, n, unit) {
			for _, spread := range []float64{1e-4, 1, 1e8} {
				w := gaussian(rng, n, spread*unit)
				f.Prox(w, 1)
				if value := f.Value(w); value != 0 {
					t.Errorf("seed %d, %s of size %g in %d variables, from %g times as far: %v",
						seed, name, unit, n, spread, value)
				}
			}
		}
	}
}

func TestAnIndicatorRefusesAPointJustOutside(t *testing.T) {
	for _, unit := range []float64{1e-12, 1, 1e12} {
		for _, c := range []struct {
			set gdkit.Set
			w   vec
		}{
			{gdkit.Ball{Radius: unit}, vec{0.6, 0.8 + 1e-10}},
			{gdkit.Ball{Center: vec{1e9 * unit, 0}, Radius: unit}, vec{1e9, 1.001}},
			{gdkit.Ball{Center: vec{1e9 * unit, 0}, Radius: 1e9 * unit}, vec{-1e-4, 0}},
			{gdkit.Box{Lower: vec{0}}, vec{1e12, -1e-12}},
			{gdkit.Simplex{Sum: unit}, vec{0.5, 0.5 + 1e-10}},
			{hyperplane{vec{1, 2}, 0}, vec{2, -1 + 1e-10}},
		} {
			floats.Scale(unit, c.w)
			if value := objective.Indicator(c.set).Value(c.w); !math.IsInf(value, 1) {
				t.Errorf("the indicator of %v is %v at %v", c.set, value, c.w)
			}
		}
	}
}

func TestASimplexLeavesItsOwnPointsUnchanged(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	for _, n := range []int{2, 100, 5000} {
		for _, spread := range []float64{1e-6, 1e-3, 1, 1e6} {
			w := gaussian(rng, n, spread)
			w[0] += 0.9
			gdkit.Simplex{}.Project(w)
			again := slices.Clone(w)
			gdkit.Simplex{}.Project(again)
			near(t, "the second projection", again, w, 0)
		}
	}
}
