package tabular

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A batch is some rows, few enough to stay in the processor's cache while each column is read.
type batch struct {
	first int // the index of its first row in the table
	rows  []record
	cells []cell // the storage that its rows share
}

// A batch is full when it has this many cells and rows together.
const batchSize = 1 << 15

// inBatches calls work for each column and batch, and returns the number of rows. The columns are
// worked on in parallel while the next batch is being read. It calls columnsFor between batches,
// when no work is under way.
func inBatches(
	rows source,
	columnsFor func(*batch) ([]*Column, error),
	work func(*Column, *batch),
) (count int, err error) {
	var workers sync.WaitGroup
	defer workers.Wait()
	filling, spare := &batch{}, &batch{}
	flush := func() error {
		workers.Wait()
		full := filling
		columns, err := columnsFor(full)
		perWorker := 1 + len(columns)/(2*runtime.GOMAXPROCS(0))
		for part := range slices.Chunk(columns, perWorker) {
			workers.Go(func() {
				for _, c := range part {
					work(c, full)
				}
			})
		}
		*spare = batch{first: count, rows: spare.rows[:0], cells: spare.cells[:0]}
		filling, spare = spare, full
		return err
	}
	err = rows(func(row record) error {
		filling.cells = append(filling.cells, row.cells...)
		row.cells = filling.cells[len(filling.cells)-len(row.cells):]
		filling.rows = append(filling.rows, row)
		count++
		if len(filling.cells)+len(filling.rows) < batchSize {
			return nil
		}
		return flush()
	})
	if err != nil {
		return count, err
	}
	return count, flush()
}

// firstPass makes the columns, gathers their statistics and keeps their cells and values.
// It returns the number of rows, once any totals have been left out.
func (r *reader) firstPass() (rows int, err error) {
	bytesRead := 1
	expectedRows := 0
	columnsFor := func(b *batch) ([]*Column, error) {
		for _, row := range b.rows {
			bytesRead += len(row.text) + 1
			r.file.lines = append(r.file.lines, int32(row.line))
			for len(r.columns) < max(len(row.cells), len(r.names)) {
				r.columns = append(r.columns, r.newColumn(len(r.columns)+1))
			}
		}
		rowsRead := b.first + len(b.rows)
		if int64(rowsRead)*int64(len(r.columns)) > maxCells {
			return nil, fmt.Errorf("the table has more than the limit of %s cells",
				text.Int(maxCells))
		}
		growth := min(16, 1.02*float64(r.size)/float64(bytesRead))
		expectedRows = int(float64(rowsRead) * growth)
		return r.columns, nil
	}
	observe := func(c *Column, b *batch) {
		for i, row := range b.rows {
			if c.position <= len(row.cells) {
				c.add(b.first+i, row.cells[c.position-1], row.line, expectedRows)
			}
		}
	}
	rows, err = inBatches(r.rows, columnsFor, observe)
	if err != nil {
		return 0, err
	}
	if rows == 0 {
		return 0, errors.New("the file has a header, but no rows of data")
	}
	r.noteSkipped()
	err = r.removeTotals()
	return r.file.rows(), err
}

func (r *reader) newColumn(position int) *Column {
	return &Column{position: position, file: r.file, missing: r.Missing}
}

// add keeps the cell of a row and its value, and counts it in the statistics.
func (c *Column) add(row int, from cell, line, expectedRows int) {
	c.written.add(row, from, expectedRows)
	if x, isValue := c.observe(from, line); isValue {
		c.appendValue(row, x, expectedRows)
	}
}

// secondPass parses again the columns of text, and those that the first pass parsed in the wrong
// format. Then it checks their values. A nil column is ignored.
func secondPass(columns []*Column) {
	kernel.InParallel(len(columns), func(j int) {
		c := columns[j]
		if c == nil {
			return
		}
		if c.valuesAreFinal() {
			c.padTo(c.file.rows())
			c.blankCodes()
		} else {
			c.parseAll()
		}
		c.doubtNumbers()
	})
}
