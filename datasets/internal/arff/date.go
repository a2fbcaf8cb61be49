package arff

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A dateFormat is a pattern of Java's SimpleDateFormat, such as yyyy-MM-dd HH:mm. Go's layouts
// cannot stand in for one, since they have no way to quote text and no fields of varying width.
type dateFormat struct {
	pattern string
	fields  []string       // its runs of one letter, such as yyyy
	cells   *regexp.Regexp // which has a group for each field
}

// A part is what a field gives.
type part int

const (
	year part = iota
	month
	day
	dayOfYear
	hour
	minute
	second
	millisecond
	halfOfDay
	weekday
	zone
	numParts
)

// letters has the part that each letter of a pattern gives, and the range of its number.
var letters = map[byte]struct {
	part      part
	low, high int
}{
	'y': {year, 0, 9999}, 'M': {month, 1, 12}, 'L': {month, 1, 12},
	'd': {day, 1, 31}, 'D': {dayOfYear, 1, 366},
	'H': {hour, 0, 23}, 'k': {hour, 1, 24}, 'K': {hour, 0, 11}, 'h': {hour, 1, 12},
	'm': {minute, 0, 59}, 's': {second, 0, 59}, 'S': {millisecond, 0, 999},
	'a': {part: halfOfDay}, 'E': {part: weekday}, 'u': {weekday, 1, 7},
	'z': {part: zone}, 'Z': {part: zone}, 'X': {part: zone},
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// isNumeric reports whether a piece of a pattern is a field that is written in digits.
func isNumeric(piece string) bool {
	letter := letters[piece[0]]
	return letter.high > 0 && (letter.part != month || len(piece) < 3)
}

// pieces cuts a pattern into fields, quoted texts and single bytes of other text.
func pieces(pattern string) (all []string) {
	for pattern != "" {
		size := 1
		if isLetter(pattern[0]) {
			size = len(pattern) - len(strings.TrimLeft(pattern, pattern[:1]))
		} else if quoted := quotedText.FindString(pattern); quoted != "" {
			size = len(quoted)
		}
		all = append(all, pattern[:size])
		pattern = pattern[size:]
	}
	return all
}

// quotedText matches text in apostrophes, in which two apostrophes stand for one.
var quotedText = regexp.MustCompile(`^(''|'([^']|'')+')`)

func newDateFormat(pattern string) (*dateFormat, error) {
	refuse := func(reason string) (*dateFormat, error) {
		return nil, fmt.Errorf("the date format %.60q cannot be followed, since %s", pattern, reason)
	}
	f := &dateFormat{pattern: pattern}
	var has [numParts]bool
	var expression strings.Builder
	all := pieces(pattern)
	for i, piece := range all {
		letter, known := letters[piece[0]]
		switch {
		case piece == "'":
			return refuse("a quote is not closed")
		case !isLetter(piece[0]):
			expression.WriteString(regexp.QuoteMeta(unquoteText(piece)))
			continue
		case !known:
			return refuse("the reader does not know the field " + piece)
		case has[letter.part]:
			return refuse("the field " + piece + " repeats an earlier one")
		}
		has[letter.part] = true
		f.fields = append(f.fields, piece)
		touchesNumber := i+1 < len(all) && isNumeric(all[i+1])
		expression.WriteString(fieldExpression(piece, touchesNumber))
	}

	// These are slips, such as yyyy-mm-dd, by which every date would lie in January.
	if has[day] && !has[month] {
		return refuse("it has a day but no month, which is M")
	}
	if has[dayOfYear] && has[month] {
		return refuse("it has both a month and D, which is the day of the year")
	}
	var err error
	f.cells, err = regexp.Compile("^" + expression.String() + "$")
	if err != nil || f.fields == nil {
		return refuse("it is not a pattern of Java's SimpleDateFormat")
	}
	return f, nil
}

func unquoteText(piece string) string {
	if len(piece) > 2 {
		piece = piece[1 : len(piece)-1]
	}
	return strings.ReplaceAll(piece, "''", "'")
}

// fieldExpression returns a regular expression with one group. A number has as many digits as its
// field has letters only if another number follows at once.
func fieldExpression(field string, touchesNumber bool) string {
	switch {
	case isNumeric(field) && touchesNumber:
		return fmt.Sprintf(` *(\d{%d})`, len(field))
	case isNumeric(field):
		return ` *(\d{1,9})`
	case letters[field[0]].part == zone:
		return ` *(` + literal.ZonePattern + `)`
	}
	return ` *([A-Za-z]+)`
}

// parse reads a cell as Weka does, which allows no field to be out of its range.
func (f *dateFormat) parse(cell string) (time.Time, error) {
	groups := f.cells.FindStringSubmatch(cell)
	ok := groups != nil
	values := [numParts]int{year: 1970, month: 1, day: 1, dayOfYear: 1}
	for i := 0; ok && i < len(f.fields); i++ {
		field, text := f.fields[i], groups[i+1]
		part := letters[field[0]].part
		values[part], ok = fieldValue(field, text)
		if !ok && part == zone {
			return time.Time{}, fmt.Errorf("%.60q has the time zone %s, "+
				"which does not stand for one known offset from UTC", cell, text)
		}
	}
	if values[hour] < 12 {
		values[hour] += 12 * values[halfOfDay]
	}
	date := time.Date(values[year], time.Month(values[month]), values[day]+values[dayOfYear]-1,
		values[hour], values[minute], values[second], 1e6*values[millisecond],
		time.FixedZone("", values[zone]))
	exists := date.Year() == values[year] && (values[day] == 1 || date.Day() == values[day])
	if !ok || !exists {
		return date, fmt.Errorf("%.60q is not a date in the format %.60q, which the header declares",
			cell, f.pattern)
	}
	return date, nil
}

// fieldValue reads the text of one field. A zone is in seconds.
func fieldValue(field, text string) (value int, ok bool) {
	letter := letters[field[0]]
	switch {
	case letter.part == zone:
		offset, known := literal.ZoneOffset(text)
		return int(offset.Seconds()), known
	case letter.part == halfOfDay:
		value = slices.Index([]string{"AM", "PM"}, strings.ToUpper(text))
		return value, value >= 0
	case letter.part == weekday: // which the date settles
		return 0, true
	case !isNumeric(field):
		return monthNumber(text)
	}
	value, _ = strconv.Atoi(text)
	ok = value >= letter.low && value <= letter.high
	switch {
	case letter.part == hour && letter.low == 1: // 12 or 24 is the hour that begins the count
		value %= letter.high
	case letter.part == year && len(field) <= 2 && len(text) == 2:
		earliest := time.Now().Year() - 80 // as Java has it
		value = earliest + (value+100-earliest%100)%100
	}
	return value, ok
}

// monthNumber reads an English month, in full or in three letters.
func monthNumber(name string) (int, bool) {
	for m := time.January; m <= time.December; m++ {
		if strings.EqualFold(name, m.String()) || strings.EqualFold(name, m.String()[:3]) {
			return int(m), true
		}
	}
	return 0, false
}
