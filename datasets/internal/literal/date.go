package literal

import (
	"math"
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
	// ShortYear says that the year has two digits, and was taken to lie between 1969 and 2068.
	ShortYear bool
	// YearFirst is a further reading of a date like 24-03-01, if IsYearFirst.
	YearFirst   float64
	IsYearFirst bool
	// UnknownZone is a time zone that gives no one offset from UTC. The time is then as written.
	UnknownZone string
}

// Value returns the reading with the day first, or if there is none, that with the month first.
func (d Date) Value() float64 {
	if d.IsDayFirst {
		return d.DayFirst
	}
	return d.MonthFirst
}

// Parts of the patterns. A month may be a name or an abbreviation.
const (
	monthName  = `\pL{3,9}`
	weekday    = `(?:(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?,? )`
	recentYear = `(?:1[89]|2[01])\d\d`
	clockTime  = `(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?(?:\pZ?([AaPp])(?:[Mm]|\.\pZ?[Mm]\.))?`
)

// datePattern's groups are the first part of the date, the separator after it, the second part,
// the third, those of clockTime, and the zone.
var datePattern = regexp.MustCompile(`^` + weekday + `?(\d{1,4}|` + monthName + `)(\.? |[-/.])` +
	`(\d{1,2}|` + monthName + `)(?:[.,]? |[-/.])` +
	`(\d{1,4})` +
	`(?:(?:T|:|,? +| at )` + clockTime + ` ?(` + ZonePattern + `)?)?$`)

// yearLastPattern matches what Unix and Java write: Thu Mar 14 09:00:00 CET 2024. Its groups are
// the month, the day, the time with its zone, and the year.
var yearLastPattern = regexp.MustCompile(
	`^` + weekday + `(\pL{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$`)

// monthPattern's groups are a year and its month, or else a month with its separator and a year.
var monthPattern = regexp.MustCompile(`^(?:(` + recentYear + `)[-/M ](\d\d|` + monthName + `)|` +
	`(\d\d?/|` + monthName + `[- ])(` + recentYear + `))$`)

var months = []string{
	"january", "february", "march", "april", "may", "june",
	"july", "august", "september", "october", "november", "december",
}

const secondsPerDay = 86400

// ParseDate reads a date in digits or with an English month, and perhaps a time and its zone.
// A month alone is its first day.
func ParseDate(cell string) (d Date, ok bool) {
	if len(cell) < 6 || len(cell) > 90 || !strings.ContainsAny(cell, "0123456789") {
		return d, false
	}
	m := datePattern.FindStringSubmatch(cell)
	if m == nil && yearLastPattern.MatchString(cell) {
		m = datePattern.FindStringSubmatch(yearLastPattern.ReplaceAllString(cell, "$1 $2 $4 $3"))
	}
	if m == nil {
		return parseMonth(cell)
	}
	d, ok = parseDay(m[1], m[2], m[3], m[4])
	if m[5] == "" {
		return d, ok
	}

	clock, validTime := timeOfDay(m[5], m[6], m[7], m[8])
	offset, known := ZoneOffset(m[9])
	if !known {
		d.UnknownZone = m[9]
	}
	fraction := (clock - offset.Seconds()) / secondsPerDay
	d.DayFirst += fraction
	d.MonthFirst += fraction
	d.YearFirst += fraction
	d.Loose = false
	return d, ok && validTime
}

// parseDay reads the three parts of a date. The separator is the one after the first part.
func parseDay(first, separator, second, third string) (d Date, ok bool) {
	isName := func(part string) bool { return part[0] > '9' }
	var day float64
	switch {
	case len(first) == 4 && !isName(first):
		day, ok = daysSince1970(first, second, third)
		return unambiguous(day), ok
	case isName(first):
		day, ok = daysSince1970(third, first, second)
		d = unambiguous(day)
	case isName(second):
		day, ok = daysSince1970(third, second, first)
		d = unambiguous(day)
	case separator != " ":
		d.DayFirst, d.IsDayFirst = daysSince1970(third, second, first)
		d.MonthFirst, d.IsMonthFirst = daysSince1970(third, first, second)
		if len(first) == 2 && len(second) == 2 && len(third) == 2 {
			d.YearFirst, d.IsYearFirst = daysSince1970(first, second, third)
		}
		zeroPadded := first[0] == '0' || second[0] == '0' || third[0] == '0'
		d.Loose = separator == "." && d.IsMonthFirst && len(third) == 2 && !zeroPadded
		ok = d.IsDayFirst || d.IsMonthFirst
	}
	d.ShortYear = len(third) == 2
	return d, ok
}

// TimeOf returns the time that is so many days after 1970 began, to the millisecond and in UTC.
func TimeOf(days float64) time.Time {
	return time.UnixMilli(int64(math.Round(days * (1000 * secondsPerDay)))).UTC()
}

// FormatDate writes a time in UTC as [ParseDate] reads it, with the time unless it is midnight.
func FormatDate(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999"), " 00:00:00")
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

// timeOfDay returns the seconds since midnight. The half of the day is A or P, or empty for a
// clock of 24 hours.
func timeOfDay(hours, minutes, seconds, half string) (float64, bool) {
	hour, minute := integer(hours), integer(minutes)
	second, _ := strconv.ParseFloat(seconds, 64)
	ok := hour <= 24 && minute < 60 && second < 61
	switch half {
	case "a", "A":
		hour %= 12
	case "p", "P":
		hour = hour%12 + 12
	}
	return float64(60*(60*hour+minute)) + second, ok
}
