package theory

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
)

func gradient(f gdkit.Objective, w []float64) []float64 {
	grad := make([]float64, len(w))
	f.Grad(grad, w)
	return grad
}

// axis returns the i-th unit vector.
func axis(dim, i int) []float64 {
	v := make([]float64, dim)
	v[i] = 1
	return v
}

// randomDirection returns a unit vector that is uniform on the sphere.
func randomDirection(rng *rand.Rand, dim int) []float64 {
	v := make([]float64, dim)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	return v
}

// moved returns w + t·direction.
func moved(w []float64, t float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(w)), w, t, direction)
}

// projection returns the point of the set that is nearest to w. A nil set is the whole space.
func projection(set gdkit.Set, w []float64) []float64 {
	nearest := slices.Clone(w)
	if set != nil {
		set.Project(nearest)
	}
	return nearest
}

// convexCombination returns λa + (1 − λ)b.
func convexCombination(a, b []float64, lambda float64) []float64 {
	w := make([]float64, len(a))
	for i := range w {
		w[i] = lambda*a[i] + (1-lambda)*b[i]
	}
	return w
}

// linearChange returns ⟨v, u − w⟩.
func linearChange(v, w, u []float64) (sum float64) {
	for i, slope := range v {
		sum += slope * (u[i] - w[i])
	}
	return sum
}

func squaredDistance(u, w []float64) (sum float64) {
	for i, x := range u {
		sum += (x - w[i]) * (x - w[i])
	}
	return sum
}
