package gdkit_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// arrives checks that a run converges within the tolerance of want.
func arrives(t *testing.T, what string, run *gdkit.Run, want vec, tolerance float64) {
	t.Helper()
	ends(t, run, gdkit.Converged, "")
	near(t, what+", "+run.Name(), run.Last(), want, tolerance)
}

var backtrackingMethods = []gdkit.Method{gdkit.Descent{}, gdkit.Descent{Step: gdkit.Armijo{}}}

func TestASearchInABoxCopesWithAnInfiniteSlopeOnItsEdge(t *testing.T) {
	methods := append([]gdkit.Method{gdkit.Newton{}, gdkit.CoordinateDescent{}}, backtrackingMethods...)
	for _, c := range []struct {
		source      string
		start, want vec
	}{
		{"5x - sqrt(x)", vec{1}, vec{0.01}},
		{"5x - sqrt(x)", vec{0}, vec{0.01}},
		{"5x - sqrt(x) + (y-2)^2", vec{-3, 0}, vec{0.01, 2}},
		{"3sqrt(x)", vec{2}, vec{0}},
		{"3sqrt(x)", vec{0}, vec{0}},
		{"3sqrt(x) + (y-2)^2 + x y", vec{1, 7}, vec{0, 2}},
	} {
		f := within(objective.Formula(c.source), nonNegative)
		for _, m := range methods {
			arrives(t, c.source, minimize(t, f, c.start, m), c.want, 1e-7)
		}
	}
}

// entropy is Σ x log x + costᵀx, with 0 log 0 = 0. The slope there is −∞.
func entropy(cost vec) gdkit.Objective {
	value := func(w vec) (sum float64) {
		for i, x := range w {
			if x != 0 {
				sum += x * (math.Log(x) + cost[i])
			}
		}
		return sum
	}
	return gdkit.Func(value, func(dst, w vec) {
		for i, x := range w {
			dst[i] = math.Log(x) + 1 + cost[i]
		}
	})
}

func TestASearchOnASimplexCopesWithAnInfiniteSlopeOnItsEdge(t *testing.T) {
	// The answers come from Lagrange's rule.
	for name, c := range map[string]struct {
		f    gdkit.Objective
		want vec
	}{
		"utility": {
			objective.Formula("-3sqrt(x) - 2sqrt(y) - 0.5sqrt(z)"),
			vec{9 / 13.25, 4 / 13.25, 0.25 / 13.25},
		},
		"entropy":     {entropy(vec{0, math.Log(10), math.Log(100)}), vec{100. / 111, 10. / 111, 1. / 111}},
		"on the edge": {objective.Formula("9sqrt(x) + (y+1)^2 + (z+1.5)^2"), vec{0, 0.75, 0.25}},
	} {
		for _, start := range []vec{{1. / 3, 1. / 3, 1. / 3}, {0, 1, 0}} {
			for _, m := range backtrackingMethods {
				arrives(t, name, minimize(t, within(c.f, gdkit.Simplex{}), start, m), c.want, 1e-7)
			}
		}
	}
}

// Below 0 this f is finite and low, and has no slope, so a search that reads only values stops there.
func TestEverySearchBacksAwayFromASlopeThatIsNotFinite(t *testing.T) {
	f := gdkit.Func(
		func(w vec) float64 { return 5*max(w[0], 0) - math.Sqrt(max(w[0], 0)) },
		func(dst, w vec) { dst[0] = 5 - 0.5/math.Sqrt(w[0]) },
	)
	for _, m := range []gdkit.Method{
		gdkit.Descent{}, gdkit.Descent{Step: gdkit.Armijo{}}, gdkit.Descent{Step: gdkit.Exact{}},
		gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{}, gdkit.Gonum{},
		gdkit.Gonum{Method: &optimize.LBFGS{}}, gdkit.Gonum{Method: &optimize.GradientDescent{}},
	} {
		for _, start := range []float64{0.5, 1, 7} {
			arrives(t, "5x − √x", minimize(t, f, vec{start}, m), vec{0.01}, 1e-7)
		}
	}
}

func TestACurveFitCopesWithAnInfiniteSlopeOnABound(t *testing.T) {
	for root, want := range map[float64]vec{0.1: {0.01, 3}, -1: {0, 3}} {
		f := objective.Residuals(2, func(r, w vec) {
			r[0], r[1] = math.Sqrt(w[0])-root, w[1]-3
		}).WithJacobian(func(j *mat.Dense, w vec) {
			j.SetRow(0, vec{0.5 / math.Sqrt(w[0]), 0})
			j.SetRow(1, vec{0, 1})
		})
		for _, damping := range []float64{0, 1e-9} {
			run := minimize(t, within(f, nonNegative), vec{4, 1}, gdkit.LevenbergMarquardt{Damping: damping})
			arrives(t, "the fit", run, want, 1e-7)
		}
	}
}

func TestOverflowIsCalledOverflow(t *testing.T) {
	of := func(f func(x float64) float64, slope float64) gdkit.Objective {
		return gdkit.Func(func(w vec) float64 { return f(w[0]) }, func(dst, _ vec) { dst[0] = slope })
	}
	softplus := func(x float64) float64 { return math.Log(1 + math.Exp(x)) }
	negativeExp := func(x float64) float64 { return -math.Exp(x) }
	for _, c := range []struct {
		f             func(x float64) float64
		x             float64
		says, notSays string
	}{
		{math.Exp, 800, "overflow", "domain"},
		{math.Cosh, -1e200, "overflow", "domain"},
		{negativeExp, 800, "overflow", "minimum"},
		{softplus, 800, "overflow", "minimum"},
		{math.Log, -1, "domain", "value overflowed"},
	} {
		_, err := gdkit.Minimize(of(c.f, 1), vec{c.x}, gdkit.Descent{})
		errorMentions(t, err, c.says)
		run := minimize(t, of(c.f, 1-c.x), vec{1}, constant(1)) // its first step goes to x
		ends(t, run, gdkit.Diverged, c.says)
		if err != nil && strings.Contains(err.Error()+run.Reason(), c.notSays) {
			t.Errorf("at %v, %q or %q says %q", c.x, err, run.Reason(), c.notSays)
		}
	}
}
