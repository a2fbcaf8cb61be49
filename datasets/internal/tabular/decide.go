package tabular

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// decide settles how each column is to be read.
func (r *reader) decide(kept []*Column) error {
	told, err := r.formsFromOptions(kept)
	if err != nil {
		return err
	}
	var file tally
	for _, c := range kept {
		if r.declaredWords[c.place] {
			told[c] = append(told[c], PlainText)
		}
		if c.classify(); slices.Contains(told[c], PlainText) {
			c.Kind, c.Doubt, c.form, c.tally.absent = Text, nil, PlainText, nil
		}
		if c.Kind == Numbers || c.Kind == Dates {
			file.pointOnly.count += c.tally.pointOnly.count
			file.commaOnly.count += c.tally.commaOnly.count
			file.dayOnly.count += c.tally.dayOnly.count
			file.monthOnly.count += c.tally.monthOnly.count
		}
	}
	for _, c := range kept {
		switch {
		case c.Doubt != nil:
		case c.Kind == Numbers:
			c.form, c.Doubt = r.decimalMark(c, file, last(told[c], DecimalPoint, DecimalComma))
			c.Doubt = cmp.Or(c.Doubt, c.mixedUnits())
		case c.Kind == Dates:
			c.form, c.Doubt = c.dateOrder(file, last(told[c], DayFirst, MonthFirst))
		}
	}
	r.report(kept, told)
	return nil
}

func (r *reader) formsFromOptions(columns []*Column) (map[*Column][]Form, error) {
	told := map[*Column][]Form{}
	for _, named := range []bool{false, true} { // what is said of one column outranks what is said of all
		for _, reading := range r.Readings {
			for _, c := range columns {
				if !named && len(reading.Columns) == 0 {
					told[c] = append(told[c], reading.Form)
				}
			}
			for _, name := range reading.Columns {
				j, err := Find(Names(columns), name, "column")
				if err != nil {
					return nil, err
				}
				if named {
					told[columns[j]] = append(told[columns[j]], reading.Form)
				}
			}
		}
	}
	return told, nil
}

func last(forms []Form, a, b Form) Form {
	for _, form := range slices.Backward(forms) {
		if form == a || form == b {
			return form
		}
	}
	return open
}

func (c *Column) doubt(at sighting, format string, args ...any) error {
	return fmt.Errorf("line %d, column %d (%q): %s", at.line, c.place, c.Name, fmt.Sprintf(format, args...))
}

// classify gives the column the kind of at least half its cells. Any other cell puts it in doubt.
func (c *Column) classify() {
	t := c.tally
	answers := t.yes.count + t.no.count
	present := t.numbers.count + t.dates.count + answers + t.words.count
	strays := []sighting{t.words, t.yes, t.no}
	switch seasons := t.loose > 0 && t.loose == t.dates.count && !strings.Contains(t.dates.text, "."); {
	case seasons, present == 0 && t.vague.count > 0 && !slices.Contains(t.absent, "-"):
		c.Kind = Text
		return
	case 2*t.numbers.count >= present:
		c.Kind, strays = Numbers, append(strays, t.dates)
	case 2*t.dates.count >= present:
		c.Kind, strays = Dates, append(strays, t.numbers)
	case answers == present && t.vague.count == 0 && (t.letters == 0 || t.yes.count > 0 && t.no.count > 0): // a lone F may be female
		c.Kind = YesNo
		return
	default:
		c.Kind = Text
		return
	}
	if strays = slices.DeleteFunc(strays, func(s sighting) bool { return s.count == 0 }); len(strays) > 0 {
		first := slices.MinFunc(strays, func(a, b sighting) int { return a.line - b.line })
		usual := max(t.numbers.count, t.dates.count)
		c.Doubt = c.doubt(first, "%.40[1]q is not a %[2]v, though %[3]s of the column's %[4]s cells are; correct it, or give datasets.MissingAs(%.40[1]q) or datasets.AsText(%[5]q)",
			first.text, c.Kind, text.Int(usual), text.Int(present), c.Name)
	}
}

// decimalMark goes by the column's own cells, and then by the rest of the file.
func (r *reader) decimalMark(c *Column, file tally, told Form) (Form, error) {
	t := c.tally
	points, commas := file.pointOnly.count > 0, file.commaOnly.count > 0
	dotted := strings.Contains(t.eitherMark.text, ".")
	switch {
	case told != open:
		return told, nil
	case t.pointOnly.count > 0 && t.commaOnly.count > 0:
		return open, c.doubt(t.commaOnly, "%.40q has a decimal comma, but %v has a decimal point; correct one of them", t.commaOnly.text, t.pointOnly)
	case t.commaOnly.count > 0:
		return DecimalComma, nil
	case t.pointOnly.count > 0 || t.eitherMark.count == 0:
		return DecimalPoint, nil
	case commas && !points && !dotted:
		return DecimalComma, nil
	case commas: // a dot among decimal commas may mark thousands, or come from another program
	case points || dotted && r.separator != ';' && (r.separator != '\t' || t.eitherMark.count == t.numbers.count) || t.units["$"] != nil || t.units["£"] != nil:
		return DecimalPoint, nil
	case r.separator == ';' && !dotted:
		return DecimalComma, nil
	}
	n, _ := number(cell{Text: t.eitherMark.text})
	return open, c.doubt(t.eitherMark, "%q is ambiguous: give datasets.DecimalPoint(%[2]q) if it means %[3]v, or datasets.DecimalComma(%[2]q) if it means %[4]v",
		t.eitherMark.text, c.Name, n.Point, n.Comma)
}

func (c *Column) mixedUnits() error {
	units := slices.SortedFunc(maps.Values(c.tally.units), func(a, b *sighting) int { return a.line - b.line })
	if c.tally.units["%"] != nil && c.tally.bare.count > 0 {
		units = append(units, &c.tally.bare)
	}
	if len(units) < 2 {
		return nil
	}
	return c.doubt(*units[1], "%.40q is not in the unit of %v; correct one of them, or give datasets.AsText(%q)", units[1].text, *units[0], c.Name)
}

func (c *Column) dateOrder(file tally, told Form) (Form, error) {
	t := c.tally
	dotted := strings.HasPrefix(strings.TrimLeft(t.eitherOrder.text, "0123456789"), ".") // which those who put the month first seldom write
	switch {
	case told != open:
		return told, nil
	case t.loose == t.dates.count:
		return open, c.doubt(t.dates, "%q may be a version or a date: give datasets.AsText(%[2]q), datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)", t.dates.text, c.Name)
	case t.dayOnly.count > 0 && t.monthOnly.count > 0:
		return open, c.doubt(t.monthOnly, "%q has the month first, but %v has the day first; correct one of them", t.monthOnly.text, t.dayOnly)
	case t.dayOnly.count > 0 || t.monthOnly.count == 0 && (t.eitherOrder.count == 0 || dotted || file.dayOnly.count > 0 && file.monthOnly.count == 0):
		return DayFirst, nil
	case t.monthOnly.count > 0 || file.monthOnly.count > 0 && file.dayOnly.count == 0:
		return MonthFirst, nil
	}
	return open, c.doubt(t.eitherOrder, "%q is ambiguous: give datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)", t.eitherOrder.text, c.Name)
}

// report notes the decisions that a reader may want to check.
func (r *reader) report(columns []*Column, told map[*Column][]Form) {
	list := func(format string, applies func(*Column) bool) {
		if names := Names(slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c.Doubt != nil || !applies(c) })); len(names) > 0 {
			r.note(format, quoteAll(names))
		}
	}
	list("Read with a decimal comma: %s.", func(c *Column) bool { return c.form == DecimalComma })
	list("Read with commas marking thousands: %s.", func(c *Column) bool { return c.form == DecimalPoint && strings.Contains(c.tally.eitherMark.text, ",") })
	list("Percentages were divided by 100: %s.", func(c *Column) bool { return c.Kind == Numbers && c.tally.units["%"] != nil })
	list("Dates have the day first: %s.", func(c *Column) bool { return c.form == DayFirst && c.tally.dayOnly.count+c.tally.eitherOrder.count > 0 })
	list("Dates have the month first: %s.", func(c *Column) bool { return c.form == MonthFirst })
	list("Read as text, though some cells are numbers: %s.", func(c *Column) bool {
		return c.Kind == Text && c.tally.numbers.count > 0 && !slices.Contains(told[c], PlainText)
	})
	var absent []string
	for _, c := range columns {
		for _, spelling := range c.tally.absent {
			if !slices.Contains(absent, spelling) && (c.Kind != Text || c.tally.vague.count == 0) {
				absent = append(absent, spelling)
			}
		}
	}
	if len(absent) > 0 {
		r.note("Read as missing: %s.", quoteAll(absent))
	}
}
