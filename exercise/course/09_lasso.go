package course

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CheckThreeMeasurements checks a penalty with which the LASSO keeps three columns of the diabetes data.
func CheckThreeMeasurements(lambda float64) bool {
	return exercise.Question[float64]{
		Starter: 2000,
		Try:     keeping(3, datasets.Diabetes().Standardize()),
		Hint:    "On the path, look between the entry of the third column and that of the fourth.",
	}.Check(lambda)
}

func keeping(columns int, data *datasets.Data) func(lambda float64) (bool, string) {
	return func(lambda float64) (bool, string) {
		f := objective.Lasso(data.X, data.Y, lambda)
		w := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{})).Last()
		kept := floats.Count(func(x float64) bool { return x != 0 }, w)
		return kept == columns, say("With λ = %v the LASSO keeps %v.", lambda, text.Count(kept, "column"))
	}
}

type prox = func(z, a float64) float64

func soft(z, a float64) float64 { return z - max(-a, min(z, a)) }

func alongZ(t *exercise.Trial, f prox) {
	a := t.Between(0.3, 1.8)
	t.Problem = say("a = %v", a)
	for z := -3 + float64((t.Number+2)%4)/16; z <= 3; z += 0.25 { // now and then through 0
		t.At("z", z, f(z, a))
	}
}

// CheckRidgeProx checks the u that minimises (u − z)²/2 + au²/2.
func CheckRidgeProx(shrink func(z, a float64) float64) bool {
	return exercise.Function[prox]{
		Right: func(z, a float64) float64 { return z / (1 + a) },
		Run:   alongZ,
		Mistakes: map[string]prox{
			"That is a gradient step on the penalty, with its slope taken at z. The slope belongs at u.": func(z, a float64) float64 { return z * (1 - a) },
			"The derivative of au²/2 is au, with no factor 2.":                                           func(z, a float64) float64 { return z / (1 + 2*a) },
			"The sign of a is wrong.": func(z, a float64) float64 { return z / (1 - a) },
		},
		Hint: "There is no kink: set the derivative in u to 0.",
	}.Check(shrink)
}

// CheckSoftThreshold checks the u that minimises (u − z)²/2 + a|u|.
func CheckSoftThreshold(threshold func(z, a float64) float64) bool {
	return exercise.Function[prox]{
		Name:  "the soft threshold",
		Right: soft,
		Run:   alongZ,
		Mistakes: map[string]prox{
			"The sign of z is lost.":    func(z, a float64) float64 { return math.Abs(soft(z, a)) },
			"You leave out negative z.": func(z, a float64) float64 { return max(soft(z, a), 0) },
			"You clip z. What is wanted is the part that the clipping cuts off.": func(z, a float64) float64 { return z - soft(z, a) },
			"That is the hard threshold. A z that survives must also move towards 0.": func(z, a float64) float64 {
				return z * math.Ceil(min(1, math.Abs(soft(z, a))))
			},
			"Your push towards 0 does not stop there, but overshoots, as subgradient descent does.": func(z, a float64) float64 {
				return z - a*z/max(math.Abs(z), 1e-300)
			},
			"For a negative z the sign of the push is wrong: it must move up, towards 0.": func(z, a float64) float64 {
				return (z - a) * math.Ceil(min(1, math.Abs(soft(z, a))))
			},
		},
		Hint: "There are three cases: z above a, z below −a, and z between them.",
	}.Check(threshold)
}

// CheckProximalStep checks one step of proximal gradient on the LASSO, from w and the gradient of the loss there.
func CheckProximalStep(step func(w, grad []float64, eta, lambda float64) []float64) bool {
	type stepper = func(w, grad vector, eta, lambda float64) vector
	each := func(next func(w, g, eta, lambda float64) float64) stepper {
		return func(w, grad vector, eta, lambda float64) (moved vector) {
			for j := range w {
				moved = append(moved, next(w[j], grad[j], eta, lambda))
			}
			return moved
		}
	}
	return exercise.Function[stepper]{
		Name:  "proximal gradient",
		Right: each(func(w, g, eta, lambda float64) float64 { return soft(w-eta*g, eta*lambda) }),
		Run: func(t *exercise.Trial, step stepper) {
			loss, start := tiltedBowl(t, " − 2x")
			eta, lambda := t.Between(0.08, 0.15), t.Between(0.5, 0.9)
			if t.Problem = say("the loss %v, with η = %v and λ = %v", t.Problem, eta, lambda); t.Figure != nil {
				t.Figure = show.Contours(objective.Sum(loss, objective.Scale(lambda, objective.L1Norm(2))), -4, 2, -1.8, 3).Labels("x", "y")
			}
			walk(t, start, 25, func(_ int, w vector) vector { return step(w, gradientOf(loss)(w), eta, lambda) })
		},
		Mistakes: map[string]stepper{
			"A factor η is missing from the threshold.":        each(func(w, g, eta, lambda float64) float64 { return soft(w-eta*g, lambda) }),
			"The sign of the gradient step is wrong.":          each(func(w, g, eta, lambda float64) float64 { return soft(w+eta*g, eta*lambda) }),
			"That is plain descent. The threshold is missing.": each(func(w, g, eta, _ float64) float64 { return w - eta*g }),
			"You threshold at the wrong point, before the gradient step. It comes after, or no zero would last.": each(func(w, g, eta, lambda float64) float64 {
				return soft(w, eta*lambda) - eta*g
			}),
		},
		Hint: "Make a new slice. For each coordinate take the gradient step, and pass the result to your soft threshold, which must itself be right.",
	}.Check(step)
}
