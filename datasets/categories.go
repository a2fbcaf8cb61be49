package datasets

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// More categories than this are names or a misread, and would make X enormous.
const maxCategories = 200

// distinctWords returns the values that occur in some rows of a column, in order.
func distinctWords(c *tabular.Column, rows []int) []string {
	seen := map[string]bool{}
	for _, i := range rows {
		seen[cellText(c, i)] = true
	}
	delete(seen, "")
	return slices.Sorted(maps.Keys(seen))
}

// findCategories returns the categories of a column of text. It returns none for a column that is
// to be left out.
func (d *Data) findCategories(c *tabular.Column, rows []int) ([]string, error) {
	levels := distinctWords(c, rows)
	if len(levels) > maxCategories || len(levels) > 10 && 2*len(levels) > len(rows) {
		return nil, fmt.Errorf("datasets: the column %q has %s different words in %s, "+
			"too many for categories; name it in Spec.Without",
			c.Name, text.Int(len(levels)), text.Count(len(rows), "row"))
	}
	if len(levels) < 2 {
		d.note("%s is left out, since it does not vary.", c.Name)
		return nil, nil
	}
	byLowerCase := map[string]string{}
	for _, level := range levels {
		if other, seen := byLowerCase[strings.ToLower(level)]; seen {
			d.note("In %s, %q and %q differ only in letter case, and count as two categories.",
				c.Name, other, level)
		}
		byLowerCase[strings.ToLower(level)] = level
	}
	d.note("The categories of %s are measured against %q.", c.Name, levels[0])
	return levels, nil
}

// categoryIndices returns the index of each row's category, or NaN where it is missing. asText is
// the column read as text, and own is the same column as its table read it.
func (f feature) categoryIndices(asText, own *tabular.Column, rows []int) ([]float64, error) {
	indices := make([]float64, len(rows))
	cache := map[string]float64{"": math.NaN()}
	for k, i := range rows {
		word := asText.Words[i]
		if _, ok := cache[word]; !ok {
			index := slices.Index(f.Categories, word)
			if index < 0 && own.Kind != tabular.Text {
				// A spreadsheet turns 01 into 1, so a column of numbers is also matched by value.
				index = findByValue(f.Categories, cellText(own, i))
			}
			if index < 0 {
				return nil, fmt.Errorf(
					"datasets: row %d has %.80q in the column %q, which in training had only %s",
					i+1, word, own.Name, text.Quoted(f.Categories, 20))
			}
			cache[word] = float64(index)
		}
		indices[k] = cache[word]
	}
	return indices, nil
}

// findByValue returns the index of the category that is the same number, or the same answer, as
// the word. It returns -1 unless there is exactly one.
func findByValue(categories []string, word string) int {
	same := func(category string) bool { return canonical(category) == canonical(word) }
	index := slices.IndexFunc(categories, same)
	if slices.ContainsFunc(categories[index+1:], same) {
		return -1
	}
	return index
}

// canonical writes 01 as 1, and TRUE as yes.
func canonical(word string) string {
	if yes, ok := literal.ParseYesNo(word); ok {
		return formatYesNo(yes)
	}
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return formatNumber(x)
	}
	return word
}
