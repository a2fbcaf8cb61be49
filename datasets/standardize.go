package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	scaled := d.inOriginalUnits()
	scaled.scale(scaled.measureUnits(kernel.Indices(len(d.Y))))
	return scaled
}

// measureUnits returns the means and the standard deviations of some rows.
func (d *Data) measureUnits(rows []int) *units {
	_, cols := d.X.Dims()
	u := &units{mean: make([]float64, cols), stdDev: make([]float64, cols)}
	column := make([]float64, len(rows))
	for j := range cols {
		for k, i := range rows {
			column[k] = d.X.At(i, j)
		}
		u.mean[j], u.stdDev[j] = meanAndStdDev(column)
	}
	if !d.hasLabels() {
		for k, i := range rows {
			column[k] = d.Y[i]
		}
		u.yMean, _ = meanAndStdDev(column)
	}
	return u
}

// hasLabels reports whether every entry of Y is −1 or +1.
func (d *Data) hasLabels() bool {
	return !slices.ContainsFunc(d.Y, func(y float64) bool { return y*y != 1 })
}

// inOriginalUnits returns a copy that is not standardised.
func (d *Data) inOriginalUnits() *Data {
	original := d.clone()
	original.units = nil
	original.Notes = slices.DeleteFunc(original.Notes, func(note string) bool {
		return note == standardisedNote
	})
	if u := d.ownUnits(); u != nil {
		for _, row := range original.Rows() {
			for j, x := range row {
				row[j] = u.original(j, x)
			}
		}
		floats.AddConst(u.yMean, original.Y)
	}
	return original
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
		return u.mean[j] + x
	}
	return u.mean[j] + x*u.stdDev[j]
}

// standardized undoes original. A column that was constant is only shifted, so that another value
// in a test row is not lost. The constant itself becomes exactly 0, however it was rounded.
func (u *units) standardized(j int, x float64) float64 {
	shifted := x - u.mean[j]
	switch {
	case !math.IsInf(u.stdDev[j], 1):
		return shifted / u.stdDev[j]
	case math.Abs(shifted) <= constantTolerance*math.Abs(u.mean[j]):
		return 0
	}
	return shifted
}

// Values that differ by no more than this share of their size count as one constant.
const constantTolerance = 4 * kernel.Epsilon

// meanAndStdDev overwrites values. It gives a constant the standard deviation +Inf, so that
// its coefficient in the original units is 0.
func meanAndStdDev(values []float64) (mean, stdDev float64) {
	n := float64(len(values))
	first := values[0]
	floats.AddConst(-first, values) // a large offset would round the differences away
	shift := floats.Sum(values) / n
	floats.AddConst(-shift, values)
	stdDev = floats.Norm(values, 2) / math.Sqrt(n)
	if floats.Norm(values, math.Inf(1)) <= constantTolerance/2*math.Abs(first) {
		stdDev = math.Inf(1)
	}
	return first + shift, stdDev
}

// StandardizeLike returns a copy that is shifted and scaled as the standardised training data
// were, with their columns and their fills. That is how test data should be treated. It fails if
// the names, the categories, the labels or the reading of a cell differ; a [Predictor] reads a new
// table in the training data's way.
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

// scale standardises the data in place.
func (d *Data) scale(u *units) {
	for _, row := range d.Rows() {
		for j, x := range row {
			row[j] = u.standardized(j, x)
		}
	}
	floats.AddConst(-u.yMean, d.Y)
	d.units = u
	if !slices.Contains(d.Notes, standardisedNote) {
		d.Notes = append(d.Notes, standardisedNote)
	}
}
