// Package chart draws marks on a pair of axes with gonum/plot, and copes with
// what optimisation produces: zeros on a log axis, NaN, 1e300, and ranges that
// are empty or a few rounding errors wide.
package chart

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
)

const (
	margin    vg.Length = 7
	titleSize vg.Length = 11.5
	labelSize vg.Length = 11
	smallSize vg.Length = 9.5
)

// A Chart is a figure: marks, axes, and beneath them a legend and notes.
type Chart struct {
	Title, Alt string
	X, Y       Axis
	Equal      bool // a unit is as long on one axis as on the other
	Small      bool // for figures side by side
	Marks      []*Mark
	Notes      []string

	handedOut *plot.Plot
	minFooter vg.Length
}

// size is that of the plot without its legend, so that the legend never moves the axes.
func (c *Chart) size() (width, height vg.Length) {
	if c.Small {
		return 294, 225
	}
	return 396, 255
}

// Plot returns the chart's plot. From now on the chart is drawn through it, so
// changes to it show.
func (c *Chart) Plot() *plot.Plot {
	if c.handedOut == nil {
		c.handedOut = c.plot()
	}
	return c.handedOut
}

func (c *Chart) plot() *plot.Plot {
	if c.handedOut != nil {
		return c.handedOut
	}
	width, height := c.size()
	p := plot.New()
	p.BackgroundColor = nil
	p.TextHandler = lettering.Handler{}
	p.Title.Text, p.Title.Padding = strings.Join(lettering.Wrap(c.Title, titleSize, width-2*margin), "\n"), 5
	restyle(&p.Title.TextStyle, titleSize, ink)
	restyle(&p.Legend.TextStyle, smallSize, ink)
	p.Add(markPlotter{c})
	x, y := c.spans()
	for range 3 { // widening a range changes the tick labels, and so the room for the data
		c.X.configure(&p.X, x, width, 62)
		c.Y.configure(&p.Y, y, height, 36)
		if !c.Equal || c.X.Log || c.Y.Log {
			break
		}
		room := p.DataCanvas(plotArea(draw.Canvas{}, width, height)).Size()
		x, y = c.spans()
		x, y = equalise(x, y, float64(room.X/room.Y))
	}
	return p
}

func restyle(style *text.Style, size vg.Length, colour color.Color) {
	style.Font, style.Color, style.Handler = lettering.Font(size), colour, lettering.Handler{}
}

func plotArea(page draw.Canvas, width, height vg.Length) draw.Canvas {
	top := page.Max.Y
	page.Rectangle = vg.Rectangle{Min: vg.Point{X: margin, Y: top - height + 2}, Max: vg.Point{X: width - margin, Y: top - margin}}
	return page
}

// layout returns the chart's whole size and a function that draws it.
func (c *Chart) layout() (width, height vg.Length, paint func(vg.Canvas)) {
	p := c.plot()
	width, plotHeight := c.size()
	foot := c.footer(p)
	height = plotHeight + max(foot.height, c.minFooter) + margin/2
	return width, height, func(canvas vg.Canvas) {
		page := draw.NewCanvas(canvas, width, height)
		page.SetColor(color.White)
		page.Fill(page.Path())
		// Working from the top keeps the coordinates the same whatever the legend's height.
		page.Translate(vg.Point{Y: height})
		page.Max.Y = 0
		drawPlot(*p, plotArea(page, width, plotHeight))
		foot.draw(page, -plotHeight)
	}
}

// drawPlot sets the axis labels itself. gonum makes room for a label at the
// arithmetic middle of the range, which on a log axis is almost at its end.
func drawPlot(p plot.Plot, area draw.Canvas) {
	x, y := p.X.Label, p.Y.Label
	blank := func(label string) string { return strings.Repeat(" ", min(len(label), 1)) }
	p.X.Label.Text, p.Y.Label.Text = blank(x.Text), blank(y.Text)
	p.Draw(area)
	middle := p.DataCanvas(area)
	area.FillText(x.TextStyle, vg.Point{X: middle.Center().X, Y: area.Min.Y + 4}, x.Text)
	y.TextStyle.Rotation += math.Pi / 2
	area.FillText(y.TextStyle, vg.Point{X: area.Min.X + y.TextStyle.Font.Size, Y: middle.Center().Y}, y.Text)
}

// ShareAxes gives the charts the same ranges and the same height, wide enough for them all.
func ShareAxes(charts []*Chart) {
	for _, axis := range []func(*Chart) (*Axis, Span){
		func(c *Chart) (*Axis, Span) { return &c.X, c.xExtent() },
		func(c *Chart) (*Axis, Span) { return &c.Y, c.yExtent(c.xSpan()) },
	} {
		shared := map[bool]Span{false: noSpan, true: noSpan}
		for _, c := range charts {
			a, extent := axis(c)
			shared[a.Log] = shared[a.Log].union(extent)
		}
		for _, c := range charts {
			a, _ := axis(c)
			a.shared = new(shared[a.Log])
		}
	}
	tallest := vg.Length(0)
	for _, c := range charts {
		tallest = max(tallest, c.footer(c.plot()).height)
	}
	for _, c := range charts {
		c.minFooter = tallest
	}
}
