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
			set := theory.Subdifferential(objective.Formula("2|w-1| + max(w², w)"), vector{1})
			switch {
			case !set.Contains(v):
				return false, sentence("The line of slope %v cuts the graph.", v)
			case set.Contains(v + 0.001):
				return false, sentence("%v is a subgradient, but there is a larger one.", v)
			}
			return true, sentence("%v is a subgradient, and any steeper line cuts the graph.", v)
		},
		Hint: "Both terms have a kink at 1. Find the interval of each, then use the sum rule.",
	}.Check(v)
}

// CheckNearestToFive checks the number with the least total distance to 1, 2, 4, 8 and 15.
func CheckNearestToFive(w float64) bool {
	return exercise.Question[float64]{
		Starter: 6,
		Try: func(w float64) (bool, string) {
			f := objective.Formula("|w-1| + |w-2| + |w-4| + |w-8| + |w-15|")
			at := vector{w}
			outcome := sentence("At %v the total distance is %v, and its subgradients are %v.",
				w, f.Value(at), theory.Subdifferential(f, at))
			return theory.Optimal(f, at).Holds(), outcome
		},
		Hint: "A number below w adds 1 to the slope, and one above adds −1. " +
			"Where can the slope be 0?",
	}.Check(w)
}

type hingeSubgradient = func(w, x vector, y float64) vector

// CheckHinge checks a subgradient at w of the hinge loss max(0, 1 − y⟨w, x⟩).
func CheckHinge(subgradient func(w, x []float64, y float64) []float64) bool {
	// timesX makes an answer that is a multiple of x where it is active, and 0 elsewhere.
	// The score is ⟨w, x⟩.
	timesX := func(rule func(y, score float64) (multiple float64, active bool)) hingeSubgradient {
		return func(w, x vector, y float64) vector {
			multiple, active := rule(y, floats.Dot(w, x))
			if !active {
				multiple = 0
			}
			return times(multiple, x)
		}
	}
	return exercise.Function[hingeSubgradient]{
		Name:  "the hinge",
		Right: timesX(func(y, score float64) (float64, bool) { return -y, y*score < 1 }),
		Run:   runHinge,
		Mistakes: map[string]hingeSubgradient{
			"The label y is missing from the subgradient.": timesX(
				func(y, score float64) (float64, bool) { return -1, y*score < 1 }),
			"The label y is missing from the margin.": timesX(
				func(y, score float64) (float64, bool) { return -y, score < 1 }),
			"Your kink is at a margin of 0. The hinge's is at 1.": timesX(
				func(y, score float64) (float64, bool) { return -y, y*score < 0 }),
			"Your two cases are the wrong way round.": timesX(
				func(y, score float64) (float64, bool) { return -y, y*score > 1 }),
			"That is the slope of one piece. Ask first which piece is on top.": timesX(
				func(y, _ float64) (float64, bool) { return -y, true }),
		},
		Hint: "The loss is the larger of two linear functions of w. " +
			"Which is on top, and what is its gradient?",
	}.Check(subgradient)
}

// runHinge compares the subgradients on both sides of the kink. On it, any of a segment will do.
func runHinge(t *exercise.Trial, subgradient hingeSubgradient) {
	x := t.Vector(dimension(t), 0.5, 2)
	x[0] = 2 // so that a margin of exactly 1 can be had
	y := float64(1 - 2*(t.Number%2))
	t.Problem = sentence("x = %v and y = %v", x, y)
	for margin := -1.9; margin < 2.5; margin += 0.2 {
		w := times(y*margin/floats.Dot(x, x), x)
		t.At("margin", margin, subgradient(w, x, y)...)
	}
	kink := make(vector, len(x))
	kink[0] = y / 2
	v := subgradient(kink, x, y)
	fraction := math.Max(0, math.Min(1, -y*floats.Dot(v, x)/floats.Dot(x, x)))
	nearestSubgradient := times(-y*fraction, x)
	if !floats.EqualApprox(v, nearestSubgradient, 1e-9) {
		t.Fail("%s", sentence("at a margin of exactly 1 yours is %v, "+
			"which is not between the gradients of the two pieces", v))
	}
}
