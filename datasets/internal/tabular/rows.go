package tabular

import (
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A rowFilter tells the rows of data from the other lines below the header, and counts those.
type rowFilter struct {
	*layout
	shortest    int // a row must have this many cells
	longest     int // a row must have nothing beyond this many cells
	lastRowLine int // the line of the latest row, or 0

	// These lines are a footer, unless more data follow.
	pending []record

	emptyRows, comments, repeatedHeaders, paddedRows int
}

// A footer is at most this many lines.
const maxPending = 100

// visitRows calls visit with each row of data. The records begin with the header.
func (r *reader) visitRows(l *layout, records source, visit func(record) error) error {
	r.filter = rowFilter{layout: l, shortest: l.width, longest: l.width}
	f := &r.filter
	if l.names != nil {
		f.shortest = usedWidth(storedCells(l.names))
		f.longest = len(l.names)
	}
	header := l.header()
	previous := l.lines[l.top].line // the last line that was not empty
	return records(func(row record) error {
		if l.names != nil && row.line <= header[len(header)-1].line {
			previous = row.line
			return nil
		}
		if usedWidth(row.cells) == 0 {
			if l.separator == oneColumn && row.cells[0].quoted {
				f.lastRowLine = row.line // pandas writes a lone missing value as ""
				return visit(row)
			}
			f.emptyRows++
			return nil
		}
		row = l.regroup(row)
		detached := row.line > previous+1 || len(f.pending) > 0
		previous = row.line
		footerPossible := r.LastLine == 0 && f.lastRowLine > 0 && len(f.pending) < maxPending
		switch {
		case l.isSkipped(row):
			f.comments++
		case l.repeatsHeader(row):
			f.repeatedHeaders++
		case footerPossible && (l.looksLikeTotal(row) || l.mayBeFooter(row, detached)):
			row.cells = slices.Clone(row.cells)
			f.pending = append(f.pending, row)
		default:
			for _, earlier := range f.pending {
				if err := f.accept(earlier, visit); err != nil {
					return err
				}
			}
			f.pending = f.pending[:0]
			return f.accept(row, visit)
		}
		return nil
	})
}

func (l *layout) repeatsHeader(row record) bool {
	sameText := func(line record) bool { return line.text == row.text }
	return l.width > 1 && slices.ContainsFunc(l.header(), sameText) && !allNumbers(row.cells)
}

// accept checks the width of a row, and visits it.
func (f *rowFilter) accept(row record, visit func(record) error) error {
	switch n := len(row.cells); {
	case f.separator == sheetCells || n >= f.shortest && usedWidth(row.cells) <= f.longest:
	case n < f.shortest && f.PadRows:
		f.paddedRows++
	default:
		return f.widthError(row)
	}
	f.lastRowLine = row.line
	row.cells = row.cells[:usedWidth(row.cells)]
	return visit(row)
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

// resolvePending returns the pending lines that prove to be rows, now that the columns' sums are
// known. A "Total" that is not their sum is a row, and so is every line above it.
func (r *reader) resolvePending() (rows []record, err error) {
	f := &r.filter
	for i, row := range slices.Backward(f.pending) {
		_, j := firstNonEmpty(row.cells)
		couldBeRow := f.looksLikeTotal(row) && f.fits(row) && f.columns[j].holds(wordCell)
		if !couldBeRow || r.addsUp(row) {
			continue
		}
		r.note("Line %d, %s, is kept as a row, since it is not the sum of those above; "+
			"datasets.LastLine(%d) leaves it out.", row.line, quoteRecord(row), row.line-1)
		for _, row := range f.pending[:i+1] {
			err := f.accept(row, func(accepted record) error {
				rows = append(rows, accepted)
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
		f.pending = f.pending[i+1:]
		break
	}
	return rows, nil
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
	if len(f.pending) > 0 {
		r.note("Skipped below the table: %s, from line %d: %s.",
			text.Count(len(f.pending), "line"), f.pending[0].line, quoteRecord(f.pending[0]))
	}
}

// addsUp reports whether a row holds the columns' sums. Some columns may be rates, which do not
// add up, so a sum that agrees counts for more the more digits it has.
func (r *reader) addsUp(row record) bool {
	score := 0.0
	for j, c := range row.cells[:min(len(row.cells), len(r.columns))] {
		n, ok := parseNumber(c)
		if !ok || n.Point == 0 && n.Comma == 0 {
			continue
		}
		s := &r.columns[j].stats
		digits := significantDigits(c.Text)
		rounding := math.Sqrt(float64(s.numbers.count)) / math.Pow10(min(digits, 12)-1)
		tolerance := min(0.005, rounding)
		withPoint := n.IsPoint && s.commaOnly.count == 0 &&
			math.Abs(s.pointSum/n.Point-1) <= tolerance
		withComma := n.IsComma && s.pointOnly.count == 0 &&
			math.Abs(s.commaSum/n.Comma-1) <= tolerance
		if (withPoint || withComma) && s.numbers.count > 1 {
			score += math.Pow(4, float64(digits-1))
		} else {
			score--
		}
	}
	return score > 0
}

// significantDigits counts the digits of a number, from the first that is not 0.
func significantDigits(number string) (count int) {
	for _, r := range number {
		if r >= '1' && r <= '9' || r == '0' && count > 0 {
			count++
		}
	}
	return count
}
