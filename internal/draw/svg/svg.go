// Package svg is a gonum/plot canvas that writes small SVG, one element to a
// line. gonum's own writes five digits for each coordinate and a full style for
// each stroke, which makes a figure several times the size.
package svg

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/output/view"
)

// Coordinates are integers, in units of which this many make a point.
const unitsPerPoint = 6

// state is the graphics state, which Push saves and Pop restores.
type state struct {
	colour       color.NRGBA
	lineWidth    vg.Length
	dashes       []vg.Length
	origin, x, y complex128 // where the origin and the unit vectors fall on the page
}

// Canvas implements [vg.Canvas].
type Canvas struct {
	state
	saved          []state
	width, height  vg.Length
	body           bytes.Buffer
	openAttributes string // the attributes of a path element that is still taking data
}

// New returns an empty canvas.
func New(width, height vg.Length) *Canvas {
	initial := state{
		colour:    color.NRGBA{A: 255},
		lineWidth: 1,
		x:         unitsPerPoint,
		y:         -unitsPerPoint * 1i, // SVG's y points down
	}
	return &Canvas{state: initial, width: width, height: height}
}

// Unwrap returns the Canvas that c wraps, if there is one.
func Unwrap(c vg.Canvas) (*Canvas, bool) {
	switch wrapper := c.(type) {
	case *draw.Canvas:
		return Unwrap(wrapper.Canvas)
	case draw.Canvas:
		return Unwrap(wrapper.Canvas)
	}
	canvas, ok := c.(*Canvas)
	return canvas, ok
}

// Document returns the finished drawing. attributes go in its root element.
func (c *Canvas) Document(label, attributes string) string {
	const format = `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="%s"` + "\n" +
		` width="%.0f" height="%.0f" viewBox="0 0 %.0f %.0f"` +
		` stroke-linejoin="round" stroke-linecap="round"` +
		` font-family="Liberation Sans,Arial,Helvetica,DejaVu Sans,sans-serif"%s>` + "\n%s</svg>\n"
	c.endElement()
	return fmt.Sprintf(format, view.Escape(label),
		c.width*4/3, c.height*4/3, // in CSS pixels
		c.width*unitsPerPoint, c.height*unitsPerPoint,
		attributes, c.body.String())
}

// SetLineWidth implements [vg.Canvas].
func (c *Canvas) SetLineWidth(width vg.Length) { c.lineWidth = width }

// SetLineDash implements [vg.Canvas].
func (c *Canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }

// SetColor implements [vg.Canvas].
func (c *Canvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

// Rotate implements [vg.Canvas].
func (c *Canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.x, c.y = c.vector(cos, sin), c.vector(-sin, cos)
}

// Translate implements [vg.Canvas].
func (c *Canvas) Translate(by vg.Point) { c.origin += c.vector(float64(by.X), float64(by.Y)) }

// Scale implements [vg.Canvas].
func (c *Canvas) Scale(x, y float64) { c.x, c.y = c.vector(x, 0), c.vector(0, y) }

// Push implements [vg.Canvas].
func (c *Canvas) Push() { c.saved = append(c.saved, c.state) }

// Pop implements [vg.Canvas].
func (c *Canvas) Pop() {
	last := len(c.saved) - 1
	c.state = c.saved[last]
	c.saved = c.saved[:last]
}

func (c *Canvas) vector(x, y float64) complex128 { return complex(x, 0)*c.x + complex(y, 0)*c.y }

// transform returns the point in the document's coordinates.
func (c *Canvas) transform(p vg.Point) image.Point {
	at := c.origin + c.vector(float64(p.X), float64(p.Y))
	x := math.Round(real(at))
	y := math.Round(imag(at) + float64(c.height*unitsPerPoint))
	return image.Pt(int(x), int(y))
}

func (c *Canvas) length(l vg.Length) string {
	return strconv.FormatFloat(float64(l)*cmplx.Abs(c.x), 'g', 3, 64)
}

// paint returns the attributes that give the current colour to "fill" or "stroke".
func (c *Canvas) paint(property string) string {
	paint := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, c.colour.R, c.colour.G, c.colour.B)
	if c.colour.A < 255 {
		paint += fmt.Sprintf(` %s-opacity="%.2f"`, property, float64(c.colour.A)/255)
	}
	return paint
}

// Stroke implements [vg.Canvas].
func (c *Canvas) Stroke(path vg.Path) {
	attributes := ` fill="none"` + c.paint("stroke") + ` stroke-width="` + c.length(c.lineWidth) + `"`
	if len(c.dashes) > 0 {
		lengths := make([]string, len(c.dashes))
		for i, dash := range c.dashes {
			lengths[i] = c.length(dash)
		}
		attributes += ` stroke-dasharray="` + strings.Join(lengths, " ") + `"`
	}
	c.addPath(attributes, path)
}

// Fill implements [vg.Canvas].
func (c *Canvas) Fill(path vg.Path) { c.addPath(c.paint("fill"), path) }

// addPath continues the last element if that is drawn in the same way.
func (c *Canvas) addPath(attributes string, path vg.Path) {
	if len(path) == 0 {
		return
	}
	if attributes != c.openAttributes {
		c.endElement()
		c.body.WriteString("<path" + attributes + ` d="`)
		c.openAttributes = attributes
	}
	c.writePath(path)
}

func (c *Canvas) endElement() {
	if c.openAttributes != "" {
		c.body.WriteString("\"/>\n")
		c.openAttributes = ""
	}
}

// A Span is a piece of a line of text, raised by a fraction of the font's size and scaled.
type Span struct {
	Text        string
	Rise, Scale float64
}

// Text writes a line whose start, middle or end is at the point, so that it
// stays aligned whichever font the viewer has.
func (c *Canvas) Text(at vg.Point, size vg.Length, anchor string, spans []Span) {
	c.endElement()
	p := c.transform(at)
	fmt.Fprintf(&c.body, `<text x="%d" y="%d" font-size="%s" text-anchor="%s"%s`,
		p.X, p.Y, c.length(size), anchor, c.paint("fill"))
	if angle := cmplx.Phase(c.x) * 180 / math.Pi; math.Abs(angle) > 0.01 {
		fmt.Fprintf(&c.body, ` transform="rotate(%.4g %d %d)"`, angle, p.X, p.Y)
	}
	c.body.WriteString(">")
	rise := 0.0
	for _, span := range spans {
		if span.Rise == rise && span.Scale == 1 {
			c.body.WriteString(view.Escape(span.Text))
			continue
		}
		dy := c.length(size * vg.Length(rise-span.Rise))
		fontSize := c.length(size * vg.Length(span.Scale))
		fmt.Fprintf(&c.body, `<tspan dy="%s" font-size="%s">%s</tspan>`, dy, fontSize, view.Escape(span.Text))
		rise = span.Rise
	}
	c.body.WriteString("</text>\n")
}

// FillString implements [vg.Canvas].
func (c *Canvas) FillString(face font.Face, at vg.Point, text string) {
	c.Text(at, face.Font.Size, "start", []Span{{Text: text, Scale: 1}})
}

// DrawImage implements [vg.Canvas].
func (c *Canvas) DrawImage(box vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if png.Encode(&encoded, img) != nil {
		return // only an empty image fails, and that has nothing to draw
	}
	c.endElement()
	r := image.Rectangle{c.transform(box.Min), c.transform(box.Max)}.Canon()
	fmt.Fprintf(&c.body, `<image x="%d" y="%d" width="%d" height="%d"`, r.Min.X, r.Min.Y, r.Dx(), r.Dy())
	data := base64.StdEncoding.EncodeToString(encoded.Bytes())
	c.body.WriteString(` preserveAspectRatio="none" href="data:image/png;base64,` + data + `"/>` + "\n")
}
