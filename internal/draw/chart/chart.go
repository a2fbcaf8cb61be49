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

	exposed   *plot.Plot // what Plot has returned
	minFooter vg.Length  // the least height of the footer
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
	if c.exposed == nil {
		c.exposed = c.plot()
	}
	return c.exposed
}

func (c *Chart) plot() *plot.Plot {
	if c.exposed != nil {
		return c.exposed
	}
	width, _ := c.size()
	p := plot.New()
	p.BackgroundColor = nil
	p.TextHandler = lettering.Handler{}
	p.Title.Text = strings.Join(lettering.Wrap(c.Title, titleSize, width-2*margin), "\n")
	p.Title.Padding = 5
	setStyle(&p.Title.TextStyle, titleSize, black)
	setStyle(&p.Legend.TextStyle, smallSize, black)
	p.Add(markPlotter{c})
	c.configureAxes(p)
	return p
}

func (c *Chart) configureAxes(p *plot.Plot) {
	const xTickSpacing, yTickSpacing = 62, 36
	width, height := c.size()
	x, y := c.ranges()
	// Widening a range changes the tick labels, and so the room for the data. So it is repeated.
	for range 3 {
		c.X.configure(&p.X, x, width, xTickSpacing)
		c.Y.configure(&p.Y, y, height, yTickSpacing)
		if !c.Equal || c.X.Log || c.Y.Log {
			return
		}
		room := p.DataCanvas(plotArea(draw.Canvas{}, width, height)).Size()
		x, y = c.ranges()
		x, y = equalise(x, y, float64(room.X/room.Y))
	}
}

func setStyle(style *text.Style, size vg.Length, colour color.Color) {
	style.Font = lettering.Font(size)
	style.Color = colour
	style.Handler = lettering.Handler{}
}

// plotArea returns the part of the page that lies above the footer and within the margins.
func plotArea(page draw.Canvas, width, height vg.Length) draw.Canvas {
	top := page.Max.Y
	page.Rectangle = vg.Rectangle{
		Min: vg.Point{X: margin, Y: top - height + 2},
		Max: vg.Point{X: width - margin, Y: top - margin},
	}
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
	// A space in a label's place keeps a line free for it.
	blank := func(label string) string { return strings.Repeat(" ", min(len(label), 1)) }
	p.X.Label.Text, p.Y.Label.Text = blank(x.Text), blank(y.Text)
	p.Draw(area)

	data := p.DataCanvas(area)
	centre := data.Center()
	area.FillText(x.TextStyle, vg.Point{X: centre.X, Y: area.Min.Y + 4}, x.Text)
	y.TextStyle.Rotation += math.Pi / 2
	area.FillText(y.TextStyle, vg.Point{X: area.Min.X + y.TextStyle.Font.Size, Y: centre.Y}, y.Text)
}
