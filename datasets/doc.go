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
// option that settles it. [Table.Data] then chooses a target and features.
//
//	table, err := datasets.Load("penguins.csv")
//	data, err := table.Data(datasets.Spec{Target: "body mass g", Missing: datasets.Drop})
//
// A [SparseData] is a problem whose X is mostly zeros, as [LoadLIBSVM] reads it.
//
// Once a model is fitted, [Data.Predictor] joins it to all that was done to the data.
// That predicts for a new table, scores itself, and can be saved.
//
// show.Display shows any of these types.
package datasets
