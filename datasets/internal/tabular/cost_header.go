package tabular

import (
	"regexp"
	"slices"
	"strings"
)

// weighHeader sets the layout's names and headerCost, and adds the cost of any further lines of
// the header to its cost. It returns false if the lines cannot be a header at all.
func (l *layout) weighHeader() (ok bool) {
	l.headerCost = l.linesAboveCost()
	if l.headerLines() == 0 {
		l.headerCost += float64(noHeader)
		return true
	}
	var lines [][]string
	for i, row := range l.header() {
		cells := l.headerCells(row)
		if l.lacksFirstName(cells) && !l.isObviousComment(row) {
			cells = slices.Concat([]cell{{}}, cells)
			l.headerCost += float64(headerLacksFirstName)
			l.headerCost += headerLacksNameOfData.when(!l.looksLikeRowNames())
		}
		if !l.canBeHeaderLine(i, cells) {
			return false
		}
		if i == 0 {
			l.headerCost += l.firstLineCost(row, cells)
		} else {
			l.cost += l.extraLineCost(cells, lines)
		}
		lines = append(lines, texts(cells))
	}
	l.names = joinHeaderLines(lines)
	l.headerCost += l.unnamedCost()
	l.headerCost += l.placementCost()
	l.headerCost = max(0, l.headerCost)
	return true
}

// canBeHeaderLine reports whether line i of the header, which has these cells, is possible at all.
func (l *layout) canBeHeaderLine(i int, cells []cell) bool {
	header := l.header()
	fits := l.fits(record{cells: cells})
	switch {
	case l.HeaderLines != nil:
		return true
	case i == 0:
		return l.couldBeHeader(header[0], cells) && (fits || !l.headerDenied())
	}
	sameMark := l.commentMark(header[i]) == l.commentMark(header[0])
	return fits && sameMark && adjacent(header[i-1], header[i])
}

// firstLineCost is the cost of a line as the first of the header.
func (l *layout) firstLineCost(row record, cells []cell) float64 {
	m := l.compare(cells)
	fits := l.fits(record{cells: cells})
	cost := l.namesCost(cells, m)
	cost += headerOfWrongWidth.when(!fits)
	cost += headerIsSentence.when(fits && l.isSentence(row, cells))
	cost += headerIsComment.when(l.isObviousComment(row))
	if 2*m.units >= m.filled && l.top > 0 {
		cost += headerBeginsWithUnits.discounted(m.units)
	}
	return cost
}

var stopWordPattern = regexp.MustCompile(` (an?|the|of|for|by|from|in|and|with|to) `)

// isSentence recognises a remark whose words have been grouped to fit aligned columns.
func (l *layout) isSentence(row record, cells []cell) bool {
	isRemark := l.isProse(row) || l.isObviousComment(row)
	hasPhrase := slices.ContainsFunc(cells, isPhrase)
	return l.separator == spaces && isRemark && hasPhrase && stopWordPattern.MatchString(row.text)
}

// namesCost is the cost of the cells of a line as names.
func (l *layout) namesCost(cells []cell, m comparison) float64 {
	cost := nameIsPlaceholder.discounted(m.placeholders)
	cost += nameRecurs.discounted(m.repeats)
	cost += l.unsplitCellsCost(cells) / 2 // names are phrases more often than cells are
	if values := max(m.numbers, m.values); values > 0 {
		asValues := float64(nameIsValue) + nameIsValue.discounted(values)
		cost += min(asValues, l.seriesCost(cells, m))
	}
	return cost
}

// extraLineCost is the cost of a line, such as one of units, below the earlier lines of the header.
func (l *layout) extraLineCost(cells []cell, earlier [][]string) float64 {
	if l.isYearsUnderGroups(cells, earlier[0]) {
		return float64(extraLineOfYears)
	}
	compared := l.comparableCells(cells, earlier[0])
	m := l.compare(compared)
	if m.filled == 0 && l.loneDashes(cells) >= 2 { // the line says only that there are no units
		return 0
	}
	cost := extraHeaderLine.scaled(1 / float64(len(earlier)))
	cost += extraLineWithRowWords.discounted(m.words)
	cost += extraLineWithUnits.discounted(m.units)
	cost += l.namesCost(compared, m)
	return max(0, cost)
}

// isYearsUnderGroups recognises years below a top line whose names span several columns.
func (l *layout) isYearsUnderGroups(cells []cell, top []string) bool {
	repeatsName := len(slices.Compact(slices.Clone(top))) < len(top)
	hasGroups := repeatsName || slices.Contains(top, "")
	m := l.compare(cells)
	endsInYears := m.numbers > 1 && isYear(cells[usedWidth(cells)-1].Text)
	return hasGroups && endsInYears && l.seriesCost(cells, m) <= 0
}

// comparableCells empties the cells of a further line of the header that say nothing by being like
// a row: a dash, which stands for no unit, and a word below a name that spans columns.
func (l *layout) comparableCells(cells []cell, top []string) []cell {
	cells = slices.Clone(cells)
	for j, c := range cells {
		inGroup := j > 0 && j < len(top) && slices.Contains(top[j:min(j+2, len(top))], "")
		if c.Text == "-" || inGroup && l.typeOf(c) == wordCell {
			cells[j].Text = ""
		}
	}
	return cells
}

// loneDashes counts the dashes of a line whose columns have no other.
func (l *layout) loneDashes(cells []cell) (count int) {
	for j, c := range cells[:min(len(cells), l.width)] {
		count += boolToInt(c.Text == "-" && l.columns[j].texts["-"] == 1)
	}
	return count
}

// unnamedCost is the cost of the columns of data that the header leaves without a name.
// A few count as one, and many count for more the greater their share.
func (l *layout) unnamedCost() float64 {
	unnamed := 0
	for j, p := range l.columns {
		lacksName := l.separator == sheetCells // which does not store the last empty cells
		if j < len(l.names) {
			lacksName = l.names[j] == ""
		}
		unnamed += boolToInt(j > 0 && p.present > 0 && lacksName)
	}
	onlyLeading := firstNamed(l.names) > unnamed
	if unnamed == 0 || onlyLeading {
		return 0
	}
	share := float64(unnamed) / float64(l.width-1)
	return max(float64(nameIsMissing), share*nameIsMissing.discounted(unnamed))
}

// placementCost is the cost of a header that is set off from the rows.
func (l *layout) placementCost() float64 {
	last, below := l.lines[l.firstRow-1], l.lines[l.firstRow:]
	detached := len(below) == 0 || !adjacent(last, below[0])
	statesValue := l.separator == spaces && l.hasValue(last) && l.commentMark(last) == ""
	likePreamble := detached && (l.isProse(last) || statesValue)
	amongComments := len(below) > 0 && l.isObviousComment(last) &&
		l.isObviousComment(below[0]) && !isUnderline(below[0])

	cost := headerIsDetached.when(detached)
	cost += headerIsRemark.when(likePreamble || amongComments)
	return cost
}

func isUnderline(row record) bool {
	return strings.Contains(row.text, "--") || strings.Contains(row.text, "==")
}

// linesAboveCost is the cost of skipping the lines that touch the top of the table. The worst of
// them counts.
func (l *layout) linesAboveCost() (cost float64) {
	highest := max(0, l.top-maxHeaderLines)
	for i := l.top - 1; i >= highest && adjacent(l.lines[i], l.lines[i+1]); i-- {
		row, m := l.lines[i], l.comparisons[i]
		ofLine := wideLineAbove.when(l.isAsWideAsTable(row, m) && !l.isTitle(row, m))
		if l.isFullWidth(row) && l.headerLines() == 0 && m.mismatches == 0 {
			ofLine += rowWordsAbove.discounted(m.words)
		}
		cost = max(cost, ofLine)
		if !l.isFullWidth(row) && l.separator != spaces {
			break
		}
	}
	return cost + skipsMoreThanTold.when(l.SkipLines > 0 && l.top > 0 && l.isFullWidth(l.lines[0]))
}

func (l *layout) isFullWidth(row record) bool { return l.fits(row) && !l.isObviousComment(row) }

func (l *layout) isTitle(row record, m comparison) bool {
	return l.isProse(row) && (l.width > 1 || m.mismatches > 0)
}

// isAsWideAsTable recognises a line above the table that fills most of its cells, that has names
// over its aligned columns, or that is a row of numbers with a cell too few or too many.
func (l *layout) isAsWideAsTable(row record, m comparison) bool {
	isComment := l.isObviousComment(row)
	asFullAsTop := m.filled > 1 && m.filled >= l.comparisons[l.top].filled
	mostlyFilled := l.isFullWidth(row) && (2*m.filled > l.width || asFullAsTop)
	aboveValues := l.comparisons[l.top].values > 0
	namesColumns := l.isUnsplitHeader(row) && !l.fits(record{cells: l.headerCells(row)}) &&
		(!isComment || aboveValues)
	mostlyNumbers := m.numbers > max(2, m.filled/2)
	damagedRow := l.headerLines() == 0 && !l.fits(row) && !isComment && mostlyNumbers
	return mostlyFilled || namesColumns || damagedRow
}
