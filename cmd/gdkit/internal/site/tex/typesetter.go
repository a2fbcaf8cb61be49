package tex

import (
	"encoding/xml"
	"fmt"
	"html"
	"regexp"
	"slices"

	mathjax "github.com/d2lang/mathjax-go"
)

// initialStyle is the style in which the typesetter begins. In any other it would never put limits
// above and below.
var initialStyle = style{display: true}

// The typesetter returns no error for bad TeX. It draws the message, and sets this attribute.
var errorAttribute = regexp.MustCompile(`data-mjx-error="([^"]*)"`)

// typeset runs the typesetter, and returns the root of its SVG.
func typeset(tex string) (root element) {
	svg, err := mathjax.RenderWithOptions(tex, mathjax.Options{Em: 16, Ex: 8, Display: true})
	if found := errorAttribute.FindStringSubmatch(svg); found != nil {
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
	viewBox := typeset(tex).attribute("viewBox")
	var left, top, width, height float64 // in thousandths of an em, with y running downwards
	if _, err := fmt.Sscan(viewBox, &left, &top, &width, &height); err != nil {
		fail("the typesetter gives it no size")
	}
	return extent{width: width / 1000, height: -top / 1000, depth: (top + height) / 1000}
}

// An element is an element of the typesetter's SVG.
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

// formatAttributes returns those of the named attributes that e has, each after a space.
func (e element) formatAttributes(names ...string) (attributes string) {
	for _, a := range e.Attributes {
		if slices.Contains(names, a.Name.Local) {
			attributes += " " + a.Name.Local + `="` + html.EscapeString(a.Value) + `"`
		}
	}
	return attributes
}
