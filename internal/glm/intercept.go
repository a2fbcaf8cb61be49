package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// bestIntercept minimises a smooth loss over the intercept, within its bounds, given z = Xβ and
// a start. It returns the rows' slopes there too.
func (p *Problem) bestIntercept(z []float64, start float64) (best float64, slopes []float64) {
	slopes = make([]float64, p.Rows)
	free := p.freeIntercept(slopes, z, start)
	bounds := p.termAt(0)
	best = kernel.Clamp(free, bounds.Lower, bounds.Upper)
	if best != free {
		copy(slopes, z)
		p.lossAndSlopes(slopes, 0, best)
	}
	return best, slopes
}

// freeIntercept is Newton's method inside a bracket. It leaves the rows' slopes in slopes.
func (p *Problem) freeIntercept(slopes, z []float64, intercept float64) float64 {
	const maxRounds, damping = 100, 1e-4
	loss := p.SmoothLoss()
	low, high := math.Inf(-1), math.Inf(1)
	longestStep := 2 * loss.CurvatureScale()
	if longestStep == 0 {
		longestStep = math.Inf(1)
	}
	for round := 0; ; round++ {
		copy(slopes, z)
		p.lossAndSlopes(slopes, 0, intercept)
		sum := floats.Sum(slopes)
		if negligible(sum, floats.Norm(slopes, 1)) || p.oneClass() || round == maxRounds {
			return intercept
		}
		if sum > 0 {
			high = intercept
		} else {
			low = intercept
		}
		curvature := 0.0
		for i, slope := range slopes {
			curvature += p.newtonCurvature(loss, i, z[i]+intercept, slope, damping)
		}
		next := intercept - kernel.Clamp(sum/curvature, -longestStep, longestStep)
		longestStep *= 2
		if !(low < next && next < high) && next != intercept {
			next = low/2 + high/2
		}
		if !(low < next && next < high) {
			return intercept
		}
		intercept = next
	}
}

// newtonCurvature is the loss's for row i. The slope and the result include the row's weight.
func (p *Problem) newtonCurvature(loss SmoothLoss, i int, z, slope, damping float64) float64 {
	weight := p.weightOf(i)
	return weight * loss.NewtonCurvature(z, p.y[i], slope/weight, damping)
}
