package tabular

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A series is the numbers in a line that may be a header, and counts of those that are special.
type series struct {
	numbers         []float64
	years           int
	aboveNonYears   int // above a column that is mostly not years
	aboveFractions  int // whole numbers above a column with fractions
	continued       int // above a column that goes on from them in equal steps
	continuedAsTime int // those of them whose column has fractions

	netRises   int // the steps up from one number to the next, less the steps down
	equalSteps int // the steps that are as long as the one before
}

// seriesCost is the cost of numbers as names, if they are in order. Otherwise it is +Inf.
func (l *layout) seriesCost(cells []cell, m comparison) float64 {
	s := l.seriesOf(cells)
	n := len(s.numbers)
	if s.continued == n { // they begin their columns
		return math.Inf(1)
	}
	rising, falling := s.netRises == n-1, s.netRises == 1-n
	hasName := n < m.filled
	cost := float64(seriesAsNames) + seriesWithRowLabel.when(m.words > 0)
	switch {
	case s.years == n && (rising || falling):
		return cost + s.yearsCost(hasName)
	case rising && s.numbers[0] == 0 && s.numbers[n-1] == float64(n-1):
		cost = max(cost+s.countingCost(), s.leastCountingCost())
		return cost + countingAfterIndex.when(cells[0].Text == "")
	case rising && n > 2 && hasName && !literal.LooksNumeric(cells[0].Text):
		return cost + s.dosesCost()
	}
	return math.Inf(1)
}

func (s *series) yearsCost(hasName bool) float64 {
	cost := yearsAboveOtherNumbers.discounted(s.aboveNonYears)
	cost += yearsAfterTheFirst.each(s.aboveNonYears - 1)
	cost += seriesAboveFractions.when(hasName && s.aboveFractions == len(s.numbers))
	return cost
}

func (s *series) countingCost() float64 {
	cost := countingFromZero.each(len(s.numbers) - 1)
	cost += countingAboveFractions.discounted(s.aboveFractions)
	return cost
}

// leastCountingCost keeps 0, 1, 2 from being cheaper than no header if it may be the start of a
// time and of what changes with it.
func (s *series) leastCountingCost() float64 { return noHeader.when(s.continuedAsTime > 0) }

func (s *series) dosesCost() float64 {
	cost := dosesInEqualSteps.each(s.equalSteps - 2)
	if s.aboveFractions == len(s.numbers) {
		cost += float64(seriesAboveFractions)
		cost += dosesAboveFractions.discounted(s.aboveFractions)
	}
	return cost
}

func (l *layout) seriesOf(cells []cell) (s series) {
	for j, c := range cells[:min(len(cells), l.width)] {
		n, ok := parseNumber(c)
		if !ok {
			continue
		}
		p := &l.columns[j]
		continued := continues(n.Value(), j, l.lines[l.firstRow:])
		s.add(n.Value())
		s.years += boolToInt(isYear(c.Text))
		s.aboveNonYears += boolToInt(2*p.years < p.present)
		s.aboveFractions += boolToInt(p.fractions > 0 && !hasFraction(c.Text))
		s.continued += boolToInt(continued)
		s.continuedAsTime += boolToInt(continued && p.fractions > 0)
	}
	return s
}

func (s *series) add(x float64) {
	k := len(s.numbers)
	if k > 0 {
		s.netRises += cmp.Compare(x, s.numbers[k-1])
	}
	if k > 1 && isMidway(s.numbers[k-2], s.numbers[k-1], x) {
		s.equalSteps++
	}
	s.numbers = append(s.numbers, x)
}

// continues reports whether column j goes on from x in equal steps, as one of times does.
func continues(x float64, j int, below []record) bool {
	if len(below) < 2 || j >= min(len(below[0].cells), len(below[1].cells)) {
		return false
	}
	a, _ := parseNumber(below[0].cells[j])
	b, ok := parseNumber(below[1].cells[j])
	return ok && isMidway(x, a.Value(), b.Value())
}

// isMidway reports whether y is about halfway from x to z.
func isMidway(x, y, z float64) bool { return math.Abs(z-2*y+x) <= 1e-3*math.Abs(y-x) }
