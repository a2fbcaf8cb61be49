package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CheckRunningMean checks the size of step t, from 1, that keeps SGD on (w − z)²/2 at the mean
// of its samples.
func CheckRunningMean(eta func(t float64) float64) bool {
	type schedule = func(t float64) float64
	countsStart := func(t float64) float64 { return 1 / (t + 1) }
	return exercise.Function[schedule]{
		Name:  "the running mean",
		Right: func(t float64) float64 { return 1 / t },
		Run: func(t *exercise.Trial, eta schedule) {
			w := t.Between(5, 9)
			samples := t.Vector(8, 1, 5)
			t.Problem = sentence("the samples %v, from w = %v", samples, w)
			t.Names = []string{"w"}
			recordSteps(t, vector{w}, len(samples), func(k int, w vector) vector {
				return vector{w[0] - eta(float64(k+1))*(w[0]-samples[k])}
			})
		},
		Mistakes: map[string]schedule{
			"Your mean counts the start as a sample. The first step must forget it.": countsStart,
		},
		Hint: "What weight must the newest sample have in a mean of t samples?",
	}.Check(eta)
}

// CheckSGDPlan checks the least number of steps, and their size, for which the SGD bound with
// B = ρ = 1 is 0.04.
func CheckSGDPlan(steps int, eta float64) bool {
	type plan struct {
		steps int
		eta   float64
	}
	return exercise.Question[plan]{
		Starter: plan{100, 0.1},
		Try: func(p plan) (bool, string) {
			if p.steps < 1 || !(p.eta > 0) {
				return false, "Both numbers must be positive."
			}
			const goal = 0.04 + 1e-12
			bound := 1/(2*p.eta*float64(p.steps)) + p.eta/2
			outcome := sentence("With %v steps of size %v, the proof promises %v.",
				p.steps, p.eta, text.Number(bound))
			if bound <= goal && 1/math.Sqrt(float64(p.steps-1)) <= goal {
				return false, outcome + " Fewer steps would do."
			}
			return bound <= goal, outcome
		},
		Hint: "Here B = ρ = 1. The bound gives T, " +
			"and the theorem then gives the step that goes with that T.",
	}.Check(plan{steps, eta})
}

// CheckSGDStep checks one step on the mean logistic loss of a batch of rows.
func CheckSGDStep(step func(w []float64, rows [][]float64, y []float64, eta float64) []float64) bool {
	// stepOf makes an answer that adds a multiple of each row to w. The multiple depends on
	// the row's label, its score ⟨w, x⟩ and the size b of the batch.
	stepOf := func(multiple func(y, score, b float64) float64) sgdStep {
		return func(w vector, rows []vector, y vector, eta float64) vector {
			next := w
			for i, x := range rows {
				next = plus(next, eta*multiple(y[i], floats.Dot(w, x), float64(len(rows))), x)
			}
			return next
		}
	}
	right := stepOf(func(y, score, b float64) float64 { return y / (1 + math.Exp(y*score)) / b })
	summed := stepOf(func(y, score, _ float64) float64 { return y / (1 + math.Exp(y*score)) })
	uphill := stepOf(func(y, score, b float64) float64 { return -y / (1 + math.Exp(y*score)) / b })
	negatedMargin := stepOf(func(y, score, b float64) float64 {
		return y / (1 + math.Exp(-y*score)) / b
	})
	noFactorY := stepOf(func(y, score, b float64) float64 { return 1 / (1 + math.Exp(y*score)) / b })
	noLabel := stepOf(func(y, score, b float64) float64 { return y / (1 + math.Exp(score)) / b })
	rowByRow := func(w vector, rows []vector, y vector, eta float64) vector {
		for i := range rows {
			w = right(w, rows[i:i+1], y[i:i+1], eta/float64(len(rows)))
		}
		return w
	}
	return exercise.Function[sgdStep]{
		Name:  "SGD",
		Right: right,
		Run:   runSGD,
		Mistakes: map[string]sgdStep{
			"You add up the batch. Take its mean: the factor 1/b is missing.": summed,
			"The sign is wrong, so your step raises the loss.":                uphill,
			"The sign inside the exponential is wrong. " +
				"A large margin should give a small gradient.": negatedMargin,
			"The chain rule's factor y is missing.":   noFactorY,
			"The label y is missing from the margin.": noLabel,
			"You take gradients at the wrong point, moving w after each row. " +
				"All of a batch's gradients belong at the same w.": rowByRow,
		},
		Hint: "With the margin s = y⟨w, x⟩, differentiate log(1 + exp(−s)) in s. " +
			"By the chain rule, one row's gradient is that number times yx.",
	}.Check(step)
}

type sgdStep = func(w vector, rows []vector, y vector, eta float64) vector

func runSGD(t *exercise.Trial, step sgdStep) {
	rows, y := sample(t, 60)
	for i := range rows {
		rows[i][0] += y[i] // so that there is something to learn
	}
	batch := 2 + t.Number%3
	eta := t.Between(0.4, 0.9)
	start := t.Vector(dimension(t), -2, -1)
	t.Problem = sentence("random data, with batches of %v and η = %v", batch, eta)
	if len(start) == 2 {
		loss := objective.LogisticLoss(matrix(rows), y)
		t.Figure = show.Contours(loss, -2.5, 2.5, -2.5, 1.5).Labels("w[0]", "w[1]")
	}
	recordSteps(t, start, 15, func(k int, w vector) vector {
		from, to := k*batch, (k+1)*batch
		return step(w, rows[from:to:to], y[from:to:to], eta)
	})
}
