package gdkit_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

// The outcomes of a run on a published problem.
const (
	convergedAtListed     = "converged, at a listed minimum value"
	convergedElsewhere    = "converged elsewhere"
	notConvergedAtListed  = "not converged, at a listed minimum value"
	notConvergedElsewhere = "not converged"
)

func outcomeOf(f problems.GonumFunction, run *gdkit.Run) string {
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
	}
	return convergedElsewhere
}

// nelderMeadImproves reports whether gonum's method, with a small simplex, goes lower than the run.
func nelderMeadImproves(f problems.GonumFunction, run *gdkit.Run) bool {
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
	for _, c := range problems.Published {
		for _, times := range []float64{1, 10, 100} {
			name := fmt.Sprintf("%T from %g times its start", c.F, times)
			start := problems.ScaledStart(c.Start, times)
			for _, m := range []gdkit.Method{
				gdkit.Descent{},
				gdkit.ConjugateGradient{},
				gdkit.CoordinateDescent{},
				gdkit.Gonum{},
				gdkit.Gonum{Method: &optimize.BFGS{}},
				gdkit.Gonum{Method: &optimize.NelderMead{}},
			} {
				run := minimizeUpTo(t, 2000, gdkit.Func(c.F.Func, c.F.Grad), start, m)
				outcome := outcomeOf(c.F, run)
				outcomes[outcome]++
				if outcome != convergedAtListed && outcome != notConvergedElsewhere {
					t.Logf("%s, %s, at %.6g: %v", name, run.Name(), run.Value(), run)
				}
				wrong := outcome == convergedElsewhere && nelderMeadImproves(c.F, run)
				count.add(t, name, run, wrong, false)
			}
		}
	}
	t.Logf("%d runs: %#v", count.runs, outcomes)

	// docs/testing.md reports the count for amd64. Rounding differs on arm64, which has the other.
	want := 224
	if runtime.GOARCH != "amd64" {
		want = 204
	}
	if got := outcomes[convergedAtListed]; got < want {
		t.Errorf("%d of %d runs converge at a listed minimum value, want %d", got, count.runs, want)
	}
}
