package tex

import "strings"

// axis is the height of a minus sign, in ems. Tables and delimiters are centred on it.
const axis = 0.25

// An extent is in ems of the text around the formula.
type extent struct{ width, height, depth float64 }

// A piece is a box that has been written and measured.
type piece struct {
	extent
	tex string
}

// A canvas puts pieces and rules at given places, for what the typesetter cannot lay out: tables, lines and frames.
type canvas struct {
	extent
	outer style // the one that it finds itself in
	tex   strings.Builder
}

// unscaled is the style in which the canvas's lengths hold.
func (c *canvas) unscaled() style { return style{display: true, colour: c.outer.colour} }

func (c *canvas) measure(b box, s style) piece {
	tex := c.unscaled().switchTo(s, b(s))
	return piece{extentOf(tex), tex}
}

// put places a piece by the left end of its baseline, and grows the canvas to hold it.
func (c *canvas) put(x, y float64, p piece) {
	c.tex.WriteString(`\rlap{` + kern(x) + `\smash{\raise` + em(y) + " " + p.tex + "}}")
	c.extent = extent{max(c.width, x+p.width), max(c.height, y+p.height), max(c.depth, p.depth-y)}
	checkLength(&c.tex)
}

// rule fills a rectangle, given its lower left corner.
func (c *canvas) rule(x, y, width, height float64, changes ...restyling) {
	c.put(x, y, piece{extent{width, height, 0}, literal(rule(width, height)).in(changes...)(c.unscaled())})
}

// frame draws the edge of a rectangle, inside it.
func (c *canvas) frame(e extent, thickness float64, changes ...restyling) {
	c.rule(0, -e.depth, e.width, thickness, changes...)
	c.rule(0, e.height-thickness, e.width, thickness, changes...)
	c.rule(0, -e.depth, thickness, e.height+e.depth, changes...)
	c.rule(e.width-thickness, -e.depth, thickness, e.height+e.depth, changes...)
}

func (c *canvas) finish() string {
	return c.outer.switchTo(c.unscaled(), c.tex.String()+c.strut())
}

func rule(width, height float64) string { return `\rule{` + em(width) + "}{" + em(height) + "}" }

// strut returns an empty box of this extent.
func (e extent) strut() string {
	return rule(0, e.height) + `\smash[t]{\vcenter{` + rule(0, 2*(e.depth+axis)) + "}}" + kern(e.width)
}
