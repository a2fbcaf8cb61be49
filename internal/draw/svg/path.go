package svg

import (
	"image"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// pathWriter writes path data in relative coordinates, without repeating a command.
type pathWriter struct {
	*Canvas
	at, first image.Point
	command   byte
}

func (c *Canvas) writePath(path vg.Path) {
	w := pathWriter{Canvas: c}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			w.move(part.Pos)
		case vg.LineComp:
			w.draw('l', part.Pos)
		case vg.CurveComp:
			command := "lqc"[len(part.Control)] // linear, quadratic or cubic
			w.draw(command, append(slices.Clip(part.Control), part.Pos)...)
		case vg.ArcComp:
			w.arc(part)
		case vg.CloseComp:
			w.emit('z')
			w.at = w.first
		}
	}
}

func (w *pathWriter) move(to vg.Point) {
	p := w.transform(to)
	if w.command == 0 {
		w.emit('M', p.X, p.Y)
	} else {
		w.command = 0 // after an m, more numbers would mean a line, so it is always written
		w.emit('m', p.X-w.at.X, p.Y-w.at.Y)
	}
	w.at, w.first = p, p
}

func (w *pathWriter) draw(command byte, points ...vg.Point) {
	if w.command == 0 {
		w.move(points[0])
	}
	from := w.at
	for _, point := range points {
		w.at = w.transform(point)
		w.emit(command, w.at.X-from.X, w.at.Y-from.Y)
	}
}

// arc draws straight pieces, which are exact enough and survive any transformation.
func (w *pathWriter) arc(part vg.PathComp) {
	pieces := 1 + int(math.Abs(part.Angle)*(2+math.Sqrt(math.Abs(float64(part.Radius)))))
	for i := range pieces + 1 {
		sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/float64(pieces))
		offset := vg.Point{X: part.Radius * vg.Length(cos), Y: part.Radius * vg.Length(sin)}
		w.draw('l', part.Pos.Add(offset))
	}
}

// emit leaves out the space before a number that follows a letter or has a minus sign.
func (w *pathWriter) emit(command byte, numbers ...int) {
	changed := command != w.command
	w.command = command
	if changed {
		w.body.WriteByte(command)
	}
	for i, n := range numbers {
		if n >= 0 && (i > 0 || !changed) {
			w.body.WriteByte(' ')
		}
		w.body.WriteString(strconv.Itoa(n))
	}
}
