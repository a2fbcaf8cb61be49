package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CheckThreeMeasurements checks a penalty with which the LASSO keeps three columns of the
// diabetes data.
func CheckThreeMeasurements(lambda float64) bool {
	return exercise.Question[float64]{
		Starter: 2000,
		Try:     tryKeptColumns(3, datasets.Diabetes().Standardize()),
		Hint:    "On the path, look between the entry of the third column and that of the fourth.",
	}.Check(lambda)
}

// tryKeptColumns returns the Try of a question that asks for a penalty that keeps so many columns.
func tryKeptColumns(columns int, data *datasets.Data) func(lambda float64) (bool, string) {
	return func(lambda float64) (bool, string) {
		f := objective.Lasso(data.X, data.Y, lambda)
		w := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{})).Last()
		kept := floats.Count(func(x float64) bool { return x != 0 }, w)
		outcome := sentence("With λ = %v the LASSO keeps %v.", lambda, text.Count(kept, "column"))
		return kept == columns, outcome
	}
}

type prox = func(z, a float64) float64

func softThreshold(z, a float64) float64 { return z - max(-a, min(z, a)) }

func runProx(t *exercise.Trial, f prox) {
	a := t.Between(0.3, 1.8)
	t.Problem = sentence("a = %v", a)
	for z := -3 + float64((t.Number+2)%4)/16; z <= 3; z += 0.25 { // now and then through 0
		t.At("z", z, f(z, a))
	}
}

// CheckRidgeProx checks the u that minimises (u − z)²/2 + au²/2.
func CheckRidgeProx(shrink func(z, a float64) float64) bool {
	gradientStep := func(z, a float64) float64 { return z * (1 - a) }
	doubled := func(z, a float64) float64 { return z / (1 + 2*a) }
	wrongSign := func(z, a float64) float64 { return z / (1 - a) }
	return exercise.Function[prox]{
		Right: func(z, a float64) float64 { return z / (1 + a) },
		Run:   runProx,
		Mistakes: map[string]prox{
			"That is a gradient step on the penalty, with its slope taken at z. " +
				"The slope belongs at u.": gradientStep,
			"The derivative of au²/2 is au, with no factor 2.": doubled,
			"The sign of a is wrong.":                          wrongSign,
		},
		Hint: "There is no kink: set the derivative in u to 0.",
	}.Check(shrink)
}

// CheckSoftThreshold checks the u that minimises (u − z)²/2 + a|u|.
func CheckSoftThreshold(threshold func(z, a float64) float64) bool {
	// survives is 1 if |z| > a, and otherwise 0.
	survives := func(z, a float64) float64 {
		return math.Ceil(min(1, math.Abs(softThreshold(z, a))))
	}
	unsigned := func(z, a float64) float64 { return math.Abs(softThreshold(z, a)) }
	positiveOnly := func(z, a float64) float64 { return max(softThreshold(z, a), 0) }
	clipped := func(z, a float64) float64 { return z - softThreshold(z, a) }
	hard := func(z, a float64) float64 { return z * survives(z, a) }
	overshoots := func(z, a float64) float64 { return z - a*z/max(math.Abs(z), 1e-300) }
	alwaysDown := func(z, a float64) float64 { return (z - a) * survives(z, a) }
	return exercise.Function[prox]{
		Name:  "the soft threshold",
		Right: softThreshold,
		Run:   runProx,
		Mistakes: map[string]prox{
			"The sign of z is lost.":    unsigned,
			"You leave out negative z.": positiveOnly,
			"You clip z. What is wanted is the part that the clipping cuts off.":      clipped,
			"That is the hard threshold. A z that survives must also move towards 0.": hard,
			"Your push towards 0 does not stop there, but overshoots, " +
				"as subgradient descent does.": overshoots,
			"For a negative z the sign of the push is wrong: it must move up, towards 0.": alwaysDown,
		},
		Hint: "There are three cases: z above a, z below −a, and z between them.",
	}.Check(threshold)
}

// CheckProximalStep checks one step of proximal gradient on the LASSO, from w and the gradient
// of the loss there.
func CheckProximalStep(step func(w, grad []float64, eta, lambda float64) []float64) bool {
	type stepper = func(w, grad vector, eta, lambda float64) vector
	// each makes an answer from the update of one coordinate.
	each := func(next func(w, g, eta, lambda float64) float64) stepper {
		return func(w, grad vector, eta, lambda float64) (moved vector) {
			for j := range w {
				moved = append(moved, next(w[j], grad[j], eta, lambda))
			}
			return moved
		}
	}
	thresholdFirst := each(func(w, g, eta, lambda float64) float64 {
		return softThreshold(w, eta*lambda) - eta*g
	})
	return exercise.Function[stepper]{
		Name: "proximal gradient",
		Right: each(func(w, g, eta, lambda float64) float64 {
			return softThreshold(w-eta*g, eta*lambda)
		}),
		Run: func(t *exercise.Trial, step stepper) {
			loss, start := coupledProblem(t, " − 2x")
			eta, lambda := t.Between(0.08, 0.15), t.Between(0.5, 0.9)
			t.Problem = sentence("the loss %v, with η = %v and λ = %v", t.Problem, eta, lambda)
			if t.Figure != nil {
				penalty := objective.Scale(lambda, objective.L1Norm(2))
				t.Figure = coupledContours(objective.Sum(loss, penalty)).Labels("x", "y")
			}
			recordSteps(t, start, 25, func(_ int, w vector) vector {
				return step(w, gradientOf(loss)(w), eta, lambda)
			})
		},
		Mistakes: map[string]stepper{
			"A factor η is missing from the threshold.": each(
				func(w, g, eta, lambda float64) float64 { return softThreshold(w-eta*g, lambda) }),
			"The sign of the gradient step is wrong.": each(func(w, g, eta, lambda float64) float64 {
				return softThreshold(w+eta*g, eta*lambda)
			}),
			"That is plain descent. The threshold is missing.": each(
				func(w, g, eta, _ float64) float64 { return w - eta*g }),
			"You threshold at the wrong point, before the gradient step. " +
				"It comes after, or no zero would last.": thresholdFirst,
		},
		Hint: "Make a new slice. For each coordinate take the gradient step, " +
			"and pass the result to your soft threshold, which must itself be right.",
	}.Check(step)
}
