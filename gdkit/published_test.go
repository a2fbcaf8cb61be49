package gdkit_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/gdkit-go/gdkit/gdkit"
)

// The problems, starts and minima of Moré, Garbow and Hillstrom, "Testing unconstrained optimization
// software" (1981), as far as gonum has them. Values after the first are other local minima.
var publishedProblems = []struct {
	f interface {
		Func([]float64) float64
		Grad(dst, w []float64)
	}
	start, minima vec
}{
	{functions.Beale{}, vec{1, 1}, vec{0}},
	{functions.BiggsEXP6{}, vec{1, 2, 1, 1, 1, 1}, vec{0, 5.65565e-3}},
	{functions.Box3D{}, vec{0, 10, 20}, vec{0}},
	{functions.BrownBadlyScaled{}, vec{1, 1}, vec{0}},
	{functions.BrownAndDennis{}, vec{25, 5, -5, -1}, vec{85822.2}},
	{functions.ExtendedPowellSingular{}, vec{3, -1, 0, 1}, vec{0}},
	{functions.ExtendedRosenbrock{}, vec{-1.2, 1}, vec{0}},
	{functions.Gaussian{}, vec{0.4, 1, 0}, vec{1.12793e-8}},
	{functions.GulfResearchAndDevelopment{}, vec{5, 2.5, 0.15}, vec{0}},
	{functions.HelicalValley{}, vec{-1, 0, 0}, vec{0}},
	{functions.PenaltyI{}, vec{1, 2, 3, 4}, vec{2.24997e-5}},
	{functions.PenaltyII{}, vec{0.5, 0.5, 0.5, 0.5}, vec{9.37629e-6}},
	{functions.PowellBadlyScaled{}, vec{0, 1}, vec{0}},
	{functions.Trigonometric{}, slices.Repeat(vec{0.1}, 10), vec{0, 2.79506e-5}},
	{functions.VariablyDimensioned{}, vec{0.75, 0.5, 0.25, 0}, vec{0}},
	{functions.Watson{}, make(vec, 6), vec{2.28767e-3}},
	{functions.Wood{}, vec{-3, -1, -3, -1}, vec{0}},
}

// A run that converges elsewhere is held against gonum's Nelder-Mead, started there with a small simplex.
func TestVerdictsOnPublishedProblems(t *testing.T) {
	t.Parallel()
	var count tally
	outcomes := map[string]int{}
	for _, c := range publishedProblems[:fewerIfShort(uint64(len(publishedProblems)))] {
		for _, times := range []float64{1, 10, 100} {
			start := floats.ScaleTo(make(vec, len(c.start)), times, c.start)
			if times > 1 && floats.Norm(start, 1) == 0 {
				floats.AddConst(times, start) // as the paper does for Watson's
			}
			for _, m := range []gdkit.Method{
				gdkit.Descent{}, gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{}, gdkit.Gonum{},
				gdkit.Gonum{Method: &optimize.BFGS{}}, gdkit.Gonum{Method: &optimize.NelderMead{}},
			} {
				run := minimize(t, gdkit.Func(c.f.Func, c.f.Grad), start, m, gdkit.UntilConverged(), gdkit.MaxSteps(2000))
				published := slices.ContainsFunc(c.minima, func(least float64) bool { return math.Abs(run.Value()-least) <= 1e-5*least+1e-14 })
				outcome, wrong := "not converged", false
				switch {
				case !run.Converged() && published:
					outcome = "not converged, at a published value"
				case !run.Converged():
				case published:
					outcome = "converged to a published value"
				case warns(run):
					outcome = "converged elsewhere, with a warning"
				default:
					outcome = "converged elsewhere"
					peer, _ := optimize.Minimize(optimize.Problem{Func: c.f.Func}, run.Last(), nil, &optimize.NelderMead{SimplexSize: 1e-3})
					wrong = peer.F < run.Value()*(1-1e-9)
				}
				outcomes[outcome]++
				if outcome != "not converged" && outcome != "converged to a published value" {
					t.Logf("%T from %g times its start, %s, at %.6g: %v", c.f, times, run.Name(), run.Value(), run)
				}
				count.add(t, fmt.Sprintf("%T from %g times its start", c.f, times), run, wrong, false)
			}
		}
	}
	t.Logf("%d runs: %v", count.runs, outcomes)
	if outcomes["converged to a published value"] < count.runs/3 {
		t.Error("too few runs converge")
	}
}
