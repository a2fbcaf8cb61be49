package tabular

import (
	"slices"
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
