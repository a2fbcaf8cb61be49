package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A counter counts the cells of one sort, and remembers the first for messages.
type counter struct {
	count int
	line  int
	text  string
}

func (n *counter) add(c cell, line int) {
	n.count++
	if n.count == 1 {
		n.line = line
		n.text = strings.Clone(c.Text)
	}
}

func (n counter) String() string { return fmt.Sprintf("%.40q on line %d", n.text, n.line) }

// columnStats is what the first pass saw in a column.
type columnStats struct {
	numbers, dates, yes, no, words counter

	maybeMissing  counter // cells such as "none", which are missing only among values
	singleLetters int     // those of the yeses and noes that are one letter
	storedNumbers int     // those of the numbers that the file does not store as text
	storedPercent int     // those of them that a workbook shows as percentages
	looseDates    int     // those of the dates that may be something else

	// The numbers that can be read only with a decimal point, only with a decimal comma, or as
	// two different values; and likewise the dates.
	pointOnly, commaOnly, eitherMark counter
	dayOnly, monthOnly, eitherOrder  counter

	units            map[string]*counter
	unitless         counter // numbers other than 0 that have no unit
	notBinary        counter // numbers other than 0 and 1
	missingSpellings []string

	// The cells that may put the column in doubt, whatever its format.
	garbled      counter // words whose letters come from a wrong encoding
	uncalculated counter // formulas without a result
	digitStrings counter // numbers such as 007, which a workbook stores as text
	unknownZones counter
	shortYears   shortYears
}

// present counts the cells that are not missing.
func (s *columnStats) present() int {
	return s.numbers.count + s.dates.count + s.yes.count + s.no.count + s.words.count
}

func (s *columnStats) addMissing(a literal.Absence, c cell, line int) {
	const maxSpellings = 20
	if a == literal.AmongValues {
		s.maybeMissing.add(c, line)
	}
	hasRoom := len(s.missingSpellings) < maxSpellings
	if c.Text != "" && hasRoom && !slices.Contains(s.missingSpellings, c.Text) {
		s.missingSpellings = append(s.missingSpellings, strings.Clone(c.Text))
	}
}

func (s *columnStats) addNumber(n *literal.Number, c cell, line int) {
	s.numbers.add(c, line)
	s.storedNumbers += boolToInt(c.Stored)
	s.storedPercent += boolToInt(c.percent)
	switch {
	case !n.IsComma:
		s.pointOnly.add(c, line)
	case !n.IsPoint:
		s.commaOnly.add(c, line)
	case n.Ambiguous():
		s.eitherMark.add(c, line)
	}
	if x := n.Value(); x != 0 && x != 1 {
		s.notBinary.add(c, line)
	}
	if n.Unit == "" {
		if n.Point != 0 || n.Comma != 0 {
			s.unitless.add(c, line)
		}
		return
	}
	if s.units == nil {
		s.units = map[string]*counter{}
	}
	if s.units[n.Unit] == nil {
		s.units[strings.Clone(n.Unit)] = &counter{}
	}
	s.units[n.Unit].add(c, line)
}

func (s *columnStats) addDate(d literal.Date, c cell, line int) {
	s.dates.add(c, line)
	if d.Loose {
		s.looseDates++
	}
	if d.UnknownZone != "" {
		s.unknownZones.add(c, line)
	}
	if d.ShortYear {
		s.shortYears.add(d, c, line)
	}
	switch {
	case !d.IsMonthFirst:
		s.dayOnly.add(c, line)
	case !d.IsDayFirst:
		s.monthOnly.add(c, line)
	case d.DayFirst != d.MonthFirst:
		s.eitherOrder.add(c, line)
	}
}

func (s *columnStats) addYesNo(yes bool, c cell, line int) {
	if yes {
		s.yes.add(c, line)
	} else {
		s.no.add(c, line)
	}
	if len(c.Text) == 1 {
		s.singleLetters++
	}
}

// An extent is the least and the greatest of some values.
type extent struct {
	count     int
	low, high float64
}

func (e *extent) add(x float64) { e.merge(extent{count: 1, low: x, high: x}) }

func (e *extent) merge(other extent) {
	switch {
	case other.count == 0:
	case e.count == 0:
		*e = other
	default:
		e.count += other.count
		e.low = min(e.low, other.low)
		e.high = max(e.high, other.high)
	}
}

func (e *extent) width() float64 { return e.high - e.low }
