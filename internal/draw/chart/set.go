package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// This file draws a convex set that is known only by its projection. The projection of the
// border of the axes is a closed curve that encloses the visible part of the set, since the
// normal at each visible point of the set's boundary leads out to that border.

// An outlinePoint is the projection of a point of the border.
type outlinePoint struct {
	x, y       float64
	onBoundary bool // the projection moved it
}

// An outliner projects the border, more densely where the projections lie far apart.
type outliner struct {
	chart   *Chart
	plot    *plot.Plot
	project func(w []float64)
	points  []outlinePoint
	budget  int // of further projections, in case the projection is not continuous
}

// outline returns the projection of the border, once round.
func (c *Chart) outline(m *Mark, p *plot.Plot) []outlinePoint {
	const sides, samplesPerSide = 4, 64
	o := outliner{chart: c, plot: p, project: m.Project, budget: 30_000}
	o.points = append(o.points, o.at(0))
	for i := range sides * samplesPerSide {
		from, to := float64(i)/samplesPerSide, float64(i+1)/samplesPerSide
		o.extend(from, to, o.at(to))
	}
	return slices.DeleteFunc(o.points, func(at outlinePoint) bool {
		return !kernel.Finite(at.x) || !kernel.Finite(at.y)
	})
}

// at projects the point that lies t sides along the border, anticlockwise from the lower left.
func (o *outliner) at(t float64) outlinePoint {
	across := clamp(min(t, 3-t), 0, 1)
	up := clamp(min(t-1, 4-t), 0, 1)
	x := o.chart.X.at(rangeOf(&o.plot.X), across)
	y := o.chart.Y.at(rangeOf(&o.plot.Y), up)
	w := []float64{x, y}
	o.project(w)
	// A user's projection may round a point that is already in the set.
	shift := math.Hypot(o.plot.X.Norm(w[0])-o.plot.X.Norm(x), o.plot.Y.Norm(w[1])-o.plot.Y.Norm(y))
	return outlinePoint{x: w[0], y: w[1], onBoundary: shift > 1e-6}
}

// extend carries the outline from the border's point at from to that at to, which projects on end.
func (o *outliner) extend(from, to float64, end outlinePoint) {
	const maxGap = 1e-3 // of the length of an axis
	lastX, lastY := o.points[len(o.points)-1].fractions(o.plot)
	endX, endY := end.fractions(o.plot)
	farApart := math.Hypot(endX-lastX, endY-lastY) > maxGap
	if !farApart || o.budget == 0 || to-from < 1e-14 {
		o.points = append(o.points, end)
		return
	}
	o.budget--
	middle := (from + to) / 2
	o.extend(from, middle, o.at(middle))
	o.extend(middle, to, end)
}

// fractions returns how far along each axis the point is, from 0 to 1.
func (at outlinePoint) fractions(p *plot.Plot) (x, y float64) {
	return clamp(p.X.Norm(at.x), 0, 1), clamp(p.Y.Norm(at.y), 0, 1)
}

// set shades the mark's set and draws its boundary, which is all there is of a segment.
func (p painter) set(m *Mark) {
	var polygon []vg.Point
	boundary := [][]vg.Point{nil}
	for _, at := range p.chart.outline(m, p.plot) {
		x, y := at.fractions(p.plot)
		polygon = append(polygon, vg.Point{X: p.X(x), Y: p.Y(y)})
		last := len(boundary) - 1
		if at.onBoundary {
			boundary[last] = append(boundary[last], p.position(at.x, at.y))
		} else if boundary[last] != nil {
			boundary = append(boundary, nil)
		}
	}
	p.FillPolygon(setFill, simplify(polygon, 0.1))
	p.lines(setBoundary, boundary)
	if first := boundary[0]; len(boundary) == 1 && len(first) > 0 && tooSmallToSee(first) {
		p.dots(m.Style, 4.5, first[:1])
	}
}

func tooSmallToSee(points []vg.Point) bool {
	return !slices.ContainsFunc(points, func(at vg.Point) bool {
		offset := at.Sub(points[0])
		return offset.Dot(offset) > 4
	})
}

// drawSetSample draws a set's entry in the legend.
func drawSetSample(c draw.Canvas, corners []vg.Point) {
	c.FillPolygon(setFill, corners)
	c.StrokeLines(setBoundary, append(corners, corners[0]))
}

// describeSet says how far the visible part of the set reaches along each axis that it does
// not fill.
func (c *Chart) describeSet(m *Mark) string {
	name := cmp.Or(m.Name, "A set")
	p := c.plot()
	xView, yView := rangeOf(&p.X), rangeOf(&p.Y)
	x, y := emptyRange, emptyRange
	for _, at := range c.outline(m, p) {
		if xView.contains(at.x) && yView.contains(at.y) {
			x = c.X.extend(x, at.x)
			y = c.Y.extend(y, at.y)
		}
	}
	if x.empty() {
		return name + ", which lies beyond the axes"
	}
	var spans []string
	if !fills(x, &p.X) {
		spans = append(spans, c.X.describeSpan("x", x, xView))
	}
	if !fills(y, &p.Y) {
		spans = append(spans, c.Y.describeSpan("y", y, yView))
	}
	if len(spans) == 0 {
		return name + ", shaded"
	}
	return name + ", shaded: in view it spans " + strings.Join(spans, " and ")
}

func fills(span Range, axis *plot.Axis) bool {
	return axis.Norm(span.Max)-axis.Norm(span.Min) > 0.995
}

// describeSpan gives only the digits that can be read from an axis that shows this view.
func (a *Axis) describeSpan(defaultLabel string, span, view Range) string {
	unit := math.Pow10(int(math.Round(math.Log10(view.Max-view.Min))) - 2)
	rounded := func(x float64) string {
		if a.Log {
			return text.Digits(x, 2)
		}
		return text.Digits(math.Round(x/unit)*unit+0, 12) // adding 0 turns −0 into 0
	}
	return cmp.Or(a.Label, defaultLabel) + " from " + rounded(span.Min) + " to " + rounded(span.Max)
}
