package tabular

import (
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// anySeparator is the characters that may come between cells.
const anySeparator = " \t;,|\""

// unsplitCost is the cost of the strongest sign that a text is several cells.
func unsplitCost(text string) (cost float64) {
	afterNumber := false
	for text != "" {
		rest := strings.TrimLeft(text, anySeparator)
		between := text[:len(text)-len(rest)]
		word := rest
		if end := strings.IndexAny(rest, anySeparator); end >= 0 {
			word = rest[:end]
		}
		isNumber := literal.LooksNumeric(word)
		if between != "" {
			cost = max(cost, boundaryCost(between, afterNumber, isNumber))
		}
		text = rest[len(word):]
		afterNumber = isNumber
	}
	return cost
}

// boundaryCost is the cost of not splitting at what comes between two words.
func boundaryCost(between string, afterNumber, beforeNumber bool) float64 {
	cost := unsplitNumbers.when(afterNumber && beforeNumber)
	cost += unsplitNumberAndWord.when(afterNumber != beforeNumber)
	switch {
	case strings.Contains(between, "\t"):
		cost += float64(unsplitTab)
	case len(between) == 2 && between[0] != ' ' && between[1] == ' ':
		cost += float64(unsplitPunctuation)
	case between != " ":
		cost += float64(unsplitMark)
	}
	return cost
}

// unsplitCellsCost is the greatest unsplitCost of the cells that are unquoted text.
func (g *grid) unsplitCellsCost(cells []cell) (cost float64) {
	for _, c := range cells {
		if c.quoted {
			continue
		}
		ofCell := unsplitCost(c.Text)
		if ofCell > cost && (strings.HasSuffix(c.Text, ",") || g.typeOf(c) == wordCell) {
			cost = ofCell
		}
	}
	return cost
}
