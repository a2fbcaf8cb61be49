package datasets_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func tableOf(csv string) *datasets.Table {
	return gdkit.Must(datasets.Read(strings.NewReader(csv)))
}

// rents fits rent = 100 + 10·area, and 50 more in Ulm.
func rents() *datasets.Predictor {
	table := tableOf("area,town,rent\n20,Graz,300\n30,Ulm,450\n50,Graz,600\n")
	d := gdkit.Must(table.Data(datasets.Spec{Target: "rent"}))
	f := objective.LeastSquares(d.X, d.Y).WithIntercept()
	return gdkit.Must(d.Predictor(f, f.Minimizer()))
}

// diagnoses fits data in which one in four is ill with no fever, and two in three with one.
func diagnoses() *datasets.Predictor {
	table := tableOf("fever,ill\nno,no\nno,no\nno,no\nno,yes\nyes,no\nyes,yes\nyes,yes\n")
	d := gdkit.Must(table.Data(datasets.Spec{Target: "ill"}))
	f := objective.LogisticLoss(d.X, d.Y).WithIntercept()
	return gdkit.Must(d.Predictor(f, f.Minimizer()))
}

func ExampleData_Predictor() {
	table := tableOf("area,rent\n20,300\n30,400\n50,600\n")
	train := gdkit.Must(table.Data(datasets.Spec{Target: "rent"})).Standardize()
	f := objective.LeastSquares(train.X, train.Y)
	model := gdkit.Must(train.Predictor(f, f.Minimizer()))
	fmt.Printf("%.0f\n", gdkit.Must(model.Predict(tableOf("area\n40\n80\n"))))
	// Output: [500 900]
}

func ExamplePredictor_Predict() {
	fmt.Printf("%.0f\n", gdkit.Must(rents().Predict(tableOf("town,area\nUlm,40\n"))))
	fmt.Println(rents().Predict(tableOf("town,area\nLinz,40\n")))
	// Output:
	// [550]
	// [] datasets: row 1 has "Linz" in the column "town", which in training had only "Graz", "Ulm"
}

func ExamplePredictor_Coefficients() {
	intercept, names, coefficients := rents().Coefficients()
	fmt.Printf("%.0f %q %.0f\n", intercept, names, coefficients)
	// Output: 100 ["area" "town = Ulm"] [10 50]
}

func ExamplePredictor_Labels() {
	fmt.Println(diagnoses().Labels(tableOf("name,fever\nA,no\nB,yes\n")))
	// Output: [no yes] <nil>
}

func ExamplePredictor_Probabilities() {
	fmt.Printf("%.3f\n", gdkit.Must(diagnoses().Probabilities(tableOf("name,fever\nA,no\nB,yes\n"))))
	// Output: [0.250 0.667]
}

func ExamplePredictor_Score() {
	scores := gdkit.Must(rents().Score(tableOf("area,town,rent\n10,Graz,210\n40,Ulm,520\n")))
	fmt.Printf("%.0f over %d rows\n", scores.MAE, scores.Rows)
	// Output: 20 over 2 rows
}

func ExamplePredictor_Save() {
	dir := gdkit.Must(os.MkdirTemp("", "example"))
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "rents.json")
	if err := rents().Save(path); err != nil {
		log.Fatal(err)
	}
	model := gdkit.Must(datasets.LoadPredictor(path))
	fmt.Printf("%.0f\n", gdkit.Must(model.Predict(tableOf("area,town\n40,Ulm\n"))))
	// Output: [550]
}

func ExampleLoadPredictor() {
	model := gdkit.Must(datasets.LoadPredictor("testdata/predictor-v1.json"))
	fmt.Printf("%.0f\n", gdkit.Must(model.Predict(tableOf("area,town,lift,floors\n50,Ulm,no,3\n"))))
	// Output: [230]
}

func ExampleNewSparse() {
	x := gdkit.Must(datasets.NewSparse(2, 1_000_000, []datasets.Entry{
		{Row: 0, Column: 5, Value: 2},
		{Row: 1, Column: 999_999, Value: -1},
	}))
	fmt.Println(x, x.At(0, 5))
	// Output: a sparse 2 × 1,000,000 matrix with 2 values 2
}

func ExampleReadLIBSVM() {
	d := gdkit.Must(datasets.ReadLIBSVM(strings.NewReader("+1 1:0.5 3:2\n-1 2:4\n")))
	fmt.Println(mat.DenseCopyOf(d.X).RawMatrix().Data, d.Y)
	// Output: [0.5 0 2 0 4 0] [1 -1]
}

func ExampleLoadLIBSVM() {
	fmt.Println(datasets.LoadLIBSVM("testdata/small.libsvm"))
	// Output: X is a sparse 4 × 9 matrix with 7 values <nil>
}

func ExampleSparseData_WithPositive() {
	d := gdkit.Must(datasets.LoadLIBSVM("testdata/small.libsvm"))
	fmt.Println(d.Y, gdkit.Must(d.WithPositive(4)).Y)
	// Output: [4 2 4 2] [1 -1 1 -1]
}

func ExampleSparseData_Predictor() {
	d := gdkit.Must(datasets.LoadLIBSVM("testdata/small.libsvm"))
	train := gdkit.Must(d.WithPositive(4))
	f := objective.HingeLoss(train.X, train.Y).WithRidge(0.1)
	model := gdkit.Must(train.Predictor(f, f.Minimizer()))
	rows := gdkit.Must(datasets.ReadLIBSVM(strings.NewReader("0 2:1\n0 1:1 50:1\n")))
	fmt.Println(model.Labels(rows))
	// Output: [2 4] <nil>
}
