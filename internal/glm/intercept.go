package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// bestIntercept minimises a smooth loss over the intercept, given Xβ and a start, by Newton's method
// inside a bracket. It returns the rows' slopes there too.
func (p *Problem) bestIntercept(z []float64, intercept float64) (best float64, slopes []float64) {
	slopes = make([]float64, p.Rows)
	low, high, reach := math.Inf(-1), math.Inf(1), 2.0
	for round := 0; ; round++ {
		copy(slopes, z)
		p.price(slopes, 0, intercept)
		sum := floats.Sum(slopes)
		if negligible(sum, floats.Norm(slopes, 1)) || p.OneClass() || round == 100 {
			return intercept, slopes
		}
		if sum > 0 {
			high = intercept
		} else {
			low = intercept
		}
		curvature := 0.0
		for i, slope := range slopes {
			curvature += p.Loss.curvatureAt(slope, p.weightOf(i))
		}
		step := sum / curvature
		if p.Loss != Squared {
			step, reach = max(-reach, min(step, reach)), 2*reach
		}
		next := intercept - step
		if !(low < next && next < high) && next != intercept {
			next = low/2 + high/2
		}
		if !(low < next && next < high) {
			return intercept, slopes
		}
		intercept = next
	}
}
