package tabular

import (
	"cmp"
	"slices"
	"strings"
)

// A Reading is how a column was read. It is all that is needed to read a column of another file
// in the same way. Its JSON is part of a saved predictor, so no key may change.
type Reading struct {
	Kind Kind `json:"kind"`
	// Format is left out if the column's cells are the same in any format.
	Format Format `json:"read_with,omitempty"`
	// Missing has the spellings of a missing value that the options added.
	Missing []string `json:"missing_as,omitempty"`
	// Unit is a currency sign, % or NoUnit. It is left out if it is not known.
	Unit string `json:"unit,omitempty"`
	// DateSeparator is the mark between the day and the month, if their order had to be settled.
	DateSeparator string `json:"date_separator,omitempty"`
	// AsNumbers says that the options vouched for numbers that look like codes or dates.
	AsNumbers bool `json:"as_numbers,omitempty"`
}

// NoUnit is the unit of plain numbers.
const NoUnit = "none"

// Reading returns how the column was read.
func (c *Column) Reading() Reading {
	reading := Reading{Kind: c.Kind, Missing: c.missing}
	s := &c.stats
	switch c.Kind {
	case Numbers:
		reading.Format = lastOf(c.given, DecimalPoint, DecimalComma)
		if s.pointOnly.count+s.commaOnly.count+s.eitherMark.count > 0 {
			reading.Format = c.format
		}
		reading.Unit = s.unit()
		reading.AsNumbers = c.isGivenAsNumbers()
	case Dates:
		reading.Format = lastOf(c.given, DayFirst, MonthFirst)
		if s.dayOnly.count+s.monthOnly.count+s.eitherOrder.count > 0 {
			reading.Format = c.format
		}
		reading.DateSeparator = s.dateSeparator()
	default:
		reading.Format = c.format
	}
	return reading
}

// dateSeparator returns what follows the first number of the dates that need an order.
func (s *columnStats) dateSeparator() string {
	date := cmp.Or(s.eitherOrder.text, s.dayOnly.text, s.monthOnly.text)
	rest := strings.TrimLeft(date, "0123456789")
	return rest[:min(1, len(rest))]
}

// unit returns that of a column's numbers, if they have only one. It is not known if they are all 0.
func (s *columnStats) unit() string {
	for unit := range s.units {
		return unit
	}
	if s.storedPercent > 0 {
		return "%"
	}
	if s.unitless.count == 0 {
		return ""
	}
	return NoUnit
}

// ReadAs reads the column's cells again, as those of a training file were read. What is certain
// of this file comes first: its own options, and cells that can be read in only one format.
// The result's Err is set if the cells cannot be read so, or if the two files disagree.
func (c *Column) ReadAs(training Reading) *Column {
	if c.Err == nil && c.Reading().equal(training) {
		return c
	}
	again := &Column{
		Name: c.Name, position: c.position, written: c.written, file: c.file, given: c.given,
		missing: slices.Concat(c.missing, training.Missing),
	}
	for row, from := range c.written.all(c.file.rows()) {
		again.observe(from, c.file.line(row))
	}
	again.Kind = training.Kind
	if training.Kind == Numbers && again.stats.kind() == YesNo {
		again.Kind = YesNo // which is 1 and 0
	}
	again.format, again.Err = again.formatAs(training)
	again.parseAll()
	if !training.AsNumbers {
		again.doubtNumbers()
	}
	return again
}

func (a Reading) equal(b Reading) bool {
	return a.Kind == b.Kind && a.Format == b.Format && a.Unit == b.Unit &&
		slices.Equal(a.Missing, b.Missing)
}

// formatAs returns the format of a column that is to be of the training column's kind.
func (c *Column) formatAs(training Reading) (Format, error) {
	if c.Kind == Text {
		if slices.Contains(c.given, PlainText) {
			return PlainText, nil
		}
		return training.Format, nil
	}
	if other, found := c.stats.firstNotOf(c.Kind); found {
		return unknownFormat, c.errorAt(other.line,
			"%.40q is not a %v, as the cells were in training", other.text, c.Kind)
	}
	switch c.Kind {
	case Numbers:
		mark, err := c.decimalMarkAs(training.Format)
		return mark, cmp.Or(err, c.checkUnits(), c.checkUnitAs(training.Unit))
	case Dates:
		return c.dateOrderAs(training)
	}
	return unknownFormat, nil
}

// decimalMarkAs takes the training column's mark where this column leaves its own in doubt.
func (c *Column) decimalMarkAs(training Format) (Format, error) {
	s := &c.stats
	given := lastOf(c.given, DecimalPoint, DecimalComma)
	settled := given != unknownFormat || s.pointOnly.count+s.commaOnly.count > 0
	if settled || s.eitherMark.count == 0 || training == unknownFormat {
		return c.decimalMark(given)
	}
	// Spreadsheets separate cells by commas where the point is the decimal mark, and by semicolons
	// where the comma is.
	dotted := strings.Contains(s.eitherMark.text, ".")
	return c.unlessContradicted(training, s.eitherMark, map[Format]bool{
		DecimalPoint: c.file.point || c.file.separator == ',' && dotted,
		DecimalComma: c.file.comma || c.file.separator == ';' && !dotted,
	})
}

// dateOrderAs takes the training column's order where this column leaves its own in doubt.
func (c *Column) dateOrderAs(training Reading) (Format, error) {
	s := &c.stats
	given := lastOf(c.given, DayFirst, MonthFirst)
	settled := given != unknownFormat || s.dayOnly.count+s.monthOnly.count > 0
	// The order of 01/02/2024 says nothing of that of 01.02.2024.
	writtenOtherwise := training.DateSeparator != "" && training.DateSeparator != s.dateSeparator()
	switch {
	case settled:
		return c.dateOrder(given)
	case s.eitherOrder.count == 0:
		return DayFirst, nil
	case training.Format == unknownFormat || writtenOtherwise:
		return c.dateOrder(given)
	}
	return c.unlessContradicted(training.Format, s.eitherOrder, map[Format]bool{
		DayFirst: c.file.dayFirst, MonthFirst: c.file.monthFirst,
	})
}

// unlessContradicted returns the training column's format, or an error if the rest of this file
// uses only the other one. used says, of each of the two, whether the file does.
func (c *Column) unlessContradicted(
	training Format, ambiguous counter, used map[Format]bool,
) (Format, error) {
	for other, isUsed := range used {
		if isUsed && !used[training] {
			return unknownFormat, c.errorAt(ambiguous.line,
				"%[1]q is ambiguous: give datasets.%[3]v(%[2]q) to read it as in training, "+
					"or datasets.%[4]v(%[2]q) to read it like the rest of this file",
				ambiguous.text, c.Name, training, other)
		}
	}
	return training, nil
}

// checkUnitAs returns an error if the numbers are not in the training column's unit. A currency
// sign may be left out on either side, but 7 is not 7%.
func (c *Column) checkUnitAs(training string) error {
	own := c.stats.unit()
	isPercent := own == "%" || training == "%"
	leftOut := own == NoUnit || training == NoUnit
	if own == training || own == "" || training == "" || leftOut && !isPercent {
		return nil
	}
	first := cmp.Or(c.stats.units[own], &c.stats.unitless)
	if training == NoUnit {
		return c.errorAt(first.line, "%.40q is a percentage, but the column had plain numbers "+
			"in training; write it as it was written there", first.text)
	}
	return c.errorAt(first.line, "%.40q is not in %[2]s, as the column was in training; "+
		"write it as text with that sign", first.text, training)
}
