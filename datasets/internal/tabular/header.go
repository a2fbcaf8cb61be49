package tabular

import (
	"maps"
	"slices"
	"strings"
)

// headerCells returns the cells of a line of the header, without a comment's mark or a label
// such as "Data:".
func (g *grid) headerCells(row record) []cell {
	if prefix := g.headerPrefix(row); prefix != "" && g.separator != sheetCells {
		stripped, ok := g.withoutPrefix(row, prefix)
		if !ok {
			return row.cells
		}
		row = stripped
	}
	if g.separator == spaces && len(row.cells) > g.width {
		if cells := joinUnits(row.cells); len(cells) == g.width {
			return cells
		}
	}
	return row.cells
}

// withoutPrefix splits a line again with spaces in place of a prefix. It fails if the prefix is the
// name # of a column that counts the rows.
func (g *grid) withoutPrefix(row record, prefix string) (stripped record, ok bool) {
	s := splitter{
		separator: g.separator,
		text:      strings.Replace(row.text, prefix, strings.Repeat(" ", len(prefix)), 1),
		hasTab:    true,
		next:      func() (string, bool) { return "", false },
	}
	commaSeparated := strings.Count(s.text, ",") == max(1, g.width-1)
	if g.separator == spaces && commaSeparated && !g.isProse(row) {
		s.separator = ',' // NumPy writes a header as it is given
	}
	stripped, err := s.record()
	namesRowNumbers := row.cells[0].Text == "#" && g.columns[0].texts["1"] == 1
	if err != nil || len(stripped.cells) < g.width && namesRowNumbers {
		return record{}, false
	}
	if s.separator == g.separator {
		stripped = g.regroup(stripped)
	}
	return stripped, true
}

// headerPrefix returns the comment's mark or the label that comes before the names, if any.
func (g *grid) headerPrefix(row record) string {
	words := strings.Fields(row.text)
	switch {
	case g.separator == spaces && len(words) == g.width+1 && strings.HasSuffix(words[0], ":"):
		return words[0]
	case g.isObviousComment(row) || strings.HasPrefix(row.text, "# "):
		return g.commentMark(row)
	}
	return ""
}

// joinUnits joins each unit in brackets to the name before it.
func joinUnits(words []cell) (cells []cell) {
	for _, word := range words {
		last := len(cells) - 1
		if last >= 0 && strings.IndexAny(word.Text, "([") == 0 {
			cells[last] = joinWords([]cell{cells[last], word})
		} else {
			cells = append(cells, word)
		}
	}
	return cells
}

// couldBeHeader reports whether a line is about as wide as the table, so that it is not to be
// skipped as a title.
func (g *grid) couldBeHeader(row record, cells []cell) bool {
	nearlyFits := len(cells) == g.width+1 || 2*len(cells) > g.width && g.separator != spaces
	return g.fits(record{cells: cells}) && !isRule(row) ||
		nearlyFits && g.commentMark(row) == "" ||
		g.isUnsplitHeader(row)
}

// isUnsplitHeader recognises names that line up with the columns, though it cannot be told where
// one ends.
func (g *grid) isUnsplitHeader(row record) bool {
	if !g.linesUp(row, g.width/4) || g.isProse(row) {
		return false
	}
	if g.isObviousComment(row) {
		return !g.hasValue(row) && len(strings.Fields(row.text)) <= 2*g.width+1
	}
	return true
}

// lacksFirstName recognises R's habit of naming every column but that of the row names.
func (g *grid) lacksFirstName(cells []cell) bool {
	oneShort := len(cells) > 0 && len(cells) == g.width-1 && len(cells) < g.minWidth
	if !oneShort || g.shortRows {
		return false
	}
	first := &g.columns[0]
	unique := len(first.texts) >= first.present && first.texts[g.lastFirstCell().Text] < 2
	if first.holds(wordCell) {
		unique = slices.Max(slices.Collect(maps.Values(first.texts))) < 2
	}
	wholeNumbers := g.separator != ',' && first.fractions == 0 // a comma may be a decimal mark
	mayBeTitle := len(cells) == 1 && !cells[0].quoted && !first.countsRows()
	return unique && (g.looksLikeRowNames() || wholeNumbers) && !mayBeTitle
}

// looksLikeRowNames reports whether the first column has words, is quoted, or counts the rows.
func (g *grid) looksLikeRowNames() bool {
	first := &g.columns[0]
	return first.holds(wordCell) || g.lastFirstCell().quoted || first.countsRows()
}

// lastFirstCell returns the first cell of the sample's last row.
func (g *grid) lastFirstCell() cell { return g.lines[max(0, g.lastRow)].cells[0] }
