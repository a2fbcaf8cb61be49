package tabular

import (
	"slices"
	"strings"
)

// noteFormats notes the decisions that a user may want to check.
func (r *reader) noteFormats(columns []*Column) {
	noteColumns := func(format string, applies func(*Column) bool) {
		var names []string
		for _, c := range columns {
			if c.Err == nil && applies(c) {
				names = append(names, c.Name)
			}
		}
		if len(names) > 0 {
			r.note(format, quoteAll(names))
		}
	}
	noteColumns("Read with a decimal comma: %s.", func(c *Column) bool {
		return c.format == DecimalComma
	})
	noteColumns("Read with commas marking thousands: %s.", func(c *Column) bool {
		return c.format == DecimalPoint && strings.Contains(c.stats.eitherMark.text, ",")
	})
	noteColumns("Percentages were divided by 100: %s.", func(c *Column) bool {
		return c.Kind == Numbers && c.stats.units["%"] != nil
	})
	noteColumns("Dates have the day first: %s.", func(c *Column) bool {
		return c.format == DayFirst && c.stats.dayOnly.count+c.stats.eitherOrder.count > 0
	})
	noteColumns("Dates have the month first: %s.", func(c *Column) bool {
		return c.format == MonthFirst
	})
	noteColumns("Years of two digits lie between 1969 and 2049: %s.", func(c *Column) bool {
		return c.Kind == Dates && c.stats.shortYears.count > 0
	})
	noteColumns("Read as text, though some cells are numbers: %s.", func(c *Column) bool {
		return c.Kind == Text && c.stats.numbers.count > 0 && c.format != PlainText
	})

	var spellings []string
	for _, c := range columns {
		if c.Kind == Text && c.stats.maybeMissing.count > 0 {
			continue // some of its spellings are kept as words
		}
		for _, spelling := range c.stats.missingSpellings {
			if !slices.Contains(spellings, spelling) {
				spellings = append(spellings, spelling)
			}
		}
	}
	if len(spellings) > 0 {
		r.note("Read as missing: %s.", quoteAll(spellings))
	}
}
