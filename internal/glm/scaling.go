package glm

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Beyond this ratio of scales, a first-order method needs a million times the steps.
const badRatio = 1000

type columnStats struct{ mean, spread []float64 }

// size returns the root mean square of column j.
func (c columnStats) size(j int) float64 { return math.Hypot(c.mean[j], c.spread[j]) }

// measureColumns measures each column from its first entry, or a large offset would cancel
// its variance.
func (d *Data) measureColumns() columnStats {
	mean := make([]float64, d.Cols)
	spread := make([]float64, d.Cols)
	origin := make([]float64, d.Cols)
	if d.sparse != nil {
		d.sparse.Each(func(i, j int, x float64) {
			if i == 0 && len(d.sparse.Column(j).At) == d.Rows { // a column with a 0 has no offset
				origin[j] = x
			}
			shifted := x - origin[j]
			mean[j] += d.weightOf(i) * shifted
			spread[j] += d.weightOf(i) * shifted * shifted
		})
	} else {
		copy(origin, d.denseRow(0))
		shifted := make([]float64, d.Cols)
		for i := range d.Rows {
			kernel.Axpby(shifted, 1, d.denseRow(i), -1, origin)
			kernel.Axpy(mean, d.weightOf(i), shifted)
			kernel.AxpyWeighted(spread, d.weightOf(i), shifted, shifted)
		}
	}
	for j := range mean {
		mean[j] /= d.total
		spread[j] = math.Sqrt(max(0, spread[j]/d.total-mean[j]*mean[j]))
		mean[j] += origin[j]
	}
	return columnStats{mean, spread}
}

func (p *Problem) columnName(j int) string {
	if p.Names != nil {
		return fmt.Sprintf("column %q", p.Names[j])
	}
	return fmt.Sprintf("column %d of X", j)
}

// ScalingFault describes the worst way in which X is badly scaled, or is empty.
func (p *Problem) ScalingFault() string {
	stats := p.columns()
	largest, smallest, name := 0.0, math.Inf(1), ""
	if p.Intercept {
		largest, smallest, name = 1, 1, "the intercept's column of ones"
	}
	for j, mean := range stats.mean {
		spread := stats.spread[j]
		if spread > 0 && math.Abs(mean) > badRatio*spread && p.Dim() > 1 {
			return fmt.Sprintf("%s has mean %s but varies only by %s",
				p.columnName(j), text.Digits(mean, 2), text.Digits(spread, 2))
		}
		if size := stats.size(j); size > 0 {
			smallest = min(smallest, size)
			if size > largest {
				largest, name = size, p.columnName(j)
			}
		}
	}
	if largest > badRatio*smallest {
		return fmt.Sprintf("%s is %s times the size of another", name, text.Digits(largest/smallest, 2))
	}
	return ""
}
