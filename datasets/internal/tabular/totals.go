package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A row is a total, and not data, if it is marked as one and its numbers are the sums or the means
// of the rows next to it. The mark is a label such as "Subtotal", or a blank where the other rows
// have a name. Numbers alone never remove a row, though they may put it in doubt.

// These are thresholds on the digits of an agreement.
const (
	fewDigits   = 1   // with fewer, even a label may be chance, unless it is just "Total"
	someDigits  = 1.5 // with fewer, a row without a label is data
	manyDigits  = 3   // with as many, chance is no explanation
	ampleDigits = 20  // more are not counted
)

// Rows without a label are examined only in a table of at most this many cells, as a report is.
const maxUnlabelledCells = 100_000

// totals sorts the rows that may be totals or means.
type totals struct {
	leftOut    map[int]bool
	doubtful   []int  // rows that the user must decide on
	doubt      string // why the first of them is in doubt
	unverified []int  // rows that are called a total or a mean, and are kept since they are not one
}

func (t *totals) leaveOut(rows []int) {
	for _, row := range rows {
		t.leftOut[row] = true
	}
}

func (t *totals) putInDoubt(rows []int, why string) {
	t.doubtful = append(t.doubtful, rows...)
	t.doubt = cmp.Or(t.doubt, why)
}

// removeTotals takes the totals and means out of the columns, unless the options keep them.
func (r *reader) removeTotals() error {
	if r.filter.layout == nil || r.totalsKept() { // ARFF and LIBSVM hold only data
		return nil
	}
	rows := r.file.rows()
	t := &totals{leftOut: map[int]bool{}}
	t.findLabelled(r.columns, rows)
	if t.doubtful == nil && rows*len(r.columns) <= maxUnlabelledCells {
		t.findUnlabelled(r.columns, rows)
	}
	if slices.Contains(t.unverified, rows-1) && t.leftOut[rows-2] {
		t.putInDoubt([]int{rows - 1}, "does not add up, though it follows a row that does")
	}

	endsInTotal := t.leftOut[rows-1] || slices.Contains(t.doubtful, rows-1)
	switch {
	case r.KeepTotals != nil:
		t.leaveOut(t.doubtful)
		t.leaveOut(t.unverified)
	case r.LastLine != 0 && endsInTotal:
		r.note("Totals and means are kept as rows, since datasets.LastLine includes one; " +
			"datasets.KeepTotals(false) leaves them out.")
		return nil
	case t.doubtful != nil:
		return fmt.Errorf("%s, %s; give datasets.KeepTotals(false) if it is a total or a mean; "+
			"or datasets.KeepTotals(true) if it is a row of data",
			r.describeRow(t.doubtful[0]), t.doubt)
	case len(t.unverified) > 0:
		r.noteUnverified(t.unverified)
	}
	if len(t.leftOut) == rows {
		return errors.New("every row is a total or a mean; datasets.KeepTotals(true) keeps them")
	}
	if len(t.leftOut) > 0 {
		r.noteTotals(slices.Sorted(maps.Keys(t.leftOut)))
		r.removeRows(t.leftOut)
	}
	return nil
}

func (o *Options) totalsKept() bool { return o.KeepTotals != nil && *o.KeepTotals }

// describeRow gives a row's line, and quotes its beginning.
func (r *reader) describeRow(row int) string {
	var cells []cell
	for _, c := range r.columns[:min(len(r.columns), maxQuotedCells)] {
		cells = append(cells, c.written.at(row))
	}
	return fmt.Sprintf("line %d, %s", r.file.line(row), quoteRecord(record{cells: cells}))
}

func (r *reader) noteTotals(rows []int) {
	place := "among the rows"
	if rows[0]+len(rows) == r.file.rows() {
		place = "below the table"
	}
	r.note("Skipped as totals or means %s: %s, from %s; datasets.KeepTotals(true) keeps them.",
		place, text.Count(len(rows), "line"), r.describeRow(rows[0]))
}

func (r *reader) noteUnverified(rows []int) {
	first := slices.Min(rows)
	option := "datasets.KeepTotals(false)"
	if first == r.file.rows()-1 {
		option = fmt.Sprintf("datasets.LastLine(%d)", r.file.line(first)-1)
	}
	r.note("Kept as data, for not being the sums or means of other rows: %s, from %s; "+
		"%s leaves them out.", text.Count(len(rows), "line"), r.describeRow(first), option)
}

// removeRows makes the columns again without some rows, so that their statistics forget them.
func (r *reader) removeRows(removed map[int]bool) {
	lines := r.file.lines
	for j, old := range r.columns {
		c := r.newColumn(old.position)
		kept := 0
		for row, from := range old.written.all(len(lines)) {
			if !removed[row] {
				c.add(kept, from, int(lines[row]), len(lines))
				kept++
			}
		}
		r.columns[j] = c
	}
	r.file.lines = nil
	for row, line := range lines {
		if !removed[row] {
			r.file.lines = append(r.file.lines, line)
		}
	}
}
