package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// skipped is the lines among and below the data that are not rows.
type skipped struct {
	*layout
	shortest, longest                int // a row must have this many cells, and nothing in any beyond these
	empty, comments, headers, padded int
	last                             int      // the line of the last row
	held                             []record // a footer, unless more data follow
}

// walk calls visit with each row of data. The records begin with the header.
func (r *reader) walk(l *layout, records source, visit func(record) error) error {
	r.skipped = skipped{layout: l, shortest: either(l.names == nil, l.width, used(stored(l.names))), longest: either(l.names == nil, l.width, len(l.names))}
	s, header, previous := &r.skipped, l.lines[l.top:l.first], l.lines[l.top].line
	return records(func(row record) error {
		if l.names != nil && row.line <= header[len(header)-1].line {
			previous = row.line
			return nil
		}
		if used(row.cells) == 0 && l.separator == oneColumn && row.cells[0].quoted { // pandas writes a lone missing value as ""
			s.last = row.line
			return visit(row)
		}
		if used(row.cells) == 0 {
			s.empty++
			return nil
		}
		row = l.recut(row)
		apart := row.line > previous+1 || len(s.held) > 0
		switch previous = row.line; {
		case l.isAside(row):
			s.comments++
		case l.width > 1 && slices.ContainsFunc(header, func(h record) bool { return h.text == row.text }) && !allNumbers(row.cells):
			s.headers++
		case r.LastLine == 0 && s.last > 0 && len(s.held) < 100 && (l.isSummary(row) || l.mayBeFooter(row, apart)):
			row.cells = slices.Clone(row.cells)
			s.held = append(s.held, row)
		default:
			for _, waiting := range s.held {
				if err := s.take(waiting, visit); err != nil {
					return err
				}
			}
			s.held = s.held[:0]
			return s.take(row, visit)
		}
		return nil
	})
}

func (s *skipped) take(row record, visit func(record) error) error {
	switch n := len(row.cells); {
	case s.separator == sheet || n >= s.shortest && used(row.cells) <= s.longest:
	case n < s.shortest && s.PadRows:
		s.padded++
	case s.names != nil && s.fits(row) && !s.fits(record{cells: stored(s.names)}):
		return fmt.Errorf("line %d, column %d: the header has %s but the rows have %s, so the names cannot be matched to the columns; give datasets.SkipLines(%d) to do without them%s",
			row.line, min(n, s.shortest)+1, text.Count(s.shortest, "name"), text.Count(n, "cell"), s.lines[s.first-1].line, either(n < s.shortest, ", or datasets.PadShortRows() if it is the last cells that are missing", ""))
	case n > s.longest:
		return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; if a cell holds the separator, put it in quotes, or else give datasets.Separator, datasets.SkipLines or datasets.LastLine",
			row.line, s.longest+1, text.Count(used(row.cells), "cell"), text.Count(s.longest, "column"))
	default:
		return fmt.Errorf("line %d, column %d: the line has %s, but the table has %s; if it is the last cells that are missing, give datasets.PadShortRows(), and if the line is no part of the table, datasets.SkipLines or datasets.LastLine",
			row.line, n+1, text.Count(n, "cell"), text.Count(s.shortest, "column"))
	}
	s.last, row.cells = row.line, row.cells[:used(row.cells)]
	return visit(row)
}

// rowsAmongTheLast returns the held lines that prove to be rows, now that the columns' sums are known.
func (r *reader) rowsAmongTheLast() (rows []record, err error) {
	s := &r.skipped
	for i, row := range slices.Backward(s.held) {
		if _, j := leading(row.cells); s.isSummary(row) && s.fits(row) && s.columns[j].holds(wordShape) && !r.addsUp(row) {
			r.note("Line %d, %s, is kept as a row, since it is not the sum of those above; datasets.LastLine(%d) leaves it out.", row.line, quoteRecord(row), row.line-1)
			for _, row := range s.held[:i+1] {
				err = cmp.Or(err, s.take(row, func(row record) error {
					rows = append(rows, row)
					return nil
				}))
			}
			s.held = s.held[i+1:]
			break
		}
	}
	count := func(n int, noun, format string) {
		if n > 0 {
			r.note(format, text.Count(n, noun))
		}
	}
	count(s.empty, "empty row", "Skipped: %s.")
	count(s.comments, "line", "Skipped as comments or rules: %s.")
	count(s.headers, "repeat", "Skipped: %s of the header.")
	count(s.padded, "short row", "Padded with missing values: %s.")
	if len(s.held) > 0 {
		r.note("Skipped below the table: %s, from line %d: %s.", text.Count(len(s.held), "line"), s.held[0].line, quoteRecord(s.held[0]))
	}
	r.LastLine = cmp.Or(s.last, r.LastLine) // for the second pass
	return rows, err
}

// addsUp reports that a row holds the columns' sums. The more digits of a sum agree, the more
// other columns it outweighs, since those may be rates.
func (r *reader) addsUp(row record) bool {
	balance := 0.0
	for j, c := range row.cells[:min(len(row.cells), len(r.columns))] {
		n, ok := number(c)
		if t := r.columns[j].tally; ok && (n.Point != 0 || n.Comma != 0) {
			digits := strings.TrimLeft(strings.Map(func(r rune) rune { return either(r >= '0' && r <= '9', r, -1) }, c.Text), "0")
			rounding := min(0.005, math.Sqrt(float64(t.numbers.count))/math.Pow10(min(len(digits), 12)-1))
			agrees := n.IsPoint && t.commaOnly.count == 0 && math.Abs(t.sums[0]/n.Point-1) <= rounding ||
				n.IsComma && t.pointOnly.count == 0 && math.Abs(t.sums[1]/n.Comma-1) <= rounding
			balance += either(agrees && t.numbers.count > 1, math.Pow(4, float64(len(digits)-1)), -1)
		}
	}
	return balance > 0
}
