package objective

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Huber is Lx²/2 for |x| ≤ tau and Lτ|x| − Lτ²/2 beyond. With τ = R/(2n+1) it is
// the worst case for n steps of size 1/L from x = R (Drori and Teboulle).
func Huber(l, tau float64) *Function {
	f := scalar("Huber", func(x float64) (float64, float64, float64) {
		if math.Abs(x) <= tau {
			return l * x * x / 2, l * x, l
		}
		return l*tau*math.Abs(x) - l*tau*tau/2, math.Copysign(l*tau, x), 0
	})
	f = f.with(func(g *known.Properties) { g.Err = notNegative("tau", tau) })
	return f.WithConvexity().WithSmoothness(l).WithLipschitz(l * tau).WithMinimizer([]float64{0})
}

// WorstLipschitz is ρ·max(w₁, …, w_dim, −B/√dim), whose minimiser has length B.
// Ties go to the first coordinate, so a run from 0 learns of one coordinate a
// step, and each of its first dim points is Bρ/√dim above the minimum.
func WorstLipschitz(b, rho float64, dim int) *Function {
	if dim < 1 {
		return malformed("the dimension of WorstLipschitz is %d; it must be at least 1", dim)
	}
	floor := -b / math.Sqrt(float64(dim))
	toward := func(dst, w, direction []float64) {
		clear(dst)
		top := max(floats.Max(w), floor)
		pick := -1
		for i, x := range w {
			if x == top && (pick < 0 || direction[i] > direction[pick]) {
				pick = i
			}
		}
		if pick >= 0 && (top > floor || direction[pick] > 0) {
			dst[pick] = rho
		}
	}
	none := make([]float64, dim)
	return function(known.Properties{
		Name: "ρ·max(wᵢ, −B/√T)", Dim: dim,
		Err:          errors.Join(notNegative("B", b), notNegative("ρ", rho)),
		Value:        func(w []float64) float64 { return rho * max(floats.Max(w), floor) },
		Grad:         func(dst, w []float64) { toward(dst, w, none) },
		OneSidedGrad: toward,
		Convex:       true, Rho: known.Always(rho),
		Minimizer: known.Always(slices.Repeat([]float64{floor}, dim)),
	})
}

// HeavyBallTrap has slope 25x below 1, x + 24 up to 2, and 25x − 24 beyond. It is
// strongly convex, yet the heavy ball with step 1/9 and momentum 4/9 cycles on it
// from 3.3 (Lessard, Recht and Packard).
func HeavyBallTrap() *Function {
	return scalar("the heavy ball's trap", func(x float64) (float64, float64, float64) {
		switch {
		case x < 1 || !kernel.Finite(x):
			return 12.5 * x * x, 25 * x, 25
		case x < 2:
			return 0.5*x*x + 24*x - 12, x + 24, 1
		}
		return 12.5*x*x - 24*x + 36, 25*x - 24, 25
	}).WithConvexity().WithSmoothness(25).WithMinimizer([]float64{0})
}
