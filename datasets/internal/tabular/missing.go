package tabular

import (
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// absence says whether the cell is a missing value, in the usual spellings or the extra ones.
func absence(c cell, extra []string) literal.Absence {
	if c.isError() || isGivenAsMissing(c, extra) {
		return literal.Always
	}
	return literal.Missing(c.Text)
}

// isGivenAsMissing reports whether the cell is one of the spellings, or is that number with
// decimals of 0. The three zeros of 999,000 may be thousands, so blankCodes settles those.
func isGivenAsMissing(c cell, spellings []string) bool {
	for _, spelling := range spellings {
		rest, found := strings.CutPrefix(c.Text, spelling)
		if !found {
			continue
		}
		if rest == "" {
			return true
		}
		hasMark := rest[0] == '.' || rest[0] == ','
		onlyZeros := strings.Trim(rest[1:], "0") == "" && len(rest[1:]) != 3
		if hasMark && onlyZeros && literal.LooksNumeric(spelling) {
			return true
		}
	}
	return false
}

// blankCodes takes the numbers that the options call missing out of the values, however they were
// written.
func (c *Column) blankCodes() {
	if c.Kind != Numbers || c.Err != nil {
		return
	}
	for _, spelling := range c.missing {
		n, isNumber := literal.ParseNumber(spelling)
		code := n.Value()
		if c.format == DecimalComma && n.IsComma {
			code = n.Comma
		}
		sameScale := (n.Unit == "%") == (c.stats.units["%"] != nil) // 100% is not the code 1
		if !isNumber || !sameScale {
			continue
		}
		for row, x := range c.Values {
			if x == code {
				c.Values[row] = math.NaN()
				c.Missing++
			}
		}
	}
}

// keepNAAsAWord reads NA as a word in a workbook's columns of text. A workbook has empty cells and
// errors for its gaps, so NA is one only if it stands among the numbers or dates of the sheet too.
func (r *reader) keepNAAsAWord(columns []*Column) {
	marksGaps := slices.ContainsFunc(columns, func(c *Column) bool {
		return c.Kind != Text && slices.Contains(c.stats.missingSpellings, "NA")
	})
	if marksGaps || slices.Contains(r.Missing, "NA") {
		return
	}
	isOtherGap := func(spelling string) bool {
		return spelling != "NA" && spelling[0] != '#' && literal.Missing(spelling) == literal.Always
	}
	var names []string
	for _, c := range columns {
		spellings := c.stats.missingSpellings
		if slices.Contains(spellings, "NA") && !slices.ContainsFunc(spellings, isOtherGap) {
			c.readAsText()
			names = append(names, c.Name)
		}
	}
	if names != nil {
		r.note(`NA is a word, unless you give datasets.MissingAs("NA"): %s.`, quoteAll(names))
	}
}
