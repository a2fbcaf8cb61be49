package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Spec chooses a problem from a [Table].
type Spec struct {
	Target   string
	Features []string // every other column if left out
	Without  []string // columns to leave out of the features
	Missing  Missing
	// Positive is the value of the target that becomes the label +1; all others
	// become −1. If left out, a target of numbers stays as it is, and one of two
	// words gives +1 to "yes", or else to the later in the alphabet.
	Positive string
}

// Missing says what [Table.Data] does about missing values.
type Missing int

// The choices. Under each but Refuse, a row whose target is missing is dropped.
const (
	Refuse     Missing = iota // return an error
	Drop                      // drop the row
	FillMean                  // use the column's mean, or its commonest category
	FillMedian                // use the column's median, or its commonest category
)

// Data turns the table into numbers. A column of text with k categories becomes
// k − 1 columns of 0 and 1, named like "island = Dream"; the first category in
// the alphabet is the baseline. The result's Notes say all that was done.
func (t *Table) Data(spec Spec) (*Data, error) {
	target, features, err := t.selectColumns(spec)
	if err != nil {
		return nil, err
	}
	d := &Data{Target: target.Name, Source: t.source, recipe: recipe{Drop: spec.Missing == Drop}}
	rows, err := d.completeRows(t.Len(), target, features, spec.Missing)
	if err != nil {
		return nil, err
	}
	d.origin = origin{table: t, target: target, rows: rows, missing: spec.Missing}
	if err := d.encodeTarget(target, rows, spec.Positive); err != nil {
		return nil, err
	}
	for _, c := range features {
		if err := d.addFeature(c, rows, spec.Missing); err != nil {
			return nil, err
		}
	}
	if len(d.recipe.Features) == 0 {
		return nil, fmt.Errorf("datasets: no feature is left to predict %q from; "+
			"a column of text that does not vary is not one", d.Target)
	}
	d.X, err = d.recipe.matrix(d.origin.columns, rows)
	if err != nil {
		return nil, err
	}
	d.Names = d.recipe.names()
	d.recipe.Lookalikes = t.lookalikes(append(d.recipe.featureNames(), d.Target))
	d.noteFills()
	return d, nil
}

// selectColumns returns the target and the features that the spec asks for, if all can be used.
func (t *Table) selectColumns(spec Spec) (*tabular.Column, []*tabular.Column, error) {
	if spec.Target == "" {
		return nil, nil, fmt.Errorf("datasets: Spec.Target is empty; choose one of %s",
			text.Quoted(t.Names(), 60))
	}
	target, targetErr := t.column(spec.Target)
	features, featuresErr := t.columns(spec.Features)
	without, withoutErr := t.columns(spec.Without)
	if err := errors.Join(targetErr, featuresErr, withoutErr); err != nil {
		return nil, nil, err
	}
	switch {
	case spec.Missing < Refuse || spec.Missing > FillMedian:
		return nil, nil, fmt.Errorf("datasets: Spec.Missing is %d, which is none of the choices",
			spec.Missing)
	case slices.Contains(features, target):
		return nil, nil, fmt.Errorf("datasets: %q is both the target and a feature", target.Name)
	case len(features) == 0:
		features = slices.Clone(t.table.Columns)
	}
	leftOut := map[*tabular.Column]bool{target: true}
	for _, c := range without {
		leftOut[c] = true
	}
	features = slices.DeleteFunc(features, func(c *tabular.Column) bool { return leftOut[c] })
	seen := map[*tabular.Column]bool{}
	for _, c := range append([]*tabular.Column{target}, features...) {
		if seen[c] {
			return nil, nil, fmt.Errorf("datasets: Spec.Features names the column %q twice", c.Name)
		}
		seen[c] = true
		if err := checkUsable(c); err != nil {
			return nil, nil, err
		}
		if c.Missing == t.Len() {
			return nil, nil, fmt.Errorf(
				"datasets: the column %q has no values; name it in Spec.Without", c.Name)
		}
	}
	return target, features, nil
}

// columns finds some columns by name. Its error names the first few that are not there.
func (t *Table) columns(names []string) ([]*tabular.Column, error) {
	const maxErrors = 10
	var found []*tabular.Column
	var notFound []error
	for _, name := range names {
		c, err := t.column(name)
		found = append(found, c)
		if err != nil && len(notFound) < maxErrors {
			notFound = append(notFound, err)
		}
	}
	return found, errors.Join(notFound...)
}

// checkUsable returns an error if a column is ambiguous or has an infinite value.
func checkUsable(c *tabular.Column) error {
	if c.Err != nil {
		return fmt.Errorf("datasets: %w", c.Err)
	}
	if i := slices.IndexFunc(c.Values, func(x float64) bool { return math.IsInf(x, 0) }); i >= 0 {
		return fmt.Errorf("datasets: row %d of the column %q is infinite; "+
			"datasets.MissingAs can make it missing", i+1, c.Name)
	}
	return nil
}

func isMissing(c *tabular.Column, row int) bool {
	if c.Words != nil {
		return c.Words[row] == ""
	}
	return math.IsNaN(c.Values[row])
}

// completeRows returns those of the n rows that lack no value which cannot be filled in.
func (d *Data) completeRows(
	n int, target *tabular.Column, features []*tabular.Column, choice Missing,
) ([]int, error) {
	needed := []*tabular.Column{target}
	if choice == Refuse || choice == Drop {
		needed = append(needed, features...)
	}
	incomplete := slices.DeleteFunc(needed, func(c *tabular.Column) bool { return c.Missing == 0 })
	if choice == Refuse && len(incomplete) > 0 {
		return nil, fmt.Errorf("datasets: values are missing in %s (%s in the first); "+
			"set Spec.Missing to datasets.Drop, FillMean or FillMedian",
			text.Quoted(tabular.Names(incomplete), 20), text.Int(incomplete[0].Missing))
	}
	rows := slices.DeleteFunc(kernel.Indices(n), func(i int) bool {
		lacksValue := func(c *tabular.Column) bool { return isMissing(c, i) }
		return slices.ContainsFunc(incomplete, lacksValue)
	})
	if len(rows) == 0 {
		return nil, fmt.Errorf("datasets: every row lacks a value in one of %s",
			text.Quoted(tabular.Names(incomplete), 20))
	}
	if len(rows) < n {
		d.note("Dropped for a missing value: %s of %s.", text.Int(n-len(rows)), text.Count(n, "row"))
	}
	return rows, nil
}

func (d *Data) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}
