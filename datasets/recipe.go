package datasets

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A recipe is the preprocessing that turns a table into X and Y. It is fitted to one table, and can
// then be applied to another. Its JSON is part of a saved [Predictor], so no key may change.
type recipe struct {
	Features []feature `json:"features,omitempty"`
	Labels   *labels   `json:"labels,omitempty"`       // nil if the target is a quantity
	Drop     bool      `json:"drop_missing,omitempty"` // a missing value drops its row
}

// A feature is a column of the table, and becomes one or more of X.
type feature struct {
	Name       string   `json:"name"`
	Kind       string   `json:"kind"`                 // number, date, yes/no or text
	Categories []string `json:"categories,omitempty"` // of text; the first is the baseline
	// Fill replaces a missing value. For text it is the index of a category.
	Fill *float64 `json:"fill,omitempty"`
}

func (f feature) names() (names []string) {
	if len(f.Categories) == 0 {
		return []string{f.Name}
	}
	for _, category := range f.Categories[1:] {
		names = append(names, f.Name+" = "+category)
	}
	return names
}

// names returns those of X's columns.
func (r recipe) names() (names []string) {
	for _, f := range r.Features {
		names = append(names, f.names()...)
	}
	return names
}

// matrix encodes some rows of the table. One that is dropped for a missing value has NaN in it.
func (r recipe) matrix(t *Table, rows []int) (*mat.Dense, error) {
	width := len(r.names())
	if width == 0 || width > maxEntries/len(rows) {
		return nil, fmt.Errorf(
			"datasets: the features come to %s, and X may have from 1 to 2³⁰ numbers",
			text.Count(width, "column"))
	}
	x := mat.NewDense(len(rows), width, nil)
	first := 0 // the feature's first column in X
	for _, f := range r.Features {
		values, err := f.read(t, rows)
		if err != nil {
			return nil, err
		}
		for k, value := range values {
			if math.IsNaN(value) && f.Fill != nil {
				value = *f.Fill
			} else if math.IsNaN(value) && !r.Drop {
				return nil, fmt.Errorf("datasets: row %d has no value for %q, and the model has "+
					"none to fill in; train it with Spec.Missing set", rows[k]+1, f.Name)
			}
			if len(f.Categories) == 0 || math.IsNaN(value) {
				x.Set(k, first, value)
			} else if value > 0 {
				x.Set(k, first+int(value)-1, 1)
			}
		}
		first += len(f.names())
	}
	return x, nil
}

// read returns the feature's numbers, or the indices of its categories, with NaN where missing.
func (f feature) read(t *Table, rows []int) ([]float64, error) {
	c, err := t.usable(f.Name)
	if err != nil {
		return nil, err
	}
	sameKind := c.Kind.String() == f.Kind
	wasNumbers := f.Kind == tabular.Numbers.String()
	wasYesNo := f.Kind == tabular.YesNo.String()
	switch {
	case len(f.Categories) > 0:
		return categoryIndices(c, rows, f.Categories, normalizerFor(c))
	case sameKind && c.Kind != tabular.Text, wasNumbers && c.Kind == tabular.YesNo:
		values := make([]float64, len(rows))
		for k, i := range rows {
			values[k] = c.Values[i]
		}
		return values, nil
	case wasYesNo && c.Kind == tabular.Text: // such as a lone Y
		return categoryIndices(c, rows, []string{"no", "yes"}, canonical)
	case wasYesNo || c.Missing == t.Len():
		return categoryIndices(c, rows, []string{"0", "1"}, canonical)
	}
	return nil, fmt.Errorf(
		"datasets: the column %q is of the kind %v here, but was of the kind %s in training",
		c.Name, c.Kind, f.Kind)
}

// categoryIndices returns the index of each row's category, or NaN where it is missing.
func categoryIndices(
	c *tabular.Column, rows []int, categories []string, normalize normalizer,
) ([]float64, error) {
	likeMissing := slices.IndexFunc(categories, func(category string) bool {
		return literal.Missing(category) != literal.Present
	})
	if c.Kind != tabular.Text && c.Missing > 0 && likeMissing >= 0 {
		return nil, fmt.Errorf("datasets: in the column %q, a gap may be the category %q; "+
			"load the table with datasets.AsText(%[1]q)", c.Name, categories[likeMissing])
	}
	indices := make([]float64, len(rows))
	cache := map[string]float64{"": math.NaN()}
	for k, i := range rows {
		word := cellText(c, i)
		if _, ok := cache[word]; !ok {
			index := findCategory(categories, word, normalize)
			if index < 0 {
				return nil, fmt.Errorf(
					"datasets: row %d has %.80q in the column %q, which in training had only %s",
					i+1, word, c.Name, text.Quoted(categories, 20))
			}
			cache[word] = float64(index)
		}
		indices[k] = cache[word]
	}
	return indices, nil
}

// findCategory returns the index of the category that equals the word once both are normalised.
// It returns -1 unless there is exactly one.
func findCategory(categories []string, word string, normalize normalizer) int {
	same := func(category string) bool { return normalize(category) == normalize(word) }
	index := slices.IndexFunc(categories, same)
	if slices.ContainsFunc(categories[index+1:], same) {
		return -1
	}
	return index
}

// A normalizer returns the form in which a word is compared with others.
type normalizer func(word string) string

// normalizerFor allows for the reader, which keeps a column of numbers, or of yes and no, by its
// values and not as it was written.
func normalizerFor(c *tabular.Column) normalizer {
	if c.Kind == tabular.Text {
		return func(word string) string { return word }
	}
	return canonical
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
