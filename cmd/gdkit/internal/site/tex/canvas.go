package tex

import "strings"

// axisHeight is the height of a minus sign, in ems. Tables and delimiters are centred on it.
const axisHeight = 0.25

// An extent is the size of a box, in ems of the text around the formula. As in TeX, the height is
// above the baseline, and the depth is below it.
type extent struct{ width, height, depth float64 }

// strut returns an empty box of this extent.
func (e extent) strut() string {
	above := rule(0, e.height)
	below := `\smash[t]{\vcenter{` + rule(0, 2*(e.depth+axisHeight)) + "}}"
	return above + below + kern(e.width)
}

// A measuredBox is the TeX of a box in one style, with its extent.
type measuredBox struct {
	extent
	tex string
}

// A canvas puts boxes and rules at given places. It is for what the typesetter cannot lay out:
// tables, lines and frames.
type canvas struct {
	extent
	outer style // the style around it
	tex   strings.Builder
}

// unscaled returns the style in which the canvas's lengths are measured.
func (c *canvas) unscaled() style { return style{display: true, colour: c.outer.colour} }

func (c *canvas) measure(b box, s style) measuredBox {
	tex := c.unscaled().switchTo(s, b(s))
	return measuredBox{extentOf(tex), tex}
}

// place puts the left end of a box's baseline at (x, y), and grows the canvas to hold the box.
func (c *canvas) place(x, y float64, m measuredBox) {
	c.tex.WriteString(`\rlap{` + kern(x) + `\smash{\raise` + em(y) + " " + m.tex + "}}")
	c.width = max(c.width, x+m.width)
	c.height = max(c.height, y+m.height)
	c.depth = max(c.depth, m.depth-y)
	checkSize(&c.tex)
}

// rule fills a rectangle, given its lower left corner.
func (c *canvas) rule(x, y, width, height float64, changes ...styleChange) {
	b := literal(rule(width, height)).with(changes...)
	c.place(x, y, measuredBox{extent{width: width, height: height}, b(c.unscaled())})
}

// frame draws the edge of a rectangle, inside it.
func (c *canvas) frame(e extent, thickness float64, changes ...styleChange) {
	c.rule(0, -e.depth, e.width, thickness, changes...)
	c.rule(0, e.height-thickness, e.width, thickness, changes...)
	c.rule(0, -e.depth, thickness, e.height+e.depth, changes...)
	c.rule(e.width-thickness, -e.depth, thickness, e.height+e.depth, changes...)
}

// finish returns the TeX of all that is on the canvas.
func (c *canvas) finish() string {
	return c.outer.switchTo(c.unscaled(), c.tex.String()+c.strut())
}
