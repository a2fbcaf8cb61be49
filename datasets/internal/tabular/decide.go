package tabular

import (
	"cmp"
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
