// Package tabular reads a table from a file as people really save them.
//
// A sample from the top of the file decides the layout: the separator, where the table begins,
// and how many lines its header has. Each possible layout has a cost, and the cheapest is taken.
//
// Then one pass over the file counts what each column holds, so a word on the last line counts as
// much as one on the first. Each column keeps its cells as they are written. A second pass goes
// over those, for the columns of text and those whose values must be parsed in another way.
// [Column.ReadAs] parses them as another file was.
package tabular

import (
	"fmt"
	"io"

	"golang.org/x/text/encoding"
)

// The limits.
const (
	MaxBytes   int64 = 2 << 30
	MaxColumns       = 100_000
	maxCells         = 250_000_000
	maxRecord        = 16 << 20
)

// Options give what would otherwise be detected. The zero value has everything detected.
type Options struct {
	Encoding    encoding.Encoding
	Separator   rune // ' ' for columns aligned with spaces
	Header      *bool
	HeaderLines *int
	SkipLines   int
	LastLine    int
	PadRows     bool
	KeepTotals  *bool
	Sheet       string
	Missing     []string
	Formats     []ColumnFormat
}

// A ColumnFormat says how the named columns, or with no names all of them, are written.
type ColumnFormat struct {
	Format  Format
	Columns []string
}

// A Table is the result of [Read].
type Table struct {
	Rows     int
	Columns  []*Column
	RowNames *Column // nil if there are none
	Notes    []string
}

// A reader is the state of one call of [Read].
type reader struct {
	Options
	size      int64
	rows      source   // the rows of data, without the header or any skipped line
	names     []string // nil without a header
	headerEnd int      // the last line above the rows
	sheetHint string   // what an error is to say of a workbook's other sheets
	separator rune
	file      *fileFacts
	columns   []*Column
	notes     []string
	filter    rowFilter
}

func (r *reader) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Read reads the first size bytes of file.
func Read(file io.ReaderAt, size int64, opts Options) (*Table, error) {
	if size > MaxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)
	}
	r := &reader{Options: opts, size: size, file: &fileFacts{}}
	t, err := r.read(io.NewSectionReader(file, 0, size))
	if err != nil && r.sheetHint != "" {
		return nil, fmt.Errorf("%w; %s", err, r.sheetHint)
	}
	return t, err
}

func (r *reader) read(file *io.SectionReader) (*Table, error) {
	if err := r.open(file); err != nil {
		return nil, err
	}
	rows, err := r.firstPass()
	if err != nil {
		return nil, err
	}
	if err := r.checkLetters(); err != nil {
		return nil, err
	}
	t := &Table{Rows: rows}
	t.Columns, t.RowNames = r.nameColumns(r.columns)
	if err := r.decideFormats(t.Columns); err != nil {
		return nil, err
	}
	t.Notes = r.notes
	secondPass(append([]*Column{t.RowNames}, t.Columns...))
	return t, nil
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
