package tex

import (
	"math"
	"strings"
)

// The dimensions of a table, in its own ems.
const (
	minRowHeight   = 0.75
	minRowDepth    = 0.25
	lineThickness  = 0.07
	framePaddingX  = 0.4
	framePaddingY  = 0.215
	multlineIndent = 2
)

// A grid is a table that has been measured and laid out in one style.
type grid struct {
	table
	unit float64 // the size of the table's em

	boxes        [][]measuredBox // by row and column
	columnWidths []float64
	rowExtents   []extent

	// There is a place for a line before each column or row, and after the last.
	columnLines, rowLines []token
	x, y                  tracks // y runs downwards from the top of the table
}

// tracks are the positions of a table's columns, or of its rows.
type tracks struct {
	starts []float64
	lines  []float64 // the centre of each place for a line
	length float64   // of the whole table
}

// write is the table's box.
func (t table) write(outer style) string {
	if len(t.rows) == 0 {
		return ""
	}
	c := canvas{outer: outer}
	s := t.cellStyle(outer)
	g := grid{table: t, unit: s.scale()}
	g.measure(&c, s)
	g.findLines()
	g.layOut()

	top := g.heightAboveBaseline()
	g.placeCells(&c, top)
	g.drawLines(&c, top)
	c.extent = extent{width: g.x.length, height: top, depth: g.y.length - top}
	return c.finish()
}

// measure typesets the cells, and finds each column's width and each row's height and depth.
func (g *grid) measure(c *canvas, s style) {
	for _, r := range g.rows {
		var boxes []measuredBox
		var e extent
		if !g.compact {
			e = extent{height: minRowHeight * g.unit, depth: minRowDepth * g.unit}
		}
		for j, cell := range r.cells {
			m := c.measure(hbox(cell.atoms), s)
			boxes = append(boxes, m)
			if j == len(g.columnWidths) {
				g.columnWidths = append(g.columnWidths, 0)
			}
			g.columnWidths[j] = max(g.columnWidths[j], m.width)
			e.height = max(e.height, m.height)
			e.depth = max(e.depth, m.depth)
		}
		g.boxes = append(g.boxes, boxes)
		g.rowExtents = append(g.rowExtents, e)
	}
	if g.multline && len(g.rows) > 1 {
		g.columnWidths[0] += 2 * multlineIndent * g.unit
	}
}

// splitColumns separates the alignments in the column specification from its lines, of which there
// is a place before each column and after the last.
func (l layout) splitColumns() (aligns []byte, lines []token) {
	lines = []token{""}
	for _, c := range []byte(l.columns) {
		switch c {
		case '|':
			lines[len(aligns)] = `\hline`
		case ':':
			lines[len(aligns)] = `\hdashline`
		default:
			aligns = append(aligns, c)
			lines = append(lines, "")
		}
	}
	return aligns, lines
}

// forColumn returns a column's entry in a list that may be shorter than the row.
func forColumn[T any](list []T, column int, cyclic bool) T {
	if cyclic {
		return list[column%len(list)]
	}
	return list[min(column, len(list)-1)]
}

func (g *grid) findLines() {
	aligns, specified := g.splitColumns()
	count := len(g.columnWidths)
	g.columnLines = make([]token, count+1)
	g.columnLines[0] = specified[0]
	g.columnLines[count] = specified[len(aligns)]
	if len(aligns) > 1 {
		for j := 1; j < count; j++ {
			g.columnLines[j] = forColumn(specified[:len(aligns)], j, false)
		}
	}
	for _, r := range g.rows {
		g.rowLines = append(g.rowLines, r.lineAbove)
	}
	g.rowLines = append(g.rowLines, g.lineBelow)
}

// hasFrame reports whether there is a line on any of the four sides.
func (g *grid) hasFrame() bool {
	return g.columnLines[0] != "" || g.columnLines[len(g.columnWidths)] != "" ||
		g.rowLines[0] != "" || g.lineBelow != ""
}

// layOut finds the positions of the columns and the rows.
func (g *grid) layOut() {
	var marginX, marginY float64
	if g.hasFrame() {
		marginX = g.unit * (framePaddingX + lineThickness)
		marginY = g.unit * (framePaddingY + lineThickness)
	}
	columnGap := func(j int) float64 { return forColumn(g.columnGaps, j, g.cyclic) * g.unit }
	g.x = g.layOutTracks(g.columnWidths, columnGap, g.columnLines, marginX)

	var heights []float64
	for _, e := range g.rowExtents {
		heights = append(heights, e.height+e.depth)
	}
	rowGap := func(i int) float64 { return max(0, g.rowGap+g.rows[i].extraGap) * g.unit }
	g.y = g.layOutTracks(heights, rowGap, g.rowLines, marginY)
}

// layOutTracks puts columns or rows one after another. A line adds its thickness to its gap.
func (g *grid) layOutTracks(
	sizes []float64, gapAfter func(int) float64, lines []token, margin float64,
) tracks {
	thickness := lineThickness * g.unit
	t := tracks{lines: []float64{thickness / 2}}
	position := margin
	for i, size := range sizes {
		t.starts = append(t.starts, position)
		position += size
		if i == len(sizes)-1 {
			break
		}
		gap := gapAfter(i)
		if lines[i+1] != "" {
			gap += thickness
		}
		t.lines = append(t.lines, position+gap/2)
		position += gap
	}
	lastLine := position + margin - thickness/2
	t.lines = append(t.lines, lastLine)
	t.length = lastLine + thickness/2
	return t
}

func (g *grid) heightAboveBaseline() float64 {
	switch strings.TrimSpace(g.position) {
	case "t":
		return g.y.starts[0] + g.rowExtents[0].height
	case "b":
		last := len(g.rows) - 1
		return g.y.starts[last] + g.rowExtents[last].height
	}
	return g.y.length/2 + axisHeight*g.unit
}

// placeCells also records the baseline of each equation, for its tag.
func (g *grid) placeCells(c *canvas, top float64) {
	aligns, _ := g.splitColumns()
	for i, r := range g.rows {
		baseline := top - g.y.starts[i] - g.rowExtents[i].height
		if r.equation != nil {
			r.equation.baseline = baseline
		}
		for j, m := range g.boxes[i] {
			x := g.x.starts[j]
			spare := g.columnWidths[j] - m.width
			switch g.alignOf(i, j, aligns) {
			case 'c':
				x += spare / 2
			case 'r':
				x += spare
			}
			c.place(x, baseline, m)
		}
	}
}

// alignOf returns l, c or r for the cell in row i and column j.
func (g *grid) alignOf(i, j int, aligns []byte) byte {
	switch own := g.rows[i].cells[j].align; {
	case own != 0:
		return own
	case g.multline && i == 0:
		return 'l'
	case g.multline && i == len(g.rows)-1:
		return 'r'
	}
	return forColumn(aligns, j, g.cyclic)
}

func (g *grid) drawLines(c *canvas, top float64) {
	thickness := lineThickness * g.unit
	for j, line := range g.columnLines {
		x := g.x.lines[j] - thickness/2
		for _, d := range dashes(line, g.y.length, g.unit) {
			c.rule(x, top-d.end, thickness, d.end-d.start)
		}
	}
	for i, line := range g.rowLines {
		y := top - g.y.lines[i] - thickness/2
		for _, d := range dashes(line, g.x.length, g.unit) {
			c.rule(d.start, y, d.end-d.start, thickness)
		}
	}
}

type dash struct{ start, end float64 }

// dashes returns the parts of a line that are drawn. A solid line is one dash.
func dashes(line token, length, unit float64) (all []dash) {
	if line == "" {
		return nil
	}
	count := 1.0
	if line == `\hdashline` {
		const period = 0.28 // of a dash and its gap, in ems; a line of over 100 has longer ones
		count = math.Ceil(min(length/unit, 100) / period)
	}
	step := length / (2*count - 1)
	for i := range int(count) {
		all = append(all, dash{start: float64(2*i) * step, end: float64(2*i+1) * step})
	}
	return all
}
