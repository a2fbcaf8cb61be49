package objective

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// scalar makes a function of one variable from its value and first two derivatives.
func scalar(name string, at func(x float64) (value, slope, curvature float64)) *Function {
	return function(known.Properties{
		Name: name, Variables: []string{"x"}, Dim: 1,
		Value: func(w []float64) float64 {
			value, _, _ := at(w[0])
			return value
		},
		Grad: func(dst, w []float64) { _, dst[0], _ = at(w[0]) },
		FusedValueGrad: func(dst, w []float64) (value float64) {
			value, dst[0], _ = at(w[0])
			return value
		},
		Hessian: func(dst *mat.SymDense, w []float64) bool {
			_, _, curvature := at(w[0])
			dst.SetSym(0, 0, curvature)
			return true
		},
	})
}

// Abs is |w|: convex, 1-Lipschitz, least at 0 (Karagiannis, Example 6).
func Abs() *Function {
	return Kink(1, 1).WithName("|w|")
}

// Kink has slope −alpha left of 0 and slope beta right of it, both not negative (Xambó).
// Its Grad at 0 is 0.
func Kink(alpha, beta float64) *Function {
	slope := func(x float64) float64 {
		switch {
		case x < 0:
			return -alpha
		case x > 0:
			return beta
		}
		return 0
	}
	return function(known.Properties{
		Name:      fmt.Sprintf("max(%sw, %sw)", text.Short(-alpha), text.Short(beta)),
		Variables: []string{"w"},
		Dim:       1,
		Err:       errors.Join(notNegative("alpha", alpha), notNegative("beta", beta)),
		Value:     func(w []float64) float64 { return w[0] * slope(w[0]) },
		Grad:      func(dst, w []float64) { dst[0] = slope(w[0]) },
		FusedValueGrad: func(dst, w []float64) float64 {
			dst[0] = slope(w[0])
			return w[0] * dst[0]
		},
		OneSidedGrad: func(dst, w, direction []float64) {
			dst[0] = slope(w[0])
			if w[0] == 0 {
				dst[0] = slope(direction[0])
			}
		},
		Convex: true, Rho: known.Always(max(alpha, beta)), Minimizer: known.Always([]float64{0}),
	})
}

// PLQ is the piecewise linear-quadratic example of DSAI5104: x² − 1 on [−1, 1],
// and ¾(1 − |x|)² − 2(1 − |x|) outside. It is convex with L = 2, and least at 0.
func PLQ() *Function {
	return scalar("plq", func(x float64) (float64, float64, float64) {
		if u := 1 - math.Abs(x); u < 0 {
			return 3*u*u/4 - 2*u, 1.5*x + math.Copysign(0.5, x), 1.5
		}
		return x*x - 1, 2 * x, 2
	}).WithConvexity().WithSmoothness(2).WithMinimizer([]float64{0})
}

// NegSqrt is −√x, and +Inf for x < 0. It is convex and has no minimum (DSAI5104).
func NegSqrt() *Function {
	return scalar("−√x", func(x float64) (float64, float64, float64) {
		if x < 0 {
			return math.Inf(1), math.NaN(), math.NaN()
		}
		root := math.Sqrt(x)
		return -root, -0.5 / root, 0.25 / (root * x)
	}).WithConvexity()
}

// Bell is exp(−x²), with L = 2. It is bounded below but has no minimiser (Katselis).
func Bell() *Function {
	return scalar("exp(−x²)", func(x float64) (float64, float64, float64) {
		e := math.Exp(-x * x)
		return e, -2 * x * e, (4*x*x - 2) * e
	}).WithSmoothness(2).WithLipschitz(math.Sqrt(2 / math.E))
}
