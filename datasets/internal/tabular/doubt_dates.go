package tabular

import (
	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// checkZones returns an error if a time stamp's zone gives no one offset from UTC.
func (c *Column) checkZones() error {
	first := c.stats.unknownZones
	if first.count == 0 {
		return nil
	}
	d, _ := literal.ParseDate(first.text)
	return c.errorAt(first.line, "%.60q has the time zone %s, which is ambiguous or unknown; "+
		"write its offset instead, as in UTC-06:00, or give datasets.AsText(%q)",
		first.text, d.UnknownZone, c.Name)
}

// shortYears is what the first pass saw of the dates whose years have two digits.
type shortYears struct {
	extent            // of the dates as they were read
	yearFirst extent  // of those that can be read with the year first
	latest    counter // the cell at the end of the extent
}

func (y *shortYears) add(d literal.Date, c cell, line int) {
	if y.count == 0 || d.Value() > y.high {
		y.latest = counter{}
		y.latest.add(c, line)
	}
	y.extent.add(d.Value())
	if d.IsYearFirst {
		y.yearFirst.add(d.YearFirst)
	}
}

// mayComeFirst reports whether all of a column's dates can be read with the year first, and then
// lie much closer together. 24-03-01 and 24-03-09 are either eight days or eight years apart.
func (y *shortYears) mayComeFirst(dates int) bool {
	return y.yearFirst.count == dates && 2*y.yearFirst.width() < y.width()
}

// checkCentury returns an error if a year of two digits may well belong to the last century. That
// is so from 50 on, and from 30 on if the column has other dates of that century.
func (c *Column) checkCentury() error {
	y := &c.stats.shortYears
	first, last := literal.TimeOf(y.low).Year(), literal.TimeOf(y.high).Year()
	inDoubt := last >= 2050 || last >= 2030 && first < 2000
	if y.count == 0 || !inDoubt {
		return nil
	}
	return c.errorAt(y.latest.line, "%q may be in %d or in %d; "+
		"write the years in four digits, or give datasets.AsText(%q)",
		y.latest.text, last-100, last, c.Name)
}
