package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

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
	coversColumns := 2*len(above.cells) > l.width && !strings.Contains(above.text, ":")
	headsColumns := l.names == nil && isPadded(above) && coversColumns
	if !mayBeNames && !headsColumns {
		return nil
	}
	return fmt.Errorf("the layout is unclear, since line %d, %s, may be a title or may have names; "+
		"give %s if it has names; or %s if it is a title", above.line, quoteRecord(above),
		headerAt(above, l.headerLines()+1), headerAt(top, l.headerLines()))
}

// doubtRemark doubts a header above aligned columns that may be part of the preamble: a comment that
// reads as a sentence and does not give each column a word, or a line such as "b = 0.25 (a guess)".
func (l *layout) doubtRemark() error {
	if l.names == nil || l.headerGiven() || l.separator != spaces {
		return nil
	}
	top := l.lines[l.top]
	isOdd := func(name string) bool { return name == "" || literal.LooksNumeric(name) }
	isSentence := l.commentMark(top) != "" && stopWordPattern.MatchString(top.text)
	statesValue := slices.ContainsFunc(top.cells, isFraction) &&
		l.top > 0 && !l.isValue(top.cells[len(top.cells)-1])
	if statesValue || isSentence && slices.ContainsFunc(l.names, isOdd) {
		return fmt.Errorf("the layout is unclear, since line %d, %s, may be a remark; "+
			"give %s if it is the header; or datasets.SkipLines(%d) if it is not",
			top.line, quoteRecord(top), headerAt(top, l.headerLines()), top.line)
	}
	return nil
}
