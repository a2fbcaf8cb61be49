package problems

import "math/rand/v2"

type vec = []float64

// Normal returns n draws from the standard normal distribution.
func Normal(rng *rand.Rand, n int) []float64 {
	v := make(vec, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// OneOf draws one of the choices.
func OneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }
