package glm

import (
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// columnSizes returns the size of each column, apart from what an intercept makes up for.
func (p *Problem) columnSizes() []float64 {
	stats := p.columns()
	sizes := slices.Clone(stats.spread)
	if !p.Intercept {
		for j := range sizes {
			sizes[j] = stats.size(j)
		}
	}
	return sizes
}

// ColumnSizeRatio returns the size of the smallest column that has any, over that of the largest.
func (p *Problem) ColumnSizeRatio() float64 {
	sizes := slices.DeleteFunc(p.columnSizes(), func(size float64) bool { return size == 0 })
	if len(sizes) == 0 {
		return 1
	}
	return slices.Min(sizes) / slices.Max(sizes)
}

// LambdaMaxBound returns an L1 penalty that makes every coefficient 0, for a loss whose slope is
// bounded. By Cauchy and Schwarz, no column's correlation with the slopes exceeds it.
func (p *Problem) LambdaMaxBound() float64 {
	return p.Weight * p.total * p.Loss.Traits().MaxSlope * slices.Max(p.columnSizes())
}

// RidgeScale returns a ridge penalty at which a typical coefficient is about halved.
func (p *Problem) RidgeScale() float64 {
	sizes := p.columnSizes()
	scale := p.Weight * p.total * kernel.Dot(sizes, sizes) / float64(min(p.Rows, p.Cols))
	if p.Loss.Traits().Labelled {
		return scale
	}
	return scale * p.typicalCurvature()
}

// typicalCurvature returns the loss's slope over the residual, where the median of y is predicted.
// It takes medians because an outlier should no more set the penalties than it sets the fit.
func (p *Problem) typicalCurvature() float64 {
	var ratios []float64
	centre := median(slices.Clone(p.y))
	for _, y := range p.y {
		if y != centre {
			ratios = append(ratios, p.Loss.Slope(centre, y, 0)/(centre-y))
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	return median(ratios)
}

// median sorts x.
func median(x []float64) float64 {
	slices.Sort(x)
	return x[len(x)/2]
}
