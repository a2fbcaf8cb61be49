package datasets

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
)

// A Table is a file as it was read. A column is found by its name, whatever the
// letter case or spacing. Without a header the names are "column 1", "column 2", …
type Table struct {
	table  tabular.Table
	source string
	index  tabular.Index
}

func newTable(t tabular.Table) *Table {
	return &Table{table: t, index: tabular.NewIndex(tabular.Names(t.Columns), "column")}
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.table.Rows }

// Names returns the names of the columns, in order. R's row names and pandas'
// index are not among them, but [Table.Strings] finds them as "row names".
func (t *Table) Names() []string { return tabular.Names(t.table.Columns) }

// Notes says what was decided about the file, what was skipped, and which columns are in doubt.
func (t *Table) Notes() []string {
	notes := slices.Clone(t.table.Notes)
	for _, c := range t.table.Columns {
		if c.Err != nil {
			notes = append(notes, "In doubt: "+c.Err.Error()+".")
		}
	}
	return notes
}

func (t *Table) column(name string) (*tabular.Column, error) {
	j, err := t.index.Find(name)
	if err == nil {
		return t.table.Columns[j], nil
	}
	if t.hasRowNames(name) {
		return t.table.RowNames, nil
	}
	return nil, fmt.Errorf("datasets: %w", err)
}

// hasRowNames reports whether the table has a column of row names that is found by this name.
func (t *Table) hasRowNames(name string) bool {
	c := t.table.RowNames
	return c != nil && (name == tabular.RowNames || name == c.Name)
}

// Floats returns a column's numbers, with NaN where a cell is missing. Yes is 1
// and no is 0, and a date is the days since 1 January 1970.
func (t *Table) Floats(name string) ([]float64, error) {
	c, err := t.column(name)
	if err != nil {
		return nil, err
	}
	return floatsOf(c)
}

func floatsOf(c *tabular.Column) ([]float64, error) {
	switch {
	case c.Err != nil:
		return nil, fmt.Errorf("datasets: %w", c.Err)
	case c.Kind == tabular.Text:
		return nil, fmt.Errorf("datasets: the column %q holds text, not numbers; "+
			"Strings returns it, and Data encodes it", c.Name)
	}
	return slices.Clone(c.Values), nil
}

// Strings returns a column as text, which is empty where a cell is missing.
func (t *Table) Strings(name string) ([]string, error) {
	c, err := t.column(name)
	if err != nil {
		return nil, err
	}
	return wordsOf(c), nil
}

func wordsOf(c *tabular.Column) []string {
	words := make([]string, max(len(c.Words), len(c.Values)))
	for i := range words {
		words[i] = cellText(c, i)
	}
	return words
}

// cellText returns a cell as text, which is empty if it is missing.
func cellText(c *tabular.Column, row int) string {
	if c.Words != nil {
		return c.Words[row]
	}
	switch x := c.Values[row]; {
	case math.IsNaN(x) || c.Kind == tabular.Numbers:
		return formatNumber(x)
	case c.Kind == tabular.YesNo:
		return formatYesNo(x == 1)
	default:
		return literal.FormatDate(literal.TimeOf(x))
	}
}

func formatYesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func formatNumbers(numbers []float64) []string {
	words := make([]string, len(numbers))
	for i, x := range numbers {
		words[i] = formatNumber(x)
	}
	return words
}

func formatNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case math.Abs(x) >= 1e21 || math.Abs(x) < 1e-6:
		return strconv.FormatFloat(x, 'g', -1, 64)
	default:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
}
