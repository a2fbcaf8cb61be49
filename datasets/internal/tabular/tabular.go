// Package tabular reads a table from a file as people really save them.
//
// The top of the file decides the layout. Then one pass sees what each column holds and keeps
// its values, so a word on the last line counts as much as one on the first. A second
// pass is made only for the columns of text, and those whose values must be read otherwise.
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

// Options settle what would otherwise be worked out. The zero value leaves everything open.
type Options struct {
	Encoding    encoding.Encoding
	Separator   rune // ' ' for columns aligned with spaces
	Header      *bool
	HeaderLines *int
	SkipLines   int
	LastLine    int
	PadRows     bool
	Sheet       string
	Missing     []string
	Readings    []Reading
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

type cell struct {
	Text   string
	Stored bool // as a number, so that its point is a decimal point
	quoted bool
}

// A record is a row of the file. Its cells are valid until the next one is read.
type record struct {
	line  int
	text  string // its first line, as written
	cells []cell
}

// A source calls visit with each record, from the top, until it returns an error.
type source func(visit func(record) error) error

type reader struct {
	Options
	size          int64
	rows          source       // of data only
	names         []string     // nil without a header
	declaredWords map[int]bool // by place
	separator     rune
	columns       []*Column
	notes         []string
	skipped       skipped
}

func (r *reader) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Read reads the first size bytes of file.
func Read(file io.ReaderAt, size int64, opts Options) (*Table, error) {
	if size > MaxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)
	}
	r := &reader{Options: opts, size: size, declaredWords: map[int]bool{}}
	if err := r.open(io.NewSectionReader(file, 0, size)); err != nil {
		return nil, err
	}
	rows, err := r.survey()
	if err != nil {
		return nil, err
	}
	t := &Table{Rows: rows}
	t.Columns, t.RowNames = r.name(r.columns)
	if err := r.decide(t.Columns); err != nil {
		return nil, err
	}
	t.Notes = r.notes
	return t, r.store(append([]*Column{t.RowNames}, t.Columns...), rows)
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func one(counts bool) int { return either(counts, 1, 0) }
