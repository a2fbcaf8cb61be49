package tex

import (
	"math"
	"strings"
)

// A grid is a table that has been read.
type grid struct {
	layout
	rows     []tableRow
	lastLine token
}

type tableRow struct {
	cells     []cell
	lineAbove token // \hline or \hdashline
	extraGap  float64
	equation  *equation
}

type cell struct {
	atoms []atom
	side  byte // if it has one of its own
}

// add takes the directions off the two ends of a cell. In equations, a cell that begins with an operator goes on from the one before.
func (r *tableRow) add(atoms []atom, ofEquations bool) {
	var c cell
	for ; len(atoms) > 0 && atoms[0].direction != ""; atoms = atoms[1:] {
		if strings.HasSuffix(string(atoms[0].direction), "line") {
			r.lineAbove = atoms[0].direction
		} else {
			c.side = 'r'
		}
	}
	for ; len(atoms) > 0 && strings.HasPrefix(string(atoms[len(atoms)-1].direction), `\hfil`); atoms = atoms[:len(atoms)-1] {
		c.side = map[byte]byte{0: 'l', 'l': 'l', 'r': 'c', 'c': 'c'}[c.side]
	}
	if flat := spliced(atoms); ofEquations && len(r.cells) > 0 && len(flat) > 0 {
		if a := flat[0]; a.class == binary || a.class == relation || a.class == operator && a.character != "" {
			atoms = append(ordinaryAtom(literal("")), atoms...)
		}
	}
	c.atoms = atoms
	r.cells = append(r.cells, c)
}

func (r tableRow) isEmpty() bool {
	return len(r.cells) == 1 && len(r.cells[0].atoms) == 0 && (r.equation == nil || r.equation.tag == nil)
}

// nth returns what holds for a column, of a list that may be shorter than the row.
func nth[T any](list []T, column int, cycles bool) T {
	if cycles {
		return list[column%len(list)]
	}
	return list[min(column, len(list)-1)]
}

// sidesAndLines parts the columns' letters from the lines, of which there is a place before each column and after the last.
func (l layout) sidesAndLines() (sides []byte, lines []token) {
	lines = []token{""}
	for _, c := range []byte(l.columns) {
		if line, is := map[byte]token{'|': `\hline`, ':': `\hdashline`}[c]; is {
			lines[len(sides)] = line
		} else {
			sides, lines = append(sides, c), append(lines, "")
		}
	}
	return sides, lines
}

// The measures of a table, in its own ems.
const (
	leastHeight, leastDepth   = 0.75, 0.25
	lineThickness             = 0.07
	frameAcross, frameUpright = 0.4, 0.215
	stepAcross                = 2 // of the first and last rows of multline
)

// measure sets the cells, and returns them with each column's width and each row's height and depth.
func (g grid) measure(c *canvas, s style) (pieces [][]piece, widths []float64, rows []extent) {
	for _, r := range g.rows {
		var set []piece
		var e extent
		if !g.tight {
			e = extent{height: leastHeight * s.scale(), depth: leastDepth * s.scale()}
		}
		for j, cell := range r.cells {
			p := c.measure(row(cell.atoms), s)
			if j == len(widths) {
				widths = append(widths, 0)
			}
			set, widths[j], e.height, e.depth = append(set, p), max(widths[j], p.width), max(e.height, p.height), max(e.depth, p.depth)
		}
		pieces, rows = append(pieces, set), append(rows, e)
	}
	return pieces, widths, rows
}

// edges lays out spans one after another. It returns where each span starts, and the middle of each
// gap, with the two ends as the first and the last. A line has room of its own in its gap.
func edges(spans []float64, gap func(after int) float64, lines []token, margin, thickness float64) (starts, middles []float64) {
	at := margin
	middles = []float64{thickness / 2}
	for i, span := range spans {
		starts, at = append(starts, at), at+span
		if i == len(spans)-1 {
			break
		}
		space := gap(i)
		if lines[i+1] != "" {
			space += thickness
		}
		middles, at = append(middles, at+space/2), at+space
	}
	return starts, append(middles, at+margin-thickness/2)
}

func (g grid) write(outer style) string {
	if len(g.rows) == 0 {
		return ""
	}
	c, s := canvas{outer: outer}, g.cells(outer)
	unit, thickness := s.scale(), lineThickness*s.scale()
	pieces, widths, rows := g.measure(&c, s)
	if g.stepped && len(rows) > 1 {
		widths[0] += 2 * stepAcross * unit
	}

	sides, given := g.sidesAndLines()
	uprights := make([]token, len(widths)+1)
	for j := 1; j < len(widths) && len(sides) > 1; j++ {
		uprights[j] = nth(given[:len(sides)], j, false)
	}
	uprights[0], uprights[len(widths)] = given[0], given[len(sides)]
	var levels []token
	var heights []float64
	for i, r := range g.rows {
		levels, heights = append(levels, r.lineAbove), append(heights, rows[i].height+rows[i].depth)
	}
	levels = append(levels, g.lastLine)
	var framed float64
	if uprights[0]+uprights[len(widths)]+levels[0]+g.lastLine != "" {
		framed = unit
	}
	lefts, xs := edges(widths, func(j int) float64 { return nth(g.gaps, j, g.cycles) * unit }, uprights, framed*(frameAcross+lineThickness), thickness)
	tops, ys := edges(heights, func(i int) float64 { return max(0, g.rowGap+g.rows[i].extraGap) * unit }, levels, framed*(frameUpright+lineThickness), thickness)
	width, total := xs[len(xs)-1]+thickness/2, ys[len(ys)-1]+thickness/2

	top := total/2 + axis*unit
	switch last := len(rows) - 1; strings.TrimSpace(g.position) {
	case "t":
		top = tops[0] + rows[0].height
	case "b":
		top = tops[last] + rows[last].height
	}
	for i, r := range g.rows {
		baseline := top - tops[i] - rows[i].height
		if r.equation != nil {
			r.equation.baseline = baseline
		}
		for j, p := range pieces[i] {
			share := map[byte]float64{'c': 0.5, 'r': 1}[g.sideOf(i, j, sides)]
			c.put(lefts[j]+share*(widths[j]-p.width), baseline, p)
		}
	}
	for j, line := range uprights {
		for _, dash := range dashes(line, total, unit) {
			c.rule(xs[j]-thickness/2, top-dash[1], thickness, dash[1]-dash[0])
		}
	}
	for i, line := range levels {
		for _, dash := range dashes(line, width, unit) {
			c.rule(dash[0], top-ys[i]-thickness/2, dash[1]-dash[0], thickness)
		}
	}
	c.extent = extent{width, top, total - top}
	return c.finish()
}

func (g grid) sideOf(i, j int, sides []byte) byte {
	switch own := g.rows[i].cells[j].side; {
	case own != 0:
		return own
	case g.stepped && i == 0:
		return 'l'
	case g.stepped && i == len(g.rows)-1:
		return 'r'
	}
	return nth(sides, j, g.cycles)
}

// dashes returns where the strokes of a line begin and end.
func dashes(line token, length, unit float64) (strokes [][2]float64) {
	if line == "" {
		return nil
	}
	count := 1.0
	if line == `\hdashline` {
		count = math.Ceil(min(length/unit, 100) / 0.28)
	}
	step := length / (2*count - 1)
	for i := range int(count) {
		strokes = append(strokes, [2]float64{float64(2*i) * step, float64(2*i+1) * step})
	}
	return strokes
}
