package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// doubt looks at the chosen layout for what the costs do not weigh: signs that make another reading
// possible, without making it the likelier. It returns an error that names the options for both.
// The options that it names end the doubt.
func (l *layout) doubt() error {
	rows := l.rows()
	if len(rows) == 0 {
		return nil
	}
	return cmp.Or(
		l.doubtTableAbove(),
		l.doubtNumbersAsRow(rows),
		l.doubtWordsAsHeader(rows),
		l.doubtFirstRow(rows),
		l.doubtLineAbove(),
		l.doubtComment(),
		l.doubtSpaces(rows),
		l.doubtOneColumn(rows),
	)
}

func (o *Options) headerGiven() bool { return o.Header != nil || o.HeaderLines != nil }

// headerOrRowError is for a first line that may be either.
func headerOrRowError(line record, why string) error {
	return fmt.Errorf("the layout is unclear, since line %d, %s, %s; "+
		"give datasets.Header(true) if it is the header; "+
		"or datasets.Header(false) if it is the first row", line.line, quoteRecord(line), why)
}

// headerAt returns the options that fix a header of some lines, which begins with a given one.
func headerAt(top record, lines int) string {
	return fmt.Sprintf("datasets.SkipLines(%d) and datasets.HeaderLines(%d)", top.line-1, lines)
}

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

// doubtFirstRow doubts a first row without values, if it describes its columns as no other row does.
func (l *layout) doubtFirstRow(rows []record) error {
	if l.names == nil || l.HeaderLines != nil || len(rows) < 3 || l.hasValue(rows[0]) {
		return nil
	}
	if !l.describesColumns(rows[0]) || slices.ContainsFunc(rows[1:], l.describesColumns) {
		return nil
	}
	top := l.lines[l.top]
	return fmt.Errorf("the layout is unclear, since line %d, %s, seems to describe the columns; "+
		"give %s if it is part of the header; or %s if it is the first row",
		rows[0].line, quoteRecord(rows[0]),
		headerAt(top, l.headerLines()+1), headerAt(top, l.headerLines()))
}

// describesColumns reports whether the words of a line are all in brackets, or whether at least two,
// and half of them, look like descriptions. It also counts words of an unusual style in the only
// line that lacks a first cell.
func (l *layout) describesColumns(row record) bool {
	inLine := map[string]int{}
	for _, c := range row.cells {
		inLine[c.Text]++
	}
	var words, bracketed, unusual, descriptions int
	for j, c := range row.cells[:min(len(row.cells), len(l.names), l.width)] {
		p := &l.columns[j]
		if l.typeOf(c) != wordCell || !p.holds(wordCell) {
			continue
		}
		if p.texts[c.Text] > 1 {
			return false
		}
		name := letters(l.names[j])
		isUnusual := !p.styles[styleOf(c.Text)]
		isQuestion := strings.HasSuffix(c.Text, "?") || strings.HasSuffix(c.Text, ":")
		saysName := len(name) > 2 && strings.Contains(letters(c.Text), name)
		isTypeName := isUnusual && inLine[c.Text] > 1 // as in "string, string"
		words++
		bracketed += boolToInt(bracketsPattern.MatchString(c.Text))
		unusual += boolToInt(isUnusual)
		descriptions += boolToInt(isQuestion || saysName || isTypeName)
	}
	lacksKey := row.cells[0].Text == "" && l.columns[0].texts[""] == 1
	allMarked := bracketed == words || lacksKey && unusual == words
	return words > 0 && allMarked || descriptions > 1 && 2*descriptions >= words
}

var bracketsPattern = regexp.MustCompile(`^[(\[{<].*[)\]}>]$`)

// letters returns a text in lower case, without anything but its letters and digits.
func letters(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), isNotAlphanumeric), "")
}

// doubtLineAbove doubts that a line of words is a title, if it touches a table that is separated by
// spaces and the table's own top is wanting.
func (l *layout) doubtLineAbove() error {
	if l.separator != spaces || l.top == 0 || l.HeaderLines != nil || l.headerDenied() {
		return nil
	}
	above, top := l.lines[l.top-1], l.lines[l.top]
	if !adjacent(above, top) || l.hasValue(above) || l.isObviousComment(above) {
		return nil
	}
	oddNames := l.comparisons[l.top].units > 0 || slices.Contains(l.names, "")
	mayBeNames := l.names != nil && l.fits(above) && oddNames
	headsColumns := l.names == nil && isPadded(above) && len(above.cells) >= l.width
	if !mayBeNames && !headsColumns {
		return nil
	}
	return fmt.Errorf("the layout is unclear, since line %d, %s, may be a title or may have names; "+
		"give %s if it has names; or %s if it is a title", above.line, quoteRecord(above),
		headerAt(above, l.headerLines()+1), headerAt(top, l.headerLines()))
}

// doubtComment doubts a comment as the header of aligned columns, if it reads as a sentence and
// leaves one of them without a name.
func (l *layout) doubtComment() error {
	top := l.lines[l.top]
	if l.names == nil || l.headerGiven() || l.separator != spaces || l.commentMark(top) == "" {
		return nil
	}
	if !stopWordPattern.MatchString(top.text) || !slices.Contains(l.names, "") {
		return nil
	}
	return fmt.Errorf("the layout is unclear, since line %d, %s, may be a remark; "+
		"give %s if it is the header; or %s if it is not", top.line, quoteRecord(top),
		headerAt(top, l.headerLines()), headerAt(l.lines[l.firstRow], 0))
}
