package glm

// A Loss is a convex function ℓ(z, y) ≥ 0 of a prediction z, where y was observed.
//
// A loss that is also a [SmoothLoss] or a [KinkedLoss] has a solver. No solver names a loss:
// all that it knows comes through these interfaces.
type Loss interface {
	Traits() Traits

	// Slope returns ∂ℓ/∂z. At a kink it is the slope on the side that toward points to,
	// and 0 if toward is 0.
	Slope(z, y, toward float64) float64

	// SumAndSlopes returns the sum of ℓ(z[i] + intercept, y[i]), and replaces each z[i] by its slope.
	SumAndSlopes(z, y []float64, intercept float64) float64

	// FenchelYoungGap returns ℓ(z) + ℓ*(slope) − slope·z: how far the loss at z lies above its
	// tangent of that slope. It must keep its digits near 0, so it cannot be found by subtracting.
	FenchelYoungGap(z, y, slope float64) float64
}

// Traits are the plain facts about a loss.
type Traits struct {
	Name     string  // saved predictors hold it, so it must not change
	MaxSlope float64 // a bound on |∂ℓ/∂z|, or +Inf

	Labelled     bool // y is a label, −1 or +1, and not a quantity
	OfResidual   bool // ℓ depends on z − y alone, and is 0 where they are equal
	LeastSquares bool // ℓ is exactly ½(z − y)²
	Unattained   bool // ℓ falls for ever as yz grows, so some data leave it with no minimum
}

// A SmoothLoss has a Lipschitz derivative. It is solved by the proximal Newton method.
type SmoothLoss interface {
	Loss

	// Curvature returns ∂²ℓ/∂z².
	Curvature(z, y float64) float64

	// MaxCurvature bounds Curvature.
	MaxCurvature() float64

	// CurvatureScale returns a distance in z over which Curvature changes by a factor of e at
	// most. It is +Inf if Curvature is constant, and 0 if it jumps.
	CurvatureScale() float64

	// NewtonCurvature is Curvature, raised where that is near 0, since a parabola with no curvature
	// has no least point. slope is the slope at z. damping is from 0 to 1, and grows after a step
	// that went too far.
	NewtonCurvature(z, y, slope, damping float64) float64
}

// A KinkedLoss is linear on each side of one kink, at z = y. It is solved in its dual.
type KinkedLoss interface {
	Loss

	// KinkSlopes returns the slopes on the two sides.
	KinkSlopes(y float64) (left, right float64)
}

// A ProbabilityLoss is minus the log of the probability that the model gives to the label.
type ProbabilityLoss interface {
	SmoothLoss

	// Probability returns that of the label +1.
	Probability(z float64) float64
}

// LossNamed returns the loss that a saved predictor names, or nil. A prediction does not depend
// on the loss's parameters, so they are not saved.
func LossNamed(name string) Loss {
	for _, loss := range []Loss{Squared{}, Absolute{}, Huber{}, Hinge{}, Logistic{}} {
		if loss.Traits().Name == name {
			return loss
		}
	}
	return nil
}
