package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

var marked = regexp.MustCompile(`^\s*(#+|//+|%+)`)

// mark returns what makes a line look like a comment.
func (o *Options) mark(row record) string {
	first := row.cells[0]
	if first.Text == "" || !strings.ContainsRune("#/%", rune(first.Text[0])) || first.quoted && !strings.HasPrefix(row.text, first.Text) ||
		absence(first, o.Missing) != literal.Present || strings.HasPrefix(strings.ToLower(first.Text), "# of ") {
		return ""
	}
	return marked.FindString(first.Text)
}

// isRemark recognises a line that is no row whatever the columns hold: a comment whose mark stands alone, or a rule.
func (o *Options) isRemark(row record) bool {
	mark := o.mark(row)
	return mark != "" && strings.HasPrefix(strings.TrimSpace(row.text)+" ", mark+" ") && !literal.LooksNumeric(strings.TrimPrefix(row.cells[0].Text, "# ")) || isRule(row)
}

// isRule recognises a line of dashes, or the fence round a table in Markdown.
func isRule(row record) bool {
	first, _ := leading(row.cells)
	return strings.HasPrefix(first.Text, "```") || len(first.Text) > 2 && strings.Trim(first.Text, "-=_+:|#") == "" && strings.Trim(row.text, "-=_+:|#,; \t") == ""
}

// isComment does not take a line for a comment if it could be a row, with a name like #1.
func (g *grid) isComment(row record) bool {
	if g.mark(row) == "" || !g.isRemark(row) && g.columns[0].marked > 1 {
		return false
	}
	e := g.compare(row.cells)
	return !g.fits(row) || e.strays > 0 || (e.values == 0 || g.separator == spaces) && g.isRemark(row)
}

// isAside reports a line that is passed over wherever it stands among the rows.
func (g *grid) isAside(row record) bool { return isRule(row) || g.isComment(row) }

// isProse recognises a title such as "Survey, first wave" or "Cycle hire data".
func (g *grid) isProse(row record) bool {
	words, cells := strings.Fields(strings.Trim(row.text, "# ")), used(row.cells)
	if g.separator != spaces && g.separator != oneColumn {
		mark := string(g.separator)
		return strings.Count(row.text, mark+" ") == strings.Count(strings.Trim(row.text, mark), mark) && len(words) > cells && !strings.Contains(row.text, "\t")
	}
	capitals := len(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !capital(word) }))
	return len(words) > 1 && capital(words[0]) && 4*(capitals-1) < len(words)-1 && !strings.Contains(row.text, "  ") && !strings.Contains(row.text, "\t")
}

var (
	summary  = regexp.MustCompile(`(?i)^((grand )?totals?|sum|all|summe|(ins)?gesamt)( \(.*\))?:?$`)
	footnote = regexp.MustCompile(`(?i)^((data )?sources?|notes?) ?:|^©`)
)

func (l *layout) isSummary(row record) bool {
	first, _ := leading(row.cells)
	return l.width > 1 && first.Text[0] > '9' && summary.MatchString(first.Text)
}

// mayBeFooter recognises a line such as "Source: the census", which could not be a row.
func (g *grid) mayBeFooter(row record, apart bool) bool {
	first, j := leading(row.cells)
	if g.fits(row) && (j < used(row.cells)-1 && !apart || g.width == 1 && !strings.Contains(first.Text, ":")) || g.shapeOf(first) != wordShape {
		return false
	}
	e := g.compare(row.cells)
	if footnote.MatchString(first.Text) && (apart || e.words == 0) {
		return true
	}
	if !g.fits(row) {
		return e.values+e.words == 0 || apart && e.strays > 0
	}
	return g.width > 1 && e.values+e.words == 0 && (strings.Contains(first.Text, " ") && e.filled == 1 && (apart || e.strays > 0) || apart && e.strays > 0)
}

// adjoins reports that no empty line comes between two records.
func adjoins(above, below record) bool {
	return below.line <= above.line+1+strings.Count(strings.Join(texts(above.cells), ""), "\n")
}
