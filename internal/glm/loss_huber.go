package glm

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Huber is Huber's loss of the residual r = z − y: ½r² up to |r| = δ, and δ|r| − ½δ² beyond.
type Huber struct{ Delta float64 }

var _ SmoothLoss = Huber{}

// Traits implements [Loss].
func (l Huber) Traits() Traits { return Traits{Name: "huber", MaxSlope: l.Delta, OfResidual: true} }

// Slope implements [Loss].
func (l Huber) Slope(z, y, _ float64) float64 { return kernel.Clamp(z-y, -l.Delta, l.Delta) }

// SumAndSlopes implements [Loss].
func (l Huber) SumAndSlopes(z, y []float64, intercept float64) (sum float64) {
	for i := range z {
		residual := z[i] + intercept - y[i]
		slope := kernel.Clamp(residual, -l.Delta, l.Delta)
		sum += slope * (residual - slope/2)
		z[i] = slope
	}
	return sum
}

// FenchelYoungGap implements [Loss]. The conjugate is slope·y + ½·slope², for |slope| ≤ δ.
func (l Huber) FenchelYoungGap(z, y, slope float64) float64 {
	ownSlope := l.Slope(z, y, 0)
	excess := ownSlope - kernel.Clamp(slope, -l.Delta, l.Delta) // it is within δ, but for rounding
	return excess*excess/2 + (z-y-ownSlope)*excess
}

// Curvature implements [SmoothLoss].
func (l Huber) Curvature(z, y float64) float64 { return l.NewtonCurvature(z, y, 0, 0) }

// MaxCurvature implements [SmoothLoss].
func (Huber) MaxCurvature() float64 { return 1 }

// CurvatureScale implements [SmoothLoss].
func (Huber) CurvatureScale() float64 { return 0 }

// NewtonCurvature implements [SmoothLoss]. With a damping of 1 the parabola lies above the
// loss, as in iteratively reweighted least squares.
func (l Huber) NewtonCurvature(z, y, _, damping float64) float64 {
	size := math.Abs(z - y)
	if size <= l.Delta {
		return 1
	}
	return damping * l.Delta / size
}
