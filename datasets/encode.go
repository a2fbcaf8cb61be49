package datasets

import (
	"cmp"
	"fmt"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// encodeTarget sets Y, and the recipe's labels if Y is not a quantity.
func (d *Data) encodeTarget(c *tabular.Column, rows []int, positive string) error {
	d.recipe.TargetReading = new(c.Reading())
	d.Y = make([]float64, len(rows))
	if positive == "" && (c.Kind == tabular.Numbers || c.Kind == tabular.Dates) {
		for k, i := range rows {
			d.Y[k] = c.Values[i]
		}
		return nil
	}
	values := distinctWords(c, rows)
	if c.Kind != tabular.Text {
		positive = canonical(positive) // such a column is kept by its values, and not as written
	}
	if positive == "" && len(values) != 2 {
		return fmt.Errorf("datasets: the target %q has the values %s, not two; "+
			"set Spec.Positive to the one that is to be +1", c.Name, text.Quoted(values, 20))
	}
	labels, err := newLabels(c.Name, values, cmp.Or(positive, values[len(values)-1]))
	if err != nil {
		return err
	}
	d.recipe.Labels = labels
	for k, i := range rows {
		d.Y[k] = -1
		if cellText(c, i) == labels.Positive {
			d.Y[k] = 1
		}
	}
	d.note("The label is +1 where %s is %q, and −1 elsewhere.", c.Name, labels.Positive)
	return nil
}

// addFeature adds a column to the recipe, unless it is text that does not vary. If missing values
// are to be filled in, it gets a fill even if it has none missing, since a later table may.
func (d *Data) addFeature(c *tabular.Column, rows []int, choice Missing) error {
	f := feature{Name: c.Name, Reading: c.Reading()}
	if c.Kind == tabular.Dates {
		d.note("%s counts days since 1970.", c.Name)
	}
	if c.Kind == tabular.Text {
		categories, err := d.findCategories(c, rows)
		if categories == nil {
			return err
		}
		f.Categories = categories
	}
	if choice.fills() {
		values, err := f.read(c, rows)
		if err != nil {
			return err
		}
		present := withoutGaps(values)
		if len(present) == 0 {
			return fmt.Errorf("datasets: the column %q has no value in a row that has a target; "+
				"name it in Spec.Without", c.Name)
		}
		f.Fill = new(f.learnFill(present, choice))
	}
	d.recipe.Features = append(d.recipe.Features, f)
	d.origin.columns = append(d.origin.columns, c)
	return nil
}
