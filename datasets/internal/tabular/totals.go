package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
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

// findLabelled judges the rows that have a label.
func (t *totals) findLabelled(columns []*Column, rows int) {
	labels := findLabels(columns, rows)
	others := otherStatistics(labels, rows)
	maps.DeleteFunc(labels, func(_ int, l label) bool { return l.statistic == otherStatistic })
	if len(labels) == 0 {
		return
	}
	if others != nil {
		t.leaveOut(others)
		t.judgeLabels(columns, labels)
		lastRow := slices.Max(slices.Collect(maps.Keys(labels)))
		if t.leftOut[lastRow] && lastRow+len(others) >= rows-1 {
			return
		}
		*t = totals{leftOut: map[int]bool{}} // no total stands beside them, so they are data
	}
	t.judgeLabels(columns, labels)
}

// otherStatistics returns the rows such as "Median" among the labelled rows that end the table.
func otherStatistics(labels map[int]label, rows int) (others []int) {
	for row := rows - 1; labels[row].bare; row-- {
		if labels[row].statistic == otherStatistic {
			others = append(others, row)
		}
	}
	if len(others) == 1 && others[0] < rows-1 {
		if word := labels[others[0]].word; word == "max" || word == "min" { // someone's name
			return nil
		}
	}
	return others
}

// judgeLabels finds the labelled rows that add up. A label that proves to be data changes the sums
// that the others are compared with, so the search is then made again.
func (t *totals) judgeLabels(columns []*Column, labels map[int]label) {
	rows := slices.Sorted(maps.Keys(labels))
	s := newSearch(columns, rows, labels, t.leftOut)
	groups := groupByLabel(s, rows)
	for again := true; again; {
		s.reset()
		s.walk(false)
		if s.candidates[0] != nil { // a table whose totals stand above their rows begins with one
			s.walk(true)
			s.walk(false)
		}
		again = false
		for _, g := range groups {
			if g.isData() && g.anyAddsUp() {
				g.withdraw(s)
				again = true
			}
		}
	}
	for _, g := range groups {
		t.judge(g)
	}
}

// judge decides on the rows that have one label.
func (t *totals) judge(g group) {
	adding, failing := g.rows(true), g.rows(false)
	mayBeName := !g[0].amongValues && (!g[0].bare || g[0].statistic == mean)
	switch {
	case g.isData():
		if g[0].bare {
			t.unverified = append(t.unverified, failing...)
		}
	case failing != nil:
		t.putInDoubt(slices.Concat(failing, adding),
			"does not add up, though other rows with that label do")
	case g.digits() < fewDigits && mayBeName:
		t.putInDoubt(adding, "adds up, but with so few digits that it may be by chance")
	default:
		t.leaveOut(adding)
	}
}

// findUnlabelled looks for totals without a label. They must cover the table to its end, or from
// its top, since some row in the middle of a long table may add up by chance.
func (t *totals) findUnlabelled(columns []*Column, rows int) {
	var remaining []int
	for row := range rows {
		if !t.leftOut[row] {
			remaining = append(remaining, row)
		}
	}
	if remaining == nil {
		return
	}
	s := newSearch(columns, remaining, nil, t.leftOut)
	all := groupByLabel(s, remaining)[0]
	blanks := blankRows(columns, remaining)
	for _, row := range slices.Concat(blanks...) {
		s.candidates[row].blank = true
	}
	s.walk(false)
	if !all[len(all)-1].endsTotals() {
		s.reset()
		s.walk(true)
		if !all[0].endsTotals() {
			return
		}
	}

	found := all.rows(true)
	marked := slices.ContainsFunc(blanks, func(blank []int) bool {
		return slices.Equal(t.withoutUnverified(blank), t.withoutUnverified(found))
	})
	switch digits := all.digits(); {
	case digits >= manyDigits && marked:
		t.leaveOut(found)
		t.unverified = slices.DeleteFunc(t.unverified, func(row int) bool { return t.leftOut[row] })
	case digits >= manyDigits || digits >= someDigits && marked:
		t.putInDoubt(found, "has the sums or the means of other rows")
	}
}

// endsTotals reports whether the first or the last row is a total without a label. The sum of just
// two rows needs a mark, since each Fibonacci number is one.
func (c *candidate) endsTotals() bool { return c.addsUp && (c.blank || c.rows > 2) }

func (t *totals) withoutUnverified(rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		return slices.Contains(t.unverified, row)
	})
}

// blankRows returns those of some rows that are empty in the first column, and likewise for each
// column of labels. It leaves out a column in which none are, or more than half.
func blankRows(columns []*Column, rows []int) (blanks [][]int) {
	for _, c := range append(labelColumns(columns), columns[0]) {
		var blank []int
		for row, from := range c.written.all(c.file.rows()) {
			if _, listed := slices.BinarySearch(rows, row); listed && from.Text == "" {
				blank = append(blank, row)
			}
		}
		if blank != nil && 2*len(blank) <= len(rows) {
			blanks = append(blanks, blank)
		}
	}
	return blanks
}

// A group is the candidates that have one label, in order.
type group []*candidate

func groupByLabel(s *search, rows []int) (groups []group) {
	indices := map[label]int{}
	for _, row := range rows {
		c := s.candidates[row]
		if _, seen := indices[c.label]; !seen {
			indices[c.label] = len(groups)
			groups = append(groups, nil)
		}
		i := indices[c.label]
		groups[i] = append(groups[i], c)
	}
	return groups
}

// isData reports whether the label is a name or a category, such as the rating "Average". It is
// unless most of its rows add up, or one does so more closely than the best of them would by chance.
func (g group) isData() bool {
	var adding, failing int
	var best float64
	for _, c := range g {
		failing += boolToInt(!c.addsUp)
		if c.addsUp && c.isEvidence() {
			adding++
			best = max(best, c.digits)
		}
	}
	if adding == failing {
		return best < someDigits
	}
	return adding < failing && best < manyDigits+math.Log10(float64(len(g)))
}

func (g group) anyAddsUp() bool { return g.rows(true) != nil }

// withdraw makes the group's rows data for a search.
func (g group) withdraw(s *search) {
	for _, c := range g {
		c.addsUp = false
		delete(s.candidates, c.row)
	}
}

// rows returns those that add up, or those that do not.
func (g group) rows(addingUp bool) (rows []int) {
	for _, c := range g {
		if c.addsUp == addingUp {
			rows = append(rows, c.row)
		}
	}
	return rows
}

func (g group) digits() (digits float64) {
	for _, c := range g {
		if c.addsUp && c.isEvidence() {
			digits += c.digits
		}
	}
	return digits
}

// describeRow gives a row's line, and quotes its beginning.
func (r *reader) describeRow(row int) string {
	var cells []cell
	for _, c := range r.columns[:min(len(r.columns), maxQuotedCells)] {
		var last cell
		for _, from := range c.written.all(row + 1) {
			last = from
		}
		cells = append(cells, last)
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
