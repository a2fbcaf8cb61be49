package tabular

import (
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

var commentPattern = regexp.MustCompile(`^\s*(#+|//+|%+)`)

// commentMark returns the #, // or % that makes a line look like a comment, if there is one.
func (o *Options) commentMark(row record) string {
	first := row.cells[0]
	switch {
	case first.Text == "" || !strings.ContainsRune("#/%", rune(first.Text[0])):
		return ""
	case first.quoted && !strings.HasPrefix(row.text, first.Text): // the mark is in quotes
		return ""
	case absence(first, o.Missing) != literal.Present: // such as #N/A
		return ""
	case strings.HasPrefix(strings.ToLower(first.Text), "# of "): // such as "# of rooms"
		return ""
	}
	return commentPattern.FindString(first.Text)
}

// isObviousComment recognises a line that is not a row, whatever the columns hold: a comment whose
// mark stands alone, or a horizontal rule. A cell such as "# 1" does not begin a comment.
func (o *Options) isObviousComment(row record) bool {
	if mark := o.commentMark(row); mark != "" {
		standsAlone := strings.HasPrefix(strings.TrimSpace(row.text)+" ", mark+" ")
		if standsAlone && !literal.LooksNumeric(strings.TrimPrefix(row.cells[0].Text, "# ")) {
			return true
		}
	}
	return isRule(row)
}

// isRule recognises a line of dashes, or the fence round a table in Markdown.
func isRule(row record) bool {
	const strokes = "-=_+:|#"
	first, _ := firstNonEmpty(row.cells)
	if strings.HasPrefix(first.Text, "```") {
		return true
	}
	return len(first.Text) > 2 &&
		strings.Trim(first.Text, strokes) == "" &&
		strings.Trim(row.text, strokes+",; \t") == ""
}

// isComment does not take a line for a comment if it could be a row, with a name like #1.
func (g *grid) isComment(row record) bool {
	if g.commentMark(row) == "" {
		return false
	}
	obvious := g.isObviousComment(row)
	if !obvious && (g.columns[0].commentMarks > 1 || g.isAlignedRow(row)) {
		return false
	}
	m := g.compare(row.cells)
	return !g.fits(row) || m.mismatches > 0 || obvious && (m.values == 0 || g.separator == spaces)
}

// isSkipped reports whether a line is skipped wherever it stands among the rows.
func (g *grid) isSkipped(row record) bool { return isRule(row) || g.isComment(row) }

// isProse recognises a title such as "Survey, first wave" or "Cycle hire data".
func (g *grid) isProse(row record) bool {
	if strings.Contains(row.text, "\t") {
		return false
	}
	words := strings.Fields(strings.Trim(row.text, "# "))
	if g.separator == spaces || g.separator == oneColumn {
		return !strings.Contains(row.text, "  ") && isInSentenceCase(words)
	}
	// Each separator is followed by a space, as punctuation is, and some cell has several words.
	separator := string(g.separator)
	beforeSpace := strings.Count(row.text, separator+" ")
	inside := strings.Count(strings.Trim(row.text, separator), separator)
	return beforeSpace == inside && len(words) > usedWidth(row.cells)
}

// isInSentenceCase reports whether the first of several words has a capital, and few others do.
func isInSentenceCase(words []string) bool {
	if len(words) < 2 || !isCapitalised(words[0]) {
		return false
	}
	capitalised := 0
	for _, word := range words[1:] {
		capitalised += boolToInt(isCapitalised(word))
	}
	return 4*capitalised < len(words)-1
}
