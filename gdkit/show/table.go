package show

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

const defaultDigits = 6

// A Table is rows of values under a header.
type Table struct {
	title  string
	header []string
	rows   [][]any
	notes  []string
	digits int
}

// NewTable returns a table with these column names and no rows.
func NewTable(header ...string) *Table {
	return &Table{header: slices.Clone(header)}
}

// Row adds a row. A cell may be a number, a point, a bool (yes or no), a
// theory.Check or a gdkit.Status (its verdict), or anything else as text.
func (t *Table) Row(cells ...any) *Table {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if point, ok := cell.([]float64); ok {
			cells[i] = slices.Clone(point)
		}
	}
	t.rows = append(t.rows, cells)
	return t
}

// Title sets the line above the table.
func (t *Table) Title(title string) *Table {
	t.title = title
	return t
}

// Note adds a line beneath the table.
func (t *Table) Note(note string) *Table {
	t.notes = append(t.notes, note)
	return t
}

// Digits sets how many significant digits a number has, from 1 to 17. The default is 6.
func (t *Table) Digits(n int) *Table {
	t.digits = min(max(n, 1), 17)
	return t
}

// String returns the table as aligned text.
func (t *Table) String() string { return t.block().Text() }

func (t *Table) block() view.Block {
	table := view.Table{Title: t.title, Header: t.header, Notes: t.notes}
	for _, row := range t.rows {
		cells := make([]view.Cell, len(row))
		for j, value := range row {
			cells[j] = cellOf(value, cmp.Or(t.digits, defaultDigits))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

// detailed is a cell with a second, smaller line.
type detailed struct {
	value  any
	detail string
}

func cellOf(value any, digits int) view.Cell {
	switch v := value.(type) {
	case detailed:
		cell := cellOf(v.value, digits)
		cell.Detail = v.detail
		return cell
	case []float64:
		return view.Cell{Text: text.VectorDigits(v, digits), Numeric: len(v) <= widestPoint}
	case int:
		return view.Cell{Text: text.Int(v), Numeric: true}
	case bool:
		if v {
			return view.Cell{Text: "yes"}
		}
		return view.Cell{Text: "no"}
	case theory.Check:
		return cellOf(v.Verdict, digits)
	case theory.Verdict:
		return view.Cell{Text: v.String(), Tone: tone(v == theory.Holds, v == theory.Violated)}
	case gdkit.Status:
		return view.Cell{Text: v.String(), Tone: tone(v == gdkit.Converged, v == gdkit.Diverged)}
	}
	if reflection.IsNil(value) {
		return view.Cell{}
	}
	if v := reflect.ValueOf(value); v.CanFloat() {
		return view.Cell{Text: text.Digits(v.Float(), digits), Numeric: true}
	}
	return view.Cell{Text: fmt.Sprint(value)}
}

func tone(good, bad bool) view.Tone {
	switch {
	case good:
		return view.Good
	case bad:
		return view.Bad
	}
	return view.Caution
}
