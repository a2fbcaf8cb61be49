package tabular

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// headerAmong picks the header from the records above the data, or returns -1.
func (r *reader) headerAmong(above []record) (header int) {
	header = -1
	for i, row := range slices.Backward(above) {
		if header >= 0 && (above[header].line > row.line+1 || (commentMark(row) == "") != (commentMark(above[header]) == "")) {
			break
		}
		if commentMark(row) != "" {
			// NumPy writes its header as a comment, and some files have their units in a second one.
			named := uncomment(row, r.longest)
			if r.spans(named) && used(named.cells) == len(r.valued) && (i == len(above)-1 || header == i+1 && r.extent > 4) {
				header = i
			}
			continue
		}
		if !r.spans(row) {
			continue
		}
		// Two full lines are names and units. In a narrow table the upper one may be a title with a comma.
		if _, words := r.census(row); header < 0 || filled(row.cells) >= filled(above[header].cells) && words > 0 && (r.extent > 2 || r.valuedColumns() < 2 || isUnits(above[header]) || !hasProse(row) || r.holdsFigures(above[header])) {
			header = i
		}
	}
	return header
}

func uncomment(row record, width int) record {
	row.cells = slices.Clone(row.cells)
	bare := strings.TrimSpace(strings.TrimLeft(row.cells[0].Text, "#/"))
	if bare == "" && len(row.cells) > width {
		row.cells = row.cells[1:]
	} else if bare != "" {
		row.cells[0].Text = bare
	}
	return row
}

func isUnits(row record) bool {
	return slices.ContainsFunc(row.cells, func(c cell) bool { return c.Text == "-" }) ||
		!slices.ContainsFunc(row.cells, func(c cell) bool { return c.Text != "" && c.Text[0] != '(' && c.Text[0] != '[' })
}

func hasProse(row record) bool {
	return slices.ContainsFunc(row.cells, func(c cell) bool { return strings.Contains(c.Text, " ") })
}

// holdsFigures recognises a row of data by cells such as 1990* or <0.5.
func (r *reader) holdsFigures(row record) bool {
	for j, c := range row.cells[:min(len(row.cells), len(r.valued))] {
		if figure := strings.TrimLeft(c.Text, "<>~≈≤≥=-. "); r.valued[j] && figure != "" && figure[0]-'0' <= 9 && !strings.Contains(figure, "/") {
			return true
		}
	}
	return false
}

// holdsAnswers recognises a row of data in which every value is "no", though that word may also head a column.
func (r *reader) holdsAnswers(row record) bool {
	for j, c := range row.cells[:min(len(row.cells), len(r.valued))] {
		if r.valued[j] && shapeOf(c) == wordShape && !strings.EqualFold(c.Text, "no") {
			return false
		}
	}
	return true
}

func (r *reader) valuedColumns() int {
	return len(slices.DeleteFunc(slices.Clone(r.valued), func(valued bool) bool { return !valued }))
}

// firstIsHeader judges a first row that looks like data.
func (r *reader) firstIsHeader(records []record) (bool, error) {
	if r.Header != nil {
		return *r.Header, nil
	}
	first := records[0]
	values, words := r.census(first)
	switch {
	case r.headsYears(records) || words >= values && words > 0:
		return true, nil
	case words > 0:
		return false, fmt.Errorf("line %d, %s, may be a header or a row with a stray word; give datasets.Header(true) or datasets.Header(false)", first.line, quoteRecord(first))
	case values > 0 || r.lacksItsValues(first):
		return false, nil
	}
	// Over text, a header is a row whose words do not come again in their columns.
	return len(records) == 1 || !slices.ContainsFunc(records[1:], func(row record) bool {
		repeats := 0
		for j, c := range row.cells[:min(len(row.cells), len(first.cells))] {
			if c.Text != "" && c.Text == first.cells[j].Text {
				repeats++
			}
		}
		return repeats > 0 && repeats < filled(first.cells)
	}), nil
}

// headsYears recognises a header of rising years or doses, or pandas' 0, 1, 2, over other values.
func (r *reader) headsYears(records []record) bool {
	sequence := func(row record) (years, counting bool) {
		var numbers []float64
		for _, c := range row.cells {
			if n, ok := literal.ParseNumber(c.Text); ok && strings.Trim(c.Text, "0123456789") == "" {
				numbers = append(numbers, n.Point)
			} else if ok {
				return false, false
			}
		}
		years, counting = len(numbers) > 1, len(numbers) > 1 && len(numbers) == filled(row.cells)
		for j, x := range numbers {
			years = years && x >= 1800 && x <= 2200 && (j == 0 || x > numbers[j-1])
			counting = counting && x == float64(j)
		}
		return years, counting
	}
	years, counting := sequence(records[0])
	fractions := false
	for _, row := range records[1:] {
		again, _ := sequence(row)
		years = years && !again
		fractions = fractions || len(row.cells) > 0 && strings.ContainsAny(row.cells[0].Text, ".,")
	}
	return len(records) > 1 && (headsDoses(records) || years || counting && (fractions || records[0].cells[0].Text == ""))
}

// headsDoses recognises a word and then rising whole numbers, over rows that each have a fraction.
func headsDoses(records []record) bool {
	first, previous := records[0].cells, math.Inf(-1)
	for _, c := range first[1:] {
		n, err := strconv.Atoi(c.Text)
		if err != nil || float64(n) <= previous {
			return false
		}
		previous = float64(n)
	}
	return len(first) > 3 && shapeOf(first[0]) == wordShape && !slices.ContainsFunc(records[1:], func(row record) bool {
		return !strings.ContainsAny(strings.Join(texts(row.cells[1:]), ""), ".,")
	})
}

func (r *reader) takeHeader(header record, below []record) {
	if commentMark(header) != "" && strings.HasPrefix(header.cells[0].Text+" ", "# ") {
		header = uncomment(header, r.longest)
	}
	r.names, r.firstLine = texts(header.cells[:used(header.cells)]), header.line+1
	r.note("The header is line %d.", header.line)
	if len(below) > 1 {
		if values, words := r.census(below[0]); values == 0 && words > 0 && !r.holdsFigures(below[0]) && !r.holdsAnswers(below[0]) && (r.valuedColumns() > 1 || isUnits(below[0])) {
			r.note("Skipped as a second line of the header: line %d, %s.", below[0].line, quoteRecord(below[0]))
			r.firstLine, below = below[0].line+1, below[1:]
		}
	}
	if r.separator == 0 {
		return
	}
	if len(header.cells) == r.longest+1 && strings.HasSuffix(r.names[0], ":") { // as in "Data:  y  x"
		header.cells, r.names = header.cells[1:], r.names[1:]
	}
	r.allShort = len(r.names) > r.longest && !slices.ContainsFunc(below, func(row record) bool { return len(row.cells) >= len(r.names) })
	if len(header.cells) == r.longest-1 && r.hasRowNames(below) {
		r.names = append([]string{""}, r.names...)
	}
	r.shortest, r.longest = len(r.names), max(len(r.names), len(header.cells))
	if r.separator == spaces || r.separator == wideSpaces {
		r.shortest = r.longest
	}
}

// hasRowNames recognises R's habit of naming every column but the first.
func (r *reader) hasRowNames(rows []record) bool {
	seen, last := map[string]bool{}, false
	for i, row := range rows {
		name := row.cells[0].Text
		counting := name == fmt.Sprint(i) || name == fmt.Sprint(i+1)
		if len(row.cells) == r.longest && (seen[name] || r.separator == ',' && r.valued[0] && !row.quoted && !counting) {
			return false
		}
		seen[name], last = true, last || used(row.cells) == r.longest
	}
	return last
}
