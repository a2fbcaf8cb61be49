package tex

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	mathjax "github.com/d2lang/mathjax-go"
)

// An element is one of the typesetter's SVG.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []element  `xml:",any"`
	Text       string     `xml:",chardata"`
}

func (e element) attribute(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Bad TeX comes back with no error, as a picture of the message.
var refusal = regexp.MustCompile(`data-mjx-error="([^"]*)"`)

// outermost is the style in which the typesetter begins. In any other it would never stack limits.
var outermost = style{display: true}

func typeset(tex string) (root element) {
	svg, err := mathjax.RenderWithOptions(tex, mathjax.Options{Em: 16, Ex: 8, Display: true})
	if found := refusal.FindStringSubmatch(svg); found != nil {
		fail("the typesetter refuses it: %s", html.UnescapeString(found[1]))
	}
	if err == nil {
		err = xml.Unmarshal([]byte(svg), &root)
	}
	if err != nil {
		fail("the typesetter refuses it: %v", err)
	}
	return root
}

func extentOf(tex string) extent {
	var left, top, width, height float64 // in thousandths of an em, and downwards
	if _, err := fmt.Sscan(typeset(tex).attribute("viewBox"), &left, &top, &width, &height); err != nil {
		fail("the typesetter gives it no size")
	}
	return extent{width / 1000, -top / 1000, (top + height) / 1000}
}

// A glyphStore keeps each outline once for a page, and writes pictures that refer to them.
type glyphStore struct {
	numbers map[string]int
	shapes  strings.Builder
}

func (g *glyphStore) element() string {
	return `<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs>` + g.shapes.String() + "</defs></svg>"
}

func (g *glyphStore) id(outline string) string {
	if g.numbers == nil {
		g.numbers = map[string]int{}
	}
	if _, known := g.numbers[outline]; !known {
		g.numbers[outline] = len(g.numbers)
		fmt.Fprintf(&g.shapes, `<path id="glyph%d" stroke="none" d="%s"/>`, g.numbers[outline], outline)
	}
	return fmt.Sprint("glyph", g.numbers[outline])
}

// picture typesets tex. The typesetter's many groups are dissolved, since they would be most of a page's bytes.
func (g *glyphStore) picture(tex, attributes string) string {
	root := typeset(tex)
	var svg strings.Builder
	svg.WriteString("<svg " + attributes + kept(root, "style", "width", "height", "viewBox") + `><g fill="currentColor" stroke="currentColor" stroke-width="0" transform="scale(1,-1)">`)
	for _, all := range root.Children {
		for _, child := range all.Children {
			g.draw(&svg, child, untransformed, "")
		}
	}
	return svg.String() + "</g></svg>"
}

func (g *glyphStore) draw(svg *strings.Builder, e element, at transform, colour string) {
	at, rest := at.then(e.attribute("transform"))
	own := e.attribute("fill")
	if own != "currentColor" && own != "none" {
		colour = cmp.Or(own, colour)
	}
	var paint string
	if colour != "" {
		paint = ` color="` + html.EscapeString(colour) + `" fill="` + html.EscapeString(cmp.Or(own, colour)) + `" stroke="currentColor"`
	} else if own == "none" {
		paint = ` fill="none"`
	}
	switch name := e.XMLName.Local; {
	case name == "g" && rest == "":
		for _, child := range e.Children {
			g.draw(svg, child, at, colour)
		}
	case name == "path" && e.attribute("data-c") != "":
		if outline := e.attribute("d"); outline != "" {
			svg.WriteString(`<use href="#` + g.id(outline) + `"` + at.placing() + paint + "/>")
		}
	case name == "rect" && e.attribute("width") == "0": // a strut
	default:
		svg.WriteString(`<g transform="` + at.String() + html.EscapeString(rest) + `"><` + name + paint + kept(e, shapeAttributes...) + ">" + html.EscapeString(e.Text))
		for _, child := range e.Children {
			g.draw(svg, child, untransformed, "")
		}
		svg.WriteString("</" + name + "></g>")
	}
}

var shapeAttributes = strings.Fields("x y width height viewBox d points x1 y1 x2 y2 cx cy rx ry stroke-width stroke-dasharray font-size font-family font-style font-weight")

func kept(e element, names ...string) (attributes string) {
	for _, a := range e.Attributes {
		if slices.Contains(names, a.Name.Local) {
			attributes += " " + a.Name.Local + `="` + html.EscapeString(a.Value) + `"`
		}
	}
	return attributes
}

// A transform scales and then moves.
type transform struct{ across, up, x, y float64 }

var (
	untransformed = transform{across: 1, up: 1}
	transformStep = regexp.MustCompile(`^\s*(translate|scale)\(([^,\s)]+)[,\s]*([^)]*)\)`)
)

// then adds the steps of a transform attribute, and returns those from the first that it cannot hold, such as a turn.
func (t transform) then(steps string) (_ transform, rest string) {
	for {
		step := transformStep.FindStringSubmatch(steps)
		if step == nil {
			return t, strings.TrimSpace(steps)
		}
		steps = steps[len(step[0]):]
		first, _ := strconv.ParseFloat(step[2], 64)
		second, absent := strconv.ParseFloat(step[3], 64)
		switch {
		case step[1] == "translate":
			t.x, t.y = t.x+first*t.across, t.y+second*t.up
		case absent != nil:
			t.across, t.up = t.across*first, t.up*first
		default:
			t.across, t.up = t.across*first, t.up*second
		}
	}
}

func (t transform) String() string {
	return fmt.Sprintf("matrix(%.4g 0 0 %.4g %d %d)", t.across, t.up, int(math.Round(t.x)), int(math.Round(t.y)))
}

// placing returns the shortest attributes that put a glyph in place.
func (t transform) placing() (attributes string) {
	if max(math.Abs(t.across-1), math.Abs(t.up-1)) > 0.002 {
		return ` transform="` + t.String() + `"`
	}
	for i, offset := range []float64{t.x, t.y} {
		if whole := int(math.Round(offset)); whole != 0 {
			attributes += fmt.Sprintf(` %c="%d"`, "xy"[i], whole)
		}
	}
	return attributes
}
