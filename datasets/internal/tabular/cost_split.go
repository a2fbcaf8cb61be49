package tabular

import (
	"slices"
	"strings"
)

const (
	// However many lines there are, they count as this many independent observations of the
	// separator, since they repeat each other.
	effectiveLines = 4

	// The header counts for at most this much between two ways of splitting.
	maxHeaderCost = 8
)

// A census sorts the lines outside a layout's header by their roles.
type census struct {
	rows       []record
	values     int // in the rows
	brokenRows int // lines among the rows that have the wrong width
	textLines  int // skipped lines that are not obvious comments

	ofText, ofRows float64 // the summed costs of what is skipped, and of the rest
}

func (l *layout) takeCensus() (c census) {
	for i, row := range l.lines {
		m := l.comparisons[i]
		switch {
		case i >= l.top && i < l.firstRow:
		case i < l.top || i > l.lastRow || l.isSkipped(row):
			c.ofText += l.textCost(row)
			c.textLines += boolToInt(!l.isObviousComment(row))
		case l.fits(row) || l.PadRows && len(row.cells) < l.width:
			onlyWord := l.separator == oneColumn && m.values == 0
			c.ofRows += l.unsplitCellsCost(row.cells)
			c.ofRows += splitLeavesOddRow.when(m.mismatches > 0 || onlyWord)
			c.rows = append(c.rows, row)
			c.values += m.values
		default:
			c.ofRows += float64(splitBreaksRow)
			c.brokenRows++
		}
	}
	return c
}

// splitCost is the cost by which a grid is compared with the others, given its best layout. Only
// how the lines are split counts here, and only as much as a few lines would: a table with odd
// cells is still better split than not.
func (l *layout) splitCost() float64 {
	c := l.takeCensus()
	meanOfText := c.ofText / float64(max(effectiveLines, len(l.lines)))
	meanOfRows := c.ofRows / float64(max(1, len(c.rows)+c.brokenRows))
	amongText := c.textLines > len(c.rows) || l.separator == spaces && l.top+c.brokenRows > 0

	cost := effectiveLines * (meanOfText + meanOfRows)
	cost += min(l.headerCost, maxHeaderCost)
	cost += splitFindsOneRow.when(l.top > 0 && len(c.rows) < 2)
	cost += splitFindsProse.when(c.values == 0 && amongText)
	switch l.separator {
	case oneColumn:
		cost += l.oneColumnCost(c.rows)
	case spaces:
		cost += l.fragmentCost()
		cost += splitAtSingleSpaces.when(l.hasBetterGaps(c.rows))
	}
	return cost
}

// oneColumnCost is the cost of leaving whole what could be split. The worst line stands for all.
func (l *layout) oneColumnCost(rows []record) float64 {
	worst := 0.0
	for _, row := range l.header() {
		if name := row.cells[0]; !name.quoted {
			worst = max(worst, unsplitCost(name.Text))
		}
	}
	for _, row := range rows {
		worst = max(worst, l.unsplitCellsCost(row.cells))
	}
	splittable := func(row record) bool {
		c := row.cells[0]
		hasSeparator := !c.quoted && strings.ContainsAny(c.Text, " ,")
		return hasSeparator && (l.names == nil || l.typeOf(c) == wordCell)
	}
	return effectiveLines*worst + splitIsAvoided.when(slices.ContainsFunc(rows, splittable))
}

// fragmentCost is the cost of a column that may be only a part of some phrases.
func (l *layout) fragmentCost() float64 {
	j := l.fragmentColumn()
	switch {
	case j < 0:
		return 0
	case j < len(l.names) && l.names[j] != "" && l.columns[j].present > 0:
		return float64(splitMayCutPhrases)
	}
	return float64(splitCutsPhrases)
}

// hasBetterGaps reports whether the first rows have tabs, or have wider gaps that give fewer
// columns while the narrow ones do not line up.
func (l *layout) hasBetterGaps(rows []record) bool {
	const maxRows = 50
	var hasTabs, hasWiderGaps bool
	aligned := true
	for _, row := range rows[:min(len(rows), maxRows)] {
		phrases := len(joinPhrases(row).cells)
		hasTabs = hasTabs || strings.Contains(row.text, "\t")
		hasWiderGaps = hasWiderGaps || phrases > 1 && phrases < l.width
		aligned = aligned && l.linesUp(row, 0)
	}
	return hasTabs || hasWiderGaps && !aligned
}
