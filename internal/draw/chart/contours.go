package chart

import (
	"image/color"
	"sync"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/contour"
)

// A contourKey is all that a surface's contours depend on.
type contourKey struct {
	surface    any
	x, y       Range
	logX, logY bool
}

// contourCache has the last contours, so that a widget does not find them again for every frame.
var contourCache struct {
	sync.Mutex
	key    contourKey
	levels [][][]contour.Point
}

// levels returns the curves of each level, in the unit square.
func (p painter) levels(m *Mark) [][][]contour.Point {
	const gridSize, levelCount = 121, 11
	x, y := &p.chart.X, &p.chart.Y
	key := contourKey{m.CacheKey, rangeOf(&p.plot.X), rangeOf(&p.plot.Y), x.Log, y.Log}
	surface := func(s, t float64) float64 { return m.Surface(x.at(key.x, s), y.at(key.y, t)) }
	if m.CacheKey == nil {
		return contour.Levels(surface, gridSize, levelCount)
	}
	contourCache.Lock()
	defer contourCache.Unlock()
	if contourCache.key != key {
		contourCache.levels = contour.Levels(surface, gridSize, levelCount)
		contourCache.key = key
	}
	return contourCache.levels
}

func (p painter) contours(m *Mark) {
	levels := p.levels(m)
	p.budget = max(minBudget, p.budget/6)
	for i, curves := range levels {
		polylines := make([][]vg.Point, len(curves))
		for k, curve := range curves {
			for _, at := range curve {
				polylines[k] = append(polylines[k], vg.Point{X: p.X(at.X), Y: p.Y(at.Y)})
			}
		}
		shade := uint8(0x88 + 0x48*i/len(levels)) // higher levels are lighter
		colour := color.NRGBA{shade, shade + 6, shade + 16, 0xff}
		p.lines(draw.LineStyle{Color: colour, Width: 0.7}, polylines)
	}
}
