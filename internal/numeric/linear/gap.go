package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// HasGap reports whether the problem is a LASSO, perhaps with a ridge or an intercept.
func (p *Problem) HasGap() bool { return p.Loss == Squared && p.L1 > 0 }

// Gap returns the duality gap at w, from what ValueGrad gave there. The dual
// point is the residual, shrunk until it is feasible.
func (p *Problem) Gap(w []float64, value float64, grad []float64) float64 {
	_, beta := p.Split(w)
	slopes := make([]float64, p.Cols)
	centring := p.smoothSlopes(slopes, w, grad)
	smooth := value - p.L1*floats.Norm(beta, 1) - centring
	return centring + lassoGap(p.L1, smooth, beta, slopes)
}

// smoothSlopes stores the gradient of the smooth part in the coefficients, taken
// at the best intercept, and returns how much moving to that intercept gains.
func (p *Problem) smoothSlopes(dst, w, grad []float64) (gain float64) {
	for j, b := range w[p.offset():] {
		dst[j] = grad[p.offset()+j] - p.L1*kernel.Sign(b)
	}
	if !p.Intercept {
		return 0
	}
	kernel.Axpy(dst, -grad[0], p.columns().mean)
	return grad[0] * grad[0] / (2 * p.Weight * float64(p.Rows))
}

// lassoGap is written as a sum of terms that are not negative, so that it does
// not cancel as primal minus dual would.
func lassoGap(lambda, smooth float64, beta, slopes []float64) float64 {
	shrink := min(1, lambda/floats.Norm(slopes, math.Inf(1)))
	gap := (1 - shrink) * (1 - shrink) * max(smooth, 0)
	for j, b := range beta {
		if b != 0 {
			gap += max(0, lambda*math.Abs(b)+shrink*b*slopes[j])
		}
	}
	return gap
}

// LambdaMax returns the least L1 penalty at which every coefficient is 0, for a smooth loss.
func (p *Problem) LambdaMax() float64 {
	bare := Problem{Data: p.Data, Loss: p.Loss, Weight: p.Weight, Intercept: p.Intercept}
	w, grad := make([]float64, p.Dim()), make([]float64, p.Dim())
	if mean := floats.Sum(p.y) / float64(p.Rows); p.Intercept && p.Loss == Logistic {
		w[0] = math.Log((1 + mean) / (1 - mean))
	} else if p.Intercept {
		w[0] = mean
	}
	bare.ValueGrad(grad, w)
	return floats.Norm(grad[p.offset():], math.Inf(1))
}
