package tabular

import (
	"slices"
)

// A candidate is a row that may be a total or a mean.
type candidate struct {
	row   int
	index int  // among the candidates, and so of its texts in an addend
	label      // the zero label if it has none
	blank bool // it has an empty cell where other rows have a name

	closing bool // it is among the labelled rows that end the table

	addsUp  bool
	isAbove bool // it adds up the rows below it
	agreement
}

// A search finds which candidates add up.
type search struct {
	rows       int
	columns    [][]addend
	candidates map[int]*candidate // by row
	leftOut    map[int]bool       // rows that are known not to be data
	failures   map[label]int
}

// A label that has failed to add up this often is a category, and is not tried again.
const maxFailures = 100

// newSearch makes a search among some rows, which are in order.
func newSearch(columns []*Column, rows []int, labels map[int]label, leftOut map[int]bool) *search {
	s := &search{rows: columns[0].file.rows(), candidates: map[int]*candidate{}, leftOut: leftOut}
	for index, row := range rows {
		s.candidates[row] = &candidate{row: row, index: index, label: labels[row]}
	}
	for row := s.rows - 1; leftOut[row] || labels[row].bare; row-- {
		if c := s.candidates[row]; c != nil {
			c.closing = true
		}
	}
	for _, c := range columns {
		if addends := addendsOf(c, rows); addends != nil {
			s.columns = append(s.columns, addends)
		}
	}
	return s
}

// walk goes down the table, or up it, and compares each candidate with the rows that it has passed:
// first those since the last total, and then more and more, for a total of subtotals.
func (s *search) walk(upwards bool) {
	s.failures = map[label]int{}
	blocks := []*block{newBlock(s.columns)}
	closeBlock := func() {
		if blocks[len(blocks)-1].rows > 0 {
			blocks = append(blocks, newBlock(s.columns))
		}
	}
	for step := range s.rows {
		row := step
		if upwards {
			row = s.rows - 1 - step
		}
		c := s.candidates[row]
		if s.leftOut[row] || c != nil && c.addsUp {
			closeBlock()
			continue
		}
		if c != nil && s.failures[c.label] < maxFailures {
			blocks = s.try(c, blocks)
			if c.addsUp {
				c.isAbove = upwards
				closeBlock()
				continue
			}
		}
		blocks[len(blocks)-1].add(s.columns, row)
		if c != nil && c.statistic != noStatistic && s.failures[c.label] < maxFailures {
			s.failures[c.label]++
			closeBlock() // it may be a total of the rows on its other side
		}
	}
}

// try compares a candidate with the last block, the last two, and so on. If it adds up, the blocks
// that it covers become one. After an agreement that may be chance, it looks a little further for
// a closer one.
func (s *search) try(c *candidate, blocks []*block) []*block {
	const further = 20 // blocks
	covered := newBlock(s.columns)
	start := len(blocks)
	for first, b := range slices.Backward(blocks) {
		if c.addsUp && (c.digits >= manyDigits || first < start-further) {
			break
		}
		covered.merge(b)
		if covered.rows == 0 {
			continue
		}
		a, addsUp := s.compare(c, covered)
		if addsUp && (!c.addsUp || a.digits > c.digits) {
			c.agreement, c.addsUp, start = a, true, first
		}
	}
	if !c.addsUp {
		return blocks
	}
	for _, b := range blocks[start+1:] {
		blocks[start].merge(b)
	}
	return blocks[:start+1]
}

// compare reports whether a candidate holds the statistic that its label names. It may hold another,
// or have no label, if all of its numbers agree and chance would not explain that.
func (s *search) compare(c *candidate, b *block) (a agreement, addsUp bool) {
	if c.statistic == noStatistic {
		statistic := sum
		if b.rows+len(s.leftOut) == s.rows-1 { // any row lies near the mean of some others
			statistic = sumOrMean
		}
		a = b.agreement(s.columns, c, statistic)
		unlikely := b.rows > 2 && a.digits >= someDigits || a.digits >= manyDigits
		return a, a.misses == 0 && (unlikely || c.blank && a.weight > 0)
	}
	a = b.agreement(s.columns, c, c.statistic)
	if a.holds() && a.weight > 0 {
		// One column of several is often a mean by chance, so that alone is no reason to doubt a name.
		mayBeChance := a.misses > 0 && a.digits < manyDigits && c.statistic != sum
		return a, !mayBeChance || !c.mayBeName() || c.closing
	}
	other := b.agreement(s.columns, c, sumOrMean)
	if other.weight == 0 {
		return a, a.holds()
	}
	return other, other.misses == 0 && other.digits >= manyDigits
}

// reset forgets which candidates add up.
func (s *search) reset() {
	for _, c := range s.candidates {
		c.addsUp = false
	}
}
