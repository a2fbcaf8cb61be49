package gdkit_test

import (
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A tally compares what runs report with the truth.
type tally struct {
	runs, converged int
	falsePositives  int // runs that are far from the answer, and report convergence with no warning
	solved          int // runs that are at the answer
	plateaus        int // those among them that converge, but warn of a plateau
	falseNegatives  int // those among them that do not report a minimum
}

func warns(run *gdkit.Run) bool { return strings.Contains(run.Reason(), "not a minimum") }

// add counts a run that is clearly wrong, or has clearly solved its problem, or neither.
func (c *tally) add(t *testing.T, name string, run *gdkit.Run, wrong, solved bool) {
	t.Helper()
	c.runs++
	if run.Converged() {
		c.converged++
	}
	if wrong && run.Converged() && !warns(run) {
		c.falsePositives++
		t.Errorf("false positive: %s, %s: %v", name, run.Name(), run)
	}
	if !solved {
		return
	}
	c.solved++
	if !run.Converged() || strings.Contains(run.Reason(), "saddle") {
		c.falseNegatives++
		t.Logf("false negative: %s, %s: %v", name, run.Name(), run)
	} else if warns(run) {
		c.plateaus++
	}
}

func (c *tally) check(t *testing.T) {
	t.Helper()
	t.Logf("%+v", *c)
	if 100*c.falseNegatives > c.solved || c.solved < c.runs/10 {
		t.Errorf("%d of the %d runs that solved their problem do not say so, among %d",
			c.falseNegatives, c.solved, c.runs)
	}
}

// solve counts a run of each method that applies to the problem.
func (c *tally) solve(t *testing.T, seed uint64, p problem) {
	t.Helper()
	f := p.objective()
	minimum := p.minimum()
	start := p.inUnits(p.start)
	for _, m := range p.methods() {
		if _, slow := m.(gdkit.CoordinateDescent); slow && len(p.answer) > 8 {
			continue
		}
		run, err := gdkit.Minimize(f, start, m, gdkit.UntilConverged(), gdkit.MaxSteps(p.steps(m)))
		if err != nil && p.noDerivatives && p.units[0] < 1 {
			continue // the finite differences overflow, and the error says so
		}
		if err != nil {
			t.Fatal(err)
		}
		distance := p.distance(run.Last())
		excess := run.Value() - minimum
		magnitude := math.Abs(minimum) + p.factor // the link functions round as numbers of size 1

		// Values alone cannot place a point better than their last digits do.
		withinRounding := p.noDerivatives && excess <= 1e-14*magnitude
		wrong := distance > 1e-4 && !withinRounding
		// At a kink, and against a bound, the value is of first order in the error, and a solver can
		// get every digit.
		solved := distance <= 1e-8 && excess <= 1e-13*magnitude

		name := fmt.Sprintf("%s seed %d (%v) is off by %.1g, and %.1g in value",
			path.Base(t.Name()), seed, p, distance, excess)
		c.add(t, name, run, wrong, solved)
	}
}

func TestVerdictsOnRandomProblems(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range sweepSize(2160) {
		count.solve(t, seed, randomProblem(seed, fewVariables))
	}
	count.check(t)
}

func TestUnitsDoNotMisleadTheConvergenceTest(t *testing.T) {
	for k, name := range slices.Sorted(maps.Keys(transformations)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var count tally
			for i := range sweepSize(360) {
				seed := 36*uint64(k) + i
				p := randomProblem(seed, fewVariables)
				transformations[name](&p)
				count.solve(t, seed, p)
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
	names := slices.Sorted(maps.Keys(transformations))
	for seed := range uint64(66) {
		p := randomProblem(seed, []int{40, 120})
		if p.noDerivatives {
			continue
		}
		if k := int(seed) % (len(names) + 3); k < len(names) {
			transformations[names[k]](&p)
		}
		count.solve(t, seed, p)
	}
	count.check(t)
}
