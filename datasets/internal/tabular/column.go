package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A Column holds either Values or Words.
type Column struct {
	Name    string
	Kind    Kind
	Values  []float64 // NaN where missing; 1 or 0 for yes or no; days since 1970 for a date
	Words   []string  // for text, and as written if Err is set; empty where missing
	Missing int
	Err     error // why the column cannot be used without an option or a correction

	position int // in the file, from 1
	file     *fileFacts
	written  writtenCells
	given    []Format // by the options; a later one overrides an earlier
	missing  []string // the spellings of a missing value that the options add
	format   Format
	stats    columnStats
	interned map[string]string // words that have been seen, so that each is parsed and stored once
}

// errorAt returns an error about the column's cell on a line.
func (c *Column) errorAt(line int, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if line == noLine {
		return fmt.Errorf("the value of %q: %s", c.Name, message)
	}
	return fmt.Errorf("line %d, column %d (%q): %s", line, c.position, c.Name, message)
}

// observe adds a cell to the statistics, and returns its value if it has one. The value is that
// with a decimal point or with the day first, if the cell can be read so.
func (c *Column) observe(from cell, line int) (x float64, isValue bool) {
	s := &c.stats
	if _, ok := c.interned[from.Text]; ok {
		s.words.add(from, line)
		return 0, false
	}
	if a := absence(from, c.missing); a != literal.Present {
		s.addMissing(a, from, line)
		return 0, false
	}
	if s.pointOnly.count > 0 { // the column has decimal points, so a comma need not be tried
		if x, ok := literal.ParsePlain(from.Text); ok {
			s.addNumber(&literal.Number{Point: x, IsPoint: true}, from, line)
			return x, true
		}
	}
	if n, ok := parseNumber(from); ok {
		s.addNumber(&n, from, line)
		if c.file.isWorkbook && from.isDigitString() {
			s.digitStrings.add(from, line)
		}
		return n.Value(), true
	}
	if d, ok := literal.ParseDate(from.Text); ok {
		s.addDate(d, from, line)
		return d.Value(), true
	}
	if yes, ok := literal.ParseYesNo(from.Text); ok {
		s.addYesNo(yes, from, line)
		return float64(boolToInt(yes)), true
	}
	s.words.add(from, line)
	if c.file.isWorkbook && from.isFormula() {
		s.uncalculated.add(from, line)
	}
	if c.file.isGarbled(from.Text) {
		s.garbled.add(from, line)
	}
	c.intern(from.Text)
	return 0, false
}

// appendValue stores a value in the first pass, with room for the rows that are expected.
func (c *Column) appendValue(row int, x float64, expectedRows int) {
	if row >= cap(c.Values) {
		c.Values = slices.Grow(c.Values, max(expectedRows, row+1)-len(c.Values))
	}
	c.padTo(row)
	c.Values = append(c.Values, x)
}

// padTo appends missing values until there are this many rows.
func (c *Column) padTo(rows int) {
	for len(c.Values) < rows {
		c.Values = append(c.Values, math.NaN())
		c.Missing++
	}
}

// valuesAreFinal reports whether the first pass parsed every cell in the column's format.
func (c *Column) valuesAreFinal() bool {
	s := &c.stats
	misparsed := s.commaOnly.count + s.monthOnly.count
	if c.format == DecimalComma || c.format == MonthFirst {
		misparsed = s.pointOnly.count + s.eitherMark.count + s.dayOnly.count + s.eitherOrder.count
	}
	return c.Kind != Text && c.Err == nil && misparsed == 0
}

// parseAll reads every cell as it was written, now that the column's kind and format are known.
func (c *Column) parseAll() {
	c.Err = cmp.Or(c.checkCells(), c.Err) // which holds for a column that is read again, too
	rows := c.file.rows()
	c.Missing = 0
	if c.Kind == Text || c.Err != nil {
		c.Values = nil
		c.Words = make([]string, rows)
	} else {
		c.Values = slices.Grow(c.Values[:0], rows)[:rows]
	}
	for row, from := range c.written.all(rows) {
		c.store(row, from)
	}
	c.blankCodes()
}

// store stores a cell as a word, a value or a missing value.
func (c *Column) store(row int, from cell) {
	a := absence(from, c.missing)
	isGap := from.Text == "" || from.isError() || slices.Contains(c.missing, from.Text)
	if c.format == PlainText && !isGap {
		a = literal.Present // NA may be Namibia
	}
	switch {
	case a == literal.Always || a == literal.AmongValues && c.Kind != Text:
		c.Missing++
		if c.Values != nil {
			c.Values[row] = math.NaN()
		}
	case c.Words != nil:
		c.Words[row] = c.intern(from.Text)
	default:
		x, ok := c.parse(from)
		c.Values[row] = x
		if !ok && c.Err == nil {
			c.Err = c.errorAt(c.file.line(row),
				"%.40q is not written in the way that the options say", from.Text)
		}
	}
}

// parse reads a number, a date, or yes or no, in the column's format.
func (c *Column) parse(from cell) (float64, bool) {
	if yes, ok := literal.ParseYesNo(from.Text); ok && c.Kind == YesNo {
		return float64(boolToInt(yes)), true
	}
	if c.Kind == Dates {
		d, _ := literal.ParseDate(from.Text)
		if c.format == MonthFirst {
			return d.MonthFirst, d.IsMonthFirst
		}
		return d.DayFirst, d.IsDayFirst
	}
	n, _ := parseNumber(from)
	if c.format == DecimalComma {
		return n.Comma, n.IsComma
	}
	return n.Point, n.IsPoint
}

const maxInterned = 1000

// intern returns a copy of a word that does not keep its line in memory.
// Equal words share one copy, up to a limit.
func (c *Column) intern(word string) string {
	if shared, ok := c.interned[word]; ok {
		return shared
	}
	word = strings.Clone(word)
	if c.interned == nil {
		c.interned = map[string]string{}
	}
	if len(c.interned) < maxInterned {
		c.interned[word] = word
	}
	return word
}
