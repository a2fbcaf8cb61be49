package chart

import (
	"image/color"
	"sync"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/contour"
)

type surfaceView struct {
	key    any
	xs, ys Span
	logs   [2]bool
}

// lastLevels saves a widget from finding the same contours for every frame.
var lastLevels struct {
	sync.Mutex
	view   surfaceView
	levels [][][]contour.Point
}

func (p painter) levels(m *Mark) [][][]contour.Point {
	v := surfaceView{m.Key, Span{p.plot.X.Min, p.plot.X.Max}, Span{p.plot.Y.Min, p.plot.Y.Max}, [2]bool{p.chart.X.Log, p.chart.Y.Log}}
	find := func() [][][]contour.Point {
		return contour.Levels(func(s, t float64) float64 { return m.Surface(p.chart.X.at(v.xs, s), p.chart.Y.at(v.ys, t)) }, 121, 11)
	}
	if m.Key == nil {
		return find()
	}
	lastLevels.Lock()
	defer lastLevels.Unlock()
	if lastLevels.view != v {
		lastLevels.view, lastLevels.levels = v, find()
	}
	return lastLevels.levels
}

func (p painter) contours(m *Mark) {
	levels := p.levels(m)
	p.budget = max(60, p.budget/6)
	for i, curves := range levels {
		pieces := make([][]vg.Point, len(curves))
		for k, curve := range curves {
			for _, at := range curve {
				pieces[k] = append(pieces[k], vg.Point{X: p.X(at.X), Y: p.Y(at.Y)})
			}
		}
		shade := uint8(0x88 + 0x48*i/len(levels))
		p.lines(draw.LineStyle{Color: color.NRGBA{shade, shade + 6, shade + 16, 0xff}, Width: 0.7}, pieces)
	}
}
