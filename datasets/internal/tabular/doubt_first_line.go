package tabular

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// doubtNumbersAsRow doubts a first row of distinct numbers, such as those of sensors, if they are
// all far from their columns, or all whole above numbers that never are.
func (l *layout) doubtNumbersAsRow(rows []record) error {
	const (
		minRows     = 3  // below it, to show what the columns are like
		minDecimals = 3  // so that a row is whole by chance once in a thousand
		far         = 10 // times the range of the column
	)
	if l.names != nil || l.headerGiven() || len(rows) <= minRows {
		return nil
	}
	names := map[float64]bool{}
	allFar, allWhole, decimals := true, true, 0
	for j, c := range rows[0].cells {
		n, ok := parseNumber(c)
		if !ok {
			continue
		}
		x := n.Value()
		below, leastDecimals := numbersIn(rows[1:], j)
		if names[x] || len(below) < minRows || beginsTrend(x, below) {
			return nil
		}
		names[x] = true
		low, high := slices.Min(below), slices.Max(below)
		allFar = allFar && low < high && max(low-x, x-high) > far*(high-low)
		allWhole = allWhole && !hasFraction(c.Text) && leastDecimals > 0
		decimals += leastDecimals
	}
	if len(names) < 2 || !allFar && (!allWhole || decimals < minDecimals) {
		return nil
	}
	return headerOrRowError(rows[0], "has numbers unlike those below it")
}

// numbersIn returns the numbers of column j, and the fewest decimal places that any has.
func numbersIn(rows []record, j int) (numbers []float64, leastDecimals int) {
	leastDecimals = math.MaxInt32
	for _, c := range cellsIn(rows, j) {
		if n, ok := parseNumber(c); ok {
			numbers = append(numbers, n.Value())
			leastDecimals = min(leastDecimals, decimalPlaces(c.Text))
		}
	}
	return numbers, leastDecimals
}

// cellsIn returns the cells of column j that are not empty.
func cellsIn(rows []record, j int) (cells []cell) {
	for _, row := range rows {
		if j < len(row.cells) && row.cells[j].Text != "" {
			cells = append(cells, row.cells[j])
		}
	}
	return cells
}

// beginsTrend reports whether a column rises from x without a leap, as time does from 0.
func beginsTrend(x float64, below []float64) bool {
	rise := below[len(below)-1] - below[0]
	return slices.IsSorted(below) && x <= below[0] && below[0]-x <= rise
}

// doubtNumberAsName doubts a header that has a lone fraction, and no word above numbers.
func (l *layout) doubtNumberAsName() error {
	top, m := l.lines[l.top], l.comparisons[l.top]
	if l.headerLines() != 1 || l.headerGiven() || m.numbers != 1 || m.mismatches > 0 {
		return nil
	}
	if !slices.ContainsFunc(top.cells, isFraction) {
		return nil
	}
	return headerOrRowError(top, "has a fraction")
}

// doubtWordsAsHeader doubts a header in a table of words, if it is written as the cells below it are
// in every column that has a pattern, as identifiers and addresses do.
func (l *layout) doubtWordsAsHeader(rows []record) error {
	if l.headerLines() != 1 || l.headerGiven() || len(rows) < 2 {
		return nil
	}
	if slices.ContainsFunc(rows, l.hasValue) {
		return nil
	}
	patterned := false
	for j, name := range l.names {
		pattern := commonPattern(cellsIn(rows, j))
		if pattern == "" {
			continue
		}
		if patternOf(name) != pattern {
			return nil
		}
		patterned = true
	}
	if !patterned {
		return nil
	}
	return headerOrRowError(l.lines[l.top], "is written as the rows are")
}

// patternOf returns the form of a text that has a digit or an @, such as "A-9" for "XK-201".
// For any other text, which could as well be a name, it returns nothing.
func patternOf(text string) string {
	if strings.Contains(text, "@") {
		return "@"
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return ""
	}
	classes := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsDigit(r):
			return '9'
		case unicode.IsUpper(r):
			return 'A'
		case unicode.IsLetter(r):
			return 'a'
		}
		return r
	}, text)
	return string(slices.Compact([]rune(classes)))
}

// commonPattern returns the pattern of the cells, if they all have the same.
func commonPattern(cells []cell) (pattern string) {
	for i, c := range cells {
		if i > 0 && patternOf(c.Text) != pattern {
			return ""
		}
		pattern = patternOf(c.Text)
	}
	return pattern
}
