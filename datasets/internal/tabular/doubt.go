package tabular

import (
	"cmp"
	"fmt"
)

// doubt looks at the chosen layout for what the costs do not weigh: signs that make another reading
// possible, without making it the likelier. It returns an error that names the options for both.
func (l *layout) doubt() error {
	rows := l.withoutFooter(l.rows())
	if len(rows) == 0 {
		return nil
	}
	return cmp.Or(
		l.doubtTableAbove(),
		l.doubtNumbersAsRow(rows),
		l.doubtNumberAsName(),
		l.doubtWordsAsHeader(rows),
		l.doubtFirstRow(rows),
		l.doubtLineAbove(),
		l.doubtRemark(),
		l.doubtSpaces(rows),
		l.doubtComment(rows),
		l.doubtOneColumn(rows),
	)
}

// withoutFooter leaves out a footnote that happens to have as many cells as a row.
func (l *layout) withoutFooter(rows []record) []record {
	n := len(rows)
	for n > 1 && l.mayBeFooter(rows[n-1], !adjacent(rows[n-2], rows[n-1])) {
		n--
	}
	return rows[:n]
}

func (o *Options) headerGiven() bool { return o.Header != nil || o.HeaderLines != nil }

// headerOrRowError is for a first line that may be either.
func headerOrRowError(line record, why string) error {
	return fmt.Errorf("the layout is unclear, since line %d, %s, %s; "+
		"give datasets.Header(true) if it is the header; "+
		"or datasets.Header(false) if it is the first row", line.line, quoteRecord(line), why)
}

// headerAt returns the options that fix a header of some lines, which begins with a given one.
func headerAt(top record, lines int) string {
	return fmt.Sprintf("datasets.SkipLines(%d) and datasets.HeaderLines(%d)", top.line-1, lines)
}
