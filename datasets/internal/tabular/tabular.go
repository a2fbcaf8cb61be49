// Package tabular reads a table from a file as people really save them.
//
// A sample from the top decides the separator and the layout. Then the file is
// read twice: once to see what each column holds, and once to store it. So a
// word on the last line counts as much as one on the first, and nothing is kept
// in memory but the result.
package tabular

import (
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"

	"github.com/gdkit-go/gdkit/datasets/internal/workbook"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// The limits.
const (
	MaxBytes   int64 = 2 << 30
	MaxColumns       = 100_000
	maxCells         = 250_000_000
	maxRecord        = 16 << 20
)

// Options settle what would otherwise be worked out. The zero value leaves everything open.
type Options struct {
	Encoding  encoding.Encoding
	Separator rune // ' ' for columns aligned with spaces
	Header    *bool
	SkipLines int
	PadRows   bool
	Sheet     string
	Missing   []string
	Readings  []Reading
}

// A Reading says how the named columns, or with no names all of them, are written.
type Reading struct {
	Form    Form
	Columns []string
}

// Form is a way of writing the cells of a column.
type Form int

// The forms.
const (
	open Form = iota
	DecimalPoint
	DecimalComma
	DayFirst
	MonthFirst
	PlainText
)

// A Table is the result of [Read].
type Table struct {
	Rows     int
	Columns  []*Column
	RowNames *Column // nil if there are none
	Notes    []string
}

type cell = workbook.Cell

// A record is a row of the file. Its cells are valid until the next one is read.
type record struct {
	line   int
	cells  []cell
	quoted bool // the first cell
}

// A source calls visit with each record, from the top, until it returns an error.
type source func(visit func(record) error) error

type reader struct {
	Options
	source    source
	separator rune // 0 for a workbook
	notes     []string
	layout
}

func (r *reader) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Read reads the first size bytes of file.
func Read(file io.ReaderAt, size int64, opts Options) (*Table, error) {
	if size > MaxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)
	}
	r := &reader{Options: opts}
	if err := r.open(io.NewSectionReader(file, 0, size)); err != nil {
		return nil, err
	}
	if err := r.findLayout(); err != nil {
		return nil, err
	}
	columns, rows, err := r.survey()
	if err != nil {
		return nil, err
	}
	t := &Table{Rows: rows}
	if t.Columns, t.RowNames, err = r.decide(columns, rows); err != nil {
		return nil, err
	}
	if err := r.store(columns, rows); err != nil {
		return nil, err
	}
	t.Notes = r.notes
	return t, nil
}

// survey is the first pass.
func (r *reader) survey() (columns []*Column, rows int, err error) {
	skipped, err := r.rows(func(row record) error {
		for len(columns) < len(row.cells) {
			columns = append(columns, &Column{place: len(columns) + 1})
		}
		if rows++; rows > maxCells/len(columns) {
			return fmt.Errorf("the table has more than the limit of %s cells", text.Int(maxCells))
		}
		for j, c := range row.cells {
			columns[j].tally.count(c, row.line, r.Missing)
		}
		return nil
	})
	for len(columns) < len(r.names) {
		columns = append(columns, &Column{place: len(columns) + 1})
	}
	if err == nil && rows == 0 {
		err = errors.New("the file has a header, but no rows of data")
	}
	r.notes = append(r.notes, skipped.notes()...)
	return columns, rows, err
}

// store is the second pass.
func (r *reader) store(columns []*Column, rows int) error {
	changed, stored := errors.New("the file changed while it was being read"), 0
	_, err := r.rows(func(row record) error {
		if stored == rows {
			return changed
		}
		for j, column := range columns {
			var c cell
			if j < len(row.cells) {
				c = row.cells[j]
			}
			column.store(stored, c, row.line, r.Missing)
		}
		stored++
		return nil
	})
	if err == nil && stored != rows {
		return changed
	}
	return err
}
