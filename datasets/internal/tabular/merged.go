package tabular

import (
	"slices"

	"github.com/gdkit-go/gdkit/datasets/internal/workbook"
)

// mergedCells gives each cell of a merged range the value of its first, which alone is stored.
// It is given the rows of a sheet in order, and keeps one value for each column, however large the
// ranges are.
type mergedCells struct {
	waiting   []workbook.Range // those that have not begun, by their first rows
	headerEnd int              // the rows down to this one are left as they are
	columns   []mergedColumn
}

type mergedColumn struct {
	// isUsed says that it has a cell of its own. If not, it only makes its neighbour wider.
	isUsed bool
	value  workbook.Cell
	bottom int // the last row that has the value
}

// findUsedColumns looks at the lines of the sample after line skip.
func (m *mergedCells) findUsedColumns(lines []record, skip int) {
	for _, row := range lines {
		if row.line <= skip {
			continue
		}
		m.columns = append(m.columns, make([]mergedColumn, max(0, len(row.cells)-len(m.columns)))...)
		for j, c := range row.cells {
			m.columns[j].isUsed = m.columns[j].isUsed || c.Text != ""
		}
	}
}

// fill returns the cells of a row with the merged ones filled in. A row that has no cell of its own
// stays empty, since it only makes the row above it taller.
func (m *mergedCells) fill(row int, cells []workbook.Cell) []workbook.Cell {
	for len(m.waiting) > 0 && m.waiting[0].Top <= row {
		if next := m.waiting[0]; next.Top == row && !m.isHeading(next, cells) {
			m.begin(next, cells)
		}
		m.waiting = m.waiting[1:]
	}
	if row <= m.headerEnd || len(cells) == 0 {
		return cells
	}
	for j, column := range m.columns {
		if column.isUsed && row <= column.bottom {
			cells = append(cells, make([]workbook.Cell, max(0, j+1-len(cells)))...)
			cells[j] = column.value
		}
	}
	return cells
}

// begin takes the value of a range from its first row.
func (m *mergedCells) begin(merged workbook.Range, cells []workbook.Cell) {
	if merged.Left >= len(cells) || cells[merged.Left].Text == "" {
		return
	}
	for j := merged.Left; j <= merged.Right && j < len(m.columns); j++ {
		column := &m.columns[j]
		if column.bottom >= merged.Top { // ranges overlap only in a damaged sheet
			return
		}
		column.value = cells[merged.Left]
		column.bottom = merged.Bottom
	}
}

// isHeading recognises a text that is merged across a row of its own, as a title or a footnote is.
func (m *mergedCells) isHeading(merged workbook.Range, cells []workbook.Cell) bool {
	if merged.Left == merged.Right || merged.Left != len(cells)-1 || cells[merged.Left].Stored {
		return false
	}
	hasText := func(c workbook.Cell) bool { return c.Text != "" }
	isCovered := func(column mergedColumn) bool { return column.bottom >= merged.Top }
	return !slices.ContainsFunc(cells[:merged.Left], hasText) &&
		!slices.ContainsFunc(m.columns, isCovered)
}
