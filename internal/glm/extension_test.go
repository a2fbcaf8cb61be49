package glm

import "math"

// The losses and the penalty of this file are known only to the tests. That the solvers handle
// them shows that a new one needs no change elsewhere.

func sumAndSlopes(loss Loss, value func(z, y float64) float64, z, y []float64, b float64) (sum float64) {
	for i := range z {
		sum += value(z[i]+b, y[i])
		z[i] = loss.Slope(z[i]+b, y[i], 0)
	}
	return sum
}

// squaredHinge is ½·max(0, 1 − yz)². Its curvature jumps.
type squaredHinge struct{}

func (squaredHinge) Traits() Traits {
	return Traits{Name: "squared hinge", MaxSlope: math.Inf(1), Labelled: true}
}

func (squaredHinge) Slope(z, y, _ float64) float64 { return -y * max(0, 1-y*z) }

func (l squaredHinge) SumAndSlopes(z, y []float64, intercept float64) float64 {
	value := func(z, y float64) float64 { return math.Pow(max(0, 1-y*z), 2) / 2 }
	return sumAndSlopes(l, value, z, y, intercept)
}

func (l squaredHinge) FenchelYoungGap(z, y, slope float64) float64 {
	excess := l.Slope(z, y, 0) - slope
	return excess*excess/2 - y*slope*max(0, y*z-1)
}

func (l squaredHinge) Curvature(z, y float64) float64 { return l.NewtonCurvature(z, y, 0, 0) }
func (squaredHinge) MaxCurvature() float64            { return 1 }
func (squaredHinge) CurvatureScale() float64          { return 0 }

func (squaredHinge) NewtonCurvature(z, y, _, damping float64) float64 {
	if y*z < 1 {
		return 1
	}
	return damping
}

// logCosh is log cosh(z − y). Its curvature all but vanishes far from y.
type logCosh struct{}

func (logCosh) Traits() Traits                { return Traits{Name: "log-cosh", MaxSlope: 1} }
func (logCosh) Slope(z, y, _ float64) float64 { return math.Tanh(z - y) }

func (l logCosh) SumAndSlopes(z, y []float64, intercept float64) float64 {
	value := func(z, y float64) float64 {
		size := math.Abs(z - y)
		return size + math.Log1p(math.Expm1(-2*size)/2)
	}
	return sumAndSlopes(l, value, z, y, intercept)
}

// FenchelYoungGap uses that this is the logistic loss of 2(z − y), plus a line.
func (logCosh) FenchelYoungGap(z, y, slope float64) float64 {
	return Logistic{}.FenchelYoungGap(2*(z-y), 1, (slope-1)/2)
}

func (logCosh) Curvature(z, y float64) float64 { return math.Pow(math.Cosh(z-y), -2) }
func (logCosh) MaxCurvature() float64          { return 1 }
func (logCosh) CurvatureScale() float64        { return 0.5 }

func (l logCosh) NewtonCurvature(z, y, _, damping float64) float64 {
	return max(l.Curvature(z, y), damping/(1+math.Abs(z-y)))
}

// weightedL1 is Σ λⱼ|βⱼ|.
type weightedL1 []float64

func (weightedL1) String() string     { return "weighted L1" }
func (weightedL1) Validate(int) error { return nil }

func (p weightedL1) Terms() (terms []Term) {
	for _, lambda := range p {
		terms = append(terms, Term{Kink: lambda})
	}
	return terms
}

// plainLoss is a loss that says neither that it is smooth nor where its kink is.
type plainLoss struct{ Loss }
