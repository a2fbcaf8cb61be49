package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Squared is the loss ½(z − y)².
type Squared struct{}

var _ SmoothLoss = Squared{}

// Traits implements [Loss].
func (Squared) Traits() Traits {
	return Traits{Name: "squared", MaxSlope: math.Inf(1), OfResidual: true, LeastSquares: true}
}

// Slope implements [Loss].
func (Squared) Slope(z, y, _ float64) float64 { return z - y }

// SumAndSlopes implements [Loss].
func (Squared) SumAndSlopes(z, y []float64, intercept float64) float64 {
	kernel.Axpy(z, -1, y[:len(z)])
	if intercept != 0 {
		floats.AddConst(intercept, z)
	}
	return kernel.Dot(z, z) / 2
}

// FenchelYoungGap implements [Loss].
func (Squared) FenchelYoungGap(z, y, slope float64) float64 {
	excess := z - y - slope
	return excess * excess / 2
}

// Curvature implements [SmoothLoss].
func (Squared) Curvature(_, _ float64) float64 { return 1 }

// MaxCurvature implements [SmoothLoss].
func (Squared) MaxCurvature() float64 { return 1 }

// CurvatureScale implements [SmoothLoss].
func (Squared) CurvatureScale() float64 { return math.Inf(1) }

// NewtonCurvature implements [SmoothLoss].
func (Squared) NewtonCurvature(_, _, _, _ float64) float64 { return 1 }
