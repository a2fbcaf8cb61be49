package datasets

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A recipe is the preprocessing that turns a table into X and Y. It is fitted to one table, and can
// then be applied to another. Its JSON is part of a saved [Predictor], so no key may change.
type recipe struct {
	Features      []feature        `json:"features,omitempty"`
	TargetReading *tabular.Reading `json:"target_reading,omitempty"`
	// Lookalikes are the table's other columns that could be taken for a feature or the target.
	Lookalikes []string `json:"lookalikes,omitempty"`
	Labels     *labels  `json:"labels,omitempty"`       // nil if the target is a quantity
	Drop       bool     `json:"drop_missing,omitempty"` // a missing value drops its row
}

// A feature is a column of the table, and becomes one or more of X. Its value in a row is a number,
// or for text the index of a category.
type feature struct {
	Name string `json:"name"`
	tabular.Reading
	Categories []string `json:"categories,omitempty"` // of text; the first is the baseline
	Fill       *float64 `json:"fill,omitempty"`       // the value that replaces a missing one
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

// width returns how many columns of X the feature has.
func (f feature) width() int { return max(1, len(f.Categories)-1) }

// encode writes a value into the feature's part of a row of X.
func (f feature) encode(part []float64, value float64) {
	clear(part)
	if len(f.Categories) == 0 || math.IsNaN(value) {
		part[0] = value
	} else if value > 0 {
		part[int(value)-1] = 1
	}
}

// decode returns the value in the feature's part of a row of X, which may have been rounded.
func (f feature) decode(part []float64) float64 {
	if len(f.Categories) == 0 {
		return part[0]
	}
	return float64(1 + slices.IndexFunc(part, func(x float64) bool { return x > 0.5 }))
}

// names returns those of X's columns.
func (r recipe) names() (names []string) {
	for _, f := range r.Features {
		names = append(names, f.names()...)
	}
	return names
}

// featureNames returns those of the table's columns.
func (r recipe) featureNames() []string {
	names := make([]string, len(r.Features))
	for k, f := range r.Features {
		names[k] = f.Name
	}
	return names
}

// matrix encodes some rows of the columns, of which there is one for each feature. A row that is
// dropped for a missing value has NaN in it.
func (r recipe) matrix(columns []*tabular.Column, rows []int) (*mat.Dense, error) {
	width := 0
	for _, f := range r.Features {
		width += f.width()
	}
	if width > maxEntries/len(rows) {
		return nil, fmt.Errorf(
			"datasets: the features come to %s, and X may have at most 2³⁰ numbers",
			text.Count(width, "column"))
	}
	x := mat.NewDense(len(rows), width, nil)
	first := 0 // the feature's first column in X
	for j, f := range r.Features {
		values, err := f.read(columns[j], rows)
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
			f.encode(x.RawRowView(k)[first:][:f.width()], value)
		}
		first += f.width()
	}
	return x, nil
}

// read returns the feature's value in some rows of a column, with NaN where it is missing.
// The column is read as the feature's own was.
func (f feature) read(own *tabular.Column, rows []int) ([]float64, error) {
	c := own.ReadAs(f.Reading)
	if c.Err != nil && own.Err == nil && own.Kind != f.Kind {
		return nil, fmt.Errorf(
			"datasets: the column %q is of the kind %v here, but was of the kind %v in training: %w",
			own.Name, own.Kind, f.Kind, c.Err)
	}
	if err := checkUsable(c); err != nil {
		return nil, err
	}
	if len(f.Categories) > 0 {
		return f.categoryIndices(c, own, rows)
	}
	values := make([]float64, len(rows))
	for k, i := range rows {
		values[k] = c.Values[i]
	}
	return values, nil
}
