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

// adviceHelps checks that a run fails with the advice, and that runs which follow it converge.
func adviceHelps(t *testing.T, advice string, failed *gdkit.Run, followed ...*gdkit.Run) {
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

// The step limit of each run in these tests.
const adviceSteps = 3000

func TestAdviceOnAMethodsSettingsWorks(t *testing.T) {
	square := objective.SquaredNorm(1)
	quartic := objective.Formula("x^4 + x^2")
	nesterov := func(eta float64) gdkit.Method { return gdkit.Nesterov{Step: gdkit.Constant(eta)} }
	heavyBall := func(eta float64) gdkit.Method {
		return gdkit.HeavyBall{Step: gdkit.Constant(eta), Momentum: 0.5}
	}
	geometric := gdkit.Descent{
		Step: gdkit.Schedule(func(t int) float64 { return math.Pow(0.9, float64(t)) }),
	}
	pure, safeguarded := gdkit.Newton{Pure: true}, gdkit.Newton{}
	for _, c := range []struct {
		advice           string
		f                gdkit.Objective
		start            vec
		failing, advised gdkit.Method
	}{
		{"above 2/L = 1", square, vec{1}, constant(3), constant(0.9)},
		{"exactly 2/L", square, vec{1}, constant(1), constant(0.9)},
		{"above 1/L = 0.5", square, vec{1}, nesterov(0.9), nesterov(0.49)},
		{"above 2(1+μ)/L = 1.5", square, vec{1}, heavyBall(2), heavyBall(1.4)},
		{"try a smaller step", quartic, vec{3}, constant(1), constant(0.01)},
		{"a smaller or a decreasing step", objective.Abs(), vec{1}, constant(0.3), geometric},

		// Pure Newton runs off, cycles, leaves the domain, or meets a singular Hessian.
		{"leave Pure out", objective.Formula("sqrt(1+x^2)"), vec{2}, pure, safeguarded},
		{"leave Pure out", objective.Formula("sqrt(1+x^2)"), vec{1}, pure, safeguarded},
		{"leave Pure out", objective.Formula("x - log(x)"), vec{3}, pure, safeguarded},
		{"leave Pure out", objective.Formula("x^4/4 - x^2 + 2x"), vec{0}, pure, safeguarded},
		{"leave Pure out", objective.Formula("x^4 + x + y^2"), vec{0, 1}, pure, safeguarded},
	} {
		adviceHelps(t, c.advice,
			minimizeUpTo(t, adviceSteps, c.f, c.start, c.failing),
			minimizeUpTo(t, adviceSteps, c.f, c.start, c.advised))
	}
}

func TestAdviceOnBadScalingWorks(t *testing.T) {
	for _, set := range []gdkit.Set{nil, gdkit.Ball{Radius: 20}} {
		for _, factor := range []float64{1e-12, 1e-30} {
			f := objective.Scale(factor, objective.Bowl())
			longer := gdkit.Descent{Step: gdkit.Armijo{Initial: 1 / factor}, Within: set}
			adviceHelps(t, "a larger Initial or leave Step out",
				minimizeUpTo(t, adviceSteps, f, vec{1, 1}, gdkit.Descent{Step: gdkit.Armijo{}, Within: set}),
				minimizeUpTo(t, adviceSteps, f, vec{1, 1}, gdkit.Descent{Within: set}),
				minimizeUpTo(t, adviceSteps, f, vec{1, 1}, longer))
		}
	}
}

func TestAdviceOnModelsWorks(t *testing.T) {
	fit := func(f *objective.Model, m gdkit.Method) *gdkit.Run {
		return minimizeUpTo(t, adviceSteps, f, f.Zero(), m)
	}

	times := &datasets.Data{X: mat.NewDense(3, 1, vec{1.7e9, 1.7e9 + 1, 1.7e9 + 3}), Y: vec{1, 2, 5}}
	standardized := times.Standardize()
	adviceHelps(t, "standardise the data",
		fit(objective.LeastSquares(times.X, times.Y).WithIntercept(), gdkit.Descent{}),
		fit(objective.LeastSquares(standardized.X, standardized.Y).WithIntercept(), gdkit.Descent{}))

	d := datasets.Diabetes().Standardize()
	lasso := objective.Lasso(d.X, d.Y, 2000)
	adviceHelps(t, "CoordinateDescent and FISTA",
		fit(lasso, gdkit.Descent{}),
		fit(lasso, gdkit.CoordinateDescent{}),
		fit(lasso, gdkit.FISTA{}))
	inBall := fit(lasso, gdkit.Descent{Step: gdkit.Constant(1e-4), Within: gdkit.Ball{Radius: 9}})
	if strings.Contains(inBall.Reason(), "FISTA") {
		t.Errorf("neither can stay within a ball: %v", inBall)
	}

	x := mat.NewDense(4, 1, vec{-2, -1, 1, 2})
	separable := objective.LogisticLoss(x, vec{-1, -1, 1, 1}).WithIntercept()
	for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.Descent{}} {
		adviceHelps(t, "add a ridge penalty", fit(separable, m), fit(separable.WithRidge(0.01), m))
	}
}
