// Package lettering sets the text of figures. Unicode superscripts and subscripts
// become real ones, and symbols that gonum's font lacks, such as ∇ and ‖, come
// from a second font.
package lettering

import (
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/gdkit-go/gdkit/internal/draw/svg"
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// Font returns the figures' font in the given size.
func Font(size vg.Length) font.Font { return font.From(sans, size) }

var faces = sync.OnceValue(func() []*sfnt.Font {
	fallback, err := sfnt.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return []*sfnt.Font{font.DefaultCache.Lookup(sans, 10).Face, fallback}
})

// Glyphs are measured at this many pixels to the em, and scaled.
var em = fixed.I(1024)

type glyph struct {
	face    *sfnt.Font
	index   sfnt.GlyphIndex
	advance vg.Length // for a font of size 1
}

// glyphs caches the glyph of each rune.
var glyphs sync.Map

func glyphOf(r rune) glyph {
	if known, ok := glyphs.Load(r); ok {
		return known.(glyph)
	}
	g := glyph{advance: 1} // a viewer may have the glyph, and then it is probably wide
	for _, face := range faces() {
		g.face = face
		g.index, _ = face.GlyphIndex(nil, r)
		if g.index != 0 {
			advance, _ := face.GlyphAdvance(nil, g.index, em, 0)
			g.advance = vg.Length(advance) / vg.Length(em)
			break
		}
	}
	glyphs.Store(r, g)
	return g
}

// scripts has the Unicode superscripts and subscripts, and the plain letters that they stand for.
var scripts = []struct {
	small, plain []rune
	rise         float64
}{
	{[]rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵗᵀᵏᵈˣ"), []rune("0123456789+−()nitTkdx"), 0.38},
	{[]rune("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙₜₘₐₓ"), []rune("0123456789+−ijkntmax"), -0.18},
}

func spanOf(r rune) svg.Span {
	for _, script := range scripts {
		if i := slices.Index(script.small, r); i >= 0 {
			return svg.Span{Text: string(script.plain[i]), Rise: script.rise, Scale: 0.72}
		}
	}
	return svg.Span{Text: string(r), Scale: 1}
}

// spans splits a line where its baseline changes.
func spans(line string) (spans []svg.Span) {
	for _, r := range line {
		span := spanOf(r)
		if last := len(spans) - 1; last >= 0 && spans[last].Rise == span.Rise {
			spans[last].Text += span.Text
		} else {
			spans = append(spans, span)
		}
	}
	return spans
}

// Width returns the width of one line.
func Width(line string, size vg.Length) (width vg.Length) {
	for _, span := range spans(line) {
		for _, r := range span.Text {
			width += glyphOf(r).advance * vg.Length(span.Scale) * size
		}
	}
	return width
}

// Handler implements [text.Handler].
type Handler struct{}

// Cache implements [text.Handler].
func (Handler) Cache() *font.Cache { return font.DefaultCache }

// Extents implements [text.Handler].
func (Handler) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.95 * f.Size, Descent: 0.25 * f.Size, Height: 1.2 * f.Size}
}

// Lines implements [text.Handler].
func (Handler) Lines(s string) []string { return strings.Split(s, "\n") }

// Box implements [text.Handler].
func (h Handler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	e := h.Extents(f)
	return Width(line, f.Size), e.Ascent, e.Descent
}

// Draw implements [text.Handler]. As gonum's axes expect, the last baseline is
// at the point when the text is aligned by its bottom.
func (h Handler) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	if strings.TrimSpace(s) == "" {
		return
	}
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	c.Rotate(style.Rotation)
	size := style.Font.Size
	lines := h.Lines(s)
	for i, line := range lines {
		linesBelow := vg.Length(len(lines) - 1 - i)
		y := 1.2 * size * (vg.Length(style.YAlign)*vg.Length(len(lines)) + linesBelow)
		if canvas, ok := svg.Unwrap(c); ok {
			canvas.Text(vg.Point{Y: y}, size, textAnchor(style.XAlign), spans(line))
			continue
		}
		x := vg.Length(style.XAlign) * Width(line, size)
		if path := outline(line, size, vg.Point{X: x, Y: y}); len(path) > 0 {
			c.Fill(path)
		}
	}
}

// textAnchor returns SVG's name for an alignment.
func textAnchor(align text.XAlignment) string {
	switch {
	case align <= text.XRight:
		return "end"
	case align <= text.XCenter:
		return "middle"
	}
	return "start"
}

// outline returns the shapes of the letters, so that a PNG or a PDF needs no font.
func outline(line string, size vg.Length, pen vg.Point) (path vg.Path) {
	for _, span := range spans(line) {
		scale := size * vg.Length(span.Scale)
		baseline := pen.Y + size*vg.Length(span.Rise)
		place := func(p fixed.Point26_6) vg.Point {
			return vg.Point{
				X: pen.X + scale*vg.Length(p.X)/vg.Length(em),
				Y: baseline - scale*vg.Length(p.Y)/vg.Length(em), // a font's y points down
			}
		}
		for _, r := range span.Text {
			g := glyphOf(r)
			segments, _ := g.face.LoadGlyph(nil, g.index, em, nil)
			var from vg.Point
			for _, s := range segments {
				to := place(s.Args[0])
				switch s.Op {
				case sfnt.SegmentOpMoveTo:
					path.Move(to)
				case sfnt.SegmentOpLineTo:
					path.Line(to)
				default: // TrueType has only quadratic curves, and PDF only cubic ones
					control := to.Scale(2.0 / 3)
					to = place(s.Args[1])
					path.CubeTo(from.Scale(1.0/3).Add(control), to.Scale(1.0/3).Add(control), to)
				}
				from = to
			}
			pen.X += g.advance * scale
		}
	}
	return path
}
