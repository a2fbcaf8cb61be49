package datasets

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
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

	units  *units // nil while the data are in their original units
	recipe recipe // empty unless they came from a table
}

var errNoMatrix = errors.New("datasets: the data have no matrix X")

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
		return errNoMatrix
	}
	if rows, _ := d.X.Dims(); rows != len(d.Y) {
		return fmt.Errorf("datasets: X has %d rows but Y has length %d", rows, len(d.Y))
	}
	return nil
}

// named reports whether each column has a name.
func (d *Data) named() bool { return len(d.Names) == d.X.RawMatrix().Cols }

// ownRecipe returns the recipe that made the data. If none did, or the columns have since been
// changed, it returns one in which each column is a number.
func (d *Data) ownRecipe() recipe {
	if d.named() && slices.Equal(d.Names, d.recipe.names()) {
		return d.recipe
	}
	plain := recipe{Labels: d.recipe.Labels}
	for j := range d.X.RawMatrix().Cols {
		f := feature{Name: "column " + strconv.Itoa(j+1), Kind: tabular.Numbers.String()}
		if d.named() {
			f.Name = d.Names[j]
		}
		plain.Features = append(plain.Features, f)
	}
	return plain
}

// Split divides the rows at random into a training set and a test set that has
// the given share of them. The same seed gives the same sets.
func (d *Data) Split(testShare float64, seed uint64) (train, test *Data, err error) {
	if err := d.validate(); err != nil {
		return nil, nil, err
	}
	n := len(d.Y)
	testSize := math.Round(testShare * float64(n))
	if !(testSize >= 1 && testSize < float64(n)) {
		return nil, nil, fmt.Errorf(
			"datasets: a test share of %v of %d rows leaves one of the two sets empty", testShare, n)
	}
	order := newRand(seed).Perm(n)
	testRows, trainRows := order[:int(testSize)], order[int(testSize):]
	slices.Sort(testRows)
	slices.Sort(trainRows)
	return d.subset(trainRows), d.subset(testRows), nil
}

func (d *Data) clone() *Data { return d.subset(kernel.Indices(len(d.Y))) }

// subset returns a copy that has only the given rows.
func (d *Data) subset(rows []int) *Data {
	_, cols := d.X.Dims()
	part := *d
	part.X = mat.NewDense(len(rows), cols, nil)
	part.Y = make([]float64, len(rows))
	part.Names = slices.Clone(d.Names)
	part.Notes = slices.Clone(d.Notes)
	for k, i := range rows {
		part.X.SetRow(k, d.X.RawRowView(i))
		part.Y[k] = d.Y[i]
	}
	return &part
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6764)) }
