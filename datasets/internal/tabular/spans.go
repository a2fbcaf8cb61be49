package tabular

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A span is where a word or a column stands in its line, in characters.
type span struct{ from, to int }

func (a span) overlaps(b span) bool { return a.from < b.to && b.from < a.to }

// An alignment is where the columns stand, if spaces line them up.
type alignment struct {
	spans                   []span // nil if they do not line up
	raggedLeft, raggedRight bool   // some column's cells begin, or end, at different places
}

// locate returns the span of each cell, or nil if one is empty or is not in the line verbatim.
func locate(row record) []span {
	spans := make([]span, 0, len(row.cells))
	rest := row.text
	end := 0
	for _, c := range row.cells {
		before, after, found := strings.Cut(rest, c.Text)
		if !found || c.Text == "" {
			return nil
		}
		from := end + len(before) + strings.Count(before, "\t") // a tab counts as two spaces
		end = from + utf8.RuneCountInString(c.Text)
		spans = append(spans, span{from: from, to: end})
		rest = after
	}
	return spans
}

// findSpans sets where the columns usually stand, if padding lines them up.
func (g *grid) findSpans(rows []record) {
	starts, ends := make([][]int, g.width), make([][]int, g.width) // of each column's cells
	padded := false
	for _, row := range rows {
		padded = padded || strings.Contains(" "+row.text, "  ")
		for j, at := range locate(row) {
			starts[j] = append(starts[j], at.from)
			ends[j] = append(ends[j], at.to)
		}
	}
	n := len(ends[0])
	if !padded || n == 0 || n == 1 && !g.hasValue(rows[0]) {
		return
	}

	// Quartiles and medians are used, since a few lines may be out of place, or may not be rows.
	lowQuartile := (n + 1) / 4
	highQuartile := n - 1 - lowQuartile
	spans := make([]span, g.width)
	for j := range spans {
		from, to := starts[j], ends[j]
		slices.Sort(from)
		slices.Sort(to)
		spans[j] = span{from: from[n/2], to: to[(n-1)/2]}
		if from[highQuartile] >= to[lowQuartile] || j > 0 && spans[j-1].to > spans[j].from {
			return
		}
		g.raggedLeft = g.raggedLeft || from[0] < from[n-1]
		g.raggedRight = g.raggedRight || to[0] < to[n-1]
	}
	g.spans = spans
}

// linesUp reports whether each column, but for slack of them, has a word of the line at one of
// its edges.
func (g *grid) linesUp(row record, slack int) bool {
	if g.spans == nil {
		return false
	}
	starts, ends := map[int]bool{}, map[int]bool{}
	for _, at := range locate(row) {
		starts[at.from] = true
		ends[at.to] = true
	}
	misaligned := 0
	for _, s := range g.spans {
		if !starts[s.from] && !ends[s.to] {
			misaligned++
		}
	}
	return misaligned <= slack
}

// isAlignedRow recognises a row whose words could not be grouped. It lines up with the columns, and
// has a value for each that holds them.
func (g *grid) isAlignedRow(row record) bool {
	if !g.linesUp(row, 0) || footnotePattern.MatchString(row.text) {
		return false
	}
	var values, wanted int
	for _, c := range row.cells {
		values += boolToInt(g.isValue(c))
	}
	for _, p := range g.columns {
		wanted += boolToInt(p.holdsValues())
	}
	return values > 0 && values >= wanted
}

// fragmentColumn returns a column that may be only the second word of some phrases, or of a name
// in the header. It returns -1 if there is none.
func (g *grid) fragmentColumn() int {
	oneSpaceBefore := func(j int) bool { return g.spans[j].from-g.spans[j-1].to < 2 }
	for j, p := range g.columns[:len(g.spans)] {
		if p.blanks == 0 {
			continue
		}
		onlyInHeader := p.present == 0 && len(p.texts) < 3
		wordsToLeft := j > 0 && g.columns[j-1].holds(wordCell) && oneSpaceBefore(j)
		wordsToRight := j+1 < len(g.spans) && g.columns[j+1].holds(wordCell) && oneSpaceBefore(j+1)
		if onlyInHeader || p.holds(wordCell) && (wordsToLeft || wordsToRight) {
			return j
		}
	}
	return -1
}
