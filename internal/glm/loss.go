package glm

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

// LossNames are in the order of the losses. Saved models have them, so they must not change.
var LossNames = []string{"squared", "absolute", "hinge", "logistic"}

func (l Loss) String() string { return LossNames[l] }

// Smooth reports whether the loss has no kink.
func (l Loss) Smooth() bool { return l == Squared || l == Logistic }

// Labelled reports whether y is a label, −1 or +1, and not a quantity.
func (l Loss) Labelled() bool { return l == Hinge || l == Logistic }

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

// curvatureAt returns the second derivative of a smooth loss, times a row's weight, where its first is slope.
// For a row that a logistic loss gets badly wrong it errs upward, since a parabola with no curvature has no least point.
func (l Loss) curvatureAt(slope, weight float64) float64 {
	if l == Squared || weight == 0 {
		return weight
	}
	return math.Abs(slope) * max(1-math.Abs(slope)/weight, 1e-4)
}

// Apply replaces each prediction z[i] + intercept by the slope of its loss, and
// returns the sum of the losses.
func (l Loss) Apply(z, y []float64, intercept float64) (sum float64) {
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
		growth := 0.0 // the product of 1 + e, less 1, so that many rows share a logarithm
		for i, label := range y {
			margin := label * (z[i] + intercept)
			e := math.Exp(-math.Abs(margin)) // never overflows
			if growth += e + growth*e; growth > 1e100 {
				sum, growth = sum+math.Log1p(growth), 0
			}
			wrong, _ := chances(margin, e)
			sum, z[i] = sum+max(0, -margin), -label*wrong
		}
		sum += math.Log1p(growth)
	default:
		for i, target := range y {
			sum += l.shortfall(z[i]+intercept, target, 0)
			z[i] = l.slope(z[i]+intercept, target, 0)
		}
	}
	return sum
}

// chances returns those that the logistic model gives to the wrong label and to the right one. e is exp(−|margin|).
func chances(margin, e float64) (wrong, right float64) {
	if margin >= 0 {
		return e / (1 + e), 1 / (1 + e)
	}
	return 1 / (1 + e), e / (1 + e)
}

// shortfall returns how far the loss at z lies above its tangent of the given slope: the
// term of the Fenchel–Young inequality. It is 0 where that is the slope at z.
func (l Loss) shortfall(z, y, slope float64) float64 {
	switch l {
	case Squared:
		return (z - y - slope) * (z - y - slope) / 2
	case Absolute:
		return math.Abs(z-y) - slope*(z-y)
	case Hinge:
		return max(0, 1-y*z) + y*slope*(1-y*z)
	}
	wrong, right := chances(y*z, math.Exp(-math.Abs(z)))
	claimed := -y * slope
	return max(0, surprise(claimed, wrong, claimed-wrong)+surprise(1-claimed, right, wrong-claimed))
}

// surprise is a·log(a/b), which keeps its digits when a − b is small and known better than they are.
func surprise(a, b, difference float64) float64 {
	switch {
	case a <= 0:
		return 0
	case math.Abs(difference) < b/2:
		return a * math.Log1p(difference/b)
	}
	return a * (math.Log(a) - math.Log(b))
}
