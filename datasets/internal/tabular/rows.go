package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// skipped counts the lines among and below the data that are not rows.
type skipped struct {
	empty, comments, headers, padded, footer int
	firstFooter                              string
}

func (s skipped) notes() (notes []string) {
	for _, kind := range []struct {
		count        int
		noun, format string
	}{
		{s.empty, "empty row", "Skipped: %s."},
		{s.comments, "line", "Skipped as comments or rules: %s."},
		{s.headers, "repeat", "Skipped: %s of the header."},
		{s.padded, "short row", "Padded with missing values: %s."},
	} {
		if kind.count > 0 {
			notes = append(notes, fmt.Sprintf(kind.format, text.Count(kind.count, kind.noun)))
		}
	}
	if s.footer > 0 {
		notes = append(notes, "Skipped below the table: "+text.Count(s.footer, "line")+", from "+s.firstFooter+".")
	}
	return notes
}

// rows calls visit with each row of data.
func (r *reader) rows(visit func(record) error) (s skipped, err error) {
	var held []record // lines that are a footer, unless more data follow
	take := func(row record) error {
		if err := r.checkLength(row); err != nil {
			return err
		}
		if len(row.cells) < r.shortest {
			s.padded++
		}
		row.cells = row.cells[:used(row.cells)]
		return visit(row)
	}
	previous := r.firstLine - 1 // the last line that was not empty
	err = r.source(func(row record) error {
		if row.line < r.firstLine {
			return nil
		}
		if filled(row.cells) == 0 && r.separator == oneColumn && row.quoted { // pandas writes a lone missing value as ""
			return visit(row)
		}
		if filled(row.cells) == 0 {
			s.empty++
			return nil
		}
		afterGap := row.line > previous+1
		switch previous = row.line; {
		case r.isComment(row) || isRule(row):
			s.comments++
		case len(r.names) > 1 && slices.EqualFunc(row.cells[:used(row.cells)], r.names, func(c cell, name string) bool { return c.Text == name }):
			s.headers++
		case len(held) < 100 && r.mayBeFooter(row, afterGap || len(held) > 0):
			row.cells = slices.Clone(row.cells)
			held = append(held, row)
		default:
			for _, waiting := range held {
				if err := take(waiting); err != nil {
					return err
				}
			}
			held = held[:0]
			return take(row)
		}
		return nil
	})
	if s.footer = len(held); s.footer > 0 {
		s.firstFooter = fmt.Sprintf("line %d: %s", held[0].line, quoteRecord(held[0]))
	}
	return s, err
}

func isSummary(first string) bool {
	return first != "" && first[0] > '9' && slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSuffix(first, ":")))
}

// mayBeFooter recognises a line such as "Source: the census", or a row of totals.
func (r *reader) mayBeFooter(row record, apart bool) bool {
	if r.extent > 1 && row.line > r.firstLine+1 && isSummary(row.cells[0].Text) {
		return true
	}
	first := slices.IndexFunc(row.cells, func(c cell) bool { return c.Text != "" })
	misfits := len(row.cells) < r.shortest || used(row.cells) > r.longest
	if r.extent < 2 || !misfits && filled(row.cells) > 1 || shapeOf(row.cells[first]) != wordShape {
		return false
	}
	if values, _ := r.census(row); values > 0 && !apart {
		return false
	}
	prose := filled(row.cells) > 1 || strings.Contains(row.cells[first].Text, " ")
	return misfits && (apart || prose) || apart && prose || first < len(r.valued) && r.valued[first] && prose
}

func (r *reader) checkLength(row record) error {
	switch n := len(row.cells); {
	case used(row.cells) > r.longest:
		return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; if a cell holds the separator, put it in quotes, or else give datasets.Separator or datasets.SkipLines",
			row.line, r.longest+1, text.Count(used(row.cells), "cell"), text.Count(r.longest, "column"))
	case n < r.shortest && !r.PadRows && r.allShort:
		return fmt.Errorf("line %d, column %d: the header has %s but the rows have %s, so the names cannot be matched to the columns; give datasets.SkipLines(%d) to do without them",
			row.line, n+1, text.Count(len(r.names), "name"), text.Count(n, "cell"), r.firstLine-1)
	case n < r.shortest && !r.PadRows:
		return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; if it is the last cells that are missing, give datasets.PadShortRows(), and if the table begins further down, datasets.SkipLines",
			row.line, n+1, text.Count(n, "cell"), text.Count(r.shortest, "column"))
	}
	return nil
}
