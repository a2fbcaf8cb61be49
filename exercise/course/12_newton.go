package course

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CheckSquareRoot checks a formula on which Newton's method goes from 1 to √2 in five steps.
func CheckSquareRoot(formula string) bool {
	return exercise.Question[string]{
		Starter: "x^2 - 2",
		Try: func(formula string) (bool, string) {
			after := func(steps int) float64 {
				run := minimize(objective.Formula(formula), gdkit.Newton{Pure: true}, steps, 1)
				return run.Last()[0]
			}
			if math.Abs(after(1)-math.Sqrt2) < 1e-12 {
				return false, "One step lands on √2, so your formula has the root in it already."
			}
			end := after(5)
			outcome := sentence("Five steps end at %v, and √2 is %v.",
				text.Digits(end, 14), text.Digits(math.Sqrt2, 14))
			return math.Abs(end-math.Sqrt2) < 1e-5, outcome
		},
		Hint: "The method finds a zero of f′, and not a zero of f.",
	}.Check(formula)
}

// CheckHowClose checks the furthest start from which pure Newton converges on 5x − log x.
func CheckHowClose(edge float64) bool {
	return exercise.Question[float64]{
		Starter: 1,
		Try: tryLargest(func(start float64) bool {
			f := objective.Formula("5x - log(x)")
			return gdkit.Must(gdkit.Minimize(f, vector{start}, gdkit.Newton{Pure: true})).Converged()
		}),
		Hint: "Write out the step. From which x does it leave the domain of the logarithm?",
	}.Check(edge)
}

// CheckNewtonStep checks the point after one step of Newton's method, from w and the gradient
// and Hessian there.
func CheckNewtonStep(step func(w, grad []float64, hess *mat.SymDense) []float64) bool {
	type stepper = func(w, grad vector, hess *mat.SymDense) vector
	right := func(w, grad vector, hess *mat.SymDense) vector {
		return plus(w, -1, solve(hess, grad))
	}
	wrongSign := func(w, grad vector, hess *mat.SymDense) vector {
		return plus(w, 1, solve(hess, grad))
	}
	moveOnly := func(_, grad vector, hess *mat.SymDense) vector {
		return times(-1, solve(hess, grad))
	}
	multiplies := func(w, grad vector, hess *mat.SymDense) vector {
		var product mat.VecDense
		product.MulVec(hess, mat.NewVecDense(len(grad), grad))
		return plus(w, -1, product.RawVector().Data)
	}
	diagonalOnly := func(w, grad vector, hess *mat.SymDense) (next vector) {
		for j := range w {
			next = append(next, w[j]-grad[j]/hess.At(j, j))
		}
		return next
	}
	return exercise.Function[stepper]{
		Name:  "Newton",
		Right: right,
		Run: func(t *exercise.Trial, step stepper) {
			f, start := coupledProblem(t, " + (x − y)⁴/20")
			recordSteps(t, start, 6, func(_ int, w vector) vector {
				hess := mat.NewSymDense(len(w), nil)
				f.Hess(hess, w)
				return step(w, gradientOf(f)(w), hess)
			})
		},
		Mistakes: map[string]stepper{
			"The sign is wrong: the right side of the equation is minus the gradient.": wrongSign,
			"You return the move Δ. Add it to w.":                                      moveOnly,
			"You multiply by the Hessian. The step solves an equation in it.":          multiplies,
			"You use only the diagonal of the Hessian, " +
				"and so miss how the coordinates are coupled.": diagonalOnly,
		},
		Hint: "Solve hess·x = grad for x. Newton's Δ is then −x, and x.AtVec(j) is coordinate j.",
	}.Check(step)
}

// solve returns the x with ax = b, or NaNs if a is singular.
func solve(a mat.Matrix, b vector) vector {
	var x mat.VecDense
	if err := x.SolveVec(a, mat.NewVecDense(len(b), b)); err != nil {
		return times(math.NaN(), b)
	}
	return x.RawVector().Data
}
