package tabular

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Numbers Kind = iota
	Text
	YesNo
	Dates
)

func (k Kind) String() string { return [...]string{"number", "text", "yes/no", "date"}[k] }

// A Column holds either Values or Words.
type Column struct {
	Name    string
	Kind    Kind
	Values  []float64 // NaN where missing; 1 or 0 for yes or no; days since 1970 for a date
	Words   []string  // for text, and as written for a column in Doubt; empty where missing
	Missing int
	Doubt   error // why the column cannot be used until an option settles it

	place int // from 1
	form  Form
	tally tally
	known map[string]string // words that have been seen, so that each is parsed and stored once
}

// A sighting counts the cells of one sort, and remembers the first.
type sighting struct {
	count, line int
	text        string
}

func (s *sighting) add(c cell, line int) {
	if s == nil {
		return
	}
	if s.count++; s.count == 1 {
		s.line, s.text = line, strings.Clone(c.Text)
	}
}

func (s sighting) String() string { return fmt.Sprintf("%.40q on line %d", s.text, s.line) }

// tally is what the first pass saw in a column.
type tally struct {
	numbers, dates, yes, no, words, vague sighting
	letters                               int // of the yeses and noes, those that are one letter
	loose                                 int // of the dates, those that may be something else

	pointOnly, commaOnly, eitherMark sighting
	dayOnly, monthOnly, eitherOrder  sighting
	sums                             [2]float64 // with a decimal point, and with a comma
	units                            map[string]*sighting
	bare                             sighting // numbers other than 0 that have no unit
	absent                           []string // the spellings of a missing value
}

func absence(c cell, extra []string) literal.Absence {
	if slices.Contains(extra, c.Text) {
		return literal.Always
	}
	return literal.Missing(c.Text)
}

func number(c cell) (literal.Number, bool) {
	n, ok := literal.ParseNumber(c.Text)
	if c.Stored {
		n.Comma, n.IsComma = n.Point, n.IsPoint
	}
	return n, ok
}

// count tallies a cell, and returns its value: with a decimal point or the day first if it has such a reading.
func (c *Column) count(from cell, line int, missing []string) (x float64, isValue bool) {
	t := &c.tally
	if _, ok := c.known[from.Text]; ok {
		t.words.add(from, line)
	} else if a := absence(from, missing); a != literal.Present {
		if a == literal.AmongValues {
			t.vague.add(from, line)
		}
		if from.Text != "" && len(t.absent) < 20 && !slices.Contains(t.absent, from.Text) {
			t.absent = append(t.absent, strings.Clone(from.Text))
		}
	} else if x, ok := t.plain(from); ok {
		t.countNumber(&literal.Number{Point: x, IsPoint: true}, from, line)
		return x, true
	} else if n, ok := number(from); ok {
		t.countNumber(&n, from, line)
		return n.Value(), true
	} else if d, ok := literal.ParseDate(from.Text); ok {
		if t.dates.add(from, line); d.Loose {
			t.loose++
		}
		choose(d.IsDayFirst, d.IsMonthFirst, d.DayFirst != d.MonthFirst, &t.dayOnly, &t.monthOnly, &t.eitherOrder).add(from, line)
		return either(d.IsDayFirst, d.DayFirst, d.MonthFirst), true
	} else if yes, ok := literal.ParseYesNo(from.Text); ok {
		if either(yes, &t.yes, &t.no).add(from, line); len(from.Text) == 1 {
			t.letters++
		}
		return either(yes, 1.0, 0), true
	} else {
		t.words.add(from, line)
		c.once(from.Text)
	}
	return 0, false
}

// plain reads a number by its decimal point alone, once the column is known to have one.
func (t *tally) plain(c cell) (float64, bool) {
	if t.pointOnly.count == 0 {
		return 0, false
	}
	return literal.ParsePlain(c.Text)
}

// keep stores a value in the first pass, with room for the rows that are expected.
func (c *Column) keep(row int, x float64, expected int) {
	if row >= cap(c.Values) {
		c.Values = slices.Grow(c.Values, max(expected, row+1)-len(c.Values))
	}
	c.fill(row)
	c.Values = append(c.Values, x)
}

func (c *Column) fill(rows int) {
	for ; len(c.Values) < rows; c.Missing++ {
		c.Values = append(c.Values, math.NaN())
	}
}

// settled reports whether the values of the first pass are those of the column's form.
func (c *Column) settled() bool {
	t := c.tally
	others := t.commaOnly.count + t.monthOnly.count
	if c.form == DecimalComma || c.form == MonthFirst {
		others = t.pointOnly.count + t.eitherMark.count + t.dayOnly.count + t.eitherOrder.count
	}
	return c.Kind != Text && c.Doubt == nil && others == 0
}

// choose returns the sighting for a cell that has only the first reading, only
// the second, or two that differ. If it has two that agree there is none.
func choose(first, second, differ bool, onlyFirst, onlySecond, both *sighting) *sighting {
	switch {
	case !second:
		return onlyFirst
	case !first:
		return onlySecond
	case differ:
		return both
	}
	return nil
}

func (t *tally) countNumber(n *literal.Number, c cell, line int) {
	t.numbers.add(c, line)
	t.sums[0], t.sums[1] = t.sums[0]+n.Point, t.sums[1]+n.Comma
	choose(n.IsPoint, n.IsComma, n.Ambiguous(), &t.pointOnly, &t.commaOnly, &t.eitherMark).add(c, line)
	if n.Unit == "" {
		if n.Point != 0 || n.Comma != 0 {
			t.bare.add(c, line)
		}
		return
	}
	if t.units == nil {
		t.units = map[string]*sighting{}
	}
	if t.units[n.Unit] == nil {
		t.units[strings.Clone(n.Unit)] = &sighting{}
	}
	t.units[n.Unit].add(c, line)
}

func (c *Column) store(row int, from cell, line int, missing []string) {
	a := absence(from, missing)
	if c.form == PlainText && from.Text != "" && !slices.Contains(missing, from.Text) {
		a = literal.Present // NA may be Namibia
	}
	switch {
	case a == literal.Always || a == literal.AmongValues && c.Kind != Text:
		if c.Missing++; c.Values != nil {
			c.Values[row] = math.NaN()
		}
	case c.Words != nil:
		c.Words[row] = c.once(from.Text)
	default:
		var ok bool
		if c.Values[row], ok = c.value(from); !ok && c.Doubt == nil {
			c.Doubt = fmt.Errorf("line %d, column %d (%q): %.40q is not written in the way that the options say", line, c.place, c.Name, from.Text)
		}
	}
}

func (c *Column) value(from cell) (float64, bool) {
	if c.Kind == Dates {
		d, _ := literal.ParseDate(from.Text)
		return either(c.form == MonthFirst, d.MonthFirst, d.DayFirst), either(c.form == MonthFirst, d.IsMonthFirst, d.IsDayFirst)
	}
	n, _ := number(from)
	return either(c.form == DecimalComma, n.Comma, n.Point), either(c.form == DecimalComma, n.IsComma, n.IsPoint)
}

func (c *Column) once(word string) string {
	if known, ok := c.known[word]; ok {
		return known
	}
	if word = strings.Clone(word); c.known == nil {
		c.known = map[string]string{}
	}
	if len(c.known) < 1000 {
		c.known[word] = word
	}
	return word
}
