package datasets

import (
	"errors"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

var errNeedsIntercept = errors.New(
	"the data are centred and the model has no intercept, which forces its fit through their means; " +
		"that is wrong for this loss or these weights, so add WithIntercept(), or use Fit")

// interceptMatters reports whether a model that has no intercept would be lower with one.
// On centred data it would not be for least squares with equal weights, but for most others it is.
func (u *units) interceptMatters(f *objective.Model, w []float64) bool {
	problem := known.Of(f).Model
	if problem.Intercept {
		return false
	}
	negligible := converge.ValueTolerance * max(f.Value(f.Zero()), f.Value(w))
	shift := u.centringError(w)
	withIntercept := f.WithIntercept()

	// For a smooth loss, a gradient step in the intercept lowers f by at least slope²/(2·curvature).
	if loss := problem.SmoothLoss(); loss != nil {
		grad := withIntercept.Zero()
		withIntercept.Grad(grad, slices.Concat([]float64{0}, w))
		curvature := problem.Weight * problem.Total() * loss.MaxCurvature()
		return grad[0]*grad[0]/(2*curvature) > negligible+curvature*shift*shift
	}

	// At a kink the intercept may help only if the coefficients move too, so compare the minima.
	without, with := f.Minimizer(), withIntercept.Minimizer()
	if without == nil || with == nil {
		return true
	}
	maxSlope := problem.Weight * problem.Total() * problem.Loss.Traits().MaxSlope
	return f.Value(without)-withIntercept.Value(with) > 10*negligible+maxSlope*shift
}

// centringError bounds the intercept that is due only to the rounding of the means.
func (u *units) centringError(w []float64) float64 {
	size := math.Abs(u.yMean)
	for j, mean := range u.mean {
		size += math.Abs(w[j] * mean / u.stdDev[j])
	}
	return kernel.Epsilon * size
}
