package tabular

import (
	"maps"
	"math"
	"slices"
)

// findLabelled judges the rows that have a label.
func (t *totals) findLabelled(columns []*Column, rows int) {
	labels := findLabels(columns, rows)
	others := otherStatistics(labels, rows)
	maps.DeleteFunc(labels, func(_ int, l label) bool { return l.statistic == otherStatistic })
	if len(labels) == 0 {
		return
	}
	lastLabelled := slices.Max(slices.Collect(maps.Keys(labels)))

	// The other statistics are data unless the total beside them adds up without them. A lone one
	// above it is data if it can be, since it may be someone called Max.
	var attempts [][]int // the rows to leave out
	if others != nil && lastLabelled+len(others) >= rows-1 {
		attempts = [][]int{others}
		if len(others) == 1 && others[0] < lastLabelled {
			attempts = [][]int{nil, others}
		}
	}
	for _, without := range append(attempts, nil) {
		*t = totals{leftOut: map[int]bool{}}
		t.leaveOut(without)
		t.judgeLabels(columns, labels)
		if t.leftOut[lastLabelled] {
			return
		}
	}
}

// otherStatistics returns the rows such as "Median" among the labelled rows that end the table.
func otherStatistics(labels map[int]label, rows int) (others []int) {
	for row := rows - 1; labels[row].bare; row-- {
		if labels[row].statistic == otherStatistic {
			others = append(others, row)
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
	for _, g := range groups {
		t.doubtRowsBelowMean(g, s.rows)
	}
}

// judge decides on the rows that have one label.
func (t *totals) judge(g group) {
	adding, failing := g.rows(true), g.rows(false)
	switch {
	case g.isData():
		if g[0].bare {
			t.unverified = append(t.unverified, failing...)
		}
	case failing != nil:
		t.putInDoubt(slices.Concat(failing, adding),
			"does not add up, though other rows with that label do")
	case g[0].mayBeName() && g.digits() < g.digitsNeeded():
		t.putInDoubt(adding, "adds up, but with so few digits that it may be by chance")
	default:
		t.leaveOut(adding)
	}
}

// doubtRowsBelowMean puts in doubt the few rows that follow the only mean of a table, since they
// are likely to be other statistics.
func (t *totals) doubtRowsBelowMean(g group, rows int) {
	const maxStatistics = 5
	c := g[0]
	isMeanOfAbove := len(g) == 1 && c.bare && c.statistic == mean && t.leftOut[c.row] && !c.isAbove
	if !isMeanOfAbove || rows-1-c.row > maxStatistics {
		return
	}
	for row := c.row + 1; row < rows; row++ {
		if !t.leftOut[row] {
			t.putInDoubt([]int{row}, "follows the mean of the rows above it")
		}
	}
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

// digitsNeeded returns how closely a label that may be a name must agree, to be taken for a total.
// A row of data is seldom the sum of others, but it is often near their mean.
func (g group) digitsNeeded() float64 {
	c := g[0]
	closesTable := c.closing && c.rows > 2
	if len(g) == 1 && (c.misses > 0 || c.statistic != sum && !closesTable) {
		return manyDigits
	}
	return fewDigits
}

func (g group) digits() (digits float64) {
	for _, c := range g {
		if c.addsUp && c.isEvidence() {
			digits += c.digits
		}
	}
	return digits
}
