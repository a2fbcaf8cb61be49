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

const (
	// All the marks together get about this many vertices, which keeps a figure under 40 KB.
	vertexBudget = 2200
	// Each mark gets at least this many.
	minBudget = 60
)

// markPlotter is the [plot.Plotter] that draws a chart's marks.
type markPlotter struct{ chart *Chart }

// A painter draws marks in the area between the axes.
type painter struct {
	draw.Canvas
	chart  *Chart
	plot   *plot.Plot
	budget int          // vertices for one mark
	count  map[Kind]int // of the chart's marks
}

// Plot implements [plot.Plotter].
func (mp markPlotter) Plot(canvas draw.Canvas, plt *plot.Plot) {
	c := mp.chart
	p := painter{Canvas: canvas, chart: c, plot: plt, budget: c.budgetPerMark(), count: map[Kind]int{}}
	for _, m := range c.Marks {
		p.count[m.Kind]++
	}
	if p.count[Contours] == 0 {
		p.grid()
	}
	for _, m := range c.Marks {
		if m.inBackground() {
			p.mark(m)
		}
	}
	for _, m := range c.Marks {
		if !m.inBackground() {
			p.mark(m)
		}
	}
	p.directLabels()
}

func (m *Mark) inBackground() bool { return m.Kind == Contours || m.Kind == Area || m.Kind == Set }

// budgetPerMark gives each large mark a share of the vertices, and keeps one for the small ones.
func (c *Chart) budgetPerMark() int {
	shares := 1
	for _, m := range c.Marks {
		if len(m.X) > 100 || m.Kind == Contours {
			shares++
		}
	}
	return max(minBudget, vertexBudget/shares)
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

// position returns where a point of the data falls on the canvas.
func (p painter) position(x, y float64) vg.Point {
	return vg.Point{X: p.X(p.plot.X.Norm(x)), Y: p.Y(p.plot.Y.Norm(y))}
}

// transform returns the positions of the points, in polylines that break at those which cannot
// be drawn. A y ≤ 0 on a log axis falls on the lower edge, and nonPositive has the first of
// each stretch of those.
func (p painter) transform(xs, ys []float64) (polylines [][]vg.Point, nonPositive []vg.Point) {
	var line []vg.Point
	for i := range min(len(xs), len(ys)) {
		if !p.chart.X.inDomain(xs[i]) || !kernel.Finite(ys[i]) {
			polylines = append(polylines, line)
			line = nil
			continue
		}
		at := p.position(xs[i], ys[i])
		if !p.chart.Y.inDomain(ys[i]) {
			at.Y = p.Min.Y
			if i == 0 || p.chart.Y.inDomain(ys[i-1]) {
				nonPositive = append(nonPositive, at)
			}
		}
		line = append(line, at)
	}
	return append(polylines, line), nonPositive
}

// points returns the mark's points, which for a curve depend on the axes.
func (p painter) points(m *Mark) (xs, ys []float64) {
	if m.Kind != Curve {
		return m.X, m.Y
	}
	// A staircase whose steps are lower than its line is wide looks better as one line.
	showJump := func(left, right float64) bool {
		height := p.Y(p.plot.Y.Norm(right)) - p.Y(p.plot.Y.Norm(left))
		return max(height, -height) > m.line().Width
	}
	graph := m.graph(&p.chart.X, rangeOf(&p.plot.X), showJump)
	return graph.X, graph.Y
}

func (p painter) mark(m *Mark) {
	x, y := rangeOf(&p.plot.X), rangeOf(&p.plot.Y)
	polylines, nonPositive := p.transform(p.points(m))
	if m.Kind == Line || m.Kind == Trajectory {
		polylines = p.trimTail(polylines)
	}
	points := slices.Concat(polylines...)
	switch m.Kind {
	case Line, Curve:
		p.lines(m.line(), polylines)
		p.dots(m.Style, 4.5, isolatedPoints(polylines))
	case Dots:
		p.dots(m.Style, dotSize(m), points)
	case Trajectory:
		p.trajectory(m, polylines, points)
	case Area:
		p.fill(translucent(m.colour()), p.ClipPolygonXY(simplify(points, 0.1)))
	case Arrow:
		p.arrow(m.Style, points)
	case Label:
		p.label(m, points)
	case HLine:
		across, _ := p.transform([]float64{x.Min, x.Max}, []float64{m.Y[0], m.Y[0]})
		p.lines(m.line(), across)
	case VLine:
		up, _ := p.transform([]float64{m.X[0], m.X[0]}, []float64{y.Min, y.Max})
		p.lines(m.line(), up)
	case Cross:
		p.crosses(m.Style, points)
	case Bar:
		p.bars(m, points)
	case Contours:
		p.contours(m)
	case Set:
		p.set(m)
	}
	if m.Kind != Curve {
		p.triangles(m.Style, nonPositive[:min(len(nonPositive), 20)])
	}
}

// isolatedPoints returns the points that no segment joins, which a line alone would not show.
func isolatedPoints(polylines [][]vg.Point) (points []vg.Point) {
	for _, line := range polylines {
		if len(line) == 1 {
			points = append(points, line[0])
		}
	}
	return points
}

// trimTail ends a line soon after it has left the axes for the last time. A run that
// diverges by ever wider oscillations would otherwise paint them solid.
func (p painter) trimTail(polylines [][]vg.Point) [][]vg.Point {
	last := polylines[len(polylines)-1]
	for i, at := range slices.Backward(last) {
		if p.Contains(at) {
			polylines[len(polylines)-1] = last[:min(len(last), i+4)]
			break
		}
	}
	return polylines
}

func (p painter) lines(style draw.LineStyle, polylines [][]vg.Point) {
	p.stroke(style, decimate(clip(polylines, p.Rectangle), p.budget))
}

func (p painter) dots(style Style, size vg.Length, points []vg.Point) {
	outside := func(at vg.Point) bool { return !p.Contains(at) }
	points = slices.DeleteFunc(slices.Clone(points), outside)
	points = decimateDots(points, p.budget*2/3)
	drawDots(p.Canvas, style.colour(), size, points)
	if style.Hollow {
		drawDots(p.Canvas, color.White, size*0.6, points)
	}
}

func (p painter) trajectory(m *Mark, polylines [][]vg.Point, points []vg.Point) {
	line := m.line()
	line.Width *= 0.75
	p.lines(line, polylines)
	if len(points) == 0 {
		return
	}
	dotted := points[:min(len(points), 60)] // more would hide the line
	if p.count[Curve] > 0 {
		dotted = decimateDots(points, 200) // along a graph, the line alone would not show
	}
	p.dots(m.Style, 4, dotted)
	p.dots(m.Style, 5.5, points[len(points)-1:])
	p.dots(Style{Colour: m.Colour, Hollow: true}, 7.5, points[:1])
}

func (p painter) arrow(style Style, ends []vg.Point) {
	if len(ends) != 2 {
		return
	}
	tail, tip := ends[0], ends[1]
	along := tip.Sub(tail)
	length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
	if length < 1 || !p.Contains(tip) {
		p.lines(style.line(), [][]vg.Point{ends})
		return
	}
	head := along.Scale(min(8, length) / length)
	base := tip.Sub(head)
	side := vg.Point{X: -head.Y, Y: head.X}.Scale(0.38)
	p.lines(style.line(), [][]vg.Point{{tail, base}})
	p.FillPolygon(style.colour(), []vg.Point{tip, base.Add(side), base.Sub(side)})
}

func (p painter) label(m *Mark, points []vg.Point) {
	if len(points) == 0 || !p.Contains(points[0]) {
		return
	}
	var style text.Style
	setStyle(&style, smallSize+0.5, m.colour())
	words := lettering.Shorten(m.Text, style.Font.Size, p.Size().X)
	at := points[0].Add(vg.Point{X: 4, Y: 4})
	at.X = min(at.X, p.Max.X-style.Width(words))
	at.Y = min(at.Y, p.Max.Y-style.Font.Size)
	p.FillText(style, at, words)
}

// triangles draws a ▼ with its tip at each point.
func (p painter) triangles(style Style, tips []vg.Point) {
	for _, tip := range tips {
		if p.Contains(tip) {
			right, left := tip.Add(vg.Point{X: 4, Y: 7}), tip.Add(vg.Point{X: -4, Y: 7})
			p.FillPolygon(style.colour(), []vg.Point{tip, right, left})
		}
	}
}

func (p painter) crosses(style Style, points []vg.Point) {
	for _, at := range points {
		if p.Contains(at) {
			drawCross(p.Canvas, style, at)
		}
	}
}

func (p painter) bars(m *Mark, ends []vg.Point) {
	origin := p.position(0, 0)
	categoryHeight := p.position(0, 1).Y - origin.Y
	halfHeight := min(categoryHeight*0.38/vg.Length(p.count[Bar]), 9)
	for _, end := range ends {
		if end.X != origin.X {
			corners := rectangle(origin.X, end.X, end.Y-halfHeight, end.Y+halfHeight)
			p.FillPolygon(m.colour(), p.ClipPolygonXY(corners))
		}
	}
}
