package glm

import "math"

// Logistic is the loss log(1 + exp(−yz)).
type Logistic struct{}

var _ ProbabilityLoss = Logistic{}

// Traits implements [Loss].
func (Logistic) Traits() Traits {
	return Traits{Name: "logistic", MaxSlope: 1, Labelled: true, Unattained: true}
}

// Slope implements [Loss].
func (Logistic) Slope(z, y, _ float64) float64 { return -y / (1 + math.Exp(y*z)) }

// SumAndSlopes implements [Loss]. Each loss is max(0, −margin) + log(1 + e), where
// e = exp(−|margin|) never overflows.
func (Logistic) SumAndSlopes(z, y []float64, intercept float64) (sum float64) {
	product := 0.0 // of 1 + e, less 1, so that many rows share a logarithm
	for i, label := range y[:len(z)] {
		margin := label * (z[i] + intercept)
		e := math.Exp(-math.Abs(margin))
		product += e + product*e
		if product > 1e100 {
			sum += math.Log1p(product)
			product = 0
		}
		sum += max(0, -margin)
		wrong, _ := probabilities(margin, e)
		z[i] = -label * wrong
	}
	return sum + math.Log1p(product)
}

// probabilities returns those of the wrong label and of the right one. e is exp(−|margin|).
func probabilities(margin, e float64) (wrong, right float64) {
	if margin >= 0 {
		return e / (1 + e), 1 / (1 + e)
	}
	return 1 / (1 + e), e / (1 + e)
}

// FenchelYoungGap implements [Loss]. It is the relative entropy between the probabilities
// that the slope stands for and those of the model.
func (Logistic) FenchelYoungGap(z, y, slope float64) float64 {
	wrong, right := probabilities(y*z, math.Exp(-math.Abs(z)))
	dual := -y * slope
	ofWrong := relativeEntropy(dual, wrong, dual-wrong)
	ofRight := relativeEntropy(1-dual, right, wrong-dual)
	return max(0, ofWrong+ofRight)
}

// relativeEntropy is a·log(a/b). It keeps its digits when the difference a − b is small and
// known better than they are.
func relativeEntropy(a, b, difference float64) float64 {
	switch {
	case a <= 0:
		return 0
	case math.Abs(difference) < b/2:
		return a * math.Log1p(difference/b)
	}
	return a * (math.Log(a) - math.Log(b))
}

// Curvature implements [SmoothLoss].
func (Logistic) Curvature(z, _ float64) float64 {
	root := 0.5 / math.Cosh(z/2)
	return root * root
}

// MaxCurvature implements [SmoothLoss].
func (Logistic) MaxCurvature() float64 { return 0.25 }

// CurvatureScale implements [SmoothLoss].
func (Logistic) CurvatureScale() float64 { return 1 }

// NewtonCurvature implements [SmoothLoss]. It is raised only for a row that is badly wrong,
// and by so little that one step can put the row right.
func (Logistic) NewtonCurvature(z, _, slope, _ float64) float64 {
	wrong := math.Abs(slope)
	return wrong * max(1-wrong, min(1e-4, 1/math.Abs(z)))
}

// Probability implements [ProbabilityLoss].
func (Logistic) Probability(z float64) float64 { return 1 / (1 + math.Exp(-z)) }
