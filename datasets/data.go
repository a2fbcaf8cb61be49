package datasets

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Data is a problem in numbers: a row of X and an entry of Y for each observation.
type Data struct {
	X      *mat.Dense
	Y      []float64 // a quantity, or labels −1 and +1
	Names  []string  // of the columns of X
	Target string    // the name of Y
	Source string    // where the data come from, and whom to credit
	Notes  []string  // what was done to them: rows dropped, values filled, categories encoded

	units *units // nil while the data are in their original units
}

// units says how the data were standardised: x became (x − mean)/spread.
type units struct {
	mean, spread []float64
	yMean        float64
}

// Rows returns the rows of X as slices, which share its numbers.
func (d *Data) Rows() (rows [][]float64) {
	if d.X == nil {
		return nil
	}
	for i := range d.X.RawMatrix().Rows {
		rows = append(rows, slices.Clip(d.X.RawRowView(i)))
	}
	return rows
}

func (d *Data) validate() error {
	if d == nil || d.X == nil || d.X.IsEmpty() {
		return errors.New("datasets: the data have no matrix X")
	}
	if rows, _ := d.X.Dims(); rows != len(d.Y) {
		return fmt.Errorf("datasets: X has %d rows but Y has length %d", rows, len(d.Y))
	}
	return nil
}

// Standardize returns a copy in which each column has mean 0 and standard
// deviation 1 (with divisor n), and Y has mean 0 unless it holds labels. A constant
// column becomes 0. Malformed data are returned as they are, for gdkit.Minimize to report.
func (d *Data) Standardize() *Data {
	if d.validate() != nil || d.units != nil {
		return d
	}
	_, cols := d.X.Dims()
	u := &units{mean: make([]float64, cols), spread: make([]float64, cols)}
	column := make([]float64, len(d.Y))
	for j := range cols {
		u.mean[j], u.spread[j] = meanAndSpread(mat.Col(column, j, d.X))
	}
	if slices.ContainsFunc(d.Y, func(y float64) bool { return y*y != 1 }) {
		u.yMean, _ = meanAndSpread(slices.Clone(d.Y))
	}
	return d.in(u)
}

// meanAndSpread overwrites values. The spread of a constant is +Inf, so that dividing by it gives 0.
func meanAndSpread(values []float64) (mean, spread float64) {
	first, n := values[0], float64(len(values))
	floats.AddConst(-first, values) // a large offset would round the differences away
	shift := floats.Sum(values) / n
	floats.AddConst(-shift, values)
	spread = floats.Norm(values, 2) / math.Sqrt(n)
	if spread <= kernel.Epsilon*math.Abs(first) {
		spread = math.Inf(1)
	}
	return first + shift, spread
}

// StandardizeLike returns a copy that is shifted and scaled as the standardised
// training data were. That is how test data should be treated.
func (d *Data) StandardizeLike(training *Data) (*Data, error) {
	if err := errors.Join(d.validate(), training.validate()); err != nil {
		return nil, err
	}
	if training.units == nil || d.units != nil {
		return nil, errors.New("datasets: StandardizeLike needs data in original units, and training data that came from Standardize")
	}
	if _, cols := d.X.Dims(); cols != len(training.units.mean) {
		return nil, fmt.Errorf("datasets: X has %d columns, but the training data have %d", cols, len(training.units.mean))
	}
	return d.in(training.units), nil
}

func (d *Data) in(u *units) *Data {
	scaled := d.rows(kernel.Indices(len(d.Y)))
	for i := range scaled.Y {
		row := scaled.X.RawRowView(i)
		floats.Sub(row, u.mean)
		floats.Div(row, u.spread)
	}
	floats.AddConst(-u.yMean, scaled.Y)
	scaled.units, scaled.Notes = u, append(scaled.Notes, "The columns are standardised.")
	return scaled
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
		floats.Div(coefficients, d.units.spread)
		intercept += d.units.yMean - floats.Dot(coefficients, d.units.mean)
	}
	return intercept, coefficients, nil
}

// Split deals the rows at random into a training set and a test set that has
// the given share of them. The same seed gives the same sets.
func (d *Data) Split(testShare float64, seed uint64) (train, test *Data, err error) {
	if err := d.validate(); err != nil {
		return nil, nil, err
	}
	held := math.Round(testShare * float64(len(d.Y)))
	if !(held >= 1 && held < float64(len(d.Y))) {
		return nil, nil, fmt.Errorf("datasets: a test share of %v of %d rows leaves one of the two sets empty", testShare, len(d.Y))
	}
	order := random(seed).Perm(len(d.Y))
	testRows, trainRows := order[:int(held)], order[int(held):]
	slices.Sort(testRows)
	slices.Sort(trainRows)
	return d.rows(trainRows), d.rows(testRows), nil
}

func (d *Data) rows(chosen []int) *Data {
	_, cols := d.X.Dims()
	part := *d
	part.X, part.Y = mat.NewDense(len(chosen), cols, nil), make([]float64, len(chosen))
	part.Names, part.Notes = slices.Clone(d.Names), slices.Clone(d.Notes)
	for k, i := range chosen {
		part.X.SetRow(k, d.X.RawRowView(i))
		part.Y[k] = d.Y[i]
	}
	return &part
}

func random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6764)) }
