package tabular

import (
	"math"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A layout gives each line a role: preamble, header or row. Whatever is unusual in that role adds
// to the layout's cost, by roughly its negative log-likelihood in bits.
const (
	// The chosen layout must cost less than every other by this much.
	margin = 2

	// The costs of a row.
	costMismatch   = 5.5 // a word among numbers, or the like
	costWrongWidth = 5   // too few or too many cells
	costGap        = 1   // a missing value in a column that has no other, or an empty line above

	// The costs of a line of the preamble or the header.
	costText            = 1   // being free text at all
	costRowLike         = 4   // a cell like those below it
	costUnnamed         = 5   // a column of data without a name
	costPlaceholder     = 8   // a name such as NA, ** or <0.5
	costExtraHeaderLine = 7.5 // a second line of header; a third costs half

	// The costs of the layout as a whole.
	costNoHeader  = 4
	costOddHeader = 2   // it is behind a comment's mark, or R has left out its first name
	costBadHeader = 6   // it has too few or too many names
	costRuledOut  = 100 // it is chosen only if the options leave nothing else

	// The costs of a separator, for what it leaves unsplit in a cell.
	costUnsplitTab     = 6
	costUnsplitMark    = 3 // a semicolon, comma, bar or quote, or several spaces
	costUnsplitNumbers = 4

	// However many lines there are, they count as this many independent observations of the
	// separator, since they repeat each other.
	effectiveLines = 4
)

// discounted is what n oddities in one line count as. It is less than n, since the cells of a
// line are not independent.
func discounted(n int) float64 { return math.Log2(float64(1 + n)) }

// anySeparator is the characters that may come between cells.
const anySeparator = " \t;,|\""

// unsplitCost is the cost of the strongest sign that a text is several cells.
func unsplitCost(text string) (cost float64) {
	afterNumber := false
	for text != "" {
		rest := strings.TrimLeft(text, anySeparator)
		between := text[:len(text)-len(rest)]
		word := rest
		if end := strings.IndexAny(rest, anySeparator); end >= 0 {
			word = rest[:end]
		}
		isNumber := literal.LooksNumeric(word)
		if between != "" {
			cost = max(cost, boundaryCost(between, afterNumber, isNumber))
		}
		text = rest[len(word):]
		afterNumber = isNumber
	}
	return cost
}

// boundaryCost is the cost of not splitting at what comes between two words.
func boundaryCost(between string, afterNumber, beforeNumber bool) (cost float64) {
	switch {
	case afterNumber && beforeNumber:
		cost = costUnsplitNumbers
	case afterNumber || beforeNumber:
		cost = costText
	}
	switch {
	case strings.Contains(between, "\t"):
		cost += costUnsplitTab
	case len(between) == 2 && between[0] != ' ' && between[1] == ' ': // as in prose
		cost += costText
	case between != " ":
		cost += costUnsplitMark
	}
	return cost
}

// unsplitCellsCost is the greatest unsplitCost of the cells that are unquoted text.
func (g *grid) unsplitCellsCost(cells []cell) (cost float64) {
	for _, c := range cells {
		if c.quoted {
			continue
		}
		ofCell := unsplitCost(c.Text)
		if ofCell > cost && (strings.HasSuffix(c.Text, ",") || g.typeOf(c) == wordCell) {
			cost = ofCell
		}
	}
	return cost
}

// textCost is the cost of a line as free text, which is not split at all.
func (g *grid) textCost(row record) float64 {
	if g.isObviousComment(row) {
		return 0
	}
	cost := costText + unsplitCost(strings.Trim(row.text, anySeparator))
	if !strings.ContainsFunc(row.text, unicode.IsLetter) {
		cost += costRowLike
	}
	return cost
}

// preambleCost is the cost of a line as a title or remark outside the table.
func (g *grid) preambleCost(row record, m comparison) float64 {
	if !g.fits(row) || g.isSkipped(row) {
		return g.textCost(row)
	}
	if m.couldBeRow() { // then it always costs more here than as a row
		cost := g.cellsCost(row, m) + costText
		if m.mismatches == 0 {
			cost += costRowLike*discounted(m.values) + costUnsplitMark
		}
		return cost
	}
	cost := costText + g.unsplitCellsCost(row.cells)
	if g.separator != spaces && !g.isProse(row) && m.filled > 1 {
		cost += costUnsplitMark + costExtraHeaderLine*discounted(m.filled-2)
	}
	return cost
}

// rowCost is the cost of a line among the rows, where a comment is skipped.
func (g *grid) rowCost(row record, m comparison) float64 {
	switch {
	case g.isSkipped(row):
		return g.textCost(row)
	case !g.fits(row):
		// The more of it is like a row, the likelier it is to be a damaged one.
		matching := float64(m.values+m.words) / float64(max(g.width, len(row.cells)))
		return g.textCost(row) + costWrongWidth*(1-2*matching)
	}
	return g.cellsCost(row, m)
}

// cellsCost is the cost, as a row, of a line that fits.
func (g *grid) cellsCost(row record, m comparison) float64 {
	cost := costMismatch * float64(m.distinctMismatches)
	cost += costGap * (discounted(m.missing) + float64(max(0, m.newCategories-m.repeats)))
	if m.words == 0 { // with nothing like a row in the line, a repeated word is no placeholder
		cost += costRowLike * discounted(m.mismatches-m.distinctMismatches)
	}
	if m.mismatches > 0 {
		cost += costRowLike * discounted(m.units)
	}
	if m.missing > 0 && m.filled == max(m.mismatches, m.placeholders) {
		cost += costRowLike // it has nothing that a row has
	}
	if m.repeats > 4*max(m.mismatches, 10) { // a wide row has some odd cells by chance
		cost = min(cost, costMismatch)
	}
	cost += g.unsplitCellsCost(row.cells)
	if g.separator == oneColumn && m.values+m.mismatches == 0 {
		cost += costText / 2.0
	}
	return cost
}

// gridCost is the cost by which a grid is compared with the others, given its best layout. Only
// how the lines are split counts here, and only as much as a few lines would: a table with odd
// cells is still better split than not.
func (l *layout) gridCost(comparisons []comparison) float64 {
	var ofText, ofRows float64
	var textLines, wrongWidths, values int
	var rows []record
	for i, row := range l.lines {
		m := comparisons[i]
		switch {
		case i >= l.top && i < l.firstRow: // the header's cost is known
		case i < l.top || i > l.lastRow || l.isSkipped(row):
			ofText += l.textCost(row)
			if !l.isObviousComment(row) {
				textLines++
			}
		case l.fits(row) || l.PadRows && len(row.cells) < l.width:
			ofRow := l.unsplitCellsCost(row.cells)
			if m.mismatches > 0 || l.separator == oneColumn && m.values == 0 {
				ofRow += costText / 2.0
			}
			ofRows += ofRow
			rows = append(rows, row)
			values += m.values
		default:
			ofRows += costWrongWidth + margin
			wrongWidths++
		}
	}
	meanOfText := ofText / float64(max(effectiveLines, len(l.lines)))
	meanOfRows := ofRows / float64(max(1, len(rows)+wrongWidths))
	cost := effectiveLines * (meanOfText + meanOfRows)
	cost += min(l.headerCost, 2*costNoHeader)
	if l.top > 0 && len(rows) < 2 {
		cost += costBadHeader
	}
	mayBeProse := textLines > len(rows) || l.separator == spaces && l.top+wrongWidths > 0
	if values == 0 && mayBeProse { // some lines of any prose agree in length
		cost += 2 * costBadHeader
	}
	switch l.separator {
	case oneColumn:
		cost += l.oneColumnCost(rows)
	case spaces:
		cost += l.spacesCost(rows)
	}
	return cost
}

// oneColumnCost is the cost of leaving whole what could be split.
func (l *layout) oneColumnCost(rows []record) (cost float64) {
	for _, row := range l.header() {
		if name := row.cells[0]; !name.quoted {
			cost = max(cost, effectiveLines*unsplitCost(name.Text))
		}
	}
	splittable := false
	for _, row := range rows {
		cost = max(cost, effectiveLines*l.unsplitCellsCost(row.cells))
		if c := row.cells[0]; !splittable && !c.quoted && strings.ContainsAny(c.Text, " ,") {
			splittable = l.names == nil || l.typeOf(c) == wordCell
		}
	}
	if splittable {
		cost += margin
	}
	return cost
}

// spacesCost is the cost of splitting at single spaces where tabs would do, or where wider gaps
// would do and the columns do not line up.
func (l *layout) spacesCost(rows []record) (cost float64) {
	if j := l.fragmentColumn(); j >= 0 { // only a name of its own makes it a column
		cost = costRuledOut
		if j < len(l.names) && l.names[j] != "" && l.columns[j].present > 0 {
			cost = 2 * margin
		}
	}
	var hasTabs, hasWiderGaps bool
	aligned := true
	for _, row := range rows[:min(len(rows), 50)] {
		phrases := len(joinPhrases(row).cells)
		hasTabs = hasTabs || strings.Contains(row.text, "\t")
		hasWiderGaps = hasWiderGaps || phrases > 1 && phrases < l.width
		aligned = aligned && l.linesUp(row, 0)
	}
	if hasTabs || hasWiderGaps && !aligned {
		cost += margin
	}
	return cost
}
