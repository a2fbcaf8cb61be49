package tabular

import (
	"maps"
	"slices"
	"strings"
)

// decimalMark goes by the options, then by the column's own cells, and then by the rest of the file.
func (c *Column) decimalMark(given Format) (Format, error) {
	s, file := &c.stats, c.file
	switch {
	case given != unknownFormat:
		return given, nil
	case s.pointOnly.count > 0 && s.commaOnly.count > 0:
		return unknownFormat, c.errorAt(s.commaOnly.line,
			"%.40q has a decimal comma, but %v has a decimal point; correct one of them",
			s.commaOnly.text, s.pointOnly)
	case s.commaOnly.count > 0:
		return DecimalComma, nil
	case s.pointOnly.count > 0 || s.eitherMark.count == 0:
		return DecimalPoint, nil
	}

	// Every number with a mark is like 1.234 or 1,234.
	dotted := strings.Contains(s.eitherMark.text, ".")
	allAmbiguous := s.eitherMark.count == s.numbers.count
	separatorAllowsPoint := file.separator != ';' && (file.separator != '\t' || allAmbiguous)
	dollarsOrPounds := s.units["$"] != nil || s.units["£"] != nil
	switch {
	case file.comma && !file.point && !dotted:
		return DecimalComma, nil
	case file.comma: // a dot among decimal commas may mark thousands, or come from another program
	case file.point || dotted && separatorAllowsPoint || dollarsOrPounds:
		return DecimalPoint, nil
	case file.separator == ';' && !dotted:
		return DecimalComma, nil
	}
	n, _ := parseNumber(cell{Text: s.eitherMark.text})
	return unknownFormat, c.errorAt(s.eitherMark.line,
		"%q is ambiguous: give datasets.DecimalPoint(%[2]q) if it means %[3]v, "+
			"or datasets.DecimalComma(%[2]q) if it means %[4]v",
		s.eitherMark.text, c.Name, n.Point, n.Comma)
}

// checkUnits returns an error if a column mixes units, or percentages with plain numbers.
func (c *Column) checkUnits() error {
	s := &c.stats
	units := slices.SortedFunc(maps.Values(s.units), func(a, b *counter) int {
		return byLine(*a, *b)
	})
	if s.units["%"] != nil && s.unitless.count > 0 {
		units = append(units, &s.unitless)
	}
	if len(units) < 2 {
		return nil
	}
	return c.errorAt(units[1].line,
		"%.40q is not in the unit of %v; correct one of them, or give datasets.AsText(%q)",
		units[1].text, *units[0], c.Name)
}

// dateOrder goes by the options, then by the column's own cells, and then by the rest of the file.
func (c *Column) dateOrder(given Format) (Format, error) {
	s, file := &c.stats, c.file
	// Those who put the month first seldom write dots.
	dotted := s.dateSeparator() == "."
	switch {
	case given != unknownFormat:
		return given, nil
	case s.looseDates == s.dates.count:
		return unknownFormat, c.errorAt(s.dates.line,
			"%q may be a version or a date: give datasets.AsText(%[2]q), "+
				"datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
			s.dates.text, c.Name)
	case s.shortYears.mayComeFirst(s.dates.count):
		return unknownFormat, c.errorAt(s.dates.line,
			"%q may begin with its year: if it does, write the years in four digits, and "+
				"otherwise give datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
			s.dates.text, c.Name)
	case s.dayOnly.count > 0 && s.monthOnly.count > 0:
		return unknownFormat, c.errorAt(s.monthOnly.line,
			"%q has the month first, but %v has the day first; correct one of them",
			s.monthOnly.text, s.dayOnly)
	case s.dayOnly.count > 0:
		return DayFirst, nil
	case s.monthOnly.count > 0:
		return MonthFirst, nil
	case s.eitherOrder.count == 0 || dotted || file.dayFirst && !file.monthFirst:
		return DayFirst, nil
	case file.monthFirst && !file.dayFirst:
		return MonthFirst, nil
	}
	return unknownFormat, c.errorAt(s.eitherOrder.line,
		"%q is ambiguous: give datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
		s.eitherOrder.text, c.Name)
}
