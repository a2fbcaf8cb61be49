// Package datasets supplies data to fit: two real data sets, seeded generators,
// and a reader for your own file.
//
// A [Data] is a problem in numbers, a gonum matrix X and a vector Y, ready for
// package objective. [Diabetes], [BreastCancer] and the generators return one.
//
// A [Table] is a file as it was read, with columns of numbers, text and dates.
// [Load] reads CSV and its relatives, Excel workbooks and ARFF, and works out the
// encoding, the separator, the header and the way that numbers are written. Where
// a file can be read in two ways it does not guess: it names them and the
// option that settles it. [Table.Fit] then fits a linear model to the columns that a [Spec] chooses.
//
//	table, err := datasets.Load("penguins.csv")
//	spec := datasets.Spec{Target: "body mass g", Missing: datasets.Drop}
//	model, err := table.Fit(spec, datasets.Estimator{Penalty: datasets.Lasso})
//
// The result is a [Predictor], which remembers all that was done to the data. It predicts for
// a new table or for one [Row], scores itself, and can be saved.
//
// To take the steps yourself, make the problem with [Table.Data], and join a fitted model to it
// with [Data.Predictor]. A [SparseData] is a problem whose X is mostly zeros, as [LoadLIBSVM]
// reads it.
//
// show.Display shows any of these types.
package datasets
