package gdkit_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// A costProblem is half a sum of squared residuals, which every method can be given.
type costProblem struct {
	name  string
	start vec
	count int // of residuals

	// residual returns rᵢ(w). Unless gradient is nil, it also adds weight·∇rᵢ(w) to that.
	residual func(i int, w, gradient vec, weight float64) float64
}

// coupledQuadratic has rᵢ = dᵢ + 0.4·dᵢ₊₁, where d is the distance from a random answer.
func coupledQuadratic(rng *rand.Rand, n int) costProblem {
	answer := normal(rng, n)
	return costProblem{"quadratic", make(vec, n), n, func(i int, w, gradient vec, weight float64) float64 {
		next := (i + 1) % n
		if gradient != nil {
			gradient[i] += weight
			gradient[next] += 0.4 * weight
		}
		return w[i] - answer[i] + 0.4*(w[next]-answer[next])
	}}
}

// rosenbrockChain starts near its minimiser, from where the steps needed do not grow with n.
func rosenbrockChain(rng *rand.Rand, n int) costProblem {
	start := floats.AddScaledTo(make(vec, n), slices.Repeat(vec{1}, n), 0.1, normal(rng, n))
	return costProblem{"Rosenbrock", start, 2 * (n - 1), func(i int, w, gradient vec, weight float64) float64 {
		j := i / 2
		if i%2 == 0 {
			if gradient != nil {
				gradient[j] += weight
			}
			return w[j] - 1
		}
		if gradient != nil {
			gradient[j] -= 20 * w[j] * weight
			gradient[j+1] += 10 * weight
		}
		return 10 * (w[j+1] - w[j]*w[j])
	}}
}

// sineNetwork fits 12 points of a sine. Each hidden unit has a weight, a bias and an output weight.
func sineNetwork(rng *rand.Rand, name string, units int) costProblem {
	activate := func(z float64) (value, slope float64) {
		if name == "tanh" {
			value = math.Tanh(z)
			return value, 1 - value*value
		}
		if z > 0 {
			return z, 1
		}
		return 0, 0
	}
	return costProblem{name, normal(rng, 3*units), 12, func(i int, w, gradient vec, weight float64) float64 {
		x := float64(i)/3 - 2
		sum := -math.Sin(2 * x)
		for j := 0; j < len(w); j += 3 {
			value, slope := activate(w[j]*x + w[j+1])
			sum += w[j+2] * value
			if gradient != nil {
				gradient[j] += weight * w[j+2] * slope * x
				gradient[j+1] += weight * w[j+2] * slope
				gradient[j+2] += weight * value
			}
		}
		return sum
	}}
}

// plain returns the problem as a value and perhaps a gradient, which call count.
func (p costProblem) plain(derivatives bool, count func()) gdkit.Objective {
	value := func(w vec) (sum float64) {
		count()
		for i := range p.count {
			r := p.residual(i, w, nil, 0)
			sum += r * r / 2
		}
		return sum
	}
	if !derivatives {
		return gdkit.Func(value, nil)
	}
	return gdkit.Func(value, func(dst, w vec) {
		count()
		clear(dst)
		for i := range p.count {
			p.residual(i, w, dst, p.residual(i, w, nil, 0))
		}
	})
}

// squares returns the problem as residuals and perhaps a Jacobian, which call count.
func (p costProblem) squares(derivatives bool, count func()) gdkit.Objective {
	f := objective.Residuals(p.count, func(dst, w vec) {
		count()
		for i := range dst {
			dst[i] = p.residual(i, w, nil, 0)
		}
	})
	if !derivatives {
		return f
	}
	return f.WithJacobian(func(dst *mat.Dense, w vec) {
		count()
		dst.Zero()
		for i := range p.count {
			p.residual(i, w, dst.RawRowView(i), 1)
		}
	})
}

// checkCost compares the calls of a run with those of the same steps without the convergence test.
func (p costProblem) checkCost(t *testing.T, m gdkit.Method, derivatives bool) {
	n := len(p.start)
	// A test that costs far too much is cancelled, since it could take hours.
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	count := func() {
		calls++
		if calls == 2e9/n {
			cancel()
		}
	}
	f := p.plain(derivatives, count)
	if _, ok := m.(gdkit.LevenbergMarquardt); ok {
		f = p.squares(derivatives, count)
	}
	// A cap keeps the test quick. It only makes the run cheaper, and so the allowance smaller.
	steps := 2000
	if !derivatives {
		steps = min(steps, 60_000/n)
	}
	run := minimize(t, f, p.start, m, gdkit.UntilConverged(), gdkit.MaxSteps(steps), gdkit.Context(ctx))
	if ctx.Err() != nil {
		t.Fatalf("the run was stopped after %d steps and %d calls", run.Steps(), calls)
	}
	tested := calls

	calls = 0
	replay := minimize(t, f, p.start, m, gdkit.MaxSteps(run.Steps()))
	if !floats.Same(replay.Last(), run.Last()) {
		t.Fatalf("the replay of %d steps ends elsewhere than the run: %v", run.Steps(), run)
	}
	allowed := max(400, calls)
	if !derivatives {
		allowed += 2 * n // one gradient by central differences
	}
	report := t.Logf
	if tested-calls > allowed {
		report = t.Errorf
	}
	report("the test made %d calls of the %d allowed, and %d steps made %d: %v",
		tested-calls, allowed, run.Steps(), calls, run.Status())
}

func TestTheConvergenceTestCostsNoMoreThanTheRun(t *testing.T) {
	rng := rand.New(rand.NewPCG(*firstSeed, 15))
	cases := []costProblem{sineNetwork(rng, "tanh", 4), sineNetwork(rng, "ReLU", 4)}
	sizes := []int{2, 20}
	if !testing.Short() {
		cases = append(cases, sineNetwork(rng, "tanh", 16), sineNetwork(rng, "ReLU", 16))
		sizes = append(sizes, 200, 2000)
	}
	for _, n := range sizes {
		cases = append(cases, coupledQuadratic(rng, n), rosenbrockChain(rng, n))
	}
	long := os.Getenv("GDKIT_LONG_TESTS") != ""
	methods := []gdkit.Method{gdkit.Gonum{}, gdkit.Descent{}, gdkit.Adam{}, gdkit.LevenbergMarquardt{}}
	for _, p := range cases {
		n := len(p.start)
		for _, m := range methods {
			if _, cubic := m.(gdkit.LevenbergMarquardt); cubic && n > 200 {
				continue // each step would factorise a dense matrix of millions of entries
			}
			for _, derivatives := range []bool{true, false} {
				if !derivatives && n > 20 && !long {
					continue
				}
				t.Run(fmt.Sprintf("%s,%d,%v,derivatives=%v", p.name, n, m, derivatives), func(t *testing.T) {
					t.Parallel()
					p.checkCost(t, m, derivatives)
				})
			}
		}
	}
}
