package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// All the marks together get about this many vertices, which keeps a figure under 40 KB.
const vertexBudget = 2200

// markPlotter is the [plot.Plotter] that draws a chart's marks.
type markPlotter struct{ chart *Chart }

type painter struct {
	draw.Canvas
	chart  *Chart
	plot   *plot.Plot
	budget int // vertices for one mark
}

func (mp markPlotter) Plot(canvas draw.Canvas, plt *plot.Plot) {
	long := 1
	for _, m := range mp.chart.Marks {
		if len(m.X) > 100 || m.Kind == Contours {
			long++
		}
	}
	p := painter{canvas, mp.chart, plt, max(60, vertexBudget/long)}
	if !slices.ContainsFunc(p.chart.Marks, func(m *Mark) bool { return m.Kind == Contours }) {
		p.grid()
	}
	for _, backdrop := range []bool{true, false} {
		for _, m := range p.chart.Marks {
			if backdrop == (m.Kind == Contours || m.Kind == Area) {
				p.mark(m)
			}
		}
	}
	p.directLabels()
}

func (p painter) grid() {
	faint := draw.LineStyle{Color: color.Gray{0xe8}, Width: 0.5}
	for _, tick := range p.plot.X.Tick.Marker.Ticks(p.plot.X.Min, p.plot.X.Max) {
		if x := p.X(p.plot.X.Norm(tick.Value)); !tick.IsMinor() && p.ContainsX(x) {
			p.StrokeLine2(faint, x, p.Min.Y, x, p.Max.Y)
		}
	}
	for _, tick := range p.plot.Y.Tick.Marker.Ticks(p.plot.Y.Min, p.plot.Y.Max) {
		if y := p.Y(p.plot.Y.Norm(tick.Value)); !tick.IsMinor() && p.ContainsY(y) {
			p.StrokeLine2(faint, p.Min.X, y, p.Max.X, y)
		}
	}
}

// place returns where the points fall, in pieces that break at those which cannot
// be drawn. A y that a log axis lacks falls on the lower edge, and is also in sunk.
func (p painter) place(xs, ys []float64) (pieces [][]vg.Point, sunk []vg.Point) {
	var piece []vg.Point
	for i := range min(len(xs), len(ys)) {
		if !p.chart.X.shows(xs[i]) || !kernel.Finite(ys[i]) {
			pieces, piece = append(pieces, piece), nil
			continue
		}
		at := vg.Point{X: p.X(p.plot.X.Norm(xs[i])), Y: p.Y(p.plot.Y.Norm(ys[i]))}
		if !p.chart.Y.shows(ys[i]) {
			if at.Y = p.Min.Y; i == 0 || p.chart.Y.shows(ys[i-1]) {
				sunk = append(sunk, at)
			}
		}
		piece = append(piece, at)
	}
	return append(pieces, piece), sunk
}

func (p painter) mark(m *Mark) {
	pieces, sunk := p.place(m.points(&p.chart.X, Span{p.plot.X.Min, p.plot.X.Max}))
	if m.Kind == Line || m.Kind == Trail {
		pieces = p.untilGone(pieces)
	}
	points := slices.Concat(pieces...)
	switch m.Kind {
	case Line, Curve:
		p.lines(m.line(), pieces)
		p.dots(m.Style, 4.5, slices.Concat(slices.DeleteFunc(pieces, func(piece []vg.Point) bool { return len(piece) != 1 })...))
	case Dots:
		p.dots(m.Style, dotSize(m), points)
	case Trail:
		p.trail(m, pieces, points)
	case Area:
		p.FillPolygon(translucent(m.colour()), p.ClipPolygonXY(simplify(points, 0.1)))
	case Arrow:
		p.arrow(m.Style, points)
	case Label:
		p.label(m, points)
	case Level:
		across, _ := p.place([]float64{p.plot.X.Min, p.plot.X.Max}, []float64{m.Y[0], m.Y[0]})
		p.lines(m.line(), across)
	case Upright:
		up, _ := p.place([]float64{m.X[0], m.X[0]}, []float64{p.plot.Y.Min, p.plot.Y.Max})
		p.lines(m.line(), up)
	case Cross:
		p.crosses(m.Style, points)
	case Bar:
		p.bars(m, points)
	case Contours:
		p.contours(m)
	}
	for _, at := range sunk[:min(len(sunk), 20)] {
		if p.Contains(at) && m.Kind != Curve {
			p.FillPolygon(m.colour(), []vg.Point{at, at.Add(vg.Point{X: 4, Y: 7}), at.Add(vg.Point{X: -4, Y: 7})})
		}
	}
}

// untilGone ends a line soon after it has left the axes for good. A run that
// diverges by ever wider swings would otherwise paint them solid.
func (p painter) untilGone(pieces [][]vg.Point) [][]vg.Point {
	last := pieces[len(pieces)-1]
	for i, at := range slices.Backward(last) {
		if p.Contains(at) {
			pieces[len(pieces)-1] = last[:min(len(last), i+4)]
			break
		}
	}
	return pieces
}

func translucent(c color.NRGBA) color.NRGBA {
	c.A = 0x38
	return c
}

func dotSize(m *Mark) vg.Length {
	switch {
	case m.Thick:
		return 9
	case m.Thin || len(m.X) > 60:
		return 3.2
	}
	return 6
}

func (p painter) lines(style draw.LineStyle, pieces [][]vg.Point) {
	var path vg.Path
	for _, piece := range thin(clip(pieces, p.Rectangle), p.budget) {
		path.Move(piece[0])
		for _, at := range piece[1:] {
			path.Line(at)
		}
	}
	if len(path) > 0 {
		p.SetLineStyle(style)
		p.Stroke(path)
	}
}

func (p painter) dots(style Style, size vg.Length, points []vg.Point) {
	points = scatter(slices.DeleteFunc(slices.Clone(points), func(at vg.Point) bool { return !p.Contains(at) }), p.budget*2/3)
	drawDots(p.Canvas, style.colour(), size, points)
	if style.Rings {
		drawDots(p.Canvas, color.White, size*0.6, points)
	}
}

func (p painter) trail(m *Mark, pieces [][]vg.Point, points []vg.Point) {
	line := m.line()
	line.Width *= 0.75
	p.lines(line, pieces)
	if len(points) > 0 {
		dotted := points[:min(len(points), 60)] // more would hide the line
		if slices.ContainsFunc(p.chart.Marks, func(other *Mark) bool { return other.Kind == Curve }) {
			dotted = scatter(points, 200) // along a graph, the line alone would not show
		}
		p.dots(m.Style, 4, dotted)
		p.dots(m.Style, 5.5, points[len(points)-1:])
		p.dots(Style{Colour: m.Colour, Rings: true}, 7.5, points[:1])
	}
}

func (p painter) arrow(style Style, ends []vg.Point) {
	if len(ends) != 2 {
		return
	}
	along := ends[1].Sub(ends[0])
	length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
	if length < 1 || !p.Contains(ends[1]) {
		p.lines(style.line(), [][]vg.Point{ends})
		return
	}
	back := along.Scale(min(8, length) / length)
	base, side := ends[1].Sub(back), vg.Point{X: -back.Y, Y: back.X}.Scale(0.38)
	p.lines(style.line(), [][]vg.Point{{ends[0], base}})
	p.FillPolygon(style.colour(), []vg.Point{ends[1], base.Add(side), base.Sub(side)})
}

func (p painter) label(m *Mark, points []vg.Point) {
	if len(points) == 0 || !p.Contains(points[0]) {
		return
	}
	var style text.Style
	restyle(&style, smallSize+0.5, m.colour())
	words := lettering.Shorten(m.Text, style.Font.Size, p.Size().X)
	at := points[0].Add(vg.Point{X: 4, Y: 4})
	at.X, at.Y = min(at.X, p.Max.X-style.Width(words)), min(at.Y, p.Max.Y-style.Font.Size)
	p.FillText(style, at, words)
}

func (p painter) crosses(style Style, points []vg.Point) {
	for _, at := range points {
		if p.Contains(at) {
			drawCross(p.Canvas, style, at)
		}
	}
}

func (p painter) bars(m *Mark, ends []vg.Point) {
	series := 0
	for _, other := range p.chart.Marks {
		if other.Kind == Bar {
			series++
		}
	}
	half := min((p.Y(p.plot.Y.Norm(1))-p.Y(p.plot.Y.Norm(0)))*0.38/vg.Length(series), 9)
	zero := p.X(p.plot.X.Norm(0))
	for _, end := range ends {
		corners := []vg.Point{{X: zero, Y: end.Y - half}, {X: end.X, Y: end.Y - half}, {X: end.X, Y: end.Y + half}, {X: zero, Y: end.Y + half}}
		if end.X != zero {
			p.FillPolygon(m.colour(), p.ClipPolygonXY(corners))
		}
	}
}
