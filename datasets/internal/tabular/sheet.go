package tabular

import (
	"fmt"
	"io"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/workbook"
)

// openWorkbook is open for an xlsx file.
func (r *reader) openWorkbook(file *io.SectionReader) error {
	book, err := workbook.Open(file, file.Size())
	if err != nil {
		return err
	}
	sheet, err := r.chooseSheet(book)
	if err != nil {
		return err
	}
	if err := book.Survey(&sheet); err != nil {
		return err
	}
	r.file.isWorkbook = true

	// The layout is found with merged cells as they are stored, so that a title stays one cell.
	lines, err := sample(r.sheetRecords(book, sheet, r.SkipLines, nil))
	if err != nil {
		return err
	}
	records := func(_ rune, skip int) source {
		merged := &mergedCells{waiting: sheet.Merged, headerEnd: r.headerEnd}
		merged.findUsedColumns(lines, skip)
		return r.sheetRecords(book, sheet, skip, merged)
	}
	return r.findLayout(r.gridsOf(lines, sheetCells), records)
}

// sheetRecords returns the rows of a sheet after row skip. It fills in the merged cells, unless
// merged is nil.
func (r *reader) sheetRecords(
	book *workbook.Book, sheet workbook.Sheet, skip int, merged *mergedCells,
) source {
	return func(visit func(record) error) error {
		total := 0
		return book.Rows(sheet, func(number int, stored []workbook.Cell) error {
			if merged != nil {
				stored = merged.fill(number, stored)
			}
			total += len(stored)
			if total > maxCells {
				return fmt.Errorf("the sheet spans more than the limit of %d million cells",
					maxCells/1_000_000)
			}
			if number <= skip || r.LastLine != 0 && number > r.LastLine {
				return nil
			}
			cells := make([]cell, len(stored))
			for j, c := range stored {
				cells[j] = cell{Text: c.Text, Stored: c.Stored, percent: c.Percent, quoted: true}
			}
			return visit(record{line: number, text: strings.Join(texts(cells), "\t"), cells: cells})
		})
	}
}
