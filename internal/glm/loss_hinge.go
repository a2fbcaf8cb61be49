package glm

// Hinge is the loss max(0, 1 − yz).
type Hinge struct{}

var _ KinkedLoss = Hinge{}

// Traits implements [Loss].
func (Hinge) Traits() Traits { return Traits{Name: "hinge", MaxSlope: 1, Labelled: true} }

// Slope implements [Loss].
func (Hinge) Slope(z, y, toward float64) float64 {
	margin := y * z
	active := 0 // an integer compiles to no branch, which the processor could not predict
	if margin < 1 {
		active = -1
	}
	if margin == 1 && y*toward < 0 {
		active = -1
	}
	return y * float64(active)
}

// SumAndSlopes implements [Loss].
func (l Hinge) SumAndSlopes(z, y []float64, intercept float64) (sum float64) {
	for i := range z {
		prediction := z[i] + intercept
		sum += max(0, 1-y[i]*prediction)
		z[i] = l.Slope(prediction, y[i], 0)
	}
	return sum
}

// FenchelYoungGap implements [Loss].
func (Hinge) FenchelYoungGap(z, y, slope float64) float64 {
	return max(0, 1-y*z) + y*slope*(1-y*z)
}

// KinkSlopes implements [KinkedLoss].
func (Hinge) KinkSlopes(y float64) (left, right float64) { return min(0, -y), max(0, -y) }
