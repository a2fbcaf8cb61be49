package tex

import (
	"cmp"
	"fmt"
	"html"
	"strings"
)

// A glyphStore keeps each glyph's outline once for a page, and writes SVG that refers to them.
type glyphStore struct {
	numbers map[string]int // by outline
	paths   strings.Builder
}

// element returns the hidden SVG that defines the outlines.
func (g *glyphStore) element() string {
	return `<svg width="0" height="0" style="position:absolute" aria-hidden="true">` +
		"<defs>" + g.paths.String() + "</defs></svg>"
}

// id returns the id of an outline's path, which it adds to the store if it is new.
func (g *glyphStore) id(outline string) string {
	if g.numbers == nil {
		g.numbers = map[string]int{}
	}
	number, known := g.numbers[outline]
	if !known {
		number = len(g.numbers)
		g.numbers[outline] = number
		fmt.Fprintf(&g.paths, `<path id="glyph%d" stroke="none" d="%s"/>`, number, outline)
	}
	return fmt.Sprint("glyph", number)
}

// svg typesets tex as an element with the given attributes. The typesetter's many groups are
// flattened, since they would be most of a page's bytes.
func (g *glyphStore) svg(tex, attributes string) string {
	root := typeset(tex)
	size := root.formatAttributes("style", "width", "height", "viewBox")
	var svg strings.Builder
	svg.WriteString("<svg " + attributes + size + ">")
	svg.WriteString(`<g fill="currentColor" stroke="currentColor" stroke-width="0" ` +
		`transform="scale(1,-1)">`)
	for _, outerGroup := range root.Children {
		for _, child := range outerGroup.Children {
			g.draw(&svg, child, identity, "")
		}
	}
	return svg.String() + "</g></svg>"
}

var shapeAttributes = strings.Fields(`x y width height viewBox d points x1 y1 x2 y2 cx cy rx ry
	stroke-width stroke-dasharray font-size font-family font-style font-weight`)

// draw writes an element, given the transform and the colour of the groups around it.
func (g *glyphStore) draw(svg *strings.Builder, e element, outer transform, colour string) {
	t, rest := outer.compose(e.attribute("transform"))
	fill := e.attribute("fill")
	if fill != "currentColor" && fill != "none" {
		colour = cmp.Or(fill, colour)
	}
	paint := paintAttributes(colour, fill)
	switch name := e.XMLName.Local; {
	case name == "g" && rest == "":
		for _, child := range e.Children {
			g.draw(svg, child, t, colour)
		}
	case name == "path" && e.attribute("data-c") != "": // a glyph
		if outline := e.attribute("d"); outline != "" {
			svg.WriteString(`<use href="#` + g.id(outline) + `"` + t.useAttributes() + paint + "/>")
		}
	case name == "rect" && e.attribute("width") == "0":
		// A strut shows nothing.
	default:
		svg.WriteString(`<g transform="` + t.String() + html.EscapeString(rest) + `">`)
		svg.WriteString("<" + name + paint + e.formatAttributes(shapeAttributes...) + ">")
		svg.WriteString(html.EscapeString(e.Text))
		for _, child := range e.Children {
			g.draw(svg, child, identity, "")
		}
		svg.WriteString("</" + name + "></g>")
	}
}

// paintAttributes returns the attributes that give an element its colour and its own fill.
func paintAttributes(colour, fill string) string {
	switch {
	case colour != "":
		return ` color="` + html.EscapeString(colour) + `"` +
			` fill="` + html.EscapeString(cmp.Or(fill, colour)) + `"` +
			` stroke="currentColor"`
	case fill == "none":
		return ` fill="none"`
	}
	return ""
}
