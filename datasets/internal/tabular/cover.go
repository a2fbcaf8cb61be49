package tabular

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/datasets/internal/workbook"
)

// chooseSheet returns the sheet that the options name, or else the first visible one that holds a
// table, or else the first visible one. It fails if that may be a cover.
func (r *reader) chooseSheet(book *workbook.Book) (workbook.Sheet, error) {
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	var chosen int
	var err error
	if r.Sheet != "" {
		chosen, err = Find(names, r.Sheet, "sheet")
	} else {
		chosen, err = r.firstTable(book, names)
	}
	if err != nil {
		return workbook.Sheet{}, err
	}
	r.note("Read from the sheet %q.", names[chosen])
	if len(names) > 1 && r.Sheet == "" {
		r.note("The sheets are %s; datasets.Sheet picks another.", quoteAll(names))
		r.sheetHint = fmt.Sprintf("that is in the sheet %q, and datasets.Sheet picks another of %s",
			names[chosen], quoteAll(names))
	}
	return book.Sheets[chosen], nil
}

// firstTable is chooseSheet without the option.
func (r *reader) firstTable(book *workbook.Book, names []string) (int, error) {
	var first *sheetTop
	for i, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		top := r.topOf(book, i)
		switch {
		case !top.holdsTable():
		case first == nil:
			first = top
		case first.mayBeCoverOf(top, sheet.Name):
			return 0, fmt.Errorf("the sheet %[1]q may be a cover or a list of contents; give "+
				"datasets.Sheet(%[1]q) if it holds the table, or datasets.Sheet(%[2]q) if that "+
				"does; the sheets are %[3]s", names[first.index], sheet.Name, quoteAll(names))
		}
	}
	if first != nil {
		return first.index, nil
	}
	visible := slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool { return !s.Hidden })
	if visible < 0 {
		return 0, errors.New("the workbook has no visible sheet")
	}
	return visible, nil
}

// A sheetTop is what the first rows of a sheet hold.
type sheetTop struct {
	index      int
	damaged    bool
	wideRows   int             // rows of several cells
	loneValues int             // rows of one number or date
	valueRows  int             // rows that have a number, a date, or yes or no
	values     int             // such cells
	words      map[string]bool // those below the first wide row, which may be a header
}

func (r *reader) topOf(book *workbook.Book, index int) *sheetTop {
	const enoughRows, enoughCells = 100, 10_000
	top := &sheetTop{index: index, words: map[string]bool{}}
	err := book.Rows(book.Sheets[index], func(_ int, cells []workbook.Cell) error {
		filled, values := 0, 0
		for _, c := range cells {
			filled += boolToInt(c.Text != "")
			switch t := r.typeOf(cell{Text: c.Text, Stored: c.Stored}); {
			case t == missingCell:
			case t != wordCell || c.Stored:
				values++
			case top.wideRows > 0:
				top.words[c.Text] = true
			}
		}
		top.wideRows += boolToInt(filled > 1)
		top.loneValues += boolToInt(filled == 1 && values == 1)
		top.valueRows += boolToInt(values > 0)
		top.values += values
		if top.rows() >= enoughRows || top.rows() > 1 && top.values+len(top.words) > enoughCells {
			return errStop
		}
		return nil
	})
	top.damaged = err != nil && !errors.Is(err, errStop)
	return top
}

func (t *sheetTop) rows() int { return t.wideRows + t.loneValues }

// holdsTable tells a sheet of data from an empty one, or one with only lines of text. A damaged
// sheet counts as a table, so that its error is seen.
func (t *sheetTop) holdsTable() bool { return t.wideRows > 1 || t.loneValues > 1 || t.damaged }

// mayBeCoverOf reports whether a sheet looks less like data than a later one does.
func (t *sheetTop) mayBeCoverOf(later *sheetTop, laterName string) bool {
	const fewValues = 10
	if t.damaged {
		return false
	}
	// A list of contents names the later sheet, and has at most a number or a date for each.
	listsIt := t.words[laterName] && t.values <= t.rows()
	// The header aside, nearly every row of a table has a value, if any has.
	mostlyWords := 4*t.valueRows < 3*(t.rows()-1)
	hasMore := later.values > t.values || later.rows() > t.rows()
	isSlight := t.values < fewValues && later.values >= 3*t.values && later.values > t.values
	return listsIt || mostlyWords && hasMore || isSlight
}
