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
)

// A tally counts verdicts against the truth.
type tally struct{ runs, converged, wrong, arrived, timid int }

func warns(run *gdkit.Run) bool { return strings.Contains(run.Reason(), "not a minimum") }

// add books a run that is wrong beyond doubt, or has arrived beyond doubt, or neither.
func (c *tally) add(t *testing.T, name string, run *gdkit.Run, wrong, arrived bool) {
	t.Helper()
	if c.runs++; run.Converged() {
		c.converged++
	}
	if wrong && run.Converged() && !warns(run) {
		c.wrong++
		t.Errorf("false: %s, %s: %v", name, run.Name(), run)
	}
	if arrived {
		if c.arrived++; !run.Converged() || strings.Contains(run.Reason(), "saddle") {
			c.timid++
			t.Logf("timid: %s, %s: %v", name, run.Name(), run)
		}
	}
}

func (c *tally) check(t *testing.T) {
	t.Helper()
	t.Logf("%+v", *c)
	if 100*c.timid > c.arrived || c.arrived < c.runs/10 {
		t.Errorf("%d of the %d runs that arrived do not say so, among %d", c.timid, c.arrived, c.runs)
	}
}

func (c *tally) solve(t *testing.T, seed uint64, p problem) {
	t.Helper()
	f, least := p.objective(), p.minimum()
	for _, m := range p.methods() {
		if _, slow := m.(gdkit.CoordinateDescent); slow && len(p.answer) > 8 {
			continue
		}
		run, err := gdkit.Minimize(f, p.inUnits(p.start), m, gdkit.UntilConverged(), gdkit.MaxSteps(p.steps(m)))
		if err != nil && p.bare && p.units[0] < 1 {
			continue // the differences overflow, and that is said
		} else if err != nil {
			t.Fatal(err)
		}
		miss, excess := p.miss(run.Last()), run.Value()-least
		// Values alone cannot place a point better than their last digits do. The bends round as numbers of size 1.
		blind := p.bare && excess <= 1e-14*(math.Abs(least)+p.factor)
		// At a kink, and against a bound, the value is first-order in the error, and a solver can get every digit.
		exact := miss <= 1e-8 && excess <= 1e-13*(math.Abs(least)+p.factor)
		c.add(t, fmt.Sprintf("%s seed %d (%v) is off by %.1g, and %.1g in value", path.Base(t.Name()), seed, p, miss, excess), run, miss > 1e-4 && !blind, exact)
	}
}

// fewerIfShort keeps the quick loop quick.
func fewerIfShort(n uint64) uint64 {
	if testing.Short() {
		return max(n/30, min(n, 4))
	}
	return n
}

func TestVerdictsOnRandomProblems(t *testing.T) {
	t.Parallel()
	var count tally
	for seed := range fewerIfShort(2160) {
		count.solve(t, seed, randomProblem(seed, fewVariables))
	}
	count.check(t)
}

func TestUnitsDoNotFoolTheJudge(t *testing.T) {
	for k, name := range slices.Sorted(maps.Keys(disguises)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var count tally
			for i := range fewerIfShort(360) {
				seed := 36*uint64(k) + i
				p := randomProblem(seed, fewVariables)
				disguises[name](&p)
				count.solve(t, seed, p)
			}
			count.check(t)
		})
	}
}

// With more variables the judge tries fewer lines.
func TestVerdictsOnManyVariables(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes half a minute")
	}
	var count tally
	names := slices.Sorted(maps.Keys(disguises))
	for seed := range uint64(66) {
		p := randomProblem(seed, []int{40, 120})
		if p.bare {
			continue
		}
		if k := int(seed) % (len(names) + 3); k < len(names) {
			disguises[names[k]](&p)
		}
		count.solve(t, seed, p)
	}
	count.check(t)
}
