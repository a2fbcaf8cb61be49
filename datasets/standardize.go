package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// units says how the data were standardised: x became (x − mean)/stdDev, and y became y − yMean.
type units struct {
	mean, stdDev []float64
	yMean        float64
}

const standardisedNote = "The columns are standardised."

// Standardize returns a copy in which each column has mean 0 and standard
// deviation 1 (with divisor n), and Y has mean 0 unless it holds labels. A constant
// column becomes 0. Malformed data are returned as they are, for gdkit.Minimize to report.
func (d *Data) Standardize() *Data {
	if d.validate() != nil {
		return d
	}
	_, cols := d.X.Dims()
	u := &units{mean: make([]float64, cols), stdDev: make([]float64, cols)}
	column := make([]float64, len(d.Y))
	for j := range cols {
		u.mean[j], u.stdDev[j] = meanAndStdDev(mat.Col(column, j, d.X))
	}
	isQuantity := slices.ContainsFunc(d.Y, func(y float64) bool { return y*y != 1 })
	if isQuantity {
		u.yMean, _ = meanAndStdDev(slices.Clone(d.Y))
	}
	scaled := d.clone()
	scaled.scale(u)

	// If the data were standardised before, u must lead back to the units before that.
	if earlier := d.ownUnits(); earlier != nil {
		for j := range cols {
			u.mean[j] = earlier.original(j, u.mean[j])
			u.stdDev[j] *= earlier.stdDev[j]
		}
		u.yMean += earlier.yMean
	}
	return scaled
}

// ownUnits returns nil if the data are in their original units, or if X has been replaced by one
// of another width.
func (d *Data) ownUnits() *units {
	if d.units == nil || len(d.units.mean) != d.X.RawMatrix().Cols {
		return nil
	}
	return d.units
}

// original returns a standardised value of column j in its original units.
func (u *units) original(j int, x float64) float64 {
	if math.IsInf(u.stdDev[j], 1) {
		return u.mean[j]
	}
	return u.mean[j] + x*u.stdDev[j]
}

// meanAndStdDev overwrites values. It gives a constant the standard deviation +Inf, so that
// dividing by it gives 0.
func meanAndStdDev(values []float64) (mean, stdDev float64) {
	n := float64(len(values))
	first := values[0]
	floats.AddConst(-first, values) // a large offset would round the differences away
	shift := floats.Sum(values) / n
	floats.AddConst(-shift, values)
	stdDev = floats.Norm(values, 2) / math.Sqrt(n)
	if stdDev <= kernel.Epsilon*math.Abs(first) {
		stdDev = math.Inf(1)
	}
	return first + shift, stdDev
}

// StandardizeLike returns a copy that is shifted and scaled as the standardised training data
// were, with its columns in their order. That is how test data should be treated. It fails if the
// names, the categories or the labels differ; a [Predictor] reads a new table in the training
// data's way.
func (d *Data) StandardizeLike(training *Data) (*Data, error) {
	if err := errors.Join(d.validate(), training.validate()); err != nil {
		return nil, err
	}
	if training.ownUnits() == nil {
		return nil, errors.New(
			"datasets: StandardizeLike needs training data that came from Standardize")
	}
	like, err := d.alignTo(training.ownRecipe(), training.named())
	if err != nil {
		return nil, err
	}
	if _, cols := d.X.Dims(); cols != len(training.units.mean) {
		return nil, fmt.Errorf("datasets: the columns are %s, but the training data have only %s",
			text.Quoted(d.Names, 20), text.Quoted(training.Names, 20))
	}
	like.scale(training.units)
	return like, nil
}

// alignTo returns a copy in the original units, with the columns of the training data's recipe.
// Where either has no names, the columns must be as many, and are taken in order.
func (d *Data) alignTo(training recipe, trainingNamed bool) (*Data, error) {
	if err := d.ownRecipe().checkCompatible(training); err != nil {
		return nil, err
	}
	names := training.names()
	byName := trainingNamed && d.named()
	order, err := d.columnOrder(names, byName)
	if err != nil {
		return nil, err
	}

	like := *d
	like.X = mat.NewDense(len(d.Y), len(order), nil)
	like.Y = slices.Clone(d.Y)
	like.Names = slices.Clone(d.Names)
	like.Notes = slices.Clone(d.Notes)
	like.units = nil
	if byName {
		like.Names = names
		like.recipe = training
	}
	u := d.ownUnits()
	for i := range d.Y {
		from, to := d.X.RawRowView(i), like.X.RawRowView(i)
		for k, j := range order {
			to[k] = from[j]
			if u != nil {
				to[k] = u.original(j, from[j])
			}
		}
	}
	if u != nil {
		floats.AddConst(u.yMean, like.Y)
	}
	return &like, nil
}

// columnOrder returns the index in X of each of the training data's columns.
func (d *Data) columnOrder(names []string, byName bool) ([]int, error) {
	order := kernel.Indices(len(names))
	if !byName || slices.Equal(d.Names, names) {
		if _, cols := d.X.Dims(); cols != len(names) {
			return nil, fmt.Errorf("datasets: X has %d columns, but the training data have %d",
				cols, len(names))
		}
		return order, nil
	}
	for k, name := range names {
		j, err := tabular.Find(d.Names, name, "column")
		if err != nil {
			return nil, fmt.Errorf("datasets: the data lack a column of the training data: %w", err)
		}
		order[k] = j
	}
	return order, nil
}

// checkCompatible returns an error if two recipes give the same name to different things.
func (r recipe) checkCompatible(training recipe) error {
	const advice = "Data.Predictor reads a new table as the training one was read"
	if r.Labels != nil && training.Labels != nil && r.Labels.Positive != training.Labels.Positive {
		return fmt.Errorf("datasets: the label +1 is %q here, but %q in the training data; %s",
			r.Labels.Positive, training.Labels.Positive, advice)
	}
	trained := map[string][]string{}
	for _, f := range training.Features {
		trained[f.Name] = f.Categories
	}
	for _, f := range r.Features {
		want := trained[f.Name]
		if f.Categories != nil && want != nil && !slices.Equal(f.Categories, want) {
			return fmt.Errorf(
				"datasets: the column %q has the categories %s here, but %s in the training data; %s",
				f.Name, text.Quoted(f.Categories, 20), text.Quoted(want, 20), advice)
		}
	}
	return nil
}

// scale standardises the data in place.
func (d *Data) scale(u *units) {
	for _, row := range d.Rows() {
		floats.Sub(row, u.mean)
		floats.Div(row, u.stdDev)
	}
	floats.AddConst(-u.yMean, d.Y)
	d.units = u
	if !slices.Contains(d.Notes, standardisedNote) {
		d.Notes = append(d.Notes, standardisedNote)
	}
}
