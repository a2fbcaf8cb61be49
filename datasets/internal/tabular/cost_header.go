package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// readHeader sets the layout's names and headerCost, and adds the cost of any further lines of
// the header to its cost. It returns false if the lines cannot be a header at all.
func (l *layout) readHeader(comparisons []comparison) (ok bool) {
	given := l.HeaderLines != nil
	header := l.header()
	var lines [][]string
	for i, row := range header {
		cells := l.headerCells(row)
		if lacks, surely := l.lacksFirstName(cells); lacks && !l.isObviousComment(row) {
			cells = append([]cell{{}}, cells...)
			l.headerCost += costOddHeader
			if !surely {
				l.headerCost += costOddHeader
			}
		}
		fits := l.fits(record{cells: cells})
		if i == 0 {
			possible := given || l.couldBeHeader(row, cells) && (fits || !l.headerDenied())
			if !possible {
				return false
			}
			l.headerCost += l.firstLineCost(row, cells, fits)
		} else {
			sameMark := l.commentMark(row) == l.commentMark(header[0])
			possible := given || fits && sameMark && adjacent(header[i-1], row)
			if !possible {
				return false
			}
			l.cost += l.extraLineCost(cells, lines)
		}
		lines = append(lines, texts(cells))
	}
	if lines == nil {
		l.headerCost += l.linesAboveCost(comparisons) + costNoHeader
		return true
	}
	l.names = joinHeaderLines(lines)
	l.headerCost += l.linesAboveCost(comparisons)
	l.headerCost = max(0, l.headerCost+l.placementCost())
	return true
}

var stopWordPattern = regexp.MustCompile(` (an?|the|of|for|by|from|in|and|with|to) `)

// firstLineCost is the cost of a line as the first of the header.
func (l *layout) firstLineCost(row record, cells []cell, fits bool) float64 {
	m := l.compare(cells)
	isSentence := l.separator == spaces &&
		(l.isProse(row) || l.isObviousComment(row)) &&
		stopWordPattern.MatchString(row.text) &&
		strings.Contains(strings.Join(texts(cells), ""), " ")
	cost := l.namesCost(cells, m)
	if !fits || isSentence {
		cost += costBadHeader
	}
	if l.isObviousComment(row) {
		cost += costOddHeader
	}
	if 2*m.units >= m.filled && l.top > 0 { // the names are then further up
		cost += costMismatch * discounted(m.units)
	}
	return cost
}

// extraLineCost is the cost of a line, such as one of units, below the earlier lines of the header.
func (l *layout) extraLineCost(cells []cell, earlier [][]string) float64 {
	top := earlier[0]
	hasGroups := slices.Contains(top, "") || len(slices.Compact(slices.Clone(top))) < len(top)
	m := l.compare(cells)
	if hasGroups && m.numbers > 1 && isYear(cells[usedWidth(cells)-1].Text) {
		if l.seriesCost(cells, m) <= 0 {
			return -costNoHeader // years under a name that spans them
		}
	}

	// A dash stands for no unit. A word below a name that spans columns is a name, whatever it
	// looks like. Neither is compared with its column.
	cells = slices.Clone(cells)
	dashes := 0
	for j, c := range cells {
		if c.Text == "-" && j < l.width && l.columns[j].texts["-"] == 1 {
			dashes++
		}
		inGroup := j > 0 && j < len(top) && slices.Contains(top[j:min(j+2, len(top))], "")
		if c.Text == "-" || inGroup && l.typeOf(c) == wordCell {
			cells[j].Text = ""
		}
	}
	m = l.compare(cells)
	if dashes >= 2 && m.filled == 0 { // the line says only that there are no units
		return 0
	}
	cost := costExtraHeaderLine / float64(len(earlier))
	cost += (costRowLike + costText) * discounted(m.words)
	cost += l.namesCost(cells, m)
	cost -= costRowLike * discounted(m.units)
	return max(0, cost)
}

// placementCost is the cost of a header that leaves columns unnamed, or is set off from the rows.
func (l *layout) placementCost() (cost float64) {
	unnamed := 0
	for j, p := range l.columns {
		lacksName := l.separator == sheetCells // which does not store the last empty cells
		if j < len(l.names) {
			lacksName = l.names[j] == ""
		}
		if j > 0 && p.present > 0 && lacksName {
			unnamed++
		}
	}
	if unnamed > 0 {
		cost = costUnnamed * max(1, discounted(unnamed)*float64(unnamed)/float64(l.width-1))
	}

	last, below := l.lines[l.firstRow-1], l.lines[l.firstRow:]
	detached := len(below) == 0 || !adjacent(last, below[0])
	if detached {
		cost += costGap
	}
	amongComments := false
	if len(below) > 0 && l.isObviousComment(last) && l.isObviousComment(below[0]) {
		underlined := strings.Contains(below[0].text, "--") || strings.Contains(below[0].text, "==")
		amongComments = !underlined
	}
	likePreamble := detached &&
		(l.isProse(last) || l.separator == spaces && l.hasValue(last) && l.commentMark(last) == "")
	if amongComments || likePreamble {
		cost += costBadHeader + margin
	}
	return cost
}

// linesAboveCost is the cost of skipping lines that are just above the table and as wide as it.
func (l *layout) linesAboveCost(comparisons []comparison) (cost float64) {
	highest := max(0, l.top-maxHeaderLines)
	for i := l.top - 1; i >= highest && adjacent(l.lines[i], l.lines[i+1]); i-- {
		row, m := l.lines[i], comparisons[i]
		isComment := l.isObviousComment(row)
		fullWidth := l.fits(row) && !isComment
		mostlyFilled := fullWidth && 2*m.filled > l.width
		unsplitHeader := !l.fits(record{cells: l.headerCells(row)}) && l.isUnsplitHeader(row) &&
			(!isComment || comparisons[l.top].values > 0)
		damagedRow := l.headerLines() == 0 && !l.fits(row) && !isComment &&
			m.numbers > max(2, m.filled/2)
		isTitle := l.isProse(row) && (l.width > 1 || m.mismatches > 0)

		ofLine := 0.0
		if (mostlyFilled || unsplitHeader || damagedRow) && !isTitle {
			ofLine = costExtraHeaderLine + margin
		}
		if fullWidth && l.headerLines() == 0 && m.mismatches == 0 {
			ofLine += costRowLike * discounted(m.words)
		}
		cost = max(cost, ofLine)
		if !fullWidth && l.separator != spaces {
			break
		}
	}
	first := l.lines[0]
	if l.SkipLines > 0 && l.top > 0 && l.fits(first) && !l.isObviousComment(first) {
		cost += costBadHeader // the user has said where the table begins
	}
	return cost
}

// namesCost is the cost of the cells of a line as names.
func (l *layout) namesCost(cells []cell, m comparison) float64 {
	cost := costPlaceholder * discounted(m.placeholders)
	cost += 2 * costRowLike * discounted(m.repeats)
	cost += l.unsplitCellsCost(cells) / 2
	if m.numbers+m.values == 0 {
		return cost
	}
	ofValues := costRowLike * (1 + discounted(max(m.numbers, m.values)))
	return cost + min(ofValues, l.seriesCost(cells, m))
}

// A series is the numbers in a line that may be a header, and counts of those that are special.
type series struct {
	numbers         []float64
	years           int
	aboveNonYears   int // above a column that is mostly not years
	aboveFractions  int // whole numbers above a column with fractions
	continued       int // above a column that goes on from them in equal steps
	continuedAsTime int // those of them whose column has fractions
}

func (l *layout) seriesOf(cells []cell) (s series) {
	for j, c := range cells[:min(len(cells), l.width)] {
		n, ok := parseNumber(c)
		if !ok {
			continue
		}
		s.numbers = append(s.numbers, n.Value())
		p := &l.columns[j]
		if isYear(c.Text) {
			s.years++
		}
		if 2*p.years < p.present {
			s.aboveNonYears++
		}
		if p.fractions > 0 && !hasFraction(c.Text) {
			s.aboveFractions++
		}
		if continues(n.Value(), j, l.lines[l.firstRow:]) {
			s.continued++
			if p.fractions > 0 {
				s.continuedAsTime++
			}
		}
	}
	return s
}

// seriesCost is the cost of numbers as names if they are in order: years, pandas' 0, 1, 2, or
// doses after a word. It is less for each that is unlike its column, and for equal steps.
// It is +Inf for any other numbers.
func (l *layout) seriesCost(cells []cell, m comparison) float64 {
	s := l.seriesOf(cells)
	n := len(s.numbers)
	if s.continued == n {
		return math.Inf(1)
	}
	var netRises, equalSteps int
	for k := 1; k < n; k++ {
		netRises += cmp.Compare(s.numbers[k], s.numbers[k-1])
		if k > 1 && isMidway(s.numbers[k-2], s.numbers[k-1], s.numbers[k]) {
			equalSteps++
		}
	}
	rising, falling := netRises == n-1, -netRises == n-1
	hasOtherCells := n < m.filled

	cost := 2.0 * costRowLike
	if m.words > 0 {
		cost += margin
	}
	switch {
	case s.years == n && (rising || falling):
		cost -= costMismatch * discounted(s.aboveNonYears)
		cost -= margin * float64(max(0, s.aboveNonYears-1))
		if s.aboveFractions == n && hasOtherCells {
			cost -= costText
		}
		return cost
	case rising && s.numbers[0] == 0 && s.numbers[n-1] == float64(n-1): // 0, 1, 2
		cost -= costRowLike * discounted(s.aboveFractions)
		cost -= margin * float64(n-1)
		cost = max(cost, 0)
		if s.continuedAsTime > 0 {
			cost = max(cost, costNoHeader)
		}
		if cells[0].Text == "" { // above pandas' index
			cost -= costRowLike
		}
		return cost
	case rising && n > 2 && hasOtherCells && !literal.LooksNumeric(cells[0].Text): // doses
		if s.aboveFractions == n {
			cost -= costRowLike*discounted(n) + costText
		}
		return cost - margin*float64(max(0, equalSteps-2))
	}
	return math.Inf(1)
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
