package linear

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Loss is the price of predicting z where y was seen.
type Loss int

// The losses.
const (
	Squared  Loss = iota // ½(z − y)²
	Absolute             // |z − y|
	Hinge                // max(0, 1 − yz)
	Logistic             // log(1 + exp(−yz))
)

func (l Loss) String() string { return [...]string{"squared", "absolute", "hinge", "logistic"}[l] }

// Smooth reports whether the loss has no kink.
func (l Loss) Smooth() bool { return l == Squared || l == Logistic }

// curvature bounds the second derivative of a smooth loss.
func (l Loss) curvature() float64 {
	if l == Logistic {
		return 0.25
	}
	return 1
}

// slope returns the derivative in z. At a kink it is the one on the side that
// toward points to, and 0 if toward is 0.
func (l Loss) slope(z, y, toward float64) float64 {
	switch l {
	case Squared:
		return z - y
	case Absolute:
		if z == y {
			return kernel.Sign(toward)
		}
		return kernel.Sign(z - y)
	case Hinge:
		if y*z < 1 || y*z == 1 && y*toward < 0 {
			return -y
		}
		return 0
	default:
		return -y / (1 + math.Exp(y*z))
	}
}

// apply replaces each prediction z[i] + intercept by the slope of its loss, and
// returns the sum of the losses.
func (l Loss) apply(z, y []float64, intercept float64) (sum float64) {
	y = y[:len(z)]
	switch l {
	case Squared:
		kernel.Axpy(z, -1, y)
		if intercept != 0 {
			for i := range z {
				z[i] += intercept
			}
		}
		return kernel.Dot(z, z) / 2
	case Logistic:
		for i, label := range y {
			margin := label * (z[i] + intercept)
			e := math.Exp(-math.Abs(margin)) // never overflows
			sum += math.Log1p(e)
			if margin >= 0 {
				z[i] = -label * e / (1 + e)
			} else {
				sum -= margin
				z[i] = -label / (1 + e)
			}
		}
	default:
		for i, target := range y {
			prediction := z[i] + intercept
			if l == Absolute {
				sum += math.Abs(prediction - target)
			} else {
				sum += max(0, 1-target*prediction)
			}
			z[i] = l.slope(prediction, target, 0)
		}
	}
	return sum
}
