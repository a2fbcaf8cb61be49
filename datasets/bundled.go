package datasets

import (
	_ "embed"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

var (
	//go:embed bundled/diabetes.csv
	diabetes string
	//go:embed bundled/breast-cancer.csv
	breastCancer string
)

// Diabetes returns ten measurements of 442 patients, in raw units, and as Y a
// measure of how far their disease had progressed a year later. The data are
// those of Efron, Hastie, Johnstone and Tibshirani, "Least Angle Regression"
// (Annals of Statistics, 2004), as scikit-learn distributes them.
func Diabetes() *Data {
	const source = `Efron, Hastie, Johnstone and Tibshirani, "Least Angle Regression" (2004), ` +
		"as distributed with scikit-learn."
	return parseBundled(diabetes, source)
}

// BreastCancer returns 30 measurements of the cell nuclei in 569 samples of
// tissue. Y is +1 for malignant and −1 for benign. The data are the Wisconsin
// diagnostic set of Wolberg, Street and Mangasarian (1995), from the UCI Machine
// Learning Repository, as scikit-learn distributes them.
func BreastCancer() *Data {
	const source = "Wolberg, Street and Mangasarian, Breast Cancer Wisconsin (Diagnostic), " +
		"UCI Machine Learning Repository (1995), as distributed with scikit-learn."
	return parseBundled(breastCancer, source)
}

// parseBundled parses a file of ours, whose last column is the target. It avoids the
// table reader so that a notebook cell does not have to link that.
func parseBundled(file, source string) *Data {
	header, body, _ := strings.Cut(file, "\n")
	names := strings.Split(strings.TrimSpace(header), ",")
	cols := len(names) - 1
	var x, y []float64
	for row := range strings.FieldsSeq(body) {
		for j, field := range strings.Split(row, ",") {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				panic(err) // the file is compiled in
			}
			if j < cols {
				x = append(x, value)
			} else {
				y = append(y, value)
			}
		}
	}
	return &Data{
		X:      mat.NewDense(len(y), cols, x),
		Y:      y,
		Names:  names[:cols:cols],
		Target: names[cols],
		Source: source,
	}
}
