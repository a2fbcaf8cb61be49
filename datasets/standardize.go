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

// units says how the data were standardised: x became (x − mean)/stdDev.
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
	if slices.ContainsFunc(d.Y, func(y float64) bool { return y*y != 1 }) {
		u.yMean, _ = meanAndStdDev(slices.Clone(d.Y))
	}
	scaled := d.copy().scale(u)
	if first := d.ownUnits(); first != nil { // the units still lead back to the original ones
		for j := range cols {
			u.mean[j], u.stdDev[j] = first.original(j, u.mean[j]), first.stdDev[j]*u.stdDev[j]
		}
		u.yMean += first.yMean
	}
	return scaled
}

// ownUnits is nil if the data are in their original units, or if X has been replaced by one of another width.
func (d *Data) ownUnits() *units {
	if d.units == nil || len(d.units.mean) != d.X.RawMatrix().Cols {
		return nil
	}
	return d.units
}

func (u *units) original(j int, x float64) float64 {
	if math.IsInf(u.stdDev[j], 1) {
		return u.mean[j]
	}
	return u.mean[j] + x*u.stdDev[j]
}

// meanAndStdDev overwrites values. The deviation of a constant is +Inf, so that dividing by it gives 0.
func meanAndStdDev(values []float64) (mean, stdDev float64) {
	first, n := values[0], float64(len(values))
	floats.AddConst(-first, values) // a large offset would round the differences away
	shift := floats.Sum(values) / n
	floats.AddConst(-shift, values)
	stdDev = floats.Norm(values, 2) / math.Sqrt(n)
	if stdDev <= kernel.Epsilon*math.Abs(first) {
		stdDev = math.Inf(1)
	}
	return first + shift, stdDev
}

// StandardizeLike returns a copy that is shifted and scaled as the standardised training
// data were, with its columns in their order. That is how test data should be treated. It fails
// if the names, the categories or the labels differ; a [Predictor] reads a new table in the training data's way.
func (d *Data) StandardizeLike(training *Data) (*Data, error) {
	if err := errors.Join(d.validate(), training.validate()); err != nil {
		return nil, err
	}
	if training.ownUnits() == nil {
		return nil, errors.New("datasets: StandardizeLike needs training data that came from Standardize")
	}
	like, err := d.arranged(training.ownRecipe(), training.named())
	if err != nil {
		return nil, err
	}
	if _, cols := d.X.Dims(); cols != len(training.units.mean) {
		return nil, fmt.Errorf("datasets: the columns are %s, but the training data have only %s", text.Quoted(d.Names, 20), text.Quoted(training.Names, 20))
	}
	return like.scale(training.units), nil
}

// arranged returns a copy in the original units, with the columns of another recipe.
// Where either has no names, they must be as many, and are taken in order.
func (d *Data) arranged(r recipe, byName bool) (*Data, error) {
	own, names := d.ownRecipe(), r.names()
	if err := own.agrees(r); err != nil {
		return nil, err
	}
	order := kernel.Indices(len(names))
	if byName = byName && d.named(); byName && !slices.Equal(d.Names, names) {
		for k, name := range names {
			var err error
			if order[k], err = tabular.Find(d.Names, name, "column"); err != nil {
				return nil, fmt.Errorf("datasets: the data lack a column of the training data: %w", err)
			}
		}
	} else if _, cols := d.X.Dims(); cols != len(names) {
		return nil, fmt.Errorf("datasets: X has %d columns, but the training data have %d", cols, len(names))
	}
	like, u := *d, d.ownUnits()
	like.X, like.Y, like.Notes, like.units = mat.NewDense(len(d.Y), len(order), nil), slices.Clone(d.Y), slices.Clone(d.Notes), nil
	if like.Names = slices.Clone(d.Names); byName {
		like.Names, like.recipe = names, r
	}
	for i := range d.Y {
		from, to := d.X.RawRowView(i), like.X.RawRowView(i)
		for k, j := range order {
			if to[k] = from[j]; u != nil {
				to[k] = u.original(j, from[j])
			}
		}
	}
	if u != nil {
		floats.AddConst(u.yMean, like.Y)
	}
	return &like, nil
}

// agrees says if two recipes give the same name to different things.
func (r recipe) agrees(training recipe) error {
	const advice = "Data.Predictor reads a new table as the training one was read"
	if r.Labels != nil && training.Labels != nil && r.Labels.Positive != training.Labels.Positive {
		return fmt.Errorf("datasets: the label +1 is %q here, but %q in the training data; %s", r.Labels.Positive, training.Labels.Positive, advice)
	}
	trained := map[string][]string{}
	for _, f := range training.Features {
		trained[f.Name] = f.Categories
	}
	for _, f := range r.Features {
		if known := trained[f.Name]; f.Categories != nil && known != nil && !slices.Equal(f.Categories, known) {
			return fmt.Errorf("datasets: the column %q has the categories %s here, but %s in the training data; %s",
				f.Name, text.Quoted(f.Categories, 20), text.Quoted(known, 20), advice)
		}
	}
	return nil
}

// scale changes the data in place.
func (d *Data) scale(u *units) *Data {
	for _, row := range d.Rows() {
		floats.Sub(row, u.mean)
		floats.Div(row, u.stdDev)
	}
	floats.AddConst(-u.yMean, d.Y)
	if d.units = u; !slices.Contains(d.Notes, standardisedNote) {
		d.Notes = append(d.Notes, standardisedNote)
	}
	return d
}

// OriginalUnits turns a w that was fitted to these data into the intercept and
// coefficients that make the same predictions from the data as they were before
// [Data.Standardize]. w may begin with an intercept of its own.
func (d *Data) OriginalUnits(w []float64) (intercept float64, coefficients []float64, err error) {
	if err := d.validate(); err != nil {
		return 0, nil, err
	}
	_, cols := d.X.Dims()
	if len(w) == cols+1 {
		intercept, w = w[0], w[1:]
	}
	if len(w) != cols {
		return 0, nil, fmt.Errorf("datasets: w has length %d, but X has %d columns", len(w), cols)
	}
	if coefficients = slices.Clone(w); d.units != nil {
		floats.Div(coefficients, d.units.stdDev)
		intercept += d.units.yMean - floats.Dot(coefficients, d.units.mean)
	}
	return intercept, coefficients, nil
}
