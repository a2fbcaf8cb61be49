package main

import (
	"flag"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

var (
	correlation = flag.Float64("correlation", 0.6, "of neighbouring columns in dense data")
	skew        = flag.Float64("skew", 1, "of sparse data: 1 fills the columns evenly, "+
		"and more makes some common and most rare, as words are")
	seed = flag.Uint64("seed", 1, "of the data")
)

// data holds a dense or sparse matrix and its targets.
type data struct {
	X    mat.Matrix
	Y    []float64
	name string
}

func shape(rows, columns int) string { return text.Int(rows) + " × " + text.Int(columns) }

// denseRegression has correlated columns, and up to 100 true coefficients that are not zero.
func denseRegression(rows, columns int) data {
	rows, columns = size(rows), size(columns)
	d, _, err := datasets.SparseRegression(datasets.SparseSpec{
		Rows:        rows,
		Columns:     columns,
		NonZero:     min(100, columns/2),
		Correlation: *correlation,
		Noise:       1,
		Seed:        *seed,
	})
	exitOn(err)
	return data{X: d.X, Y: d.Y, name: shape(rows, columns)}
}

// sparseRegression has a true coefficient in one column of a hundred.
func sparseRegression(rows, columns, entriesInRow int, skew float64) data {
	rows, columns = size(rows), size(columns)
	rng := rand.New(rand.NewPCG(*seed, 2))
	w := make([]float64, columns)
	for j := 0; j < columns; j += 100 {
		w[j] = rng.NormFloat64()
	}
	y := make([]float64, rows)
	var entries []datasets.Entry
	for i := range y {
		for range size(entriesInRow) {
			column := int(float64(columns) * math.Pow(rng.Float64(), skew))
			value := rng.NormFloat64()
			entries = append(entries, datasets.Entry{Row: i, Column: column, Value: value})
			y[i] += value * w[column]
		}
		y[i] += rng.NormFloat64() / 2
	}
	return data{
		X:    must(datasets.NewSparse(rows, columns, entries)),
		Y:    y,
		name: shape(rows, columns) + " with " + text.Int(len(entries)) + " entries",
	}
}

// labelled makes a classification problem. It adds noise of a third of the targets' root mean
// square, and takes the signs as labels.
func (d data) labelled() data {
	rng := rand.New(rand.NewPCG(*seed, 3))
	noise := floats.Norm(d.Y, 2) / math.Sqrt(float64(len(d.Y))) / 3
	labels := make([]float64, len(d.Y))
	for i, y := range d.Y {
		labels[i] = math.Copysign(1, y+noise*rng.NormFloat64())
	}
	return data{X: d.X, Y: labels, name: d.name}
}

// mulVec returns the product xw. It checks gdkit's answers, so it uses none of gdkit's arithmetic.
func mulVec(x mat.Matrix, w []float64) []float64 {
	rows, _ := x.Dims()
	product := make([]float64, rows)
	if entries := entriesOf(x); entries != nil {
		entries(func(i, j int, v float64) { product[i] += v * w[j] })
	} else {
		mat.NewVecDense(rows, product).MulVec(x, mat.NewVecDense(len(w), w))
	}
	return product
}

// entriesOf returns a function that visits the entries of a sparse x, or nil if x is dense.
func entriesOf(x mat.Matrix) func(visit func(i, j int, v float64)) {
	if entries, ok := x.(mat.NonZeroDoer); ok {
		return entries.DoNonZero
	}
	if entries, ok := x.T().(mat.NonZeroDoer); ok {
		return func(visit func(i, j int, v float64)) {
			entries.DoNonZero(func(j, i int, v float64) { visit(i, j, v) })
		}
	}
	return nil
}
