package datasets

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
)

// An Option tells [Load] something that it cannot work out. Ordinary files need none.
type Option struct{ apply func(*tabular.Options) error }

func newOption(change func(*tabular.Options)) Option {
	return Option{func(o *tabular.Options) error {
		change(o)
		return nil
	}}
}

// invalidOption returns an option that fails when it is used.
func invalidOption(format string, args ...any) Option {
	return Option{func(*tabular.Options) error { return fmt.Errorf(format, args...) }}
}

func formatOption(format tabular.Format, columns []string) Option {
	return newOption(func(o *tabular.Options) {
		o.Formats = append(o.Formats, tabular.ColumnFormat{Format: format, Columns: columns})
	})
}

// DecimalPoint reads 1.234 as a little over one, and 1,234 as over a thousand,
// in the named columns or with no names in all.
func DecimalPoint(columns ...string) Option { return formatOption(tabular.DecimalPoint, columns) }

// DecimalComma reads 1,234 as a little over one, and 1.234 as over a thousand,
// in the named columns or with no names in all.
func DecimalComma(columns ...string) Option { return formatOption(tabular.DecimalComma, columns) }

// DayFirst reads 01/02/2024 as 1 February, in the named columns or with no names in all.
func DayFirst(columns ...string) Option { return formatOption(tabular.DayFirst, columns) }

// MonthFirst reads 01/02/2024 as 2 January, in the named columns or with no names in all.
func MonthFirst(columns ...string) Option { return formatOption(tabular.MonthFirst, columns) }

// AsText reads the named columns as text, and so as categories, or with no names all of
// them. In these, only an empty cell and what [MissingAs] names are missing.
func AsText(columns ...string) Option { return formatOption(tabular.PlainText, columns) }

// AsNumbers reads the named columns as numbers, or with no names all of them, though they look
// like something else: -999 like a code for a missing value, 20240301 like a date, or a
// workbook's 007 like text.
func AsNumbers(columns ...string) Option { return formatOption(tabular.PlainNumbers, columns) }

// MissingAs adds spellings of a missing value to the usual ones. A number such as "-999" matches
// however it is written, as in -999.0 or -999,00.
func MissingAs(spellings ...string) Option {
	return newOption(func(o *tabular.Options) {
		for _, spelling := range spellings {
			o.Missing = append(o.Missing, strings.TrimSpace(spelling))
		}
	})
}

// Header says whether the table's first row names its columns.
func Header(present bool) Option {
	return newOption(func(o *tabular.Options) { o.Header = &present })
}

// HeaderLines says that the table begins on the first line that is neither skipped
// nor empty, with a header of n lines, such as names and then units. n may be 0.
func HeaderLines(n int) Option {
	if n < 0 {
		return invalidOption("HeaderLines(%d): the number of lines cannot be negative", n)
	}
	return newOption(func(o *tabular.Options) { o.HeaderLines = &n })
}

// LastLine says that the table ends on line n of the file, counting from 1. What follows
// is ignored, and nothing before it is taken for a footnote or another table. If line n is
// a total, all totals are kept.
func LastLine(n int) Option {
	if n < 1 {
		return invalidOption("LastLine(%d): lines count from 1", n)
	}
	return newOption(func(o *tabular.Options) { o.LastLine = n })
}

// SkipLines ignores the first n lines of a file, or rows of a sheet.
func SkipLines(n int) Option {
	if n < 0 {
		return invalidOption("SkipLines(%d): the number of lines cannot be negative", n)
	}
	return newOption(func(o *tabular.Options) { o.SkipLines = n })
}

// Separator is the character between columns. A space stands for any run of spaces and tabs.
func Separator(r rune) Option {
	if r != '\t' && !unicode.IsPrint(r) || r == '"' {
		return invalidOption("Separator(%q): that cannot separate columns", r)
	}
	return newOption(func(o *tabular.Options) { o.Separator = r })
}

// PadShortRows fills the end of a row that has too few cells with missing values.
func PadShortRows() Option { return newOption(func(o *tabular.Options) { o.PadRows = true }) }

// KeepTotals says what to do with rows of totals and means. Without it, those that add up are left
// out, and [Load] fails if one is in doubt. With true, all are kept as rows. With false, those in
// doubt are left out too, and so is a row that is called just Total or Mean but does not add up.
func KeepTotals(keep bool) Option {
	return newOption(func(o *tabular.Options) { o.KeepTotals = &keep })
}

// Sheet picks a workbook's sheet by name. Otherwise the first that holds a table is read,
// and [Load] fails if that may be a cover.
func Sheet(name string) Option {
	return newOption(func(o *tabular.Options) { o.Sheet = name })
}

// Encoding gives the file's encoding, such as charmap.Windows1250 from
// golang.org/x/text/encoding/charmap. UTF-8, Windows-1252, and UTF-16 with its byte-order
// mark need none.
func Encoding(e encoding.Encoding) Option {
	return newOption(func(o *tabular.Options) { o.Encoding = e })
}
