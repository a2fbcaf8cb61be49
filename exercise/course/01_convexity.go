package course

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// CheckFailingChord checks the ends of a chord whose midpoint is below the graph of log(1 + w²).
func CheckFailingChord(u, w float64) bool {
	return exercise.Question[[2]float64]{
		Starter: [2]float64{-1, 1},
		Try: func(ends [2]float64) (bool, string) {
			f := objective.Formula("log(1 + w²)")
			c := theory.Jensen(f, []vector{{ends[0]}, {ends[1]}}, nil)
			outcome := sentence("At the midpoint the chord is at %v and the graph at %v.",
				c.Right, c.Left)
			return c.Verdict == theory.Violated, outcome
		},
		Hint: `Draw it, with show.Display(show.Graph(objective.Formula("log(1 + w²)"), -5, 5)). ` +
			`Where is the slope getting smaller?`,
	}.Check([2]float64{u, w})
}

// CheckRoundedKink checks the least L for which √(w² + 0.01) is L-smooth.
func CheckRoundedKink(l float64) bool {
	return exercise.Question[float64]{
		Starter: 1,
		Try: func(l float64) (bool, string) {
			smooth := func(l float64) bool {
				f := objective.Formula("sqrt(w² + 0.01)")
				return theory.Smoothness(f, l, theory.Cube(1, -2, 2)).Holds()
			}
			switch {
			case !smooth(l):
				return false, sentence("Somewhere the slope changes faster than L = %v allows.", l)
			case smooth(0.98 * l):
				return false, sentence("It is smooth with L = %v, but also with less.", l)
			}
			return true, sentence("It is smooth with L = %v, and not with 2%% less.", l)
		},
		Hint: "L is the largest value of f″. " +
			"Differentiate twice, and look where the graph bends most.",
	}.Check(l)
}

type chordSearch = func(f func(float64) float64, low, high float64) (u, w float64, found bool)

// CheckChordSearch checks a search between low and high for a chord that dips below the graph of f.
func CheckChordSearch(
	search func(f func(float64) float64, low, high float64) (u, w float64, found bool),
) bool {
	return exercise.Function[chordSearch]{
		Right: func(f func(float64) float64, low, high float64) (u, w float64, found bool) {
			h := (high - low) / 50
			for i := range 49 {
				u = low + float64(i)*h
				w = low + float64(i+2)*h
				if f(u+h) > (f(u)+f(w))/2+1e-9 {
					return u, w, true
				}
			}
			return 0, 0, false
		},
		Run: runChordSearch,
		Hint: "Try many pairs u and w, with two loops over a grid. " +
			"For each, compare f at their midpoint with the mean of f(u) and f(w). " +
			"Mind that 1/2 is 0 in Go.",
	}.Check(search)
}

// runChordSearch accepts any chord that fails, since there are many.
func runChordSearch(t *exercise.Trial, search chordSearch) {
	problem := []struct {
		formula string
		convex  bool
	}{
		{"w⁴/4 − %gw²", false},
		{"%gw²", true},
		{"log(1 + %gw²)", false},
		{"|w − %g| + w/3", true},
		{"w² + sin(3w + %g)", false},
		{"exp(%gw)", true},
		{"min(|w − 1|, %g)", false},
		{"%gw + 0.1", true},
	}[t.Number%8]
	formula := fmt.Sprintf(problem.formula, t.Between(1.1, 1.4))
	low, high := t.Between(-3, -2.4), t.Between(2.4, 3)
	graph := objective.Formula(formula)
	f := func(w float64) float64 { return graph.Value(vector{w}) }
	t.Problem = sentence("%v between %v and %v", formula, low, high)
	t.Figure = show.Graph(graph, low, high)

	u, w, found := search(f, low, high)
	if !found {
		if !problem.convex {
			t.Fail("yours finds no failing chord, but there is one")
		}
		return
	}
	ends, heights := vector{u, w}, vector{f(u), f(w)}
	t.Figure.Line("your chord", ends, heights, show.Orange).Points("", ends, heights, show.Orange)

	// These are the furthest that the chord goes below the graph, and above it.
	below, above := math.Inf(-1), math.Inf(-1)
	for i := 1.0; i < 1000; i++ {
		onChord := heights[0] + (heights[1]-heights[0])*i/1000
		gap := f(u+(w-u)*i/1000) - onChord
		below = max(below, gap)
		above = max(above, -gap)
	}
	const rounding = 1e-12
	inside := min(u, w) >= low-rounding && max(u, w) <= high+rounding
	chord := sentence("your chord from %v to %v", u, w)
	switch {
	case !inside:
		t.Fail("%s leaves the interval", chord)
	case below > rounding:
		// The chord is a right answer.
	case above > rounding:
		t.Fail("%s stays above the graph. "+
			"See whether your inequality is the wrong way round, or lacks brackets", chord)
	default:
		t.Fail("%s lies on the graph. Equality is allowed, and rounding can hide it, "+
			"so the graph must be above the chord plus 1e-9", chord)
	}
}
