package literal

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Date is a cell read in both orders, as days since 1 January 1970.
type Date struct {
	DayFirst, MonthFirst     float64
	IsDayFirst, IsMonthFirst bool
	// Loose says that it may as well be a version, like 1.2.10, or a season, like 2010-11.
	Loose bool
}

// Parts of the patterns. A month may be a name or an abbreviation.
const (
	monthName  = `\pL{3,9}`
	recentYear = `(?:1[89]|2[01])\d\d`
	clockTime  = `(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?`
	timeZone   = `(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)`
)

// datePattern's groups are the first part of the date, the separator after it, the second part,
// the third, and then those of clockTime and timeZone.
var datePattern = regexp.MustCompile(`^(\d{1,4}|` + monthName + `)(\.? |[-/.])` +
	`(\d{1,2}|` + monthName + `)(?:[.,]? |[-/.])` +
	`(\d{1,4})` +
	`(?:(?:T|,? +)` + clockTime + ` ?` + timeZone + `?)?$`)

// monthPattern's groups are a year and its month, or else a month with its separator and a year.
var monthPattern = regexp.MustCompile(`^(?:(` + recentYear + `)[-/M ](\d\d|` + monthName + `)|` +
	`(\d\d?/|` + monthName + `[- ])(` + recentYear + `))$`)

var months = []string{
	"january", "february", "march", "april", "may", "june",
	"july", "august", "september", "october", "november", "december",
}

const secondsPerDay = 86400

// ParseDate reads a date in digits or with an English month, and perhaps a time.
// A month alone is its first day.
func ParseDate(cell string) (d Date, ok bool) {
	if len(cell) < 6 || len(cell) > 45 || !strings.ContainsAny(cell, "0123456789") {
		return d, false
	}
	m := datePattern.FindStringSubmatch(cell)
	if m == nil {
		return parseMonth(cell)
	}
	first, separator, second, third := m[1], m[2], m[3], m[4]
	clock, validTime := timeOfDay(m[5:])
	isName := func(part string) bool { return part[0] > '9' }
	var day float64
	switch {
	case len(first) == 4 && !isName(first):
		day, ok = daysSince1970(first, second, third)
	case isName(first):
		day, ok = daysSince1970(third, first, second)
	case isName(second):
		day, ok = daysSince1970(third, second, first)
	case separator != " ":
		d.DayFirst, d.IsDayFirst = daysSince1970(third, second, first)
		d.MonthFirst, d.IsMonthFirst = daysSince1970(third, first, second)
		d.DayFirst += clock
		d.MonthFirst += clock
		hasTime := m[5] != ""
		zeroPadded := first[0] == '0' || second[0] == '0' || third[0] == '0'
		d.Loose = separator == "." && d.IsMonthFirst && len(third) == 2 && !hasTime && !zeroPadded
		return d, validTime && (d.IsDayFirst || d.IsMonthFirst)
	}
	return unambiguous(day + clock), validTime && ok
}

// unambiguous returns a date that is the same in either order.
func unambiguous(day float64) Date {
	return Date{DayFirst: day, MonthFirst: day, IsDayFirst: true, IsMonthFirst: true}
}

func parseMonth(cell string) (d Date, ok bool) {
	m := monthPattern.FindStringSubmatch(cell)
	if m == nil {
		return d, false
	}
	year := m[1] + m[4] // one of each pair is empty
	month := m[2] + strings.TrimRight(m[3], "/- ")
	day, ok := daysSince1970(year, month, "1")
	d = unambiguous(day)
	d.Loose = integer(m[2]) == (integer(m[1])+1)%100
	return d, ok
}

// integer returns 0 for what is not an integer.
func integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// daysSince1970 also reports whether the date exists, and its year has two or four digits.
func daysSince1970(year, month, day string) (float64, bool) {
	y, m, d := integer(year), integer(month), integer(day)
	for i, name := range months {
		if strings.HasPrefix(name, strings.ToLower(month)) {
			m = i + 1
		}
	}
	if len(year) == 2 {
		y = 1969 + (y+31)%100 // as POSIX has it: 69 is 1969, and 68 is 2068
	}
	t := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	exists := int(t.Month()) == m && t.Day() == d
	return float64(t.Unix() / secondsPerDay), exists && len(year)%2 == 0
}

// timeOfDay returns a time in UTC as a fraction of a day. The parts are the hour, minute, second,
// am or pm, and the sign, hours and minutes of the zone.
func timeOfDay(parts []string) (fraction float64, ok bool) {
	hour, minute := integer(parts[0]), integer(parts[1])
	second, _ := strconv.ParseFloat(parts[2], 64)
	ok = hour <= 24 && minute < 60 && second < 61
	switch strings.ToLower(parts[3]) {
	case "am":
		hour %= 12
	case "pm":
		hour = hour%12 + 12
	}
	zoneMinutes := 60*integer(parts[5]) + integer(parts[6])
	if parts[4] == "-" {
		zoneMinutes = -zoneMinutes
	}
	minutes := 60*hour + minute - zoneMinutes
	return (float64(60*minutes) + second) / secondsPerDay, ok
}
