package tabular

import (
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A rowFilter tells the rows of data from the other lines below the header, and counts those.
type rowFilter struct {
	*layout
	visit    func(record) error // is called with each row
	shortest int                // a row must have this many cells
	longest  int                // a row must have nothing beyond this many cells

	previousLine int // the latest that is not empty
	lastRowLine  int // the line of the latest row, or 0
	trailing     []trailingLine
	nextHeader   *record // a trailing line that begins another table if rows follow it

	rows, emptyRows, comments, repeatedHeaders, paddedRows int
	footer                                                 []record
}

// A footer is at most this many lines.
const maxFooterLines = 100

// visitRows calls visit with each row of data. The records begin with the header.
func (r *reader) visitRows(l *layout, records source, visit func(record) error) error {
	r.filter = rowFilter{layout: l, visit: visit, shortest: l.width, longest: l.width}
	f := &r.filter
	f.previousLine = l.lines[l.top].line
	if l.names != nil {
		f.shortest = usedWidth(storedCells(l.names))
		f.longest = len(l.names)
	}
	if err := records(f.take); err != nil {
		return err
	}
	return f.finish()
}

// take skips a line, holds it back as a trailing line, or visits it.
func (f *rowFilter) take(row record) error {
	if f.names != nil && row.line <= f.lines[f.firstRow-1].line {
		f.previousLine = row.line
		return nil
	}
	if usedWidth(row.cells) == 0 {
		if f.separator == oneColumn && row.cells[0].quoted { // pandas writes a missing value as ""
			return f.accept(row)
		}
		f.emptyRows++
		return nil
	}
	line := trailingLine{record: f.regroup(row), detached: row.line > f.previousLine+1}
	f.previousLine = row.line
	if last := len(f.trailing) - 1; last >= 0 && f.setsApartWhatFollows(f.trailing[last]) {
		line.detached = true
	}

	mayEnd := f.LastLine == 0 && f.rows+len(f.trailing) > 0 && len(f.trailing) < maxFooterLines
	switch {
	case f.isSkipped(line.record):
		f.comments++
	case f.repeatsHeader(line.record) && mayEnd && f.endsInTitle():
		return severalTablesError(f.trailing[len(f.trailing)-1].line-1, line.record)
	case f.repeatsHeader(line.record):
		f.repeatedHeaders++
	case mayEnd && f.nextHeader == nil && f.mayBeginTable(line):
		f.hold(line)
		f.nextHeader = &f.trailing[len(f.trailing)-1].record
	case mayEnd && (f.isFooterLine(line, len(f.trailing) > 0) || f.mayBeHeading(line.record)):
		f.hold(line)
	case f.nextHeader != nil:
		return severalTablesError(f.endAbove(*f.nextHeader), *f.nextHeader)
	default:
		if err := f.release(len(f.trailing)); err != nil {
			return err
		}
		return f.accept(line.record)
	}
	return nil
}

// setsApartWhatFollows reports whether a trailing line parts the next from the rows, as an empty
// line would.
func (f *rowFilter) setsApartWhatFollows(line trailingLine) bool {
	return line.detached || f.looksLikeTotal(line.record) || f.mayBeFooter(line.record, false)
}

func (l *layout) repeatsHeader(row record) bool {
	sameText := func(line record) bool { return line.text == row.text }
	return l.width > 1 && slices.ContainsFunc(l.header(), sameText) && !allNumbers(row.cells)
}

func (f *rowFilter) hold(line trailingLine) {
	line.cells = slices.Clone(line.cells)
	f.trailing = append(f.trailing, line)
}

// endAbove returns the last line of the table, if another begins with a trailing line.
func (f *rowFilter) endAbove(next record) int {
	end := f.lastRowLine
	for _, line := range f.trailing {
		if line.line < next.line && !line.detached && !f.looksLikeTotal(line.record) {
			end = line.line
		}
	}
	return end
}

// release visits the first n trailing lines, which have proved to be rows.
func (f *rowFilter) release(n int) error {
	for _, line := range f.trailing[:n] {
		if err := f.accept(line.record); err != nil {
			return err
		}
	}
	f.trailing = slices.Delete(f.trailing, 0, n)
	return nil
}

// finish sorts the trailing lines into rows and the footer. A "Total" that could be a name is
// passed on as a row, to be compared with the sums.
func (f *rowFilter) finish() error {
	start := f.footerStart(f.trailing)
	if next := f.nextHeader; next != nil && start > 0 && next.line < f.trailing[start-1].line {
		return severalTablesError(f.endAbove(*next), *next)
	}
	if err := f.release(start); err != nil {
		return err
	}
	for _, line := range f.trailing {
		_, j := firstNonEmpty(line.cells)
		if !f.looksLikeTotal(line.record) || !f.fits(line.record) || !f.columns[j].holds(wordCell) {
			f.footer = append(f.footer, line.record)
		} else if err := f.accept(line.record); err != nil {
			return err
		}
	}
	if start, _, found := f.tableAmong(f.footer); found {
		return severalTablesError(f.endAbove(f.footer[start]), f.footer[start])
	}
	return nil
}

// accept checks the width of a row, and visits it.
func (f *rowFilter) accept(row record) error {
	switch n := len(row.cells); {
	case f.separator == sheetCells || n >= f.shortest && usedWidth(row.cells) <= f.longest:
	case n < f.shortest && f.PadRows:
		f.paddedRows++
	default:
		return f.widthError(row)
	}
	f.rows++
	f.lastRowLine = row.line
	row.cells = row.cells[:usedWidth(row.cells)]
	return f.visit(row)
}

// widthError explains a row that has too few or too many cells.
func (f *rowFilter) widthError(row record) error {
	n := len(row.cells)
	switch {
	case f.names != nil && f.fits(row) && !f.fits(record{cells: storedCells(f.names)}):
		orPad := ""
		if n < f.shortest {
			orPad = ", or datasets.PadShortRows() if it is the last cells that are missing"
		}
		return fmt.Errorf("line %d, column %d: the header has %s but the rows have %s, "+
			"so the names cannot be matched to the columns; "+
			"give datasets.SkipLines(%d) to do without them%s",
			row.line, min(n, f.shortest)+1, text.Count(f.shortest, "name"), text.Count(n, "cell"),
			f.lines[f.firstRow-1].line, orPad)
	case n > f.longest:
		return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; "+
			"if a cell holds the separator, put it in quotes, "+
			"or else give datasets.Separator, datasets.SkipLines or datasets.LastLine",
			row.line, f.longest+1,
			text.Count(usedWidth(row.cells), "cell"), text.Count(f.longest, "column"))
	}
	return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; "+
		"if it is the last cells that are missing, give datasets.PadShortRows(), "+
		"and if the line is no part of the table, datasets.SkipLines or datasets.LastLine",
		row.line, n+1, text.Count(n, "cell"), text.Count(f.shortest, "column"))
}

// noteSkipped notes the lines that the filter has skipped or padded.
func (r *reader) noteSkipped() {
	f := &r.filter
	noteCount := func(n int, noun, format string) {
		if n > 0 {
			r.note(format, text.Count(n, noun))
		}
	}
	noteCount(f.emptyRows, "empty row", "Skipped: %s.")
	noteCount(f.comments, "line", "Skipped as comments or rules: %s.")
	noteCount(f.repeatedHeaders, "repeat", "Skipped: %s of the header.")
	noteCount(f.paddedRows, "short row", "Padded with missing values: %s.")
	if len(f.footer) > 0 {
		r.note("Skipped below the table: %s, from line %d: %s.",
			text.Count(len(f.footer), "line"), f.footer[0].line, quoteRecord(f.footer[0]))
	}
}
