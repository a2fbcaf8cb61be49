package tabular

import (
	"slices"
)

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
