package tabular

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// findLayout chooses a layout, notes it, and sets r.rows.
func (r *reader) findLayout(grids []*grid, records sourceFunc) error {
	l, err := chooseLayout(grids)
	if err != nil {
		return err
	}
	if err := l.doubt(); err != nil {
		return err
	}
	r.separator = l.separator
	r.names = l.names
	r.noteLayout(&l)
	skip := l.lines[l.top].line - 1
	r.headerEnd = skip
	for _, row := range l.header() {
		r.headerEnd = row.line
	}
	r.rows = func(visit func(record) error) error {
		return r.visitRows(&l, records(l.separator, skip), visit)
	}
	return nil
}

// chooseLayout returns the cheapest layout. If others that give a different table are within the
// margin, it returns an error that describes each.
func chooseLayout(grids []*grid) (layout, error) {
	const maxDescribed = 4
	var all []layout
	for _, g := range grids {
		all = append(all, g.layouts()...)
	}
	if all == nil {
		return layout{}, errors.New("the file holds no data")
	}
	slices.SortStableFunc(all, byCost)

	var tied []layout
	limit := all[0].cost + margin - 1e-9
	for _, l := range all {
		same := func(other layout) bool { return sameTable(l, other) }
		if l.cost < limit && len(tied) < maxDescribed && !slices.ContainsFunc(tied, same) {
			tied = append(tied, l)
		}
	}
	if len(tied) == 1 {
		return tied[0], nil
	}
	var choices []string
	for _, l := range tied {
		choices = append(choices, l.selectingOptions(tied)+" if "+l.describe())
	}
	return layout{}, errors.New("the layout is unclear; give " + strings.Join(choices, "; or "))
}

// selectingOptions returns the options that select l from the tied layouts, which include it.
func (l *layout) selectingOptions(tied []layout) string {
	hasHeader := l.headerLines() > 0
	alike := 0 // the layouts that Separator and Header cannot tell from l
	needsSeparator := false
	for _, other := range tied {
		if other.separator == l.separator && (other.names != nil) == hasHeader {
			alike++
		}
		regrouped := l.separator == spaces && other.separator == spaces &&
			other.top == l.top && other.width != l.width
		if regrouped && other.width > l.width {
			return "quotes to the cells that hold spaces"
		}
		needsSeparator = needsSeparator || other.separator != l.separator || regrouped
	}

	options := ""
	if needsSeparator {
		separator := l.separator
		if separator == oneColumn {
			separator = '\t'
		}
		options = fmt.Sprintf("datasets.Separator(%q) and ", separator)
	}
	if alike == 1 {
		return options + fmt.Sprintf("datasets.Header(%v)", hasHeader)
	}
	return options + headerAt(l.lines[l.top], l.headerLines())
}

// describe says how the layout's table begins.
func (l *layout) describe() string {
	var role string
	switch height := l.headerLines(); height {
	case 0:
		role = "is the first row"
	case 1:
		role = "is the header"
	default:
		role = "begins a header of " + text.Count(height, "line")
	}
	top := l.lines[l.top]
	return fmt.Sprintf("line %d, %s, %s of %s",
		top.line, quoteRecord(top), role, text.Count(l.width, "column"))
}

func (r *reader) noteLayout(l *layout) {
	if l.separator > 0 {
		r.note("Columns are separated by %s.", separatorName(l.separator))
	}
	switch header := l.header(); len(header) {
	case 0:
		r.note("There is no header, so the columns are numbered.")
	case 1:
		r.note("The header is line %d.", header[0].line)
	default:
		last := header[len(header)-1]
		r.note("The header is lines %d to %d, the last being %s.",
			header[0].line, last.line, quoteRecord(last))
	}
	if l.top > 0 {
		r.note("Skipped above the table: %s, from line %d: %s.",
			text.Count(l.top, "line"), l.lines[0].line, quoteRecord(l.lines[0]))
	}
}

func separatorName(separator rune) string {
	switch separator {
	case '\t':
		return "tabs"
	case ';':
		return "semicolons"
	case ',':
		return "commas"
	case spaces:
		return "spaces"
	}
	return strconv.QuoteRune(separator)
}
