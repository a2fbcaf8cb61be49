package tabular

import (
	"fmt"
	"strings"
)

func tooManyColumnsError(line int) error {
	return fmt.Errorf("line %d has more than the limit of %d columns", line, MaxColumns)
}

// withinColumnLimit passes on whole lines until one plainly has too many cells. The search for a
// layout would find that too, but only after splitting the line in every way.
func (o *Options) withinColumnLimit(lines source) source {
	return func(visit func(record) error) error {
		return lines(func(row record) error {
			if len(row.text) >= MaxColumns && o.hasTooManyCells(row.text) {
				return tooManyColumnsError(row.line)
			}
			return visit(row)
		})
	}
}

// hasTooManyCells reports whether a line is over the limit by its likeliest separator. That is the
// one that the options give, or else the first of the usual ones that occurs in it. A line with a
// long text in one cell thus passes, and so does a comment.
func (o *Options) hasTooManyCells(line string) bool {
	if commentPattern.MatchString(line[:20]) && !strings.ContainsAny(line[:20], ",;\t|") {
		return false
	}
	if o.Separator != 0 {
		return countCells(line, o.Separator) > MaxColumns
	}
	for _, separator := range []rune{'\t', ';', '|', ','} {
		cells := countCells(line, separator)
		if cells > MaxColumns && separator == ',' {
			// Numbers that spaces separate may each have a few commas.
			words := countCells(line, spaces)
			return words > MaxColumns || words < cells/4
		}
		if cells > 1 {
			return cells > MaxColumns
		}
	}
	return countCells(line, spaces) > MaxColumns
}

// countCells counts the cells of a line without making them. It heeds only double quotes.
func countCells(line string, separator rune) int {
	cells := 1
	inQuotes, afterSpace := false, false
	if separator == spaces {
		line = strings.TrimSpace(line)
	}
	for _, r := range line {
		isSpace := separator == spaces && (r == ' ' || r == '\t')
		switch {
		case r == '"':
			inQuotes = !inQuotes
		case !inQuotes && !afterSpace && (isSpace || r == separator):
			cells++
		}
		afterSpace = isSpace
	}
	return cells
}
