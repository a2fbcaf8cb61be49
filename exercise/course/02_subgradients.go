package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// CheckSteepestLine checks the largest subgradient of 2|w − 1| + max(w², w) at 1.
func CheckSteepestLine(v float64) bool {
	return exercise.Question[float64]{
		Try: func(v float64) (bool, string) {
			switch set := theory.Subdifferential(objective.Formula("2|w-1| + max(w², w)"), vector{1}); {
			case !set.Contains(v):
				return false, say("The line of slope %v cuts the graph.", v)
			case set.Contains(v + 0.001):
				return false, say("%v is a subgradient, but there is a larger one.", v)
			}
			return true, say("%v is a subgradient, and any steeper line cuts the graph.", v)
		},
		Hint: "Both terms have a kink at 1. Find the interval of each, then use the sum rule.",
	}.Check(v)
}

// CheckNearestToFive checks the number with the least total distance to 1, 2, 4, 8 and 15.
func CheckNearestToFive(w float64) bool {
	return exercise.Question[float64]{
		Starter: 6,
		Try: func(w float64) (bool, string) {
			f, at := objective.Formula("|w-1| + |w-2| + |w-4| + |w-8| + |w-15|"), vector{w}
			return theory.Optimal(f, at).Holds(), say("At %v the total distance is %v, and its subgradients are %v.", w, f.Value(at), theory.Subdifferential(f, at))
		},
		Hint: "A number below w adds 1 to the slope, and one above adds −1. Where can the slope be 0?",
	}.Check(w)
}

type hingeSubgradient = func(w, x vector, y float64) vector

// CheckHinge checks a subgradient at w of the hinge loss max(0, 1 − y⟨w, x⟩).
func CheckHinge(subgradient func(w, x []float64, y float64) []float64) bool {
	// by gives the multiple of x, from the label and ⟨w, x⟩.
	by := func(multiple func(y, score float64) float64) hingeSubgradient {
		return func(w, x vector, y float64) vector { return times(multiple(y, floats.Dot(w, x)), x) }
	}
	when := func(active bool, multiple float64) float64 {
		if active {
			return multiple
		}
		return 0
	}
	return exercise.Function[hingeSubgradient]{
		Name:  "the hinge",
		Right: by(func(y, score float64) float64 { return when(y*score < 1, -y) }),
		Run:   crossTheHinge,
		Mistakes: map[string]hingeSubgradient{
			"The label y is missing from the subgradient.":                     by(func(y, score float64) float64 { return when(y*score < 1, -1) }),
			"The label y is missing from the margin.":                          by(func(y, score float64) float64 { return when(score < 1, -y) }),
			"Your kink is at a margin of 0. The hinge's is at 1.":              by(func(y, score float64) float64 { return when(y*score < 0, -y) }),
			"Your two cases are the wrong way round.":                          by(func(y, score float64) float64 { return when(y*score > 1, -y) }),
			"That is the slope of one piece. Ask first which piece is on top.": by(func(y, _ float64) float64 { return -y }),
		},
		Hint: "The loss is the larger of two linear functions of w. Which is on top, and what is its gradient?",
	}.Check(subgradient)
}

// crossTheHinge compares the subgradients on both sides of the kink. On it, any of a segment will do.
func crossTheHinge(t *exercise.Trial, subgradient hingeSubgradient) {
	x, y := t.Vector(dimension(t), 0.5, 2), float64(1-2*(t.Number%2))
	x[0] = 2 // so that a margin of exactly 1 can be had
	t.Problem = say("x = %v and y = %v", x, y)
	for margin := -1.9; margin < 2.5; margin += 0.2 {
		t.At("margin", margin, subgradient(times(y*margin/floats.Dot(x, x), x), x, y)...)
	}
	kink := make(vector, len(x))
	kink[0] = y / 2
	v := subgradient(kink, x, y)
	share := math.Max(0, math.Min(1, -y*floats.Dot(v, x)/floats.Dot(x, x)))
	if !floats.EqualApprox(v, times(-y*share, x), 1e-9) {
		t.Fail("%s", say("at a margin of exactly 1 yours is %v, which is not between the gradients of the two pieces", v))
	}
}
