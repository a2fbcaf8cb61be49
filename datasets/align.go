package datasets

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

const giveTheTable = "give a Predictor the Table itself, which it reads as the training one was read"

// alignTo returns a copy in the original units, with the columns and the fills of the training
// data's recipe. Where either has no names, the columns must be as many, and are taken in order.
func (d *Data) alignTo(training recipe, trainingNamed bool) (*Data, error) {
	if err := checkLabels(d.recipe.Labels, training.Labels); err != nil {
		return nil, err
	}
	like := d.inOriginalUnits()
	if err := like.takeFeatures(training); err != nil {
		return nil, err
	}
	names := training.names()
	_, cols := d.X.Dims()
	if !trainingNamed || !d.named() || slices.Equal(d.Names, names) {
		if cols != len(names) {
			return nil, fmt.Errorf("datasets: X has %d columns, but the training data have %d",
				cols, len(names))
		}
		return like, nil
	}

	m := newMatcher(d.Names, slices.Concat(names, training.Lookalikes))
	x := mat.NewDense(len(d.Y), len(names), nil)
	column := make([]float64, len(d.Y))
	for k := range names {
		j, err := m.find(k)
		if err != nil {
			return nil, fmt.Errorf("datasets: the data lack a column of the training data: %w", err)
		}
		x.SetCol(k, mat.Col(column, j, like.X))
	}
	like.X = x
	like.Names = names
	like.recipe = training
	like.origin = origin{}
	return like, nil
}

// takeFeatures checks that each feature means what its namesake in the training data does, and
// gives it the same fill. The data must be in their original units.
func (d *Data) takeFeatures(training recipe) error {
	own := d.ownRecipe()
	m := newMatcher(own.featureNames(), training.featureNames())
	hasOrigin := d.followsOrigin()
	fills := map[string]*float64{}
	for k, trained := range training.Features {
		j, err := m.find(k)
		if err != nil {
			continue // X may still have its columns, or else alignTo says which it lacks
		}
		f := own.Features[j]
		fills[f.Name] = trained.Fill
		if f.Categories != nil && trained.Categories != nil &&
			!slices.Equal(f.Categories, trained.Categories) {
			return fmt.Errorf(
				"datasets: the column %q has the categories %s here, but %s in the training data; %s",
				f.Name, text.Quoted(f.Categories, 20), text.Quoted(trained.Categories, 20), giveTheTable)
		}
		if !hasOrigin {
			continue
		}
		if err := d.checkReading(d.origin.columns[j], trained.Reading); err != nil {
			return err
		}
	}
	for _, f := range d.filledFeatures() {
		if fill := fills[f.Name]; fill != nil {
			f.setFill(d, *fill)
		}
	}
	d.noteFills()
	return nil
}

// checkReading returns an error if a column of the data's table would have other values, had it
// been read as the training one was.
func (d *Data) checkReading(own *tabular.Column, training tabular.Reading) error {
	again := own.ReadAs(training)
	if again == own {
		return nil
	}
	if err := checkUsable(again); err != nil {
		return err
	}
	for _, i := range d.origin.rows {
		differs := isMissing(own, i) != isMissing(again, i)
		if !differs && !isMissing(own, i) && own.Values != nil && again.Values != nil {
			differs = own.Values[i] != again.Values[i]
		}
		if differs {
			return fmt.Errorf("datasets: row %d of the column %q was read as %s, "+
				"but the training data's options read it as %s; load both files alike, or %s",
				i+1, own.Name, describeCell(own, i), describeCell(again, i), giveTheTable)
		}
	}
	return nil
}

func describeCell(c *tabular.Column, row int) string {
	if isMissing(c, row) {
		return "missing"
	}
	return fmt.Sprintf("%.40q", cellText(c, row))
}

// checkLabels returns an error if +1 means another thing than it did in training.
func checkLabels(own, training *labels) error {
	if own != nil && training != nil && own.Positive != training.Positive {
		return fmt.Errorf("datasets: the label +1 is %q here, but %q in the training data; %s",
			own.Positive, training.Positive, giveTheTable)
	}
	return nil
}
