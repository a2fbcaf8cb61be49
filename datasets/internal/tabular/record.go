package tabular

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A cell is one field of a record, without its quotes or padding.
type cell struct {
	Text string
	// Stored says that the file does not store it as text. It is then a number with a decimal
	// point, or in a workbook an error or a formula without a result.
	Stored  bool
	percent bool // a workbook shows the stored number as a percentage
	quoted  bool
}

// A record is a row of the file. Its cells are valid until the next one is read.
type record struct {
	line  int
	text  string // its first line, as written
	cells []cell
}

// A source calls visit with each record, from the top, until it returns an error.
type source func(visit func(record) error) error

// A sourceFunc returns the records after line skip, split at a separator.
type sourceFunc func(separator rune, skip int) source

func parseNumber(c cell) (literal.Number, bool) {
	n, ok := literal.ParseNumber(c.Text)
	if c.Stored {
		n.Comma, n.IsComma = n.Point, n.IsPoint
	}
	return n, ok
}

// storedCells makes cells for a format whose numbers always have a decimal point.
func storedCells(words []string) []cell {
	cells := make([]cell, len(words))
	for j, word := range words {
		cells[j] = cell{Text: word, Stored: true}
	}
	return cells
}

func texts(cells []cell) []string {
	all := make([]string, len(cells))
	for j, c := range cells {
		all[j] = c.Text
	}
	return all
}

// usedWidth returns the number of cells up to the last that is not empty.
func usedWidth(cells []cell) int {
	n := len(cells)
	for n > 0 && cells[n-1].Text == "" {
		n--
	}
	return n
}

// filledCells counts the cells that are not empty.
func filledCells(cells []cell) (count int) {
	for _, c := range cells {
		count += boolToInt(c.Text != "")
	}
	return count
}

// firstNonEmpty returns the first cell that is not empty, and its index. There must be one.
func firstNonEmpty(cells []cell) (cell, int) {
	j := slices.IndexFunc(cells, func(c cell) bool { return c.Text != "" })
	return cells[j], j
}

// adjacent reports whether no empty line comes between two records.
func adjacent(above, below record) bool {
	quotedLineEnds := strings.Count(strings.Join(texts(above.cells), ""), "\n")
	return below.line <= above.line+1+quotedLineEnds
}

const maxQuotedCells = 30

// quoteRecord quotes the beginning of a record, for a message.
func quoteRecord(row record) string {
	cells := row.cells[:min(usedWidth(row.cells), maxQuotedCells)]
	line := []rune(strings.TrimSpace(strings.Join(texts(cells), " ")))
	if len(line) > 60 {
		line = append(line[:59], '…')
	}
	return strconv.Quote(string(line))
}
