package tabular

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// layout is where the table lies in the file.
type layout struct {
	firstLine int      // of the data
	names     []string // nil without a header
	shortest  int      // a row must have this many cells
	longest   int      // and nothing in any beyond these
	valued    []bool   // the columns in which numbers or dates prevail
	allShort  bool     // no row is as long as the header
	extent    int      // the number of columns that hold anything
}

type shape int

const (
	emptyShape shape = iota // or missing
	valueShape              // a number, a date, yes or no
	wordShape
)

func shapeOf(c cell) shape {
	if literal.Missing(c.Text) != literal.Present {
		return emptyShape
	}
	if _, ok := literal.ParseNumber(c.Text); ok {
		return valueShape
	}
	if _, ok := literal.ParseDate(c.Text); ok {
		return valueShape
	}
	if _, ok := literal.ParseYesNo(c.Text); ok && len(c.Text) > 1 && c.Text != "No" && c.Text != "no" { // "No" may head a column
		return valueShape
	}
	return wordShape
}

func commentMark(row record) string {
	if first := row.cells[0].Text; !row.quoted && literal.Missing(first) == literal.Present {
		for _, mark := range []string{"#", "//", "%"} {
			if strings.HasPrefix(first, mark) {
				return mark
			}
		}
	}
	return ""
}

// isRule recognises a line of dashes under a header, or the fence round a table in Markdown.
func isRule(row record) bool {
	first := row.cells[slices.IndexFunc(row.cells, func(c cell) bool { return c.Text != "" })].Text
	if strings.HasPrefix(first, "```") {
		return true
	}
	if len(first) < 3 || strings.Trim(first, "-=_+:|") != "" {
		return false
	}
	return strings.Trim(strings.Join(texts(row.cells), ""), "-=_+:|") == ""
}

func (r *reader) findLayout() error {
	records, err := sample(r.source)
	if err != nil {
		return err
	}
	if records = slices.DeleteFunc(records, isRule); len(records) == 0 {
		return errors.New("the file holds no data")
	}
	r.measure(records)
	data := slices.IndexFunc(records, r.looksLikeData)
	if data < 0 { // nothing but text
		data = max(0, slices.IndexFunc(records, func(row record) bool { return r.spans(row) && !r.isComment(row) }))
	}
	for data > 0 && r.lacksItsValues(records[data-1]) {
		data--
	}
	header := r.headerAmong(records[:data])
	if header < 0 || commentMark(records[header]) != "" && r.headsYears(records[data:]) {
		isHeader, err := r.firstIsHeader(records[data:])
		if err != nil {
			return err
		}
		if header = -1; isHeader {
			header = data
		}
	}
	top := data
	if r.Header != nil && !*r.Header && header >= 0 {
		top, header = header, -1
	}
	if r.firstLine = records[top].line; header >= 0 {
		top = header
		r.takeHeader(records[header], records[header+1:])
	} else {
		r.note("There is no header, so the columns are numbered.")
	}
	if top > 0 {
		r.note("Skipped above the table: %s, from line %d: %s.", text.Count(top, "line"), records[0].line, quoteRecord(records[0]))
	}
	return nil
}

// measure learns the table's width and its columns' shapes from the later part of the sample.
func (r *reader) measure(records []record) {
	if uncommented := slices.DeleteFunc(slices.Clone(records), func(row record) bool { return commentMark(row) != "" }); len(uncommented) > 1 {
		records = uncommented
	}
	r.longest = usualLength(records)
	r.shortest = r.longest
	if r.separator == 0 { // a sheet does not store the empty cells at the end of a row
		r.shortest, r.longest = 0, MaxColumns
	}
	var votes, present []int
	body := records[min(1, len(records)-1):]
	for i, row := range body {
		for j, c := range row.cells[:min(len(row.cells), r.longest)] {
			for len(votes) <= j {
				votes, present = append(votes, 0), append(present, 0)
			}
			if len(row.cells) >= r.shortest {
				votes[j] += [...]int{emptyShape: 0, valueShape: 1, wordShape: -1}[shapeOf(c)] * (1 + i)
				present[j] += min(len(c.Text), 1)
			}
		}
	}
	for j, vote := range votes {
		if r.valued = append(r.valued, vote > 0); present[j] > 0 {
			r.extent++
		}
	}
}

// census counts what a record has in the columns where values prevail.
func (r *reader) census(row record) (values, words int) {
	for j, c := range row.cells[:min(len(row.cells), len(r.valued))] {
		if r.valued[j] {
			switch shapeOf(c) {
			case valueShape:
				values++
			case wordShape:
				words++
			}
		}
	}
	return values, words
}

// spans reports whether a record is as wide as the table, as a title is not.
func (r *reader) spans(row record) bool {
	n := filled(row.cells)
	overIndex := n == 1 && r.extent == 2 && row.cells[0].Text == "" && used(row.cells) == len(r.valued)
	return (2*n > r.extent || n > 2 && 4*n > r.extent || overIndex) && used(row.cells) <= r.longest+1 && len(row.cells) >= min(r.shortest, r.extent)-1
}

func (r *reader) looksLikeData(row record) bool {
	values, words := r.census(row)
	return values > 0 && values >= words && !r.isComment(row) && len(row.cells) >= min(r.shortest, r.extent) && (r.spans(row) || words == 0 && r.separator != 0)
}

// lacksItsValues recognises a row of data whose numbers are all missing.
func (r *reader) lacksItsValues(row record) bool {
	_, words := r.census(row)
	return words == 0 && r.valuedColumns() > 0 && r.spans(row) && row.cells[0].Text != "" && commentMark(row) == "" && len(row.cells) >= r.shortest
}

// isComment does not take a row for a comment just because it begins with a name like #1.
func (r *reader) isComment(row record) bool {
	mark := commentMark(row)
	if mark == "" {
		return false
	}
	values, words := r.census(row)
	prose := strings.HasPrefix(row.cells[0].Text+" ", mark+" ")
	return len(row.cells) < r.shortest || used(row.cells) > r.longest || words > 0 || values == 0 && (prose || slices.Contains(r.valued, true))
}

func quoteRecord(row record) string {
	line := []rune(strings.Join(texts(row.cells[:min(used(row.cells), 30)]), " "))
	if len(line) > 60 {
		line = append(line[:59], '…')
	}
	return strconv.Quote(string(line))
}
