package show_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
)

// Outside a notebook, Display prints text.
func ExampleDisplay() {
	method := gdkit.Descent{Step: gdkit.Constant(0.5)}
	run := gdkit.Must(gdkit.Minimize(objective.PLQ(), []float64{2}, method))
	show.Display(show.Path(run), show.Steps(run))
	// Output:
	// [Figure] f(x) against x. plq. descent, η = 0.5 from (2, 2.75) to (0, -1). minimiser at (0, -1).
	//
	// t     x     f(x)  gradient  step size
	// 0     2     2.75       3.5
	// 1  0.25  -0.9375       0.5        0.5
	// 2     0       -1         0        0.5
}

func ExampleConvergence() {
	f := objective.SquaredNorm(1)
	method := gdkit.Descent{Step: gdkit.Constant(0.25)}
	run := gdkit.Must(gdkit.Minimize(f, []float64{8}, method, gdkit.MaxSteps(3)))
	fmt.Println(show.Convergence(run).Names("halving"))
	// Output: [Figure] f(w) − min f (log scale) against step t. halving from (0, 64) to (3, 1).
}

func ExampleNewTable() {
	table := show.NewTable("name", "value", "whole").Digits(3)
	table.Row("π", math.Pi, false)
	table.Row("ten", 10, true)
	fmt.Println(table)
	// Output:
	// name  value  whole
	// π      3.14  no
	// ten      10  yes
}

func ExampleFigure_Save() {
	dir := gdkit.Must(os.MkdirTemp("", ""))
	defer os.RemoveAll(dir)
	figure := show.NewFigure("x", "y").XRange(0, 7)
	figure.Curve("sine", math.Sin).HLine("", 0, show.Grey, show.Dashed)
	fmt.Println(figure.Save(filepath.Join(dir, "sine.pdf")))
	// Output: <nil>
}

func ExampleExercise() {
	show.Exercise(2*2 == 5, "Count again.")
	// Output: not yet: Count again.
}

func ExampleCrossValidation() {
	d := datasets.Diabetes().Standardize()
	cv := gdkit.Must(objective.LeastSquares(d.X, d.Y).CrossValidate(objective.Folds{Seed: 1}))
	show.Display(show.CrossValidation(cv), cv)
}

func ExampleTally() {
	d := datasets.BreastCancer().Standardize()
	f := objective.LogisticLoss(d.X, d.Y).WithIntercept()
	show.Display(gdkit.Must(f.CrossValidate(objective.Folds{Count: 10, Progress: show.Tally()})))
}
