package tabular

import (
	"errors"
	"fmt"
	"io"
	"slices"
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
	records := func(_ rune, skip int) source { return r.sheetRecords(book, sheet, skip) }
	lines, err := sample(records(sheetCells, r.SkipLines))
	if err != nil {
		return err
	}
	return r.findLayout(r.gridsOf(lines, sheetCells), records)
}

// chooseSheet returns the sheet that the options name, or else the first visible one that holds a
// table, or else the first visible one.
func (r *reader) chooseSheet(book *workbook.Book) (workbook.Sheet, error) {
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	var chosen int
	if r.Sheet != "" {
		var err error
		chosen, err = Find(names, r.Sheet, "sheet")
		if err != nil {
			return workbook.Sheet{}, err
		}
	} else {
		chosen = slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool {
			return !s.Hidden && holdsTable(book, s)
		})
	}
	if chosen < 0 {
		chosen = slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool { return !s.Hidden })
	}
	if chosen < 0 {
		return workbook.Sheet{}, errors.New("the workbook has no visible sheet")
	}
	r.note("Read from the sheet %q.", names[chosen])
	if len(names) > 1 && r.Sheet == "" {
		r.note("The sheets are %s; datasets.Sheet picks another.", quoteAll(names))
	}
	return book.Sheets[chosen], nil
}

// sheetRecords returns the rows of a sheet after row skip.
func (r *reader) sheetRecords(book *workbook.Book, sheet workbook.Sheet, skip int) source {
	return func(visit func(record) error) error {
		total := 0
		return book.Rows(sheet, func(number int, stored []workbook.Cell) error {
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
				cells[j] = cell{Text: c.Text, Stored: c.Stored, quoted: true}
			}
			return visit(record{line: number, text: strings.Join(texts(cells), "\t"), cells: cells})
		})
	}
}

// holdsTable tells a sheet of data from an empty one or a cover: it has two rows of several cells,
// or two of a lone number. A damaged sheet counts as a table, so that its error is seen.
func holdsTable(book *workbook.Book, sheet workbook.Sheet) bool {
	var wideRows, loneNumbers int
	err := book.Rows(sheet, func(_ int, cells []workbook.Cell) error {
		first := slices.IndexFunc(cells, func(c workbook.Cell) bool { return c.Text != "" })
		if first < len(cells)-1 {
			wideRows++
		} else if first >= 0 && cells[first].Stored {
			loneNumbers++
		}
		if wideRows > 1 || loneNumbers > 1 {
			return errStop
		}
		return nil
	})
	return err != nil
}
