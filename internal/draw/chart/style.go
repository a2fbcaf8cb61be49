package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is how a mark looks.
type Style struct {
	Colour         int // an index in the palette, or Black or Grey
	Dashed, Dotted bool
	Thin, Thick    bool
	Hollow         bool // dots are rings
}

// The colours outside the palette.
const (
	Black = -1
	Grey  = -2
)

var (
	black = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey  = color.NRGBA{0x80, 0x80, 0x80, 0xff}
)

// A set is grey, so that it is not taken for a series.
var (
	setFill     = color.NRGBA{0x22, 0x22, 0x22, 0x1c}
	setBoundary = draw.LineStyle{Color: color.NRGBA{0x55, 0x55, 0x55, 0xff}, Width: 1.3}
)

// These are Okabe and Ito's colours, which colour-blind readers can tell apart, without
// their pale yellow.
var palette = []color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

func (s Style) colour() color.NRGBA {
	switch {
	case s.Colour == Black:
		return black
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
	// Past the end of the palette the colours repeat, and dashes tell the series apart.
	cycle := max(s.Colour, 0) / len(palette) % 3
	if s.Dashed || cycle == 1 {
		line.Dashes = []vg.Length{4, 4}
	} else if s.Dotted || cycle == 2 {
		line.Dashes = []vg.Length{0.3, 3}
	}
	return line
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
