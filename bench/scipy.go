package main

import (
	"flag"
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

var firstSeed = flag.Uint64("first-seed", 0, "the first seed of the problems that SciPy also solves")

// A group is trials that the same solvers are given.
type group struct {
	name    string
	methods []gdkit.Method
	peer    string // what SciPy runs by default
	trials  []trial
}

// The methods that the manual recommends for each kind of problem. It has no default for a kink, so
// L-BFGS stands against SciPy's BFGS there.
var (
	smoothMethods = []gdkit.Method{gdkit.Gonum{}, gdkit.Descent{}}
	quasiNewton   = []gdkit.Method{gdkit.Gonum{}}
	fitting       = []gdkit.Method{gdkit.LevenbergMarquardt{}}
	projected     = []gdkit.Method{gdkit.Descent{}}
	proximal      = []gdkit.Method{gdkit.FISTA{Restart: true}, gdkit.Gonum{}}
)

// benchSciPy counts what the defaults of gdkit and of SciPy solve, and what they say of it.
func benchSciPy() {
	fmt.Println(scoreHeader)
	groups := []group{
		{"MGH, with the gradient", smoothMethods, "BFGS", publishedTrials(false, true)},
		{"MGH, values only", quasiNewton, "BFGS", publishedTrials(false, false)},
		{"MGH, with the Jacobian", fitting, "least_squares", publishedTrials(true, true)},
		{"MGH, residuals only", fitting, "least_squares", publishedTrials(true, false)},
	}
	groups = append(groups, seededGroups("", []problems.Transformation{{Name: "plain"}}, 216)...)
	groups = append(groups, seededGroups(", transformed", problems.Transformations, 36)...)
	for _, g := range groups {
		if len(g.trials) > 0 {
			g.score()
		}
	}
}

// publishedTrials returns the problems of Moré, Garbow and Hillstrom, each from three starts.
func publishedTrials(residuals, derivatives bool) (trials []trial) {
	list := problems.MGH
	if *quick {
		list = list[:2]
	}
	for _, p := range list {
		for _, times := range []float64{1, 10, 100} {
			trials = append(trials, trial{
				name:        fmt.Sprintf("%s from %g times its start", p.Name, times),
				start:       problems.ScaledStart(p.Start, times),
				derivatives: derivatives,
				residuals:   residuals,
				objective: func(c *calls) gdkit.Objective {
					if residuals {
						return c.squares(p, derivatives)
					}
					return c.plain(p, derivatives)
				},
				errorAt: p.Excess,
				atOtherMinimum: func(x vec) bool {
					value, found := p.LocalMinimum(x)
					return found && math.Abs(p.Value(x)-value) <= solvedWithin*value
				},
			})
		}
	}
	return trials
}

// seededGroups draws count problems under each transformation, and sorts them by their solvers.
func seededGroups(suffix string, transformations []problems.Transformation, count uint64) []group {
	smooth := group{name: "Smooth" + suffix, methods: smoothMethods, peer: "BFGS"}
	kinked := group{name: "Kinked" + suffix, methods: quasiNewton, peer: "BFGS"}
	penalised := group{name: "L1 penalty" + suffix, methods: proximal, peer: "BFGS"}
	bounded := group{name: "Bounds" + suffix, methods: projected, peer: "L-BFGS-B"}
	constrained := group{name: "Ball or simplex" + suffix, methods: projected, peer: "SLSQP"}
	byKind := map[string]*group{
		"smooth": &smooth, "kinked": &kinked, "penalised": &penalised,
		"box": &bounded, "ball": &constrained, "simplex": &constrained,
	}
	if *quick {
		transformations, count = transformations[len(transformations)-1:], 12
	}
	for k, transformation := range transformations {
		for i := range count {
			seed := *firstSeed + uint64(k)*count + i
			p := problems.Random(seed, problems.FewVariables, transformation)
			g := byKind[p.Kind]
			if _, ok := p.Set.(gdkit.Box); ok { // a transformation may add one
				g = &bounded
			}
			name := fmt.Sprintf("%s seed %d (%v)", transformation.Name, seed, p)
			g.trials = append(g.trials, seededTrial(name, p))
		}
	}
	return []group{smooth, kinked, penalised, bounded, constrained}
}

func seededTrial(name string, p problems.Problem) trial {
	start := p.Start()
	if p.Set != nil {
		p.Set.Project(start) // gdkit would begin there, so SciPy does too
	}
	return trial{
		name:        name,
		start:       start,
		set:         p.Set,
		derivatives: !p.NoDerivatives,
		objective: func(c *calls) gdkit.Objective {
			return p.Complete(c.plain(p, !p.NoDerivatives))
		},
		errorAt: p.Distance,
	}
}
