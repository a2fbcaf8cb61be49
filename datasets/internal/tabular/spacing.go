package tabular

import (
	"slices"
	"strings"
)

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
	names      placedLine // the first line of the header; it has no cells if there is none
	placed     []placedLine
	padded     bool   // some cells are more than one space apart
	extents    []span // of each column's cells, from the leftmost to the rightmost
	words      []int  // how many more words than values each column has
	singleGaps []int  // the columns that are one space from the next in some line
}

func (l *layout) spacingOf(rows []record) *spacing {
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
	s.findSingleGaps()
	return s
}

func isPhrase(c cell) bool { return strings.Contains(c.Text, " ") }

func isPadded(row record) bool { return strings.Contains(strings.TrimSpace(row.text), "  ") }

func (s *spacing) withNames() []placedLine { return append([]placedLine{s.names}, s.placed...) }

func (s *spacing) measureColumns() {
	s.extents = slices.Repeat([]span{{from: maxRecord}}, s.width)
	s.words = make([]int, s.width)
	for _, p := range s.placed {
		for j, extent := range s.extents {
			if !p.has(j) {
				continue
			}
			s.extents[j] = span{from: min(extent.from, p.at[j].from), to: max(extent.to, p.at[j].to)}
			if s.isValue(p.cells[j]) {
				s.words[j]--
			} else if s.typeOf(p.cells[j]) == wordCell {
				s.words[j]++
			}
		}
	}
}

func (s *spacing) findSingleGaps() {
	lines := s.withNames()
	for j := range s.width - 1 {
		if slices.ContainsFunc(lines, func(p placedLine) bool { return p.gap(j) == 1 }) {
			s.singleGaps = append(s.singleGaps, j)
		}
	}
}

// keepApart reports whether a space runs straight down between columns j and j+1.
func (s *spacing) keepApart(j int) bool { return s.extents[j].to < s.extents[j+1].from }

// holdsWords goes by all the rows, since a column that is cut from another may have only a few cells.
func (s *spacing) holdsWords(j int) bool { return j < s.width && s.words[j] > 0 }

func (s *spacing) blanks(j int) (count int) {
	for _, p := range s.placed {
		count += boolToInt(p.at != nil && !p.has(j))
	}
	return count
}
