package gdkit_test

import (
	"math"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestDifferencesAtOddScalesAreNeverQuietlyWrong(t *testing.T) {
	well := func(x float64) float64 { return -math.Exp(-x * x / 2) }
	for _, c := range []struct {
		f                   func(x float64) float64
		start, want, within float64
		mustSolve           bool
	}{
		{func(x float64) float64 { return (x - 1e11) * (x - 1e11) }, 0, 1e11, 1e3, true},
		{func(x float64) float64 { return 1e11 + (x-3)*(x-3) }, 0, 3, 0.03, true},
		{func(x float64) float64 { return 1e3 + math.Exp(x) - 2*x }, 0, math.Ln2, 1e-5, true},
		{func(x float64) float64 { return well(x - 1e7) }, 1e7 + 1, 1e7, 1e-3, false},
		{func(x float64) float64 { return well(x/1e-7 - 5) }, 4e-7, 5e-7, 1e-10, false},
		{func(x float64) float64 { return 1e4*x - math.Log(x) }, 1e-3, 1e-4, 1e-8, false},
	} {
		noGradient := gdkit.Func(func(w vec) float64 { return c.f(w[0]) }, nil)
		wrapped := objective.Sum(objective.From(noGradient).WithName("wrapped"))
		for _, f := range []gdkit.Objective{noGradient, wrapped} {
			for _, m := range []gdkit.Method{gdkit.Descent{}, gdkit.ConjugateGradient{}, gdkit.Gonum{}} {
				run := minimize(t, f, vec{c.start}, m)
				right := math.Abs(run.Last()[0]-c.want) <= c.within
				if run.Converged() && !right || c.mustSolve && !run.Converged() {
					t.Errorf("%s ends at %v, want %v: %v", run.Name(), run.Last(), c.want, run)
				}
			}
		}
	}
}

func TestLevenbergMarquardtAtOddScales(t *testing.T) {
	solves := func(m int, r func(dst, w vec), start, want vec, within float64) {
		t.Helper()
		run := minimize(t, objective.Residuals(m, r), start, gdkit.LevenbergMarquardt{})
		ends(t, run, gdkit.Converged, "")
		near(t, run.Reason(), run.Last(), want, within)
	}
	for _, size := range []float64{1e-11, 1e11, 1e15} {
		linear := func(dst, w vec) {
			dst[0] = w[0] - 5*size
			dst[1] = w[0] + w[1] - 7*size
		}
		solves(2, linear, vec{1, 1}, vec{5 * size, 2 * size}, 1e-8*size)
	}

	const noon = 1.7e9
	truth := vec{3, noon, 2}
	peak := func(w vec, x float64) float64 {
		return w[0] * math.Exp(-(x-w[1])*(x-w[1])/(2*w[2]*w[2]))
	}
	peakResiduals := func(dst, w vec) {
		for i := range dst {
			x := noon - 10 + float64(i)/2
			dst[i] = peak(w, x) - peak(truth, x)
		}
	}
	solves(41, peakResiduals, vec{2, noon + 1, 1.5}, truth, 1e-2)

	// The Jacobian of Powell's function is singular at the answer.
	powell := func(dst, w vec) {
		dst[0] = w[0] + 10*w[1]
		dst[1] = math.Sqrt(5) * (w[2] - w[3])
		dst[2] = (w[1] - 2*w[2]) * (w[1] - 2*w[2])
		dst[3] = math.Sqrt(10) * (w[0] - w[3]) * (w[0] - w[3])
	}
	solves(4, powell, vec{3, -1, 0, 1}, make(vec, 4), 1e-7)
}

func TestOrdinaryProblemsAreSaidToConverge(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	squares := objective.LeastSquares(d.X, d.Y)
	for _, run := range []*gdkit.Run{
		minimize(t, squares, squares.Zero(), gdkit.Gonum{}),
		minimize(t, squares.WithL1(1e-9), squares.Zero(), gdkit.CoordinateDescent{}),
	} {
		ends(t, run, gdkit.Converged, "")
		near(t, run.Name(), vec{run.Value()}, vec{631992.8928166719}, 1e-6)
	}

	run := minimize(t, objective.Formula("x - log(x)"), vec{10}, gdkit.Gonum{})
	near(t, "x − log x", run.Last(), vec{1}, 1e-6)

	run = minimize(t, objective.PLQ(), vec{2}, gdkit.Descent{Step: gdkit.Polyak{}})
	ends(t, run, gdkit.Stalled, "the minimum is -1")

	run = minimize(t, objective.Scale(1e-12, objective.Bowl()), vec{0, 0}, gdkit.Descent{Step: gdkit.Armijo{}})
	ends(t, run, gdkit.OutOfSteps, "larger Initial")
}
