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
	known map[string]string // words that have been seen, so that each is stored once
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

func (t *tally) count(c cell, line int, missing []string) {
	if a := absence(c, missing); a != literal.Present {
		if a == literal.AmongValues {
			t.vague.add(c, line)
		}
		if c.Text != "" && len(t.absent) < 20 && !slices.Contains(t.absent, c.Text) {
			t.absent = append(t.absent, strings.Clone(c.Text))
		}
	} else if n, ok := number(c); ok {
		t.countNumber(n, c, line)
	} else if d, ok := literal.ParseDate(c.Text); ok {
		if t.dates.add(c, line); d.Loose {
			t.loose++
		}
		choose(d.IsDayFirst, d.IsMonthFirst, d.DayFirst != d.MonthFirst, &t.dayOnly, &t.monthOnly, &t.eitherOrder).add(c, line)
	} else if yes, ok := literal.ParseYesNo(c.Text); ok {
		choose(yes, !yes, false, &t.yes, &t.no, nil).add(c, line)
		if len(c.Text) == 1 {
			t.letters++
		}
	} else {
		t.words.add(c, line)
	}
}

// choose returns the sighting for a cell that has only the first reading, only
// the second, or two that differ. If it has two that agree there is none.
func choose(first, second, differ bool, onlyFirst, onlySecond, either *sighting) *sighting {
	switch {
	case !second:
		return onlyFirst
	case !first:
		return onlySecond
	case differ:
		return either
	}
	return nil
}

func (t *tally) countNumber(n literal.Number, c cell, line int) {
	t.numbers.add(c, line)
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
	if c.Values == nil && c.Words == nil {
		return // the column has been dropped
	}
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
	switch c.Kind {
	case Dates:
		d, _ := literal.ParseDate(from.Text)
		if c.form == MonthFirst {
			return d.MonthFirst, d.IsMonthFirst
		}
		return d.DayFirst, d.IsDayFirst
	case YesNo:
		yes, ok := literal.ParseYesNo(from.Text)
		if yes {
			return 1, ok
		}
		return 0, ok
	}
	n, _ := number(from)
	if c.form == DecimalComma {
		return n.Comma, n.IsComma
	}
	return n.Point, n.IsPoint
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
