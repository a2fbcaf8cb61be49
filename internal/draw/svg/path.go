package svg

import (
	"image"
	"math"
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
			w.draw("lqc"[len(part.Control)], append(part.Control[:len(part.Control):len(part.Control)], part.Pos)...)
		case vg.ArcComp:
			w.arc(part)
		case vg.CloseComp:
			w.emit('z')
			w.at = w.first
		}
	}
}

func (w *pathWriter) move(to vg.Point) {
	p := w.place(to)
	if w.command == 0 {
		w.emit('M', p.X, p.Y)
	} else {
		w.command = 0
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
		w.at = w.place(point)
		w.emit(command, w.at.X-from.X, w.at.Y-from.Y)
	}
}

// arc draws straight pieces, which are exact enough and survive any transformation.
func (w *pathWriter) arc(part vg.PathComp) {
	pieces := 1 + int(math.Abs(part.Angle)*(2+math.Sqrt(math.Abs(float64(part.Radius)))))
	for i := range pieces + 1 {
		sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/float64(pieces))
		w.draw('l', part.Pos.Add(vg.Point{X: part.Radius * vg.Length(cos), Y: part.Radius * vg.Length(sin)}))
	}
}

func (w *pathWriter) emit(command byte, numbers ...int) {
	fresh := command != w.command
	if w.command = command; fresh {
		w.body.WriteByte(command)
	}
	for i, n := range numbers {
		if n >= 0 && (i > 0 || !fresh) {
			w.body.WriteByte(' ')
		}
		w.body.WriteString(strconv.Itoa(n))
	}
}
