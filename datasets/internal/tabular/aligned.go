package tabular

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A span is where a word or a column stands in its line, in characters.
type span struct{ from, to int }

// An alignment is where the columns stand, if spaces line them up.
type alignment struct {
	spans                   []span
	raggedLeft, raggedRight bool // in some column
}

func (a span) overlaps(b span) bool { return a.from < b.to && b.from < a.to }

// locate returns the span of each cell, or nil if they are not written as they read.
func locate(row record) []span {
	spans, rest, at := make([]span, 0, len(row.cells)), row.text, 0
	for _, c := range row.cells {
		before, after, found := strings.Cut(rest, c.Text)
		if !found || c.Text == "" {
			return nil
		}
		from := at + len(before) + strings.Count(before, "\t") // a tab is a wide gap
		at, rest = from+utf8.RuneCountInString(c.Text), after
		spans = append(spans, span{from: from, to: at})
	}
	return spans
}

// phrases joins the words that only one space parts.
func phrases(row record) record {
	var cells []cell
	for at, j, start := locate(row), 1, 0; j <= len(at); j++ {
		if j == len(at) || at[j].from != at[j-1].to+1 {
			cells, start = append(cells, joined(row.cells[start:j])), j
		}
	}
	return record{row.line, row.text, either(cells == nil, row.cells, cells)}
}

func joined(words []cell) cell {
	return cell{Text: strings.Join(texts(words), " "), quoted: len(words) == 1 && words[0].quoted}
}

func allNumbers(words []cell) bool {
	return !slices.ContainsFunc(words, func(word cell) bool { return !literal.LooksNumeric(word.Text) })
}

// findSpans sets where the columns usually stand, if padding lines them up.
func (g *grid) findSpans(rows []record) {
	froms, tos, padded := make([][]int, g.width), make([][]int, g.width), false
	for _, row := range rows {
		padded = padded || strings.Contains(" "+row.text, "  ")
		for j, at := range locate(row) {
			froms[j], tos[j] = append(froms[j], at.from), append(tos[j], at.to)
		}
	}
	spans, n := make([]span, g.width), len(tos[0])
	for j := range spans {
		from, to := slices.Sorted(slices.Values(froms[j])), slices.Sorted(slices.Values(tos[j]))
		low, high := (n+1)/4, n-1-(n+1)/4 // a few lines may be out of place, or no rows
		if !padded || n == 0 || n == 1 && !g.hasValue(rows[0]) || from[high] >= to[low] || j > 0 && spans[j-1].to > from[n/2] {
			return
		}
		spans[j], g.raggedLeft, g.raggedRight = span{from[n/2], to[(n-1)/2]}, g.raggedLeft || from[0] < from[n-1], g.raggedRight || to[0] < to[n-1]
	}
	g.spans = spans
}

// recut makes a line's words into as many cells as there are columns, if it can: by
// where they stand, or else a word to a cell, or else by the wider gaps.
func (g *grid) recut(row record) record {
	if g.separator != spaces || len(row.cells) == g.width && (g.spans == nil || allNumbers(row.cells)) {
		return row
	}
	placed := g.place(row)
	if len(placed) < g.width && len(row.cells) == g.width {
		return row
	}
	if len(placed) < g.width {
		if wide := phrases(row); len(wide.cells) == g.width && g.unsplitCells(wide.cells) < uncutNumbers {
			return wide
		}
	}
	return record{row.line, row.text, either(placed == nil, row.cells, placed)}
}

// place gives each word to the column that it stands in. Several words make a cell only if it lines up with its column.
func (g *grid) place(row record) (cells []cell) {
	if g.spans == nil {
		return nil
	}
	words, at := g.parted(row)
	start, anchor, column := 0, -1, 0 // the anchor is the last word that overlaps a column
	finish := func(end int) bool {
		if end <= start {
			return false
		}
		c, s := words[start], g.spans[column]
		if end > start+1 {
			c = joined(words[start:end])
			flush := at[start].from == s.from || at[end-1].to == s.to
			if !flush || at[end-1].to-at[start].from != utf8.RuneCountInString(c.Text) || allNumbers(words[start:end]) {
				return false
			}
		}
		cells, start = append(append(cells, make([]cell, column-len(cells))...), c), end
		return true
	}
	for k, j := 0, 0; k < len(at); k++ {
		for j < g.width-1 && g.spans[j].to <= at[k].from {
			j++
		}
		if !at[k].overlaps(g.spans[j]) {
			continue
		}
		if j < g.width-1 && at[k].overlaps(g.spans[j+1]) || anchor >= 0 && j != column && !finish(g.bestBreak(words, at, start, anchor, k, g.spans[column], g.spans[j])) {
			return nil
		}
		anchor, column = k, j
	}
	if anchor < 0 || !finish(len(at)) {
		return nil
	}
	for len(cells) < g.width && utf8.RuneCountInString(row.text) > g.spans[len(cells)].from { // the line is padded as far as that
		cells = append(cells, cell{})
	}
	return cells
}

// bestBreak returns the word, after first and up to last, that begins the right-hand column: that after
// the widest gap, or else at a column's edge, or else a number, or else one with a capital. It is 0 for a tie.
func (g *grid) bestBreak(words []cell, at []span, start, first, last int, left, right span) (best int) {
	var most []int
	for k := first + 1; k <= last && last > first+1; k++ {
		atEdge := at[k-1].to == left.to && (!g.raggedRight || at[start].from != left.from) || at[k].from == right.from && (!g.raggedLeft || at[k].to != right.to)
		signs := []int{at[k].from - at[k-1].to, one(atEdge), one(literal.LooksNumeric(words[k].Text)), one(capital(words[k].Text)), one(words[k].Text[0] != '(')}
		if order := slices.Compare(signs, most); order >= 0 {
			best, most = order*k, signs
		}
	}
	return either(most == nil, last, best)
}

// standsOver reports that each column, but for slack of them, has a word of the line at one of its edges.
func (g *grid) standsOver(row record, slack int) bool {
	if g.spans == nil {
		return false
	}
	edges := map[int]bool{}
	for _, at := range locate(row) {
		edges[at.from], edges[-at.to] = true, true
	}
	off := 0
	for _, s := range g.spans {
		off += one(!edges[s.from] && !edges[-s.to])
	}
	return off <= slack
}

// parted returns a line's words and their spans, with numbers that fill their fields and touch taken apart.
func (g *grid) parted(row record) (words []cell, at []span) {
	if at = locate(row); len(at) >= g.width {
		return row.cells, at
	}
	var spans []span
	j := 0
	for k, s := range at {
		word := row.cells[k]
		for ; j < g.width-1 && g.spans[j].to < s.to; j++ {
			if n := g.spans[j].to - s.from; n > 0 && s.to >= g.spans[j+1].to && literal.LooksNumeric(word.Text[:n]) && literal.LooksNumeric(word.Text[n:min(len(word.Text), g.spans[j+1].to-s.from)]) {
				words, spans = append(words, cell{Text: word.Text[:n]}), append(spans, span{from: s.from, to: s.from + n})
				word.Text, s.from = word.Text[n:], s.from+n
			}
		}
		words, spans = append(words, word), append(spans, s)
	}
	return words, spans
}

// fragment returns a column that may be only the second word of some phrases, or of a name in the header, or else -1.
func (g *grid) fragment() int {
	wordsAt := func(j, gutter int) bool {
		return j >= 0 && j < len(g.spans) && g.columns[j].holds(wordShape) && g.spans[gutter].from-g.spans[gutter-1].to < 2
	}
	for j, p := range g.columns[:len(g.spans)] {
		if p.blanks > 0 && (p.present == 0 && len(p.texts) < 3 || p.holds(wordShape) && (wordsAt(j-1, j) || wordsAt(j+1, j+1))) {
			return j
		}
	}
	return -1
}
