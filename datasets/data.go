package datasets

import (
	"errors"
	"fmt"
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
	origin origin // likewise
}

// origin is the part of a table that some data were made from.
type origin struct {
	table   *Table
	target  *tabular.Column
	columns []*tabular.Column // one for each feature of the recipe
	rows    []int             // one for each row of X
	missing Missing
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

// followsRecipe reports whether a recipe made the data, and the columns have not been changed.
func (d *Data) followsRecipe() bool { return d.named() && slices.Equal(d.Names, d.recipe.names()) }

// followsOrigin reports whether the data came from a table, and still have its columns and rows.
func (d *Data) followsOrigin() bool { return len(d.origin.rows) == len(d.Y) && d.followsRecipe() }

// ownRecipe returns the recipe that made the data. If none did, or the columns have since been
// changed, it returns one in which each column is a number, read as its namesake was.
func (d *Data) ownRecipe() recipe {
	if d.followsRecipe() {
		return d.recipe
	}
	plain := recipe{Labels: d.recipe.Labels, TargetReading: d.recipe.TargetReading}
	features := tabular.NewIndex(d.recipe.featureNames(), "column")
	for j := range d.X.RawMatrix().Cols {
		f := feature{Name: "column " + strconv.Itoa(j+1)}
		if d.named() {
			f.Name = d.Names[j]
		}
		if k, err := features.Find(f.Name); err == nil && d.recipe.Features[k].Kind != tabular.Text {
			f.Reading = d.recipe.Features[k].Reading
		}
		plain.Features = append(plain.Features, f)
	}
	return plain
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
	part.recipe.Features = slices.Clone(d.recipe.Features)
	part.origin.rows = nil
	for k, i := range rows {
		if len(d.origin.rows) == len(d.Y) {
			part.origin.rows = append(part.origin.rows, d.origin.rows[i])
		}
		part.X.SetRow(k, d.X.RawRowView(i))
		part.Y[k] = d.Y[i]
	}
	return &part
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6764)) }
