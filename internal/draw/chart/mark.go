package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Kind is the way in which a [Mark] is drawn.
type Kind int

// The kinds of mark.
const (
	Line     Kind = iota // through the points
	Dots                 // at the points
	Trail                // a line with dots, and a ring at its start
	Curve                // the graph of F
	Area                 // the polygon of the points, filled
	Arrow                // from the first point to the second
	Label                // Text beside the point
	Level                // across the chart at Y[0]
	Upright              // up the chart at X[0]
	Cross                // at the points
	Bar                  // from X = 0 to each point
	Contours             // of Surface
	Room                 // nothing, but the axes hold its X and its Y
)

// A Mark is one thing drawn on a chart.
type Mark struct {
	Kind    Kind
	Name    string // in the legend, unless it is empty
	Text    string
	X, Y    []float64
	F       func(x float64) float64
	Surface func(x, y float64) float64
	Key     any // if not nil, marks with equal keys have the same Surface
	Style
	Direct bool // its name stands at its left end, and not in the legend
	Loose  bool // the axes need not make room for it
	Framed int  // if positive, the axes make room for only this many of its points
}

// Style is how a mark looks.
type Style struct {
	Colour             int // a place in the palette, or Ink or Grey
	Dashed, Dotted     bool
	Thin, Thick, Rings bool
}

// The colours outside the palette.
const (
	Ink  = -1
	Grey = -2
)

var (
	ink  = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey = color.NRGBA{0x80, 0x80, 0x80, 0xff}
	// Okabe and Ito's colours, which colour-blind readers can tell apart, without their pale yellow.
	palette = []color.NRGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
)

func (s Style) colour() color.NRGBA {
	switch {
	case s.Colour == Ink:
		return ink
	case s.Colour < 0:
		return grey
	}
	return palette[s.Colour%len(palette)]
}

func (s Style) line() draw.LineStyle {
	line := draw.LineStyle{Color: s.colour(), Width: 1.5}
	if s.Thin {
		line.Width = 0.7
	} else if s.Thick {
		line.Width = 3
	}
	// Past the end of the palette, dashes tell the series apart.
	if round := max(s.Colour, 0) / len(palette) % 3; s.Dashed || round == 1 {
		line.Dashes = []vg.Length{4, 4}
	} else if s.Dotted || round == 2 {
		line.Dashes = []vg.Length{0.3, 3}
	}
	return line
}

func (m *Mark) framed(values []float64) []float64 {
	switch {
	case m.Loose:
		return nil
	case m.Framed > 0:
		return values[:min(m.Framed, len(values))]
	}
	return values
}

// points returns the mark's points, which for a curve depend on the range of x.
func (m *Mark) points(axis *Axis, s Span) (xs, ys []float64) {
	if m.Kind != Curve {
		return m.X, m.Y
	}
	const samples = 721
	xs, ys = make([]float64, samples), make([]float64, samples)
	for i := range xs {
		xs[i] = axis.at(s, float64(i)/(samples-1))
		ys[i] = m.F(xs[i])
	}
	return xs, ys
}
