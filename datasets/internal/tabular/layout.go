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
	g.compareLines()
	g.findFooter()
	all := g.candidates()
	slices.SortStableFunc(all, byCost)

	best := layout{cost: math.Inf(1)}
	var cheapest []layout
	for _, l := range all {
		leastCost := l.cost + float64(extraLineOfYears) // no header takes off more
		if leastCost >= best.cost+margin || !l.allowed() {
			continue
		}
		possible := l.weighHeader()
		if !possible {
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
	shift := best.splitCost() - best.cost
	for i := range cheapest {
		cheapest[i].cost += shift
	}
	return cheapest
}

// findFooter moves lastRow above the lines at the end that neither fit nor could be rows.
func (g *grid) findFooter() {
	for g.lastRow >= 0 && !g.fits(g.lines[g.lastRow]) && g.mayBeFooter(g.lines[g.lastRow], true) {
		g.lastRow--
	}
}

// candidates returns a layout for each line at which the table may begin, and each height of
// header. Their costs do not yet include the header's.
func (g *grid) candidates() (all []layout) {
	asPreamble, asRows := g.cumulativeCosts()
	n := len(g.lines)
	tops, maxHeight := n, maxHeaderLines
	if g.HeaderLines != nil { // the table then begins at the first line
		tops, maxHeight = 1, n
	}
	for top := range tops {
		for firstRow := top; firstRow <= min(n, top+maxHeight); firstRow++ {
			onlyHeader := top == 0 && firstRow == n
			cost := asPreamble[top] + asRows[firstRow]
			cost += noRows.when(firstRow > g.lastRow && !onlyHeader)
			all = append(all, layout{grid: g, top: top, firstRow: firstRow, cost: cost})
		}
	}
	return all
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
