package gdkit_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestAdviceWorks(t *testing.T) {
	formula, square := objective.Formula, objective.SquaredNorm(1)
	solve := func(f gdkit.Objective, w0 vec, m gdkit.Method) *gdkit.Run {
		return minimize(t, f, w0, m, gdkit.UntilConverged(), gdkit.MaxSteps(3000))
	}
	fit := func(f *objective.Model, m gdkit.Method) *gdkit.Run { return solve(f, f.Zero(), m) }
	follows := func(advice string, failed *gdkit.Run, followed ...*gdkit.Run) {
		t.Helper()
		if failed.Converged() || !strings.Contains(failed.Reason(), advice) {
			t.Errorf("want the advice %q, got %v", advice, failed)
		}
		for _, run := range followed {
			if !run.Converged() || warns(run) {
				t.Errorf("after following %q: %v", advice, run)
			}
		}
	}

	follows("above 2/L = 1", solve(square, vec{1}, constant(3)), solve(square, vec{1}, constant(0.9)))
	follows("exactly 2/L", solve(square, vec{1}, constant(1)), solve(square, vec{1}, constant(0.9)))
	follows("above 1/L = 0.5", solve(square, vec{1}, gdkit.Nesterov{Step: gdkit.Constant(0.9)}), solve(square, vec{1}, gdkit.Nesterov{Step: gdkit.Constant(0.49)}))
	follows("above 2(1+μ)/L = 1.5", solve(square, vec{1}, gdkit.HeavyBall{Step: gdkit.Constant(2), Momentum: 0.5}),
		solve(square, vec{1}, gdkit.HeavyBall{Step: gdkit.Constant(1.4), Momentum: 0.5}))
	follows("try a smaller step", solve(formula("x^4 + x^2"), vec{3}, constant(1)), solve(formula("x^4 + x^2"), vec{3}, constant(0.01)))

	halving := gdkit.Schedule(func(t int) float64 { return math.Pow(0.9, float64(t)) })
	follows("a smaller or a decreasing step", solve(objective.Abs(), vec{1}, constant(0.3)), solve(objective.Abs(), vec{1}, gdkit.Descent{Step: halving}))

	for _, c := range []struct {
		source string
		start  float64
	}{{"sqrt(1+x^2)", 2}, {"sqrt(1+x^2)", 1}, {"x - log(x)", 3}, {"x^4/4 - x^2 + 2x", 0}} { // it runs off, cycles, or leaves the domain
		follows("leave Pure out", solve(formula(c.source), vec{c.start}, gdkit.Newton{Pure: true}), solve(formula(c.source), vec{c.start}, gdkit.Newton{}))
	}
	follows("leave Pure out", solve(formula("x^4 + x + y^2"), vec{0, 1}, gdkit.Newton{Pure: true}), solve(formula("x^4 + x + y^2"), vec{0, 1}, gdkit.Newton{}))

	for _, set := range []gdkit.Set{nil, gdkit.Ball{Radius: 20}} {
		for _, factor := range []float64{1e-12, 1e-30} {
			gentle := objective.Scale(factor, objective.Bowl())
			follows("a larger Initial", solve(gentle, vec{1, 1}, gdkit.Descent{Within: set}), solve(gentle, vec{1, 1}, gdkit.Descent{Step: gdkit.Armijo{Initial: 1 / factor}, Within: set}))
		}
	}

	well := func(x float64) float64 { return -math.Exp(-x * x / 2) }
	far := func(w vec) float64 { return well(w[0] - 1e7) }
	follows("shift and scale the variables, or give derivatives", solve(gdkit.Func(far, nil), vec{1e7 + 1}, gdkit.Descent{}),
		solve(gdkit.Func(func(w vec) float64 { return well(w[0]) }, nil), vec{1}, gdkit.Descent{}),
		solve(gdkit.Func(far, func(dst, w vec) { dst[0] = -(w[0] - 1e7) * far(w) }), vec{1e7 + 1}, gdkit.Descent{}))

	stamps := &datasets.Data{X: mat.NewDense(3, 1, vec{1.7e9, 1.7e9 + 1, 1.7e9 + 3}), Y: vec{1, 2, 5}}
	tame := stamps.Standardize()
	follows("standardise the data", fit(objective.LeastSquares(stamps.X, stamps.Y).WithIntercept(), gdkit.Descent{}),
		fit(objective.LeastSquares(tame.X, tame.Y).WithIntercept(), gdkit.Descent{}))

	d := datasets.Diabetes().Standardize()
	lasso := objective.Lasso(d.X, d.Y, 2000)
	follows("CoordinateDescent and FISTA", fit(lasso, gdkit.Descent{}), fit(lasso, gdkit.CoordinateDescent{}), fit(lasso, gdkit.FISTA{}))
	if run := fit(lasso, gdkit.Descent{Step: gdkit.Constant(1e-4), Within: gdkit.Ball{Radius: 9}}); strings.Contains(run.Reason(), "FISTA") {
		t.Errorf("neither can stay within a set: %v", run)
	}

	apart := objective.LogisticLoss(mat.NewDense(4, 1, vec{-2, -1, 1, 2}), vec{-1, -1, 1, 1}).WithIntercept()
	follows("add a ridge penalty", fit(apart, gdkit.Newton{}), fit(apart.WithRidge(0.01), gdkit.Newton{}))
	follows("add a ridge penalty", fit(apart, gdkit.Descent{}), fit(apart.WithRidge(0.01), gdkit.Descent{}))
}
