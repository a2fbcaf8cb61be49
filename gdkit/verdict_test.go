package gdkit_test

import (
	"fmt"
	"math"
	"path"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

// solve counts a run of each method that applies to the problem.
func (c *tally) solve(t *testing.T, seed uint64, p problems.Problem) {
	t.Helper()
	f := p.Objective()
	minimum := p.Minimum()
	start := p.Start()
	problem := fmt.Sprintf("%s seed %d (%v)", path.Base(t.Name()), seed, p)
	for _, m := range methodsFor(p) {
		if _, slow := m.(gdkit.CoordinateDescent); slow && len(start) > 8 {
			continue
		}
		run, err := gdkit.Minimize(f, start, m, gdkit.UntilConverged(), gdkit.MaxSteps(stepsFor(p, m)))
		if err != nil {
			t.Errorf("refused: %s, %v: %v", problem, m, err)
			continue
		}
		distance := p.Distance(run.Last())
		excess := run.Value() - minimum
		magnitude := math.Abs(minimum) + p.Factor // the link functions round as numbers of size 1

		// Values alone cannot place a point better than their last digits do.
		withinRounding := p.NoDerivatives && math.Abs(excess) <= 1e-14*magnitude
		// Nor can anything place it better than the last digit of a Unix time does.
		withinRounding = withinRounding || math.Abs(excess) <= p.WorthOfSpacing()
		wrong := !(distance <= 1e-4) && !withinRounding
		// At a kink, and against a bound, the value is of first order in the error, and a solver can
		// get every digit.
		solved := distance <= 1e-8 && excess <= 1e-13*magnitude

		name := fmt.Sprintf("%s is off by %.1g, and %.1g in value", problem, distance, excess)
		c.add(t, name, run, wrong, solved)
	}
}

func TestVerdictsOnRandomProblems(t *testing.T) {
	t.Parallel()
	var count tally
	for i := range sweepSize(2160) {
		seed := *firstSeed + i
		count.solve(t, seed, problems.Random(seed, problems.FewVariables, problems.Transformation{}))
	}
	count.check(t)
}

func TestUnitsDoNotMisleadTheConvergenceTest(t *testing.T) {
	size := sweepSize(360)
	if !testing.Short() {
		size = max(size, 60) // a rate of 1% can be measured only on over 100 solved runs
	}
	for k, transformation := range problems.Transformations {
		t.Run(transformation.Name, func(t *testing.T) {
			t.Parallel()
			var count tally
			for i := range size {
				seed := *firstSeed + 36*uint64(k) + i
				count.solve(t, seed, problems.Random(seed, problems.FewVariables, transformation))
			}
			count.check(t)
		})
	}
}

// With more variables, the convergence test searches along fewer lines.
func TestVerdictsOnManyVariables(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	var count tally
	for i := range uint64(66) {
		seed := *firstSeed + i
		var transformation problems.Transformation
		if k := int(seed) % (len(problems.Transformations) + 3); k < len(problems.Transformations) {
			transformation = problems.Transformations[k]
		}
		p := problems.Random(seed, []int{40, 120}, transformation)
		if !p.NoDerivatives {
			count.solve(t, seed, p)
		}
	}
	count.check(t)
}
