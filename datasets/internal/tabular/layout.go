package tabular

import (
	"cmp"
	"math"
	"slices"
)

// A layout is one possibility for where the table lies: a preamble, a header of some lines, and
// then rows.
type layout struct {
	*grid
	top        int // the index, among the grid's lines, at which the table begins
	firstRow   int // the index of the line after the header
	names      []string
	cost       float64
	headerCost float64 // the part of the cost that is the header's
}

const maxHeaderLines = 4

func (l *layout) header() []record { return l.lines[l.top:l.firstRow] }

func (l *layout) headerLines() int { return l.firstRow - l.top }

func byCost(a, b layout) int { return cmp.Compare(a.cost, b.cost) }

// headerDenied reports whether the options say that there is no header.
func (o *Options) headerDenied() bool { return o.Header != nil && !*o.Header }

// layouts returns the grid's cheapest layouts that the options allow, with costs that can be
// compared with those of other grids.
func (g *grid) layouts() []layout {
	comparisons := make([]comparison, len(g.lines))
	for i, row := range g.lines {
		comparisons[i] = g.compare(row.cells)
	}
	for g.lastRow >= 0 && !g.fits(g.lines[g.lastRow]) && g.mayBeFooter(g.lines[g.lastRow], true) {
		g.lastRow--
	}
	all := g.candidates(comparisons)
	slices.SortStableFunc(all, byCost)

	best := layout{cost: math.Inf(1)}
	cheapest := all[:0]
	for _, l := range all {
		// A header takes at most costNoHeader off the cost.
		if l.cost >= best.cost+margin+costNoHeader || !l.allowed() {
			continue
		}
		if ok := l.readHeader(comparisons); !ok {
			continue
		}
		if g.headerDenied() && g.HeaderLines == nil { // what looks like a header is then a row
			l.firstRow = l.top
			l.names = nil
		}
		l.cost += l.headerCost
		cheapest = append(cheapest, l)
		if l.cost < best.cost {
			best = l
		}
	}
	if len(cheapest) == 0 {
		return nil
	}
	shift := best.gridCost(comparisons) - best.cost
	for i := range cheapest {
		cheapest[i].cost += shift
	}
	return cheapest
}

// candidates returns a layout for each line at which the table may begin, and each height of
// header. Their costs do not yet include the header's.
func (g *grid) candidates(comparisons []comparison) (all []layout) {
	asPreamble, asRows := g.cumulativeCosts(comparisons)
	n := len(g.lines)
	tops, maxHeight := n, maxHeaderLines
	if g.HeaderLines != nil { // the table then begins at the first line
		tops, maxHeight = 1, n
	}
	for top := range tops {
		for firstRow := top; firstRow <= min(n, top+maxHeight); firstRow++ {
			cost := asPreamble[top] + asRows[firstRow]
			if noRows := firstRow > g.lastRow; noRows && (top > 0 || firstRow < n) {
				cost += costWrongWidth
			}
			all = append(all, layout{grid: g, top: top, firstRow: firstRow, cost: cost})
		}
	}
	return all
}

// cumulativeCosts returns for each i the cost of lines[:i] as a preamble, and that of lines[i:]
// as rows and a footer.
func (g *grid) cumulativeCosts(comparisons []comparison) (asPreamble, asRows []float64) {
	n := len(g.lines)
	asPreamble = make([]float64, n+1)
	for i, row := range g.lines {
		asPreamble[i+1] = asPreamble[i] + g.preambleCost(row, comparisons[i])
	}
	asRows = make([]float64, n+1)
	emptyLines := 0
	for i, row := range slices.Backward(g.lines) {
		if i > g.lastRow { // a footer costs what it would in the preamble
			asRows[i] = asRows[i+1] + (asPreamble[i+1] - asPreamble[i])
		} else {
			asRows[i] = asRows[i+1] + g.rowCost(row, comparisons[i])
		}
		if i+1 < n && !adjacent(row, g.lines[i+1]) && g.fits(g.lines[i+1]) {
			emptyLines++
			asRows[i] += costRowLike / float64(emptyLines) // the more there are, the less unusual
		}
	}
	return asPreamble, asRows
}

// allowed reports whether the layout agrees with the options, and does not begin its rows with
// a comment.
func (l *layout) allowed() bool {
	switch {
	case l.HeaderLines != nil:
		return l.headerLines() == *l.HeaderLines
	case l.headerLines() == 0:
		return (l.Header == nil || l.headerDenied()) && !l.isSkipped(l.lines[l.top])
	}
	return true
}

// sameTable reports whether two layouts differ only in how they explain what is left out.
func sameTable(a, b layout) bool {
	sameSplit := a.separator == b.separator && a.separator != spaces
	if sameSplit && a.top == b.top && a.firstRow == b.firstRow {
		return true
	}
	return slices.Equal(a.names, b.names) && slices.EqualFunc(a.rows(), b.rows(), sameCells)
}

// rows returns the lines of the sample that are rows.
func (l *layout) rows() []record {
	return slices.DeleteFunc(slices.Clone(l.lines[l.firstRow:]), func(row record) bool {
		return !l.fits(row) || l.isSkipped(row)
	})
}

func sameCells(a, b record) bool {
	return slices.Equal(texts(a.cells[:usedWidth(a.cells)]), texts(b.cells[:usedWidth(b.cells)]))
}
