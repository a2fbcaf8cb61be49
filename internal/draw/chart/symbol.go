package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/svg"
)

func drawDots(c draw.Canvas, colour color.Color, size vg.Length, points []vg.Point) {
	if len(points) == 0 {
		return
	}
	var path vg.Path
	if _, vector := svg.Unwrap(c); vector {
		// With round caps a line of no length is a dot, in a tenth of the bytes.
		for _, at := range points {
			path.Move(at)
			path.Line(at)
		}
		c.SetLineStyle(draw.LineStyle{Color: colour, Width: size})
		c.Stroke(path)
		return
	}
	for _, at := range points {
		path.Move(at.Add(vg.Point{X: size / 2}))
		path.Arc(at, size/2, 0, 2*math.Pi)
		path.Close()
		c.SetColor(colour)
		c.Fill(path)
		path = path[:0]
	}
}

func rectangle(x0, x1, y0, y1 vg.Length) (corners []vg.Point) {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func drawCross(c draw.Canvas, style Style, at vg.Point) {
	const arm = 3.5
	line := draw.LineStyle{Color: style.colour(), Width: 1.3}
	c.StrokeLine2(line, at.X-arm, at.Y-arm, at.X+arm, at.Y+arm)
	c.StrokeLine2(line, at.X-arm, at.Y+arm, at.X+arm, at.Y-arm)
}

// drawSample draws the mark's entry in the legend, centred on at.
func drawSample(c draw.Canvas, m *Mark, at vg.Point) {
	left, right := at.X-sampleWidth/2, at.X+sampleWidth/2
	switch m.Kind {
	case Dots:
		size := min(dotSize(m), 7)
		drawDots(c, m.colour(), size, []vg.Point{at})
		if m.Hollow {
			drawDots(c, color.White, size*0.6, []vg.Point{at})
		}
	case Cross:
		drawCross(c, m.Style, at)
	case Set:
		drawSetSample(c, rectangle(left, right, at.Y-4, at.Y+4))
	case Area, Bar:
		fill := m.colour()
		if m.Kind == Area {
			fill = translucent(fill)
		}
		c.FillPolygon(fill, rectangle(left, right, at.Y-4, at.Y+4))
	default:
		c.StrokeLine2(m.line(), left, at.Y, right, at.Y)
	}
}
