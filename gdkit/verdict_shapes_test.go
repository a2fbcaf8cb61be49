package gdkit_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

// inEveryUnit runs a test with no transformation and with each, on seeds of their own, and returns
// the tally of all.
func inEveryUnit(t *testing.T, test func(*tally, problems.Transformation, uint64)) (count tally) {
	t.Helper()
	plain := []problems.Transformation{{Name: "plain"}}
	for k, transformation := range slices.Concat(plain, problems.Transformations) {
		for i := range sweepSize(*shapeSeeds) {
			test(&count, transformation, *firstSeed+37*uint64(k)+i)
		}
	}
	return count
}

var shapeSeeds = flag.Uint64("shapes", 45, "how many misleading or degenerate problems to try in each unit")

// beyondTheSearch reports whether a point is of a kind that the manual lists among the limits of the
// search. A false claim there is counted apart, and must still be rare.
func beyondTheSearch(p problems.Rotated, x vec) bool {
	subtleSaddle := p.NearOrigin(x) && (p.NoDerivatives || !p.AtSaddle(x))
	coarse := len(x) > 10 || p.NoDerivatives && p.Constant != 0
	poleAtOffset := p.NoDerivatives && p.Origin[0] != 0 && p.BesidePole(x)
	return subtleSaddle && coarse || poleAtOffset || p.FarAlongAsymptote(x)
}

// solveRotated counts and returns a run of each method that needs no step size.
func (c *tally) solveRotated(
	t *testing.T, transformation problems.Transformation, seed uint64, p problems.Rotated,
) (runs []*gdkit.Run) {
	t.Helper()
	methods := []gdkit.Method{gdkit.Descent{Within: p.Set}}
	if p.Set == nil {
		methods = append(methods, gdkit.Gonum{})
	}
	// An exact search takes many gradients, and differences make each of them dear.
	if p.Set == nil && (!p.NoDerivatives || len(p.Start()) <= 5) {
		methods = append(methods, gdkit.ConjugateGradient{})
	}
	problem := fmt.Sprintf("%s seed %d (%v)", transformation.Name, seed, p)
	for _, m := range methods {
		run, err := gdkit.Minimize(p.Objective(), p.Start(), m, gdkit.UntilConverged(), gdkit.MaxSteps(200))
		if err != nil {
			t.Errorf("refused: %s, %v: %v", problem, m, err)
			continue
		}
		distance := p.Distance(run.Last())
		// Values alone cannot place a point better than their last digits do.
		withinRounding := p.NoDerivatives && distance*distance <= 1e-14*math.Abs(p.Constant)
		wrong := !(distance <= 1e-4) && !withinRounding && !p.AtBound(run.Last())
		name := fmt.Sprintf("%s is off by %.1g", problem, distance)
		if wrong && run.Converged() && beyondTheSearch(p, run.Last()) {
			c.beyond++
			t.Logf("beyond the search: %s, %s: %v", name, run.Name(), run)
			wrong = false
		}
		c.add(t, name, run, wrong, p.Solved(run.Last()))
		runs = append(runs, run)
	}
	return runs
}

func TestVerdictsOnPointsThatAreNotMinima(t *testing.T) {
	t.Parallel()
	saddles := 0
	count := inEveryUnit(t, func(count *tally, transformation problems.Transformation, seed uint64) {
		p := problems.Misleading(seed, transformation)
		// From values alone, the curvature in more variables costs more than the test may spend.
		affordable := !p.NoDerivatives || len(p.Start()) <= 10
		for _, run := range count.solveRotated(t, transformation, seed, p) {
			if !affordable || !p.AtSaddle(run.Last()) {
				continue
			}
			saddles++
			if run.Status() != gdkit.Saddle {
				t.Errorf("saddle not named: %s seed %d (%v), %s: %v", transformation.Name, seed, p, run.Name(), run)
			}
		}
	})
	t.Logf("%+v, and %d runs end at a saddle", count, saddles)
	if 50*count.beyond > count.runs {
		t.Errorf("%d of %d runs converge at a point that is no minimum", count.beyond, count.runs)
	}
}

func TestVerdictsOnDegenerateMinima(t *testing.T) {
	t.Parallel()
	count := inEveryUnit(t, func(count *tally, transformation problems.Transformation, seed uint64) {
		count.solveRotated(t, transformation, seed, problems.Degenerate(seed, transformation))
	})
	count.check(t)
}

func TestTheDefaultsConvergeAtDegenerateMinima(t *testing.T) {
	t.Parallel()
	for i := range sweepSize(150) {
		seed := *firstSeed + i
		p := problems.Degenerate(seed, problems.Transformation{})
		run := minimize(t, p.Objective(), p.Start(), gdkit.Gonum{})
		if distance := p.Distance(run.Last()); !run.Converged() || !(distance <= 1e-4) {
			t.Errorf("seed %d (%v) is off by %.1g: %v", seed, p, distance, run)
		}
	}
}

func TestVerdictsOnPerfectFits(t *testing.T) {
	t.Parallel()
	for i := range max(48, sweepSize(480)) {
		seed := *firstSeed + i
		p := problems.PerfectFit(seed)
		run, err := gdkit.Minimize(p.Objective(), p.Start(), gdkit.LevenbergMarquardt{})
		if err != nil {
			t.Errorf("refused: seed %d (%v): %v", seed, p, err)
			continue
		}
		if distance := p.Distance(run.Last()); !run.Converged() || warns(run) || !(distance <= 1e-6) {
			t.Errorf("seed %d (%v) is off by %.1g: %v", seed, p, distance, run)
		}
	}
}
