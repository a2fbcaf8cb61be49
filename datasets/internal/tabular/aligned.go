package tabular

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// joinPhrases makes one cell of the words that have only one space between them.
func joinPhrases(row record) record {
	var cells []cell
	at := locate(row)
	start := 0
	for j := 1; j <= len(at); j++ {
		if j == len(at) || at[j].from != at[j-1].to+1 {
			cells = append(cells, joinWords(row.cells[start:j]))
			start = j
		}
	}
	if cells != nil {
		row.cells = cells
	}
	return row
}

func joinWords(words []cell) cell {
	return cell{Text: strings.Join(texts(words), " "), quoted: len(words) == 1 && words[0].quoted}
}

func allNumbers(words []cell) bool {
	for _, word := range words {
		if !literal.LooksNumeric(word.Text) {
			return false
		}
	}
	return true
}

// regroup makes a line's words into as many cells as there are columns, if it can: by
// where they stand, or else a word to a cell, or else by the wider gaps.
func (g *grid) regroup(row record) record {
	wordPerColumn := len(row.cells) == g.width
	if g.separator != spaces || wordPerColumn && (g.spans == nil || allNumbers(row.cells)) {
		return row
	}
	cells := g.cellsByPosition(row)
	if len(cells) < g.width {
		if wordPerColumn {
			return row
		}
		joined := joinPhrases(row)
		if len(joined.cells) == g.width && g.unsplitCellsCost(joined.cells) < float64(unsplitNumbers) {
			return joined
		}
	}
	if cells != nil {
		row.cells = cells
	}
	return row
}

// cellsByPosition gives each word to the column that it stands in.
// It returns nil if the words do not line up with the columns.
func (g *grid) cellsByPosition(row record) (cells []cell) {
	if g.spans == nil {
		return nil
	}
	words, at := g.separateNumbers(row)
	anchors := g.anchors(at)
	start := 0 // the first word of the current cell
	for i, a := range anchors {
		end := len(words)
		if i+1 < len(anchors) {
			if anchors[i+1].column == a.column {
				continue
			}
			end = g.bestBreak(words, at, start, a, anchors[i+1])
		}
		if end <= start {
			return nil
		}
		c, ok := cellIn(g.spans[a.column], words[start:end], at[start:end])
		if !ok {
			return nil
		}
		cells = appendAt(cells, a.column, c)
		start = end
	}

	// The line has an empty cell in each further column that its padding reaches.
	length := utf8.RuneCountInString(row.text)
	for cells != nil && len(cells) < g.width && length > g.spans[len(cells)].from {
		cells = append(cells, cell{})
	}
	return cells
}

// An anchor is a word that overlaps a column, and so belongs to it. Both are indices.
type anchor struct{ word, column int }

// anchors returns those of a line's words, or nil if a word overlaps two columns.
func (g *grid) anchors(at []span) (anchors []anchor) {
	j := 0
	for k, word := range at {
		for j < g.width-1 && g.spans[j].to <= word.from {
			j++
		}
		if !word.overlaps(g.spans[j]) {
			continue
		}
		if j < g.width-1 && word.overlaps(g.spans[j+1]) {
			return nil
		}
		anchors = append(anchors, anchor{word: k, column: j})
	}
	return anchors
}

// cellIn makes one cell of some words. If they are several, they must be flush with an edge of the
// column, one space apart, and not all numbers.
func cellIn(column span, words []cell, at []span) (c cell, ok bool) {
	if len(words) == 1 {
		return words[0], true
	}
	c = joinWords(words)
	from, to := at[0].from, at[len(at)-1].to
	flush := from == column.from || to == column.to
	singleSpaced := to-from == utf8.RuneCountInString(c.Text)
	return c, flush && singleSpaced && !allNumbers(words)
}

// appendAt appends c at index j, after any empty cells that are needed.
func appendAt(cells []cell, j int, c cell) []cell {
	cells = append(cells, make([]cell, j-len(cells))...)
	return append(cells, c)
}

// bestBreak returns the word between two anchors that begins the cell of the second. The cell of
// the first begins with the word start. It returns 0 for a tie.
func (g *grid) bestBreak(words []cell, at []span, start int, first, last anchor) int {
	if last.word == first.word+1 {
		return last.word
	}
	left, right := g.spans[first.column], g.spans[last.column]
	areNames := !slices.ContainsFunc(words, g.isValue)
	var best int
	var bestRank []int
	for k := first.word + 1; k <= last.word; k++ {
		endsLeft := at[k-1].to == left.to && (!g.raggedRight || at[start].from != left.from)
		beginsRight := at[k].from == right.from && (!g.raggedLeft || at[k].to != right.to)
		word := words[k].Text
		rank := []int{ // in order of importance
			at[k].from - at[k-1].to,
			boolToInt(endsLeft || beginsRight),
			boolToInt(literal.LooksNumeric(word)),
			boolToInt(areNames && isCapitalised(word)), // a row may have "Rio de Janeiro"
			boolToInt(word[0] != '('),
		}
		switch order := slices.Compare(rank, bestRank); {
		case order > 0:
			best, bestRank = k, rank
		case order == 0:
			best = 0
		}
	}
	return best
}

// separateNumbers returns a line's words and their spans. Numbers that fill their fields and so
// touch, as in 1.50123.25, are taken apart.
func (g *grid) separateNumbers(row record) (words []cell, spans []span) {
	at := locate(row)
	if len(at) >= g.width {
		return row.cells, at
	}
	j := 0
	for k, s := range at {
		word := row.cells[k]
		for ; j < g.width-1 && g.spans[j].to < s.to; j++ {
			n := g.spans[j].to - s.from // how much of the word is in column j
			nextEnd := g.spans[j+1].to
			if n <= 0 || s.to < nextEnd {
				continue
			}
			left, right := word.Text[:n], word.Text[n:min(len(word.Text), nextEnd-s.from)]
			if literal.LooksNumeric(left) && literal.LooksNumeric(right) {
				words = append(words, cell{Text: left})
				spans = append(spans, span{from: s.from, to: s.from + n})
				word.Text = word.Text[n:]
				s.from += n
			}
		}
		words = append(words, word)
		spans = append(spans, s)
	}
	return words, spans
}
