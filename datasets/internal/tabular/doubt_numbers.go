package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (c *Column) isGivenAsNumbers() bool {
	return lastOf(c.given, PlainText, PlainNumbers) == PlainNumbers
}

// doubtNumbers puts a parsed column in doubt if its numbers plainly stand for something else.
func (c *Column) doubtNumbers() {
	if c.Kind != Numbers || c.Err != nil || c.stats.units != nil || c.isGivenAsNumbers() {
		return
	}
	var all extent
	for _, x := range c.Values {
		if !math.IsNaN(x) {
			all.add(x)
		}
	}
	c.Err = cmp.Or(c.checkCodes(all), c.checkLostDates(all))
	if c.Err != nil {
		c.parseAll()
	}
}

// errorAtValue returns an error about the first cell with a value. The format's first two
// arguments are the cell as written and the column's name.
func (c *Column) errorAtValue(x float64, format string, args ...any) error {
	first := slices.Index(c.Values, x)
	args = append([]any{c.written.at(first).Text, c.Name}, args...)
	return c.errorAt(c.file.line(first), format, args...)
}

// isNines recognises the usual codes for a missing value, such as -99, -999.9 and 9999. A positive
// 99 or 99.9 is too often a measurement.
func isNines(x float64) bool {
	if x > -99 && x < 999 {
		return false
	}
	return strings.Trim(strconv.FormatFloat(x, 'f', -1, 64), "-9.") == ""
}

// checkCodes returns an error if the least or the greatest value is a run of nines that lies far
// outside the others.
func (c *Column) checkCodes(all extent) error {
	if !isNines(all.low) && !isNines(all.high) {
		return nil
	}
	var others extent
	for _, x := range c.Values {
		if !math.IsNaN(x) && !isNines(x) {
			others.add(x)
		}
	}
	for _, code := range []float64{all.low, all.high} {
		gap := max(others.low-code, code-others.high)
		// It must be far by the spread of the others and by its own size, unlike 999 among
		// pressures of 1010 and 1012.
		isFar := others.count >= 2 && gap >= 4*others.width() && gap >= 0.75*math.Abs(code)
		onlyNegative := others.count >= 20 && code < 0 && others.low >= 0
		if isFar || onlyNegative {
			return c.errorAtValue(code, "%[1]q looks like a code for a missing value, since the "+
				"other values lie between %.6[3]g and %.6[4]g; give datasets.MissingAs(%[1]q) if "+
				"it is one, or datasets.AsNumbers(%[2]q) if it is not", others.low, others.high)
		}
	}
	return nil
}

// dateName matches a name such as "Date", "order_date", "startDate" or "day".
var dateName = regexp.MustCompile(
	`(?i:(^|[^\pL])(date|datetime|timestamp|datum|fecha|dob)($|[^\pL])|^day$)|\p{Ll}Date$`)

// checkLostDates returns an error if the numbers are dates without their format: digits such as
// 20240301, or a spreadsheet's count of days, such as 45352, under the name of a date.
func (c *Column) checkLostDates(all extent) error {
	const serialOf1950, serialOf2100 = 18264, 73051
	areSerials := all.low >= serialOf1950 && all.high < serialOf2100
	areDigits := all.low >= 1900_01_01 && all.high < 2100_01_01
	if c.file.declared != nil || !areSerials && !areDigits {
		return nil
	}
	isNamed := dateName.MatchString(c.Name)
	if areSerials && isNamed {
		return c.errorAtValue(all.low, "%q looks like a spreadsheet's date that has lost its "+
			"format; format the column as dates, or give datasets.AsNumbers(%q)")
	}
	if areDigits && (isNamed || all.count >= 3) && !slices.ContainsFunc(c.Values, isNotADate) {
		return c.errorAtValue(all.low, "%q looks like a date without separators; write it as in "+
			"2024-03-01, or give datasets.AsText(%[2]q) or datasets.AsNumbers(%[2]q)")
	}
	return nil
}

// isNotADate reports whether a value that is not missing differs from every date like 20240301.
func isNotADate(x float64) bool {
	_, err := time.Parse("20060102", strconv.FormatFloat(x, 'f', -1, 64))
	return err != nil && !math.IsNaN(x)
}
