package gdkit_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type publishedFunction interface {
	Func([]float64) float64
	Grad(dst, w []float64)
	Minima() []functions.Minimum
}

// The problems of Moré, Garbow and Hillstrom (1981) that gonum has, with their usual starts.
var publishedProblems = []struct {
	f     publishedFunction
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

// The outcomes of a run on a published problem.
const (
	convergedAtListed     = "converged, at a listed minimum value"
	convergedElsewhere    = "converged elsewhere"
	convergedWithWarning  = "converged elsewhere, with a warning"
	notConvergedAtListed  = "not converged, at a listed minimum value"
	notConvergedElsewhere = "not converged"
)

func outcomeOf(f publishedFunction, run *gdkit.Run) string {
	atListed := slices.ContainsFunc(f.Minima(), func(listed functions.Minimum) bool {
		sameValue := math.Abs(run.Value()-listed.F) <= 1e-6*listed.F+1e-14
		return sameValue && len(listed.X) == len(run.Last())
	})
	switch {
	case !run.Converged() && atListed:
		return notConvergedAtListed
	case !run.Converged():
		return notConvergedElsewhere
	case atListed:
		return convergedAtListed
	case warns(run):
		return convergedWithWarning
	}
	return convergedElsewhere
}

// nelderMeadImproves reports whether gonum's method, with a small simplex, goes lower than the run.
func nelderMeadImproves(f publishedFunction, run *gdkit.Run) bool {
	method := &optimize.NelderMead{SimplexSize: 1e-3}
	// Whatever ends the search, its result has the least value that it found.
	result, _ := optimize.Minimize(optimize.Problem{Func: f.Func}, run.Last(), nil, method)
	return result.F < run.Value()*(1-1e-9)
}

func TestVerdictsOnPublishedProblems(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	var count tally
	outcomes := map[string]int{}
	for _, c := range publishedProblems {
		for _, times := range []float64{1, 10, 100} {
			name := fmt.Sprintf("%T from %g times its start", c.f, times)
			start := floats.ScaleTo(make(vec, len(c.start)), times, c.start)
			if times > 1 && floats.Norm(start, 1) == 0 {
				floats.AddConst(times, start) // Watson's start is 0, which no factor moves
			}
			for _, m := range []gdkit.Method{
				gdkit.Descent{},
				gdkit.ConjugateGradient{},
				gdkit.CoordinateDescent{},
				gdkit.Gonum{},
				gdkit.Gonum{Method: &optimize.BFGS{}},
				gdkit.Gonum{Method: &optimize.NelderMead{}},
			} {
				run := minimizeUpTo(t, 2000, gdkit.Func(c.f.Func, c.f.Grad), start, m)
				outcome := outcomeOf(c.f, run)
				outcomes[outcome]++
				if outcome != convergedAtListed && outcome != notConvergedElsewhere {
					t.Logf("%s, %s, at %.6g: %v", name, run.Name(), run.Value(), run)
				}
				wrong := outcome == convergedElsewhere && nelderMeadImproves(c.f, run)
				count.add(t, name, run, wrong, false)
			}
		}
	}
	t.Logf("%d runs: %#v", count.runs, outcomes)

	// docs/testing.md reports the count for amd64. Rounding differs on arm64, which has the other.
	want := 207
	if runtime.GOARCH != "amd64" {
		want = 204
	}
	if got := outcomes[convergedAtListed]; got < want {
		t.Errorf("%d of %d runs converge at a listed minimum value, want %d", got, count.runs, want)
	}
}
