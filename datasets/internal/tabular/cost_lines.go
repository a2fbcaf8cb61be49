package tabular

import (
	"slices"
	"strings"
	"unicode"
)

// cumulativeCosts returns for each i the cost of lines[:i] as a preamble, and that of lines[i:]
// as rows and a footer.
func (g *grid) cumulativeCosts() (asPreamble, asRows []float64) {
	n := len(g.lines)
	asPreamble = make([]float64, n+1)
	for i, row := range g.lines {
		asPreamble[i+1] = asPreamble[i] + g.outsideCost(row, g.comparisons[i])
	}
	asRows = make([]float64, n+1)
	emptyLines := 0
	for i, row := range slices.Backward(g.lines) {
		if i > g.lastRow {
			asRows[i] = asRows[i+1] + g.outsideCost(row, g.comparisons[i])
		} else {
			asRows[i] = asRows[i+1] + g.rowCost(row, g.comparisons[i])
		}
		if i+1 < n && !adjacent(row, g.lines[i+1]) && g.fits(g.lines[i+1]) {
			emptyLines++
			asRows[i] += rowAfterEmptyLine.scaled(1 / float64(emptyLines))
		}
	}
	return asPreamble, asRows
}

// textCost is the cost of a line as free text, which is not split at all.
func (g *grid) textCost(row record) float64 {
	if g.isObviousComment(row) {
		return 0
	}
	cost := float64(outsideText)
	cost += unsplitCost(strings.Trim(row.text, anySeparator))
	cost += outsideWithoutLetters.when(!strings.ContainsFunc(row.text, unicode.IsLetter))
	return cost
}

// outsideCost is the cost of a line as a title or a remark, above or below the table.
func (g *grid) outsideCost(row record, m comparison) float64 {
	if !g.fits(row) || g.isSkipped(row) {
		return g.textCost(row)
	}
	cost := float64(outsideText)
	if m.couldBeRow() {
		cost += g.cellsCost(row, m) // so it always costs more here than as a row
		if m.mismatches == 0 {
			cost += float64(outsideGoodRow)
			cost += outsideValues.discounted(m.values)
		}
		return cost
	}
	cost += g.unsplitCellsCost(row.cells)
	if g.separator != spaces && !g.isProse(row) && m.filled > 1 {
		cost += float64(outsideSeveralCells)
		cost += outsideManyCells.discounted(m.filled - 2)
	}
	return cost
}

// rowCost is the cost of a line among the rows, where a comment is skipped.
func (g *grid) rowCost(row record, m comparison) float64 {
	switch {
	case g.isSkipped(row):
		return g.textCost(row)
	case !g.fits(row):
		matching := float64(m.values+m.words) / float64(max(g.width, len(row.cells)))
		return g.textCost(row) + rowOfWrongWidth.scaled(1-2*matching)
	}
	return g.cellsCost(row, m)
}

// cellsCost is the cost, as a row, of a line that fits.
func (g *grid) cellsCost(row record, m comparison) float64 {
	cost := m.oddCellsCost()
	if m.isMostlyCategories() { // a wide row has some odd cells by chance, so they count as one
		cost = min(cost, float64(rowWithWrongType))
	}
	cost += g.unsplitCellsCost(row.cells)
	cost += rowOfOneWord.when(g.separator == oneColumn && m.values+m.mismatches == 0)
	return cost
}

// oddCellsCost is the cost of the cells of a row that are unlike their columns.
func (m comparison) oddCellsCost() float64 {
	cost := rowWithWrongType.each(m.distinctMismatches)
	if m.words == 0 {
		cost += rowRepeatsWrongWord.discounted(m.mismatches - m.distinctMismatches)
	}
	if m.mismatches > 0 {
		cost += rowWithUnits.discounted(m.units)
	}
	cost += rowWithOnlyGap.discounted(m.missing)
	cost += rowWithNewCategory.each(m.newCategories - m.repeats)
	cost += rowWithNoData.when(m.missing > 0 && m.filled == max(m.mismatches, m.placeholders))
	return cost
}
