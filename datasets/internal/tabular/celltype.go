package tabular

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// hasValue reports whether a line has a number, a date, or a yes or no.
func (g *grid) hasValue(row record) bool { return slices.ContainsFunc(row.cells, g.isValue) }

func (g *grid) isValue(c cell) bool {
	t := g.typeOf(c)
	return t != missingCell && t != wordCell
}

// A cellType is what one cell is, taken alone.
type cellType int

const (
	missingCell cellType = iota
	wordCell
	numberCell
	dateCell
	yesNoCell
	numCellTypes
)

func (o *Options) typeOf(c cell) cellType {
	if absence(c, o.Missing) != literal.Present {
		return missingCell
	}
	if _, ok := literal.ParseNumber(c.Text); ok {
		return numberCell
	}
	if _, ok := literal.ParseDate(c.Text); ok {
		return dateCell
	}
	if _, ok := literal.ParseYesNo(c.Text); ok && len(c.Text) > 1 {
		return yesNoCell
	}
	return wordCell
}

// A wordStyle is how a word or phrase is written.
// It tells "Alder" from "site" and from "Source: a census".
type wordStyle struct {
	firstCapitalised, lastCapitalised  bool // of its words
	hasLower, hasDigit, hasPunctuation bool
}

func styleOf(text string) wordStyle {
	lastWord := text[strings.LastIndexByte(text, ' ')+1:]
	return wordStyle{
		firstCapitalised: isCapitalised(text),
		lastCapitalised:  isCapitalised(lastWord),
		hasLower:         strings.ContainsFunc(text, unicode.IsLower),
		hasDigit:         strings.ContainsFunc(text, unicode.IsDigit),
		hasPunctuation:   strings.ContainsAny(text, ":#*(/"),
	}
}

func isCapitalised(word string) bool { return strings.IndexFunc(word, unicode.IsUpper) == 0 }

// hasFraction reports whether a number is written with a decimal mark or an exponent.
func hasFraction(number string) bool { return strings.ContainsAny(number, ".,e") }

func isFraction(c cell) bool {
	n, ok := parseNumber(c)
	return ok && n.Value() != math.Round(n.Value())
}

// decimalPlaces counts what follows a number's last point or comma.
func decimalPlaces(number string) int {
	mark := strings.LastIndexAny(number, ".,")
	if mark < 0 {
		return 0
	}
	return len(number) - mark - 1
}

func isYear(text string) bool {
	text = strings.TrimSuffix(text, ".0")
	allDigits := strings.Trim(text, "0123456789") == ""
	return len(text) == 4 && allDigits && text >= "1800" && text <= "2200"
}
