package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// footnotePattern matches the word that begins a footnote or a key, with its colon.
var footnotePattern = regexp.MustCompile(
	`(?i)^((data )?sources?|(foot)?notes?|key|legend|symbols|flags) ?:|^©`)

// A trailingLine is a line below the rows so far. It is part of a footer, unless more rows follow.
type trailingLine struct {
	record
	detached bool // it does not come straight after a row
}

// footerStart returns the index at which the footer begins among the lines that end a file.
func (g *grid) footerStart(lines []trailingLine) int {
	start := 0
	for i, line := range lines {
		inFooter := i > start && !g.looksLikeTotal(lines[i-1].record) // which may be a row
		isFooter := g.isFooterLine(line, inFooter) || i+1 < len(lines) && g.heads(line, lines[i+1])
		if !isFooter {
			start = i + 1
		}
	}
	return start
}

// isFooterLine recognises a total, a footnote or an entry of a key.
func (g *grid) isFooterLine(line trailingLine, inFooter bool) bool {
	return g.looksLikeTotal(line.record) ||
		g.mayBeFooter(line.record, line.detached) ||
		g.isKeyEntry(line, inFooter)
}

// mayBeHeading reports whether a line has only one of a table's several cells, and no value.
func (g *grid) mayBeHeading(row record) bool {
	return g.width > 1 && filledCells(row.cells) == 1 && !g.hasValue(row)
}

// heads reports whether a line is the heading of a footer that goes on with the next. Unless it is
// a word such as "Key", it must be set apart from the rows, and an entry of a key must follow.
func (g *grid) heads(line, next trailingLine) bool {
	if !g.mayBeHeading(line.record) {
		return false
	}
	heading, _ := firstNonEmpty(line.cells)
	if footnotePattern.MatchString(heading.Text + ":") {
		next.detached = true
		return g.isFooterLine(next, true)
	}
	return (line.detached || !g.startsLikeRow(line.record)) && g.isKeyEntry(next, true)
}

// looksLikeTotal reports whether a line begins with a word such as "Total" or "Mean", and nothing
// else.
func (g *grid) looksLikeTotal(row record) bool {
	first, _ := firstNonEmpty(row.cells)
	return g.width > 1 && !g.totalsKept() && isJustTotal(first.Text)
}

// mayBeFooter recognises a line such as "Source: the census", which could not be a row.
// It is detached if it does not come straight after a row.
func (g *grid) mayBeFooter(row record, detached bool) bool {
	first, _ := firstNonEmpty(row.cells)
	fits := g.fits(row)
	oneCell := filledCells(row.cells) == 1
	continuesRows := fits && !oneCell && !detached
	loneWord := fits && g.width == 1 && !strings.Contains(first.Text, ":")
	alignedRow := !fits && g.isAlignedRow(row)
	if continuesRows || loneWord || alignedRow || g.typeOf(first) != wordCell {
		return false
	}

	m := g.compare(row.cells)
	nothingMatches := m.values+m.words == 0
	contradicts := detached && m.mismatches > 0
	switch {
	case footnotePattern.MatchString(first.Text) && (detached || m.words == 0):
		return true
	case !fits:
		return nothingMatches || contradicts
	case g.width == 1 || !nothingMatches:
		return false
	case oneCell && strings.Contains(first.Text, " "):
		return detached || m.mismatches > 0
	}
	return contradicts
}

// hasKeyShape reports whether a line has just two cells, of which the second is words.
func hasKeyShape(row record) bool {
	const minLetters = 4
	if filledCells(row.cells) != 2 {
		return false
	}
	letters := 0
	for _, r := range row.cells[usedWidth(row.cells)-1].Text {
		letters += boolToInt(unicode.IsLetter(r))
	}
	return letters >= minLetters
}

// isKeyEntry recognises a line that explains a mark, such as "e, estimated". It has words where
// the rows have a value, or lacks their values. Unless the footer has begun, its mark is short, and
// unlike the first cell of a row.
func (g *grid) isKeyEntry(line trailingLine, inFooter bool) bool {
	const maxMark = 4
	if !hasKeyShape(line.record) {
		return false
	}
	last := usedWidth(line.cells) - 1
	if !slices.ContainsFunc(g.columns[min(last, g.width):], profile.holdsValues) {
		return false
	}
	mark, _ := firstNonEmpty(line.cells)
	isMark := utf8.RuneCountInString(mark.Text) <= maxMark && !g.startsLikeRow(line.record)
	wordsAmongValues := g.width > 2 && g.columns[last].holdsValues() && !g.isValue(mark)
	return inFooter || isMark && (line.detached || wordsAmongValues)
}

// startsLikeRow reports whether the first cell of a line that is not empty is like its column.
func (g *grid) startsLikeRow(row record) bool {
	first, j := firstNonEmpty(row.cells)
	if j >= g.width {
		return false
	}
	p, t := &g.columns[j], g.typeOf(first)
	return t != missingCell && p.holds(t) && (t != wordCell || p.styles[styleOf(first.Text)])
}

// withoutKey returns the lines above what may be a key and its headings, judging by shape alone.
// The rows above a key have values where it has words, or further right.
func (g *grid) withoutKey(lines []record) []record {
	end, entries, wordsAt := len(lines), 0, 0
	for ; end > 0; end-- {
		line := lines[end-1]
		if hasKeyShape(line) {
			entries++
			wordsAt = usedWidth(line.cells) - 1
		} else if filledCells(line.cells) > 1 {
			break
		}
	}
	rowsAbove := 0 // among the three lines above, since one may have only missing values
	for _, row := range lines[max(0, end-3):end] {
		rest := row.cells[min(wordsAt, len(row.cells)):]
		rowsAbove += boolToInt(slices.ContainsFunc(rest, g.isValue))
	}
	if entries == 0 || entries > 2*end || rowsAbove < 2 {
		return lines
	}
	return lines[:end]
}
