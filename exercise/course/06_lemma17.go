package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// CheckNoSlack checks the vector after (2, −4) and (−4, 1) that makes Lemma 17 an equality.
func CheckNoSlack(third []float64) bool {
	return exercise.Question[vector]{
		Starter: vector{0, 0},
		Try: func(third vector) (bool, string) {
			if len(third) != 2 {
				return false, "The vector needs two coordinates."
			}
			c := theory.Lemma17([]vector{{2, -4}, {-4, 1}, third}, 0.5, vector{4, 3})
			return math.Abs(c.Slack()) < 1e-9, say("The left side is %v and the right side is %v.", c.Left, c.Right)
		},
		Hint: "Look at the term that the proof drops. Where must the third step end?",
	}.Check(third)
}

// CheckFixedStep checks the least number of steps of size 0.1 for which Note 23 promises 0.32 on the valley.
func CheckFixedStep(steps int) bool {
	return exercise.Question[int]{
		Starter: 100,
		Try: leastSteps("the bound", 0.32, func(steps int) float64 {
			valley := objective.Formula("sqrt(1 + (x-4)^2) + 2|y-3|")
			return theory.Note23(descend(valley, 0.1, steps, 0, 0), vector{4, 3}, math.Sqrt(5)).Right
		}),
		Hint: "One term of the bound does not fall with T. How much does it leave for the other?",
	}.Check(steps)
}

type bothSides = func(v []vector, wStar vector, eta float64) (left, right float64)

// CheckLemma17 checks the two sides of Lemma 17 for any vectors.
func CheckLemma17(sides func(v [][]float64, wStar []float64, eta float64) (left, right float64)) bool {
	// The sums from which the lemma is made, and each of its usual misreadings.
	type sums struct{ along, toward, squares, lengths, eta, distance float64 }
	from := func(combine func(s sums) (left, right float64)) bothSides {
		return func(v []vector, wStar vector, eta float64) (left, right float64) {
			s, w := sums{eta: eta, distance: floats.Norm(wStar, 2)}, make(vector, len(wStar))
			for _, vt := range v {
				s.along, s.toward = s.along+floats.Dot(w, vt), s.toward+floats.Dot(wStar, vt)
				s.squares, s.lengths = s.squares+floats.Dot(vt, vt), s.lengths+floats.Norm(vt, 2)
				floats.AddScaled(w, -eta, vt)
			}
			return combine(s)
		}
	}
	first := func(s sums) float64 { return s.distance * s.distance / (2 * s.eta) }
	second := func(s sums) float64 { return s.eta / 2 * s.squares }
	onTheLeft := func(left func(s sums) float64) bothSides {
		return from(func(s sums) (float64, float64) { return left(s), first(s) + second(s) })
	}
	onTheRight := func(right func(s sums) float64) bothSides {
		return from(func(s sums) (float64, float64) { return s.along - s.toward, right(s) })
	}
	return exercise.Function[bothSides]{
		Name:  "the lemma",
		Right: onTheLeft(func(s sums) float64 { return s.along - s.toward }),
		Run: func(t *exercise.Trial, sides bothSides) {
			v, _ := sample(t, 10)
			wStar, eta := t.Vector(dimension(t), 1.5, 3), t.Between(0.2, 0.8)
			t.Problem = say("w* = %v, η = %v and the vectors %v, …", wStar, eta, listed(v[:2]))
			t.Names = []string{"left side", "right side"}
			for steps := 1; steps <= len(v); steps++ {
				left, right := sides(v[:steps:steps], wStar, eta)
				t.At("T", float64(steps), left, right)
			}
		},
		Mistakes: map[string]bothSides{
			"You take the inner product at the wrong point, after the step. Add the term first, and then move.": onTheLeft(func(s sums) float64 {
				return s.along - s.toward - s.eta*s.squares
			}),
			"The sign of your step is wrong: w moves against v.":            onTheLeft(func(s sums) float64 { return -s.along - s.toward }),
			"The sign of the left side is wrong: it has w − w*.":            onTheLeft(func(s sums) float64 { return s.toward - s.along }),
			"Your w never moves from 0.":                                    onTheLeft(func(s sums) float64 { return -s.toward }),
			"The step size η is missing from your step.":                    onTheLeft(func(s sums) float64 { return s.along/s.eta - s.toward }),
			"A factor 1/2 is missing from the right's first term.":          onTheRight(func(s sums) float64 { return 2*first(s) + second(s) }),
			"A factor 1/2 is missing from the right's second term.":         onTheRight(func(s sums) float64 { return first(s) + 2*second(s) }),
			"In Go, a/2*eta multiplies by eta. Write a / (2 * eta).":        onTheRight(func(s sums) float64 { return first(s)*s.eta*s.eta + second(s) }),
			"The length of w* is not squared.":                              onTheRight(func(s sums) float64 { return s.distance/(2*s.eta) + second(s) }),
			"The lengths of the vectors are not squared.":                   onTheRight(func(s sums) float64 { return first(s) + s.eta/2*s.lengths }),
			"The right's second term is missing. Mind that 1/2 is 0 in Go.": onTheRight(first),
			"The right's first term is missing. Mind that 1/2 is 0 in Go.":  onTheRight(second),
			"The lengths on the right are not squared. floats.Dot(v, v) is ‖v‖².": onTheRight(func(s sums) float64 {
				return s.distance/(2*s.eta) + s.eta/2*s.lengths
			}),
		},
		Hint: "Start with w = 0, and with the term in w* on the right. For each vector add one term to each side, and then move w.",
	}.Check(sides)
}
