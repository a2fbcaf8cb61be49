package tabular

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A single space may be inside a cell or between two. These checks refuse a table in which the
// lines do not settle that.

// doubtSpaces doubts where the cells end, in a table that is separated by spaces.
func (l *layout) doubtSpaces(rows []record) error {
	if l.separator != spaces {
		return nil
	}
	s := l.spacingOf(rows)
	if l.Separator == 0 && s.shiftsNames() {
		return spaceError(s.names.record, 0, "the names do not stand over their columns")
	}
	for j := range l.width {
		if row, found := s.crossesColumns(j); found {
			return spaceError(row, j, "it is not clear where a cell ends")
		}
		if s.misplacesName(j) {
			return spaceError(s.names.record, j, "it is not clear where a name ends")
		}
		if l.Separator == 0 && s.mayBeOneColumn(j) {
			return spaceError(rows[0], j, "this column and the next may be one")
		}
		if s.mayBeTwoColumns(j) {
			return spaceError(rows[0], j, "this column may be two")
		}
	}
	return nil
}

func spaceError(row record, j int, why string) error {
	return fmt.Errorf("line %d, column %d: the layout is unclear, since %s in %s; "+
		"give datasets.Separator(' ') if every space is between cells; "+
		"or else put the cells that hold spaces in quotes", row.line, j+1, why, quoteRecord(row))
}

// crossesColumns returns a row in which one space parts columns j and j+1 and others do not, if
// those are columns of words that do not keep apart.
func (s *spacing) crossesColumns(j int) (row record, found bool) {
	if !s.holdsWords(j) || !s.holdsWords(j+1) || s.keepApart(j) {
		return record{}, false
	}
	for _, p := range s.placed {
		if p.gap(j) == 1 && slices.ContainsFunc(p.cells[j:j+2], isPhrase) {
			return p.record, true
		}
	}
	return record{}, false
}

// misplacesName reports whether, in a header whose words had to be grouped, one of the names j and
// j+1 reaches over the other's aligned column.
func (s *spacing) misplacesName(j int) bool {
	if j+1 == s.width || !s.names.has(j) || !s.names.has(j+1) || !s.keepApart(j) {
		return false
	}
	if !s.padded || !isPadded(s.names.record) || !slices.ContainsFunc(s.names.cells, isPhrase) {
		return false
	}
	overRight := s.names.at[j].overlaps(s.extents[j+1])
	overLeft := s.names.at[j+1].overlaps(s.extents[j])
	if s.singleGaps != nil {
		return overRight || overLeft
	}
	// Cells that are always the same wide gap apart are not meant to line up.
	otherGap := func(p placedLine) bool { return p.gap(j) != 0 && p.gap(j) != s.names.gap(j) }
	overWords := overRight && s.holdsWords(j+1) || overLeft && s.holdsWords(j)
	return overWords && slices.ContainsFunc(s.placed, otherGap)
}

// shiftsNames reports whether the first name stands over the second column, and the last over the
// last. The first column then has no name, and some name has two words.
func (s *spacing) shiftsNames() bool {
	last := s.width - 1
	if last == 0 || !s.names.has(0) || !s.names.has(last) || !s.keepApart(0) {
		return false
	}
	first := s.names.at[0]
	overSecond := first.overlaps(s.extents[1]) && !first.overlaps(s.extents[0])
	return overSecond && s.names.at[last].overlaps(s.extents[last])
}

// mostlyPartedAt reports whether most rows have a space within cell j at a place in the line.
func (s *spacing) mostlyPartedAt(j, place int) bool {
	parted := 0
	for _, p := range s.placed {
		parted += boolToInt(p.has(j) && slices.Contains(p.spacesIn(j), place))
	}
	return 2*parted > len(s.placed)
}

// mayBeOneColumn reports whether columns j and j+1 are never more than one space apart, as the
// words of a name would be, and something else suggests that they belong together: one has blanks,
// the other columns are further apart, or the header has one name for the two.
func (s *spacing) mayBeOneColumn(j int) bool {
	apart := func(p placedLine) bool { return p.gap(j) > 1 }
	if j+1 == s.width || apart(s.names) || slices.ContainsFunc(s.placed, apart) {
		return false
	}
	if s.names.gap(j) == 1 && max(s.blanks(j), s.blanks(j+1)) == len(s.placed) {
		return true // a word of a name has nothing below it
	}
	touching := func(p placedLine) bool { return p.gap(j) == 1 }
	if !s.holdsWords(j) || !s.holdsWords(j+1) || !slices.ContainsFunc(s.placed, touching) {
		return false
	}
	if s.padded {
		return s.blanks(j)+s.blanks(j+1) > 0 || s.width > 2 && len(s.singleGaps) == 1
	}
	if s.names.cells == nil {
		return s.belowFewerNames()
	}
	return s.names.at != nil && (!s.names.has(j) || s.continuesName(j+1))
}

// belowFewerNames reports whether the line just above the table could name its columns, if they
// were fewer.
func (s *spacing) belowFewerNames() bool {
	if s.top == 0 {
		return false
	}
	above := s.lines[s.top-1]
	fewer := len(above.cells) > 1 && len(above.cells) < s.width
	return fewer && adjacent(above, s.lines[s.top]) && s.mayHeadTable(above)
}

// continuesName reports whether only name j begins in lower case, as in "Full name Age".
func (s *spacing) continuesName(j int) bool {
	for k, c := range s.names.cells {
		if k != j && !isCapitalised(c.Text) {
			return false
		}
	}
	inLowerCase := s.names.has(j) && strings.IndexFunc(s.names.cells[j].Text, unicode.IsLower) == 0
	return s.width > 2 && inLowerCase
}

// mayBeTwoColumns reports whether one space runs straight down through column j and its name, and
// most lines have words on both sides of it. Wider gaps between all the cells settle that, unless
// one of the words is a fraction.
func (s *spacing) mayBeTwoColumns(j int) bool {
	holdsFraction := func(p placedLine) bool {
		return p.has(j) && slices.ContainsFunc(storedCells(strings.Fields(p.cells[j].Text)), isFraction)
	}
	if !s.holdsWords(j) || s.singleGaps == nil && !slices.ContainsFunc(s.placed, holdsFraction) {
		return false
	}
	lines := slices.DeleteFunc(s.withNames(), func(p placedLine) bool { return !p.has(j) })
	if len(lines) < 3 || s.names.cells != nil && !s.names.has(j) {
		return false
	}
	return slices.ContainsFunc(lines[0].spacesIn(j), func(place int) bool {
		hasLetterThere := func(p placedLine) bool {
			covers := p.at[j].overlaps(span{from: place, to: place + 1})
			return covers && !slices.Contains(p.spacesIn(j), place)
		}
		return s.mostlyPartedAt(j, place) && !slices.ContainsFunc(lines, hasLetterThere)
	})
}

// doubtComment doubts that a line among the rows is a comment, if it has values and a row begins
// with the same mark. It may be a row whose words were wrongly grouped.
func (l *layout) doubtComment(rows []record) error {
	if l.separator != spaces || l.Separator != 0 {
		return nil
	}
	marks := map[string]bool{}
	for _, row := range rows {
		marks[l.commentMark(row)] = true
	}
	for _, line := range l.lines[l.firstRow:] {
		mayBeRow := !l.isObviousComment(line) && l.hasValue(line) && marks[l.commentMark(line)]
		if mayBeRow && l.isComment(line) {
			return spaceError(line, 0, "it is not clear whether there is a comment or a row")
		}
	}
	return nil
}

// doubtOneColumn refuses a single column of phrases that all end in a number, below several words.
func (l *layout) doubtOneColumn(rows []record) error {
	if l.separator != oneColumn || l.names == nil || !strings.Contains(l.names[0], " ") {
		return nil
	}
	for _, row := range rows {
		c := row.cells[0]
		space := strings.LastIndexByte(c.Text, ' ')
		if c.quoted || space < 0 || l.isValue(c) || !literal.LooksNumeric(c.Text[space+1:]) {
			return nil
		}
	}
	return fmt.Errorf("line %d, column 1: the layout is unclear, since %s may be several cells; "+
		"give datasets.Separator('\\t') if it is one; "+
		"or else put the cells that hold spaces in quotes", rows[0].line, quoteRecord(rows[0]))
}
