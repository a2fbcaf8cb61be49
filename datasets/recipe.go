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

// A recipe turns a table into X and Y. It is learnt from one table, and can then be followed on
// another. Its JSON is part of a saved [Predictor], so a name in it must never change.
type recipe struct {
	Features []feature `json:"features,omitempty"`
	Labels   *labels   `json:"labels,omitempty"`       // nil if the target is a quantity
	Drop     bool      `json:"drop_missing,omitempty"` // a row with a gap is passed over, and no error
}

// A feature is a column of the table, and becomes one or more of X.
type feature struct {
	Name       string   `json:"name"`
	Kind       string   `json:"kind"`                 // number, date, yes/no or text
	Categories []string `json:"categories,omitempty"` // of text; the first is the baseline
	Fill       *float64 `json:"fill,omitempty"`       // for a gap; of text, the place of a category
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

// matrix encodes some rows of the table. One that is dropped for a gap has NaN in it.
func (r recipe) matrix(t *Table, rows []int) (*mat.Dense, error) {
	width := len(r.names())
	if width == 0 || width > maxGenerated/len(rows) {
		return nil, fmt.Errorf("datasets: the features come to %s, and X may have from 1 to 2³⁰ numbers", text.Count(width, "column"))
	}
	x, first := mat.NewDense(len(rows), width, nil), 0
	for _, f := range r.Features {
		values, err := f.read(t, rows)
		if err != nil {
			return nil, err
		}
		for k, value := range values {
			if math.IsNaN(value) && f.Fill != nil {
				value = *f.Fill
			} else if math.IsNaN(value) && !r.Drop {
				return nil, fmt.Errorf("datasets: row %d has no value for %q, and the model has none to fill in; train it with Spec.Missing set", rows[k]+1, f.Name)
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

// read returns the feature's numbers, or the places of its categories, with NaN for a gap.
func (f feature) read(t *Table, rows []int) ([]float64, error) {
	c, err := t.usable(f.Name)
	switch {
	case err != nil:
		return nil, err
	case len(f.Categories) > 0:
		return places(c, rows, f.Categories, spellingOf(c))
	case c.Kind != tabular.Text && c.Kind.String() == f.Kind, c.Kind == tabular.YesNo && f.Kind == tabular.Numbers.String():
		values := make([]float64, len(rows))
		for k, i := range rows {
			values[k] = c.Values[i]
		}
		return values, nil
	case f.Kind == tabular.YesNo.String() && c.Kind == tabular.Text: // such as a lone Y
		return places(c, rows, []string{"no", "yes"}, plainly)
	case f.Kind == tabular.YesNo.String() || c.Missing == t.Len():
		return places(c, rows, []string{"0", "1"}, plainly)
	}
	return nil, fmt.Errorf("datasets: the column %q is of the kind %v here, but was of the kind %s in training", c.Name, c.Kind, f.Kind)
}

func places(c *tabular.Column, rows []int, categories []string, spelling func(string) string) ([]float64, error) {
	vague := slices.IndexFunc(categories, func(category string) bool { return literal.Missing(category) != literal.Present })
	if c.Kind != tabular.Text && c.Missing > 0 && vague >= 0 {
		return nil, fmt.Errorf("datasets: in the column %q, a gap may be the category %q; load the table with datasets.AsText(%[1]q)", c.Name, categories[vague])
	}
	found, known := make([]float64, len(rows)), map[string]float64{"": math.NaN()}
	for k, i := range rows {
		word := spell(c, i)
		if _, ok := known[word]; !ok {
			place := findCategory(categories, word, spelling)
			if known[word] = float64(place); place < 0 {
				return nil, fmt.Errorf("datasets: row %d has %.80q in the column %q, which in training had only %s", i+1, word, c.Name, text.Quoted(categories, 20))
			}
		}
		found[k] = known[word]
	}
	return found, nil
}

// findCategory returns the place of the one category that is the word in some spelling, or -1.
func findCategory(categories []string, word string, spelling func(string) string) int {
	same := func(category string) bool { return spelling(category) == spelling(word) }
	place := slices.IndexFunc(categories, same)
	if slices.ContainsFunc(categories[place+1:], same) {
		return -1
	}
	return place
}

// spellingOf allows for the reader, which keeps a column of numbers or of answers by its values and not as it was written.
func spellingOf(c *tabular.Column) func(string) string {
	if c.Kind == tabular.Text {
		return func(word string) string { return word }
	}
	return plainly
}

// plainly writes 01 as 1, and TRUE as yes.
func plainly(word string) string {
	if yes, ok := literal.ParseYesNo(word); ok {
		return map[bool]string{true: "yes", false: "no"}[yes]
	}
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return spellNumber(x)
	}
	return word
}

// labels are the words for −1 and +1.
type labels struct {
	Negative string `json:"negative,omitempty"` // empty if it is any of several
	Positive string `json:"positive"`
}

// newLabels finds the positive one among the distinct values of a target.
func newLabels(target string, values []string, positive string) (*labels, error) {
	j, err := tabular.Find(values, positive, "value")
	if _, numeric := literal.ParseNumber(positive); numeric && err == nil && plainly(values[j]) != plainly(positive) { // unlike a name, 1 is not −1 or 0.1
		err = fmt.Errorf("there is no value %q; there are %s", positive, text.Quoted(values, 20))
	}
	if err != nil {
		return nil, fmt.Errorf("datasets: in the target %q, %w", target, err)
	}
	l := &labels{Positive: values[j]}
	if len(values) == 2 {
		l.Negative = values[1-j]
	}
	return l, nil
}

// encode returns −1 and +1, and NaN for a gap.
func (l labels) encode(words []string, spelling func(string) string) ([]float64, error) {
	y, both := make([]float64, len(words)), []string{l.Negative, l.Positive}
	for i, word := range words {
		switch place := findCategory(both, word, spelling); {
		case word == "":
			y[i] = math.NaN()
		case place < 0 && l.Negative != "":
			return nil, fmt.Errorf("datasets: row %d has the label %.80q, but in training there were only %s", i+1, word, text.Quoted(both, 2))
		default:
			y[i] = float64(2*max(place, 0) - 1)
		}
	}
	return y, nil
}

func (l labels) word(positive bool) string {
	if positive {
		return l.Positive
	}
	if l.Negative == "" {
		return "not " + l.Positive
	}
	return l.Negative
}
