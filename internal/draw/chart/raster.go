package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// The rasteriser behind a PNG keeps a list for each row of pixels, and searches it whenever the
// path crosses that row. Its time is therefore quadratic in the crossings of one path. This file
// hands it a jagged line or area in pieces, each of which crosses a row only a few times.

// A pixel is a quarter of a point wide.
const (
	dotsPerInch           = 288
	pixel                 = vg.Inch / dotsPerInch
	maxTravel   vg.Length = 1500 // up and down, in one piece: about six times the height of the axes
)

func isRaster(c vg.Canvas) bool {
	switch wrapper := c.(type) {
	case *draw.Canvas:
		return isRaster(wrapper.Canvas)
	case draw.Canvas:
		return isRaster(wrapper.Canvas)
	}
	_, ok := c.(*vgimg.Canvas)
	return ok
}

func (p painter) stroke(style draw.LineStyle, polylines [][]vg.Point) {
	if !isRaster(p.Canvas) {
		strokePath(p.Canvas, style, polylines...)
		return
	}
	for _, line := range polylines {
		for _, piece := range pieces(line) {
			style.DashOffs = piece.start
			strokePath(p.Canvas, style, piece.points)
		}
	}
}

func strokePath(c draw.Canvas, style draw.LineStyle, polylines ...[]vg.Point) {
	var path vg.Path
	for _, line := range polylines {
		path.Move(line[0])
		for _, at := range line[1:] {
			path.Line(at)
		}
	}
	if len(path) > 0 {
		c.SetLineStyle(style)
		c.Stroke(path)
	}
}

// A piece is part of a polyline.
type piece struct {
	points []vg.Point
	start  vg.Length // how far along the polyline it begins, so that dashes carry on
}

// pieces cuts a polyline at some of its corners. A piece begins a pixel before its corner, so
// that the corner is rounded like the others and no seam shows.
func pieces(line []vg.Point) []piece {
	all := []piece{{points: []vg.Point{line[0]}}}
	var length, travel vg.Length
	for i := 1; i < len(line); i++ {
		last := &all[len(all)-1]
		last.points = append(last.points, line[i])
		along := line[i].Sub(line[i-1])
		step := vg.Length(math.Sqrt(float64(along.Dot(along))))
		length += step
		travel += max(along.Y, -along.Y)
		if travel > maxTravel && step > pixel && i < len(line)-1 {
			before := line[i].Sub(along.Scale(pixel / step))
			all = append(all, piece{[]vg.Point{before, line[i]}, length - pixel})
			travel = 0
		}
	}
	return all
}

// fill cuts a jagged polygon into upright strips. They meet between pixels, so no seam shows.
func (p painter) fill(colour color.Color, polygon []vg.Point) {
	var travel vg.Length
	for i := 1; i < len(polygon); i++ {
		travel += vg.Length(math.Abs(float64(polygon[i].Y - polygon[i-1].Y)))
	}
	if travel <= maxTravel || !isRaster(p.Canvas) {
		p.FillPolygon(colour, polygon)
		return
	}
	const width = 32 * pixel
	strip := p.Canvas
	for left := vg.Length(0); left < p.Max.X; left += width {
		strip.Min.X, strip.Max.X = left, left+width
		strip.FillPolygon(colour, strip.ClipPolygonX(polygon))
	}
}
