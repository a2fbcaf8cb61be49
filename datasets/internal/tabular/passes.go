package tabular

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A batch is some rows, few enough to stay in the processor's cache while each column is gone down.
type batch struct {
	first int // the number of its first row
	rows  []record
	cells []cell // which its rows share
}

// inBatches has work done on the columns, side by side, while the next batch is being read.
// Between batches, when no work is under way, it asks for the columns.
func inBatches(rows source, columnsFor func(*batch) ([]*Column, error), work func(*Column, *batch)) (count int, err error) {
	var busy sync.WaitGroup
	defer busy.Wait()
	filling, spare := &batch{}, &batch{}
	flush := func() error {
		busy.Wait()
		full := filling
		columns, err := columnsFor(full)
		for part := range slices.Chunk(columns, 1+len(columns)/(2*runtime.GOMAXPROCS(0))) {
			busy.Go(func() {
				for _, c := range part {
					work(c, full)
				}
			})
		}
		*spare = batch{count, spare.rows[:0], spare.cells[:0]}
		filling, spare = spare, full
		return err
	}
	err = rows(func(row record) error {
		filling.cells = append(filling.cells, row.cells...)
		row.cells = filling.cells[len(filling.cells)-len(row.cells):]
		filling.rows = append(filling.rows, row)
		if count++; len(filling.cells)+len(filling.rows) < 1<<15 {
			return nil
		}
		return flush()
	})
	if err != nil {
		return count, err
	}
	return count, flush()
}

// survey is the first pass.
func (r *reader) survey() (rows int, err error) {
	bytes, expected := 1, 0
	columnsFor := func(b *batch) ([]*Column, error) {
		for _, row := range b.rows {
			for bytes += len(row.text) + 1; len(r.columns) < max(len(row.cells), len(r.names)); {
				r.columns = append(r.columns, &Column{place: len(r.columns) + 1})
			}
		}
		if rows = b.first + len(b.rows); int64(rows)*int64(len(r.columns)) > maxCells {
			return nil, fmt.Errorf("the table has more than the limit of %s cells", text.Int(maxCells))
		}
		expected = int(float64(rows) * min(16, 1.02*float64(r.size)/float64(bytes)))
		return r.columns, nil
	}
	count := func(c *Column, b *batch) {
		for i, row := range b.rows {
			if c.place > len(row.cells) {
				continue
			}
			if x, ok := c.count(row.cells[c.place-1], row.line, r.Missing); ok {
				c.keep(b.first+i, x, expected)
			}
		}
	}
	if rows, err = inBatches(r.rows, columnsFor, count); err != nil {
		return 0, err
	}
	last := &batch{first: rows}
	if last.rows, err = r.rowsAmongTheLast(); err != nil {
		return 0, err
	}
	columns, err := columnsFor(last)
	for _, c := range columns {
		count(c, last)
	}
	if err == nil && rows == 0 {
		err = errors.New("the file has a header, but no rows of data")
	}
	return rows, err
}

// store is the second pass.
func (r *reader) store(columns []*Column, rows int) error {
	var again []*Column
	for _, c := range columns {
		switch {
		case c == nil:
		case c.settled():
			c.fill(rows)
		case c.Kind == Text || c.Doubt != nil:
			c.Values, c.Words, c.Missing, again = nil, make([]string, rows), 0, append(again, c)
		default:
			c.fill(rows)
			c.Missing, again = 0, append(again, c)
		}
	}
	if again == nil {
		return nil
	}
	stored, err := inBatches(r.rows, func(*batch) ([]*Column, error) { return again, nil }, func(c *Column, b *batch) {
		for i, row := range b.rows[:max(0, min(len(b.rows), rows-b.first))] {
			var from cell
			if c.place <= len(row.cells) {
				from = row.cells[c.place-1]
			}
			c.store(b.first+i, from, row.line, r.Missing)
		}
	})
	if err == nil && stored != rows {
		return errors.New("the file changed while it was being read")
	}
	return err
}
