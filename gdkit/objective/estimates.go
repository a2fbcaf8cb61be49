package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/covariance"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Estimates are fitted coefficients, with how far another sample would move them.
// show.Display makes a table of them.
type Estimates struct {
	Names      []string
	W          []float64
	StdErr     []float64     // +Inf for a coefficient whose column is a combination of others
	Covariance *mat.SymDense // it means nothing in the row or column of such a coefficient
	Freedom    int           // the degrees of freedom: rows, less independent columns
	Warnings   []string      // why the errors may mislead
}

// String lists each coefficient with its standard error, and then the warnings.
func (e *Estimates) String() string {
	var lines []string
	for j := range min(len(e.Names), len(e.W), len(e.StdErr)) {
		lines = append(lines, e.Names[j]+" = "+text.Number(e.W[j])+" ± "+text.Short(e.StdErr[j]))
	}
	return strings.Join(append(lines, e.Warnings...), "\n")
}

// StandardErrors returns those of w, which minimises f: a squared or logistic loss, or
// [Residuals], with no penalty and no constraint.
//
// For squares the covariance is s²(JᵀJ)⁻¹, where J is X or the Jacobian, and s² is the sum of the
// squares over the degrees of freedom. For the logistic loss it is the inverse of the Hessian of
// the summed loss. As in R, the weights of a squared loss are precisions, so only their ratios
// matter, and those of a logistic loss are counts.
func StandardErrors(f gdkit.Objective, w []float64) (*Estimates, error) {
	const most = 2000
	properties := &From(f).properties
	if w == nil {
		return nil, errors.New("w is nil, as Minimizer returns it when it finds none; gdkit.Minimize says why")
	}
	if err := properties.Validate(len(w)); err != nil {
		return nil, err
	}
	if len(w) == 0 || len(w) > most || kernel.FirstNonFinite(w) >= 0 {
		const format = "standard errors need from 1 to %s finite coefficients, and w is %s"
		return nil, fmt.Errorf(format, text.Int(most), text.Vector(w))
	}
	fit, err := linearised(properties, w)
	if err != nil {
		return nil, err
	}
	inverse, err := covariance.Of(fit.rows, len(w), fit.row, fit.precision)
	if err != nil {
		return nil, err
	}
	e := &Estimates{
		Names:      slices.Clone(properties.Variables),
		W:          slices.Clone(w),
		Covariance: &mat.SymDense{},
		Freedom:    fit.counted - inverse.Rank,
	}
	variance := 1.0
	if !math.IsNaN(fit.squares) {
		if e.Freedom < 1 {
			return nil, fmt.Errorf("%s fit %s exactly, so nothing is left to measure the noise by",
				text.Count(len(w), "coefficient"), text.Count(fit.counted, "row"))
		}
		variance = fit.squares / float64(e.Freedom)
	}
	e.Covariance.ScaleSym(variance, inverse)
	for j := range w {
		e.StdErr = append(e.StdErr, math.Sqrt(e.Covariance.At(j, j)))
		if inverse.Dependent[j] {
			e.StdErr[j] = math.Inf(1)
		}
		if len(e.Names) == j {
			e.Names = append(e.Names, "w"+text.Subscript(j+1))
		}
	}
	e.warnOfColumns(properties, inverse)
	e.warnOfPoint(properties, inverse, fit.grad)
	return e, nil
}

// A linearisation is a fit near w. Its Hessian is JᵀJ.
type linearisation struct {
	rows, counted int // of J, and those that have any weight
	row           func(dst []float64, i int)
	precision     float64 // of J
	grad          []float64
	squares       float64 // NaN for a logistic loss
}

func linearised(f *known.Properties, w []float64) (fit linearisation, err error) {
	penalised := func(data known.DataLoss) bool { return !data.Penalty.Zero() }
	if slices.ContainsFunc(f.Data, penalised) || f.Model != nil && !f.Model.Penalty.Zero() {
		return fit, errors.New(
			"a penalty biases the coefficients, so standard errors would mislead; fit without one")
	}
	if f.Set != nil {
		return fit, errors.New("standard errors do not hold on the boundary of a set; " +
			"if w is well inside it, give the objective without its Indicator")
	}
	fit.precision = 1e-13
	fit.grad = make([]float64, len(w))
	switch {
	case f.Model != nil && isLikelihood(f.Model.Loss):
		summed := f.Model.Scaled(1 / f.Model.Weight)
		fit.rows = summed.Rows
		fit.counted = summed.Rows
		fit.row = func(dst []float64, i int) { summed.HessianRow(dst, w, i) }
		fit.squares = 2 * summed.ValueGrad(fit.grad, w)
		if !summed.Loss.Traits().LeastSquares {
			fit.squares = math.NaN()
		}
	case f.Squares != nil:
		if err := f.CheckDense("StandardErrors", f.Squares.Count, len(w)); err != nil {
			return fit, err
		}
		jacobian := mat.NewDense(f.Squares.Count, len(w), nil)
		f.Squares.Jacobian(jacobian, w)
		fit.rows = f.Squares.Count
		fit.counted = f.Squares.Count
		fit.row = func(dst []float64, i int) { copy(dst, jacobian.RawRowView(i)) }
		fit.squares = 2 * f.ValueGrad(fit.grad, w)
		if f.Differenced {
			fit.precision = 1e-8
		}
	default:
		return fit, fmt.Errorf("standard errors need a squared loss, a logistic loss or Residuals, not %s", f)
	}
	if kernel.FirstNonFinite(fit.grad) >= 0 {
		return fit, errors.New("the gradient at w is not finite")
	}
	return fit, nil
}

// isLikelihood reports whether the loss is minus a log-likelihood, whose Hessian gives the covariance.
func isLikelihood(loss glm.Loss) bool {
	_, ofLabels := loss.(glm.ProbabilityLoss)
	return ofLabels || loss.Traits().LeastSquares
}

func (e *Estimates) warnOfColumns(f *known.Properties, inverse *covariance.Inverse) {
	const inflated = 1000
	first := 0
	if f.Model != nil && f.Model.Intercept {
		first = 1
	}
	var exactly, nearly []string
	for j, name := range e.Names {
		if inverse.Dependent[j] {
			exactly = append(exactly, name)
		} else if inverse.Inflation(j, first) > inflated {
			nearly = append(nearly, name)
		}
	}
	if len(exactly) == 1 {
		e.warn("The column of %q is 0, so the data say nothing of it.", exactly[0])
	} else if exactly != nil {
		e.warn("The columns of %s depend on one another, so the data cannot tell their effects apart.",
			text.Quoted(exactly, 12))
	}
	if nearly != nil {
		e.warn("Other columns nearly make up those of %s, which inflates each variance over %s times.",
			text.Quoted(nearly, 12), text.Int(inflated))
	}
}

// warnOfPoint goes by Newton's step from w, which at a minimiser is 0.
func (e *Estimates) warnOfPoint(f *known.Properties, inverse *covariance.Inverse, grad []float64) {
	var product mat.VecDense
	product.MulVec(inverse, mat.NewVecDense(len(grad), grad))
	step := product.RawVector().Data
	for j, move := range step {
		if math.Abs(move) > max(e.StdErr[j]/10, 1e-8*math.Abs(e.W[j])) {
			e.warn("w is not a minimiser: %q is about %s from its best value.",
				e.Names[j], text.Digits(math.Abs(move), 2))
			return
		}
	}
	if data := f.Model; data != nil && (data.Separates(e.W) || data.Saturated(step)) {
		e.warn("The classes seem separable. Then the loss has no minimum, and these errors mean nothing.")
	}
}

func (e *Estimates) warn(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}
