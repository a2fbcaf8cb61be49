package tabular

import (
	"fmt"
	"slices"
	"strings"
)

// A file may hold several tables, one below another. The reader takes none of them on a guess.

// severalTablesError names the options for the table that ends on one line, and for the table that
// begins with another.
func severalTablesError(endOfFirst int, second record) error {
	return fmt.Errorf("line %d, %s, seems to begin another table; "+
		"give datasets.LastLine(%d) to read the table above it; "+
		"or datasets.SkipLines(%d) to read this one",
		second.line, quoteRecord(second), endOfFirst, second.line-1)
}

// doubtTableAbove refuses a layout that skips a whole table as its preamble.
func (l *layout) doubtTableAbove() error {
	_, end, found := l.tableAmong(l.lines[:l.top])
	if !found {
		return nil
	}
	return severalTablesError(l.lines[end-1].line, l.lines[l.top])
}

// tableAmong returns the first run of lines that is a header and at least two rows.
func (l *layout) tableAmong(lines []record) (start, end int, found bool) {
	for start, header := range lines {
		if !l.mayHeadTable(header) {
			continue
		}
		end := start + 1
		for end < len(lines) && adjacent(lines[end-1], lines[end]) && l.isRowOf(header, lines[end]) {
			end++
		}
		if rows := lines[start+1 : end]; len(rows) >= 2 && !l.isListOfFacts(header, rows) {
			return start, end, true
		}
	}
	return 0, 0, false
}

// mayHeadTable recognises a line of several names.
func (l *layout) mayHeadTable(row record) bool {
	if filledCells(row.cells) < 2 || l.commentMark(row) != "" || isRule(row) {
		return false
	}
	return !l.hasValue(row) && !l.isProse(row) || l.isLikeHeader(row)
}

func (l *layout) isRowOf(header, row record) bool {
	sameWidth := usedWidth(row.cells) == usedWidth(header.cells)
	return sameWidth && l.hasValue(row) && l.commentMark(row) == ""
}

// isListOfFacts recognises lines such as "Latitude, 59.9" and "Height, 94", which describe the
// table. Each has one value, and those are not written alike, as the values of a column are.
func (l *layout) isListOfFacts(header record, rows []record) bool {
	decimals := map[int]bool{}
	for _, row := range rows {
		name, _ := firstNonEmpty(row.cells)
		if strings.ContainsAny(row.text, "=") || strings.HasSuffix(name.Text, ":") {
			return true
		}
		values := slices.DeleteFunc(slices.Clone(row.cells), func(c cell) bool { return !l.isValue(c) })
		if len(values) > 1 {
			return false
		}
		if l.isValue(name) {
			return l.separator == spaces // as in "25 observations"
		}
		decimals[decimalPlaces(values[0].Text)] = true
	}
	sharesName := slices.ContainsFunc(header.cells, func(c cell) bool {
		return c.Text != "" && slices.Contains(l.names, c.Text)
	})
	return !sharesName && (len(rows) < 3 || len(decimals) > 1)
}

// isLikeHeader recognises a line that begins as the table does, and has no values, or has years as
// the table's first line does.
func (l *layout) isLikeHeader(row record) bool {
	top := l.lines[l.top]
	if l.width == 1 || row.cells[0].Text != top.cells[0].Text || l.isValue(top.cells[0]) {
		return false
	}
	if l.hasValue(row) {
		return l.hasOnlyYears(row) && l.hasOnlyYears(top)
	}
	return l.names != nil && top.cells[0].Text != ""
}

func (l *layout) hasOnlyYears(row record) bool {
	isOtherValue := func(c cell) bool { return l.isValue(c) && !isYear(c.Text) }
	return !slices.ContainsFunc(row.cells, isOtherValue) && l.hasValue(row)
}

// mayBeginTable recognises a header among the rows. It follows an empty line, and is like the first
// header or has words in place of all the values.
func (f *rowFilter) mayBeginTable(line trailingLine) bool {
	doubleSpaced := f.emptyRows > 2 && f.emptyRows >= f.rows
	if !line.detached || doubleSpaced || !f.mayHeadTable(line.record) {
		return false
	}
	m := f.compare(line.cells)
	return f.isLikeHeader(line.record) || m.mismatches > m.placeholders || !f.fits(line.record)
}

// endsInTitle reports whether the latest line is one cell below an empty line, as the title above
// a repeated header would be.
func (f *rowFilter) endsInTitle() bool {
	if len(f.trailing) == 0 {
		return false
	}
	last := f.trailing[len(f.trailing)-1]
	return last.detached && filledCells(last.cells) == 1
}
