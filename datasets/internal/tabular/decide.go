package tabular

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// conventions says which ways of writing the file certainly uses, in any of its columns.
type conventions struct {
	point, comma         bool
	dayFirst, monthFirst bool
}

func (f *conventions) add(s *columnStats) {
	f.point = f.point || s.pointOnly.count > 0
	f.comma = f.comma || s.commaOnly.count > 0
	f.dayFirst = f.dayFirst || s.dayOnly.count > 0
	f.monthFirst = f.monthFirst || s.monthOnly.count > 0
}

// fileFacts are what the columns of one file share.
type fileFacts struct {
	conventions
	separator rune
	lines     []int32 // of each row

	isWorkbook  bool
	assumed1252 bool          // nothing gave the encoding, and the text is not UTF-8
	declared    []declaration // of each column, if the file has a header that declares them
}

func (f *fileFacts) rows() int { return len(f.lines) }

func (f *fileFacts) line(row int) int { return int(f.lines[row]) }

// decideFormats sets each column's kind and format, or the error that keeps it from being used.
func (r *reader) decideFormats(columns []*Column) error {
	if err := r.giveFormats(columns); err != nil {
		return err
	}
	r.file.separator = r.separator
	for _, c := range columns {
		c.decideKind()
		if c.Kind == Numbers || c.Kind == Dates {
			c.Err = cmp.Or(c.checkCells(), c.checkDigitStrings(), c.checkMismatches())
			r.file.add(&c.stats)
		}
	}
	for _, c := range columns {
		switch {
		case c.Err != nil:
		case c.Kind == Numbers:
			c.format, c.Err = c.decimalMark(lastOf(c.given, DecimalPoint, DecimalComma))
			if c.Err == nil {
				c.Err = c.checkUnits()
			}
		case c.Kind == Dates:
			c.format, c.Err = c.dateOrder(lastOf(c.given, DayFirst, MonthFirst))
		}
	}
	if r.file.isWorkbook {
		r.keepNAAsAWord(columns)
	}
	r.noteFormats(columns)
	return nil
}

// decideKind goes by the options, then by what the file declares, and then by the cells.
func (c *Column) decideKind() {
	given := lastOf(c.given, PlainText, PlainNumbers)
	declared, isDeclared := c.declaredKind()
	switch {
	case given == PlainNumbers:
		c.Kind = Numbers
	case given == PlainText || isDeclared && declared == Text:
		c.readAsText()
	case isDeclared:
		c.Kind = declared
	default:
		c.Kind = c.stats.kind()
	}
}

// readAsText makes it a column of text, in which none of the usual spellings is missing.
func (c *Column) readAsText() {
	c.Kind = Text
	c.format = PlainText
	c.stats.missingSpellings = nil
}

// giveFormats hands each column the formats that the options give it. Those for all columns come
// first, so that those for a named column override them.
func (r *reader) giveFormats(columns []*Column) error {
	for _, option := range r.Formats {
		if len(option.Columns) == 0 {
			for _, c := range columns {
				c.given = append(c.given, option.Format)
			}
		}
	}
	index := NewIndex(Names(columns), "column")
	for _, option := range r.Formats {
		for _, name := range option.Columns {
			j, err := index.Find(name)
			if err != nil {
				return err
			}
			columns[j].given = append(columns[j].given, option.Format)
		}
	}
	return nil
}

// lastOf returns whichever of a and b comes last among the formats, if either does.
func lastOf(formats []Format, a, b Format) Format {
	for _, format := range slices.Backward(formats) {
		if format == a || format == b {
			return format
		}
	}
	return unknownFormat
}

// kind returns Numbers or Dates if at least half of the cells are so, YesNo if all are, and
// otherwise Text.
func (s *columnStats) kind() Kind {
	present := s.present()
	seasons := s.looseDates > 0 && s.looseDates == s.dates.count && // such as 2010-11
		!strings.Contains(s.dates.text, ".")
	onlyMaybeMissing := present == 0 && s.maybeMissing.count > 0 &&
		!slices.Contains(s.missingSpellings, "-")
	onlyYesNo := s.yes.count+s.no.count == present && s.maybeMissing.count == 0
	bothAnswers := s.yes.count > 0 && s.no.count > 0
	switch {
	case seasons || onlyMaybeMissing:
		return Text
	case 2*s.numbers.count >= present:
		return Numbers
	case 2*s.dates.count >= present:
		return Dates
	case onlyYesNo && (s.singleLetters == 0 || bothAnswers): // a lone F may be female
		return YesNo
	}
	return Text
}

func byLine(a, b counter) int { return a.line - b.line }

// firstNotOf returns the first cell that is neither missing nor of a kind, which is not Text.
// The numbers 1 and 0 may stand for yes and no.
func (s *columnStats) firstNotOf(kind Kind) (first counter, found bool) {
	others := map[Kind][]counter{
		Numbers: {s.words, s.yes, s.no, s.dates},
		Dates:   {s.words, s.yes, s.no, s.numbers},
		YesNo:   {s.words, s.dates, s.notBinary},
	}[kind]
	others = slices.DeleteFunc(others, func(n counter) bool { return n.count == 0 })
	if len(others) == 0 {
		return counter{}, false
	}
	return slices.MinFunc(others, byLine), true
}

// checkCells returns an error for a cell that no format of the column's kind can read rightly.
func (c *Column) checkCells() error {
	err := cmp.Or(c.checkFormulas(), c.checkDeclaration())
	if c.Kind != Dates {
		return err
	}
	return cmp.Or(err, c.checkZones(), c.checkCentury())
}

// checkMismatches returns an error for the first cell in a column of numbers or dates that is of
// another type.
func (c *Column) checkMismatches() error {
	s := &c.stats
	first, found := s.firstNotOf(c.Kind)
	if !found {
		return nil
	}
	usual := s.numbers.count
	if c.Kind == Dates {
		usual = s.dates.count
	}
	return c.errorAt(first.line,
		"%.40[1]q is not a %[2]v, though %[3]s of the column's %[4]s cells are; "+
			"correct it, or give datasets.MissingAs(%.40[1]q) or datasets.AsText(%[5]q)",
		first.text, c.Kind, text.Int(usual), text.Int(s.present()), c.Name)
}

// decimalMark goes by the options, then by the column's own cells, and then by the rest of the file.
func (c *Column) decimalMark(given Format) (Format, error) {
	s, file := &c.stats, c.file
	switch {
	case given != unknownFormat:
		return given, nil
	case s.pointOnly.count > 0 && s.commaOnly.count > 0:
		return unknownFormat, c.errorAt(s.commaOnly.line,
			"%.40q has a decimal comma, but %v has a decimal point; correct one of them",
			s.commaOnly.text, s.pointOnly)
	case s.commaOnly.count > 0:
		return DecimalComma, nil
	case s.pointOnly.count > 0 || s.eitherMark.count == 0:
		return DecimalPoint, nil
	}

	// Every number with a mark is like 1.234 or 1,234.
	dotted := strings.Contains(s.eitherMark.text, ".")
	allAmbiguous := s.eitherMark.count == s.numbers.count
	separatorAllowsPoint := file.separator != ';' && (file.separator != '\t' || allAmbiguous)
	dollarsOrPounds := s.units["$"] != nil || s.units["£"] != nil
	switch {
	case file.comma && !file.point && !dotted:
		return DecimalComma, nil
	case file.comma: // a dot among decimal commas may mark thousands, or come from another program
	case file.point || dotted && separatorAllowsPoint || dollarsOrPounds:
		return DecimalPoint, nil
	case file.separator == ';' && !dotted:
		return DecimalComma, nil
	}
	n, _ := parseNumber(cell{Text: s.eitherMark.text})
	return unknownFormat, c.errorAt(s.eitherMark.line,
		"%q is ambiguous: give datasets.DecimalPoint(%[2]q) if it means %[3]v, "+
			"or datasets.DecimalComma(%[2]q) if it means %[4]v",
		s.eitherMark.text, c.Name, n.Point, n.Comma)
}

// checkUnits returns an error if a column mixes units, or percentages with plain numbers.
func (c *Column) checkUnits() error {
	s := &c.stats
	units := slices.SortedFunc(maps.Values(s.units), func(a, b *counter) int {
		return byLine(*a, *b)
	})
	if s.units["%"] != nil && s.unitless.count > 0 {
		units = append(units, &s.unitless)
	}
	if len(units) < 2 {
		return nil
	}
	return c.errorAt(units[1].line,
		"%.40q is not in the unit of %v; correct one of them, or give datasets.AsText(%q)",
		units[1].text, *units[0], c.Name)
}

// dateOrder goes by the options, then by the column's own cells, and then by the rest of the file.
func (c *Column) dateOrder(given Format) (Format, error) {
	s, file := &c.stats, c.file
	// Those who put the month first seldom write dots.
	dotted := strings.HasPrefix(strings.TrimLeft(s.eitherOrder.text, "0123456789"), ".")
	switch {
	case given != unknownFormat:
		return given, nil
	case s.looseDates == s.dates.count:
		return unknownFormat, c.errorAt(s.dates.line,
			"%q may be a version or a date: give datasets.AsText(%[2]q), "+
				"datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
			s.dates.text, c.Name)
	case s.shortYears.mayComeFirst(s.dates.count):
		return unknownFormat, c.errorAt(s.dates.line,
			"%q may begin with its year: if it does, write the years in four digits, and "+
				"otherwise give datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
			s.dates.text, c.Name)
	case s.dayOnly.count > 0 && s.monthOnly.count > 0:
		return unknownFormat, c.errorAt(s.monthOnly.line,
			"%q has the month first, but %v has the day first; correct one of them",
			s.monthOnly.text, s.dayOnly)
	case s.dayOnly.count > 0:
		return DayFirst, nil
	case s.monthOnly.count > 0:
		return MonthFirst, nil
	case s.eitherOrder.count == 0 || dotted || file.dayFirst && !file.monthFirst:
		return DayFirst, nil
	case file.monthFirst && !file.dayFirst:
		return MonthFirst, nil
	}
	return unknownFormat, c.errorAt(s.eitherOrder.line,
		"%q is ambiguous: give datasets.DayFirst(%[2]q) or datasets.MonthFirst(%[2]q)",
		s.eitherOrder.text, c.Name)
}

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
