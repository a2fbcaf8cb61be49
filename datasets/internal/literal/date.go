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
	Loose                    bool // it may as well be a version, like 1.2.10, or a season, like 2010-11
}

var (
	datePattern = regexp.MustCompile(`^(\d{1,4}|\pL{3,9})(\.? |[-/.])(\d{1,2}|\pL{3,9})(?:[.,]? |[-/.])(\d{1,4})` +
		`(?:(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])? ?(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)?)?$`)
	monthPattern = regexp.MustCompile(`^(?:((?:1[89]|2[01])\d\d)[-/M ](\d\d|\pL{3,9})|(\d\d?/|\pL{3,9}[- ])((?:1[89]|2[01])\d\d))$`)
	months       = strings.Fields("january february march april may june july august september october november december")
)

// ParseDate reads a date in digits or with an English month, and perhaps a time. A month alone is its first day.
func ParseDate(cell string) (d Date, ok bool) {
	if len(cell) < 6 || len(cell) > 45 || !strings.ContainsAny(cell, "0123456789") {
		return d, false
	}
	m := datePattern.FindStringSubmatch(cell)
	if m == nil {
		return parseMonth(cell)
	}
	clock, ok := timeOfDay(m[5:])
	first, second, third := m[1], m[3], m[4]
	switch named := func(part string) bool { return part[0] > '9' }; {
	case len(first) == 4 && !named(first):
		d.DayFirst, d.IsDayFirst = days(first, second, third)
	case named(first):
		d.DayFirst, d.IsDayFirst = days(third, first, second)
	case named(second):
		d.DayFirst, d.IsDayFirst = days(third, second, first)
	case m[2] != " ":
		d.DayFirst, d.IsDayFirst = days(third, second, first)
		d.MonthFirst, d.IsMonthFirst = days(third, first, second)
		d.DayFirst, d.MonthFirst = d.DayFirst+clock, d.MonthFirst+clock
		d.Loose = m[2] == "." && d.IsMonthFirst && len(third) == 2 && m[5] == "" && first[0] != '0' && second[0] != '0' && third[0] != '0'
		return d, ok && (d.IsDayFirst || d.IsMonthFirst)
	}
	return Date{d.DayFirst + clock, d.DayFirst + clock, true, true, false}, ok && d.IsDayFirst
}

func parseMonth(cell string) (d Date, ok bool) {
	m := monthPattern.FindStringSubmatch(cell)
	if m == nil {
		return d, false
	}
	day, ok := days(m[1]+m[4], m[2]+strings.TrimRight(m[3], "/- "), "1")
	return Date{day, day, true, true, integer(m[2]) == (integer(m[1])+1)%100}, ok
}

func integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func days(year, month, day string) (float64, bool) {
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
	return float64(t.Unix() / 86400), len(year)%2 == 0 && int(t.Month()) == m && t.Day() == d
}

// timeOfDay takes the hour, minute, second, am or pm, and the sign, hours and minutes of the zone.
func timeOfDay(parts []string) (fraction float64, ok bool) {
	hour, minute, zone := integer(parts[0]), integer(parts[1]), 60*integer(parts[5])+integer(parts[6])
	second, _ := strconv.ParseFloat(parts[2], 64)
	ok = hour <= 24 && minute < 60 && second < 61
	if half := strings.ToLower(parts[3]); half != "" {
		if hour %= 12; half == "pm" {
			hour += 12
		}
	}
	if parts[4] == "-" {
		zone = -zone
	}
	return (float64(60*(60*hour+minute-zone)) + second) / 86400, ok
}
