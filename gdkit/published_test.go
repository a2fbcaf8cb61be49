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

// The problems of Moré, Garbow and Hillstrom (1981) that gonum has, with their usual starts. gonum lists their minima.
var publishedProblems = []struct {
	f interface {
		Func([]float64) float64
		Grad(dst, w []float64)
		Minima() []functions.Minimum
	}
	start vec
}{
	{functions.Beale{}, vec{1, 1}},
	{functions.BiggsEXP6{}, vec{1, 2, 1, 1, 1, 1}},
	{functions.Box3D{}, vec{0, 10, 20}},
	{functions.BrownBadlyScaled{}, vec{1, 1}},
	{functions.BrownAndDennis{}, vec{25, 5, -5, -1}},
	{functions.ExtendedPowellSingular{}, vec{3, -1, 0, 1}},
	{functions.ExtendedRosenbrock{}, vec{-1.2, 1}},
	{functions.Gaussian{}, vec{0.4, 1, 0}},
	{functions.GulfResearchAndDevelopment{}, vec{5, 2.5, 0.15}},
	{functions.HelicalValley{}, vec{-1, 0, 0}},
	{functions.PenaltyI{}, vec{1, 2, 3, 4}},
	{functions.PenaltyII{}, vec{0.5, 0.5, 0.5, 0.5}},
	{functions.PowellBadlyScaled{}, vec{0, 1}},
	{functions.Trigonometric{}, slices.Repeat(vec{0.1}, 10)},
	{functions.VariablyDimensioned{}, vec{0.75, 0.5, 0.25, 0}},
	{functions.Watson{}, make(vec, 6)},
	{functions.Wood{}, vec{-3, -1, -3, -1}},
}

// A run that converges elsewhere is held against gonum's Nelder-Mead, started there with a small simplex.
func TestVerdictsOnPublishedProblems(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes twenty seconds")
	}
	var count tally
	outcomes := map[string]int{}
	for _, c := range publishedProblems {
		for _, times := range []float64{1, 10, 100} {
			start := floats.ScaleTo(make(vec, len(c.start)), times, c.start)
			if times > 1 && floats.Norm(start, 1) == 0 {
				floats.AddConst(times, start) // Watson's start is 0, which no factor moves
			}
			for _, m := range []gdkit.Method{
				gdkit.Descent{}, gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{}, gdkit.Gonum{},
				gdkit.Gonum{Method: &optimize.BFGS{}}, gdkit.Gonum{Method: &optimize.NelderMead{}},
			} {
				run := minimize(t, gdkit.Func(c.f.Func, c.f.Grad), start, m, gdkit.UntilConverged(), gdkit.MaxSteps(2000))
				published := slices.ContainsFunc(c.f.Minima(), func(least functions.Minimum) bool {
					return len(least.X) == len(start) && math.Abs(run.Value()-least.F) <= 1e-6*least.F+1e-14
				})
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
