package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A single space may be inside a cell or between two. These checks refuse a table in which the
// lines do not settle that.

// A placedLine is a line and where each of its cells stands. An empty cell has the zero span.
type placedLine struct {
	record
	at []span
}

func (p placedLine) has(j int) bool { return j < len(p.at) && p.at[j] != span{} }

// gap returns the number of spaces between cells j and j+1, or 0 if either is empty.
func (p placedLine) gap(j int) int {
	if !p.has(j) || !p.has(j+1) {
		return 0
	}
	return p.at[j+1].from - p.at[j].to
}

// spacesIn returns the places in the line of the spaces within cell j.
func (p placedLine) spacesIn(j int) (places []int) {
	for i, r := range []rune(p.cells[j].Text) {
		if r == ' ' {
			places = append(places, p.at[j].from+i)
		}
	}
	return places
}

// place finds the cells of a line. It leaves them all unplaced if any is quoted, since the quotes
// then show where the cells end.
func place(row record) placedLine {
	filled := row
	filled.cells = slices.DeleteFunc(slices.Clone(row.cells), func(c cell) bool { return c.Text == "" })
	spans := locate(filled)
	p := placedLine{record: row}
	if spans == nil || slices.ContainsFunc(row.cells, func(c cell) bool { return c.quoted }) {
		return p
	}
	p.at = make([]span, len(row.cells))
	for j, c := range row.cells {
		if c.Text != "" {
			p.at[j], spans = spans[0], spans[1:]
		}
	}
	return p
}

// A spacing is where the cells of a layout stand.
type spacing struct {
	*layout
	names   placedLine // the first line of the header; it has no cells if there is none
	placed  []placedLine
	padded  bool   // some cells are more than one space apart
	extents []span // of each column's cells, from the leftmost to the rightmost
}

func isPadded(row record) bool { return strings.Contains(strings.TrimSpace(row.text), "  ") }

func (s *spacing) measureColumns() {
	s.extents = slices.Repeat([]span{{from: maxRecord}}, s.width)
	for _, p := range s.placed {
		for j, extent := range s.extents {
			if p.has(j) {
				s.extents[j] = span{from: min(extent.from, p.at[j].from), to: max(extent.to, p.at[j].to)}
			}
		}
	}
}

// keepApart reports whether a space runs straight down between columns j and j+1.
func (s *spacing) keepApart(j int) bool { return s.extents[j].to < s.extents[j+1].from }

func (l *layout) doubtSpaces(rows []record) error {
	if l.separator != spaces {
		return nil
	}
	s := &spacing{layout: l}
	if l.names != nil {
		top := l.lines[l.top]
		top.cells = l.headerCells(top)
		if l.lacksFirstName(top.cells) {
			top.cells = slices.Concat([]cell{{}}, top.cells)
		}
		s.names = place(top)
	}
	for _, row := range rows {
		s.placed = append(s.placed, place(row))
		s.padded = s.padded || isPadded(row)
	}
	s.measureColumns()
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

func (s *spacing) holdsWords(j int) bool { return j < s.width && s.columns[j].holds(wordCell) }

// crossesColumns returns a row in which one space parts columns j and j+1 and others do not, if
// those are columns of words that do not keep apart.
func (s *spacing) crossesColumns(j int) (row record, found bool) {
	if !s.holdsWords(j) || !s.holdsWords(j+1) || s.keepApart(j) {
		return record{}, false
	}
	for _, p := range s.placed {
		if p.gap(j) == 1 && strings.Contains(p.cells[j].Text+p.cells[j+1].Text, " ") {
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
	isPhrase := func(c cell) bool { return strings.Contains(c.Text, " ") }
	if !s.padded || !isPadded(s.names.record) || !slices.ContainsFunc(s.names.cells, isPhrase) {
		return false
	}
	overRight := s.names.at[j].overlaps(s.extents[j+1])
	overLeft := s.names.at[j+1].overlaps(s.extents[j])
	if s.names.gap(j) == 1 {
		return overRight || overLeft
	}
	// A wide gap settles it, unless a word of the name may belong to the words below it.
	return overRight && isPhrase(s.names.cells[j]) && s.holdsWords(j+1) ||
		overLeft && isPhrase(s.names.cells[j+1]) && s.holdsWords(j)
}

// mayBeOneColumn reports whether columns j and j+1 are never more than one space apart, as the
// words of a name would be, and something else suggests that they belong together.
func (s *spacing) mayBeOneColumn(j int) bool {
	apart := func(p placedLine) bool { return p.gap(j) > 1 }
	if j+1 == s.width || apart(s.names) || slices.ContainsFunc(s.placed, apart) {
		return false
	}
	blanks := func(j int) (count int) {
		for _, p := range s.placed {
			count += boolToInt(p.at != nil && !p.has(j))
		}
		return count
	}
	if s.names.gap(j) == 1 && max(blanks(j), blanks(j+1)) == len(s.placed) {
		return true // a word of a name has nothing below it
	}
	touching := func(p placedLine) bool { return p.gap(j) == 1 }
	if !s.holdsWords(j) || !s.holdsWords(j+1) || !slices.ContainsFunc(s.placed, touching) {
		return false
	}
	if s.padded {
		return blanks(j)+blanks(j+1) > 0 || s.otherGapsAreWider(j)
	}
	return s.names.at != nil && (!s.names.has(j) || s.continuesName(j+1))
}

// otherGapsAreWider reports whether there are other gaps than that after column j, and none of
// them is ever one space.
func (s *spacing) otherGapsAreWider(j int) bool {
	for _, p := range append(s.placed, s.names) {
		for k := range s.width - 1 {
			if k != j && p.gap(k) == 1 {
				return false
			}
		}
	}
	return s.width > 2
}

// continuesName reports whether only name j begins in lower case, as in "Full name Age".
func (s *spacing) continuesName(j int) bool {
	for k, c := range s.names.cells {
		if k != j && !isCapitalised(c.Text) {
			return false
		}
	}
	return s.width > 2 && s.names.has(j) && startsInLowerCase(s.names.cells[j].Text)
}

// mayBeTwoColumns reports whether one space runs straight down through column j and its name, and
// most lines have words on both sides of it.
func (s *spacing) mayBeTwoColumns(j int) bool {
	if !s.holdsWords(j) {
		return false
	}
	lines := slices.DeleteFunc(append([]placedLine{s.names}, s.placed...), func(p placedLine) bool {
		return !p.has(j)
	})
	if len(lines) == 0 || s.names.cells != nil && !s.names.has(j) {
		return false
	}
	for _, place := range lines[0].spacesIn(j) {
		var parted, covered int
		for _, p := range lines {
			if slices.Contains(p.spacesIn(j), place) {
				parted++
			} else if p.at[j].overlaps(span{from: place, to: place + 1}) {
				covered++
			}
		}
		if covered == 0 && parted > 2 && 2*parted > len(lines) {
			return true
		}
	}
	return false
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
