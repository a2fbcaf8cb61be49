package course

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
)

// CheckOtherUnits checks a step size that fits a line to the data once their one column is ten
// times larger.
func CheckOtherUnits(data *datasets.Data, eta float64) bool {
	return exercise.Question[float64]{
		Starter: 0.05,
		Try: func(eta float64) (bool, string) {
			var millimetres mat.Dense
			millimetres.Scale(10, data.X)
			f := objective.SquaredLoss(&millimetres, data.Y).WithIntercept()
			run := descend(f, eta, 1000, 2, -2)
			if run.Status() == gdkit.Diverged {
				return false, sentence("With η = %v the run diverges.", eta)
			}
			excess := max(0, run.Value()-f.Value(f.Minimizer()))
			outcome := sentence("With η = %v the error is %v after 1,000 steps.", eta, excess)
			return excess < 1e-6, outcome
		},
		Hint: "Which entry of H has grown most, and by how much? The step must stay below 2/L.",
	}.Check(eta)
}

// CheckPenalty checks the gradient of a risk plus 3b² at w = (a, b), given that of the risk.
func CheckPenalty(penalised func(w, riskGrad []float64) []float64) bool {
	type formula = func(w, g vector) vector
	return exercise.Function[formula]{
		Right: func(w, g vector) vector { return vector{g[0], g[1] + 6*w[1]} },
		Run: func(t *exercise.Trial, penalised formula) {
			a := t.Between(0.5, 2)
			g := t.Vector(2, -2, 2)
			t.Problem = sentence("a = %v, with %v as the risk's gradient", a, g)
			t.Names = []string{"∂/∂a", "∂/∂b"}
			for b := -2.0; b <= 2; b += 0.5 {
				t.At("b", b, penalised(vector{a, b}, vector{g[0], g[1]})...)
			}
		},
		Mistakes: map[string]formula{
			"A factor of 2 is missing from the derivative of the square.": func(w, g vector) vector {
				return vector{g[0], g[1] + 3*w[1]}
			},
			"You add the penalty itself, and not its derivative.": func(w, g vector) vector {
				return vector{g[0], g[1] + 3*w[1]*w[1]}
			},
			"You penalise the intercept too.": func(w, g vector) vector {
				return plus(g, 6, w)
			},
			"The sign is wrong: the penalty is added to the risk.": func(w, g vector) vector {
				return vector{g[0], g[1] - 6*w[1]}
			},
		},
		Hint: "The gradient of a sum is the sum of the gradients. Which component changes?",
	}.Check(penalised)
}

func residuals(w vector, rows []vector, y vector) (r vector) {
	for i, x := range rows {
		r = append(r, floats.Dot(w, x)-y[i])
	}
	return r
}

// regression poses a few rows of data, and their targets.
func regression(t *exercise.Trial) (rows []vector, y vector) {
	rows, y = sample(t, 3+t.Number)
	for i, x := range rows {
		x[i%len(x)] = t.Between(1.5, 2.5) // so that the rows point every way
		y[i] *= t.Between(0.5, 2)
	}
	t.Problem = sentence("the rows %v, with y = %v", vectorList(rows), y)
	return rows, y
}

// CheckRisk checks the mean squared error of the predictions ⟨w, x⟩ of y.
func CheckRisk(risk func(w []float64, rows [][]float64, y []float64) float64) bool {
	type loss = func(w vector, rows []vector, y vector) float64
	// of makes an answer from a formula in the residuals and their number.
	of := func(total func(r vector, n float64) float64) loss {
		return func(w vector, rows []vector, y vector) float64 {
			return total(residuals(w, rows, y), float64(len(y)))
		}
	}
	overCoordinates := func(w vector, rows []vector, y vector) float64 {
		return math.Pow(floats.Norm(residuals(w, rows, y), 2), 2) / float64(len(w))
	}
	return exercise.Function[loss]{
		Name:  "the risk",
		Right: of(func(r vector, n float64) float64 { return floats.Dot(r, r) / n }),
		Run: func(t *exercise.Trial, risk loss) {
			rows, y := regression(t)
			w := t.Vector(dimension(t), -1, 1)
			t.Problem += sentence(", and w = c·%v", w)
			t.Names = []string{"risk"}
			for c := -2.0; c <= 2; c += 0.25 {
				t.At("c", c, risk(times(c, w), rows, y))
			}
		},
		Mistakes: map[string]loss{
			"That is the sum. The risk is the mean: the 1/n is missing.": of(
				func(r vector, _ float64) float64 { return floats.Dot(r, r) }),
			"You square the mean error. Square each error, then average.": of(
				func(r vector, n float64) float64 { return math.Pow(floats.Sum(r)/n, 2) }),
			"The errors are not squared.": of(func(r vector, n float64) float64 {
				return floats.Norm(r, 1) / n
			}),
			"You divide by the number of coordinates. " +
				"The n of the mean is the number of rows.": overCoordinates,
			"Only the last row counts: add with +=, and do not overwrite.": of(
				func(r vector, n float64) float64 { return math.Pow(r[len(r)-1], 2) / n }),
		},
		Hint: "For each row, square the error y[i] − floats.Dot(w, x). " +
			"Add those up, and divide by float64(len(rows)).",
	}.Check(risk)
}

// CheckRiskGradient checks the gradient of the mean squared error, by descending with it.
func CheckRiskGradient(grad func(w []float64, rows [][]float64, y []float64) []float64) bool {
	type formula = func(w vector, rows []vector, y vector) vector
	// of adds up the rows, each with a weight that depends on its residual.
	of := func(weight func(residual, n float64) float64) formula {
		return func(w vector, rows []vector, y vector) vector {
			g := make(vector, len(w))
			for i, residual := range residuals(w, rows, y) {
				floats.AddScaled(g, weight(residual, float64(len(y))), rows[i])
			}
			return g
		}
	}
	return exercise.Function[formula]{
		Name:  "true descent",
		Right: of(func(residual, n float64) float64 { return 2 * residual / n }),
		Run: func(t *exercise.Trial, grad formula) {
			rows, y := regression(t)
			start := t.Vector(dimension(t), 2, 3)
			t.Problem += sentence(", in a descent from %v with η = 0.1", start)
			if len(start) == 2 {
				risk := objective.SquaredLoss(matrix(rows), y)
				t.Figure = show.Contours(risk, -2, 3.5, -2, 3.5).Labels("w[0]", "w[1]")
			}
			recordSteps(t, start, 15, func(_ int, w vector) vector {
				return plus(w, -0.1, grad(w, rows, y))
			})
		},
		Mistakes: map[string]formula{
			"The factor 2 from the square is missing.": of(func(residual, n float64) float64 {
				return residual / n
			}),
			"The 1/n is missing.": of(func(residual, _ float64) float64 {
				return 2 * residual
			}),
			"The factor 2/n is missing.": of(func(residual, _ float64) float64 {
				return residual
			}),
			"The sign is wrong. The chain rule on y − ⟨w, x⟩ brings out a minus.": of(
				func(residual, n float64) float64 { return -2 * residual / n }),
			"The chain rule's factor x is missing.": func(w vector, rows []vector, y vector) vector {
				g := make(vector, len(w))
				floats.AddConst(2*floats.Sum(residuals(w, rows, y))/float64(len(y)), g)
				return g
			},
		},
		Hint: "Differentiate one term with respect to w[j], by the chain rule. " +
			"Then add over the rows.",
	}.Check(grad)
}
