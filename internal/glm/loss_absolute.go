package glm

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Absolute is the loss |z − y|.
type Absolute struct{}

var _ KinkedLoss = Absolute{}

// Traits implements [Loss].
func (Absolute) Traits() Traits { return Traits{Name: "absolute", MaxSlope: 1, OfResidual: true} }

// Slope implements [Loss].
func (Absolute) Slope(z, y, toward float64) float64 {
	if z == y {
		return kernel.Sign(toward)
	}
	return kernel.Sign(z - y)
}

// SumAndSlopes implements [Loss].
func (l Absolute) SumAndSlopes(z, y []float64, intercept float64) (sum float64) {
	for i := range z {
		prediction := z[i] + intercept
		sum += math.Abs(prediction - y[i])
		z[i] = l.Slope(prediction, y[i], 0)
	}
	return sum
}

// FenchelYoungGap implements [Loss].
func (Absolute) FenchelYoungGap(z, y, slope float64) float64 {
	return math.Abs(z-y) - slope*(z-y)
}

// KinkSlopes implements [KinkedLoss].
func (Absolute) KinkSlopes(float64) (left, right float64) { return -1, 1 }
