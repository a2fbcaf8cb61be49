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
			outcome := sentence("The left side is %v and the right side is %v.", c.Left, c.Right)
			return math.Abs(c.Slack()) < 1e-9, outcome
		},
		Hint: "Look at the term that the proof drops. Where must the third step end?",
	}.Check(third)
}

// CheckFixedStep checks the least number of steps of size 0.1 for which Note 23 promises 0.32 on
// the valley.
func CheckFixedStep(steps int) bool {
	return exercise.Question[int]{
		Starter: 100,
		Try: tryFewestSteps("the bound", 0.32, func(steps int) float64 {
			valley := objective.Formula("sqrt(1 + (x-4)^2) + 2|y-3|")
			run := descend(valley, 0.1, steps, 0, 0)
			return theory.Note23(run, vector{4, 3}, math.Sqrt(5)).Right
		}),
		Hint: "One term of the bound does not fall with T. How much does it leave for the other?",
	}.Check(steps)
}

type bothSides = func(v []vector, wStar vector, eta float64) (left, right float64)

// lemmaSums holds the numbers from which Lemma 17 is made, and each of its usual misreadings.
type lemmaSums struct {
	dotW     float64 // Σ⟨w⁽ᵗ⁾, vₜ⟩
	dotWStar float64 // Σ⟨w*, vₜ⟩
	squares  float64 // Σ‖vₜ‖²
	lengths  float64 // Σ‖vₜ‖
	distance float64 // ‖w*‖
	eta      float64
}

func newLemmaSums(v []vector, wStar vector, eta float64) lemmaSums {
	s := lemmaSums{eta: eta, distance: floats.Norm(wStar, 2)}
	w := make(vector, len(wStar))
	for _, vt := range v {
		s.dotW += floats.Dot(w, vt)
		s.dotWStar += floats.Dot(wStar, vt)
		s.squares += floats.Dot(vt, vt)
		s.lengths += floats.Norm(vt, 2)
		floats.AddScaled(w, -eta, vt)
	}
	return s
}

// The lemma says that left ≤ first + second.
func (s lemmaSums) left() float64 { return s.dotW - s.dotWStar }

func (s lemmaSums) first() float64 { return s.distance * s.distance / (2 * s.eta) }

func (s lemmaSums) second() float64 { return s.eta / 2 * s.squares }

// withLeft makes an answer that has this left side, and the lemma's right side.
func withLeft(left func(lemmaSums) float64) bothSides {
	return func(v []vector, wStar vector, eta float64) (float64, float64) {
		s := newLemmaSums(v, wStar, eta)
		return left(s), s.first() + s.second()
	}
}

// withRight makes an answer that has the lemma's left side, and this right side.
func withRight(right func(lemmaSums) float64) bothSides {
	return func(v []vector, wStar vector, eta float64) (float64, float64) {
		s := newLemmaSums(v, wStar, eta)
		return s.left(), right(s)
	}
}

// CheckLemma17 checks the two sides of Lemma 17 for any vectors.
func CheckLemma17(
	sides func(v [][]float64, wStar []float64, eta float64) (left, right float64),
) bool {
	afterTheStep := withLeft(func(s lemmaSums) float64 { return s.left() - s.eta*s.squares })
	return exercise.Function[bothSides]{
		Name:  "the lemma",
		Right: withLeft(lemmaSums.left),
		Run: func(t *exercise.Trial, sides bothSides) {
			v, _ := sample(t, 10)
			wStar := t.Vector(dimension(t), 1.5, 3)
			eta := t.Between(0.2, 0.8)
			t.Problem = sentence("w* = %v, η = %v and the vectors %v, …",
				wStar, eta, vectorList(v[:2]))
			t.Names = []string{"left side", "right side"}
			for steps := 1; steps <= len(v); steps++ {
				left, right := sides(v[:steps:steps], wStar, eta)
				t.At("T", float64(steps), left, right)
			}
		},
		Mistakes: map[string]bothSides{
			"You take the inner product at the wrong point, after the step. " +
				"Add the term first, and then move.": afterTheStep,
			"The sign of your step is wrong: w moves against v.": withLeft(
				func(s lemmaSums) float64 { return -s.dotW - s.dotWStar }),
			"The sign of the left side is wrong: it has w − w*.": withLeft(
				func(s lemmaSums) float64 { return s.dotWStar - s.dotW }),
			"Your w never moves from 0.": withLeft(func(s lemmaSums) float64 {
				return -s.dotWStar
			}),
			"The step size η is missing from your step.": withLeft(func(s lemmaSums) float64 {
				return s.dotW/s.eta - s.dotWStar
			}),
			"A factor 1/2 is missing from the right's first term.": withRight(
				func(s lemmaSums) float64 { return 2*s.first() + s.second() }),
			"A factor 1/2 is missing from the right's second term.": withRight(
				func(s lemmaSums) float64 { return s.first() + 2*s.second() }),
			"In Go, a/2*eta multiplies by eta. Write a / (2 * eta).": withRight(
				func(s lemmaSums) float64 { return s.first()*s.eta*s.eta + s.second() }),
			"The length of w* is not squared.": withRight(func(s lemmaSums) float64 {
				return s.distance/(2*s.eta) + s.second()
			}),
			"The lengths of the vectors are not squared.": withRight(func(s lemmaSums) float64 {
				return s.first() + s.eta/2*s.lengths
			}),
			"The right's second term is missing. " +
				"Mind that 1/2 is 0 in Go.": withRight(lemmaSums.first),
			"The right's first term is missing. " +
				"Mind that 1/2 is 0 in Go.": withRight(lemmaSums.second),
			"The lengths on the right are not squared. floats.Dot(v, v) is ‖v‖².": withRight(
				func(s lemmaSums) float64 {
					return s.distance/(2*s.eta) + s.eta/2*s.lengths
				}),
		},
		Hint: "Start with w = 0, and with the term in w* on the right. " +
			"For each vector add one term to each side, and then move w.",
	}.Check(sides)
}
