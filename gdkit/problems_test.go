package gdkit_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

var firstSeed = flag.Uint64("first-seed", 0, "the first seed of the problems with known answers")

func normal(rng *rand.Rand, n int) vec { return problems.Normal(rng, n) }

func oneOf[T any](rng *rand.Rand, choices ...T) T { return problems.OneOf(rng, choices...) }

// methodsFor returns those that apply, with a step that is safe near the answer.
func methodsFor(p problems.Problem) []gdkit.Method {
	step := gdkit.Constant(0.3 * math.Pow(floats.Min(p.Scale), 2) / p.Factor)
	methods := []gdkit.Method{
		gdkit.Descent{Within: p.Set},
		gdkit.Descent{Step: step, Within: p.Set},
		gdkit.Descent{Step: gdkit.Polyak{Minimum: p.Minimum()}, Within: p.Set},
		gdkit.Descent{Step: gdkit.Decay{C: float64(step), Power: 1, Hold: 1}, Within: p.Set},
	}
	if p.Set != nil {
		return methods
	}
	if p.Lambda > 0 {
		methods = append(methods,
			gdkit.ProximalGradient{Step: step},
			gdkit.FISTA{Step: step},
			gdkit.FISTA{Step: step, Restart: true})
	}
	methods = append(methods,
		gdkit.Descent{Step: gdkit.Exact{}},
		gdkit.ConjugateGradient{},
		gdkit.CoordinateDescent{},
		gdkit.HeavyBall{Step: step, Momentum: 0.8},
		gdkit.Nesterov{Step: step, Restart: true},
		gdkit.Adam{Step: gdkit.Constant(0.05)},
		gdkit.Gonum{},
		gdkit.Gonum{Method: &optimize.NelderMead{}})
	if !p.NoDerivatives && p.Lambda == 0 {
		methods = append(methods, gdkit.Newton{}, gdkit.Newton{Pure: true})
	}
	return methods
}

// stepsFor is fewer for an exact search at a kink, which takes a thousand gradients to stall.
func stepsFor(p problems.Problem, m gdkit.Method) int {
	switch fmt.Sprint(m) {
	case "coordinate descent", "conjugate gradient", "descent, exact search":
		if p.Kind == "kinked" || p.Lambda > 0 {
			return 12
		}
		return 60
	}
	return 400
}
