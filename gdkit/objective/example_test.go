package objective_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func ExampleFormula() {
	f := objective.Formula("1.25(x+6)^2 + (y-8)^2")
	grad := make([]float64, 2)
	f.Grad(grad, []float64{-7, 10})
	fmt.Println(f.Variables(), grad)
	// Output: [x y] [-2.5 4]
}

func ExampleLasso() {
	// With X the identity, the LASSO moves each y toward 0 by λ.
	f := objective.Lasso(mat.NewDiagDense(3, []float64{1, 1, 1}), []float64{3, -0.5, -2}, 1)
	run := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}))
	fmt.Println(run.Last(), f.LambdaMax())
	// Output: [2 0 -1] 3
}

func ExampleLeastSquares() {
	x := mat.NewDense(3, 1, []float64{0, 1, 2})
	f := objective.LeastSquares(x, []float64{5, 7, 9}).WithIntercept()
	w := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.Newton{})).Last()
	fmt.Printf("%.3f %.3f\n", w, gdkit.Must(f.Predict(mat.NewDense(1, 1, []float64{10}), w)))
	// Output: [5.000 2.000] [25.000]
}

func ExampleModel_LassoPath() {
	f := objective.LeastSquares(mat.NewDiagDense(2, []float64{1, 1}), []float64{3, 1})
	for _, point := range gdkit.Must(f.LassoPath([]float64{0.5, 2, 4})) {
		fmt.Println(point.Lambda, point.Run.Last())
	}
	// Output:
	// 4 [0 0]
	// 2 [1 0]
	// 0.5 [2.5 0.5]
}

func ExampleSum() {
	f := objective.Sum(objective.PLQ(), objective.Scale(3, objective.SquaredNorm(1)))
	fmt.Println(f.Value([]float64{1}), f.Smoothness(), f.Convex())
	// Output: 3 8 true
}

func ExampleModel_WithWeights() {
	x := mat.NewDense(2, 1, []float64{1, 1})
	f := objective.SquaredLoss(x, []float64{0, 8}).WithWeights([]float64{3, 1})
	fmt.Printf("%.4g\n", f.Minimizer()) // the weighted mean
	// Output: [2]
}

func ExampleModel_CrossValidate() {
	// Only the first of 40 columns matters.
	d := gdkit.Must(datasets.TwoClasses(60, 40, 0, 1))
	for i := range d.Y {
		d.Y[i] = 3*d.X.At(i, 0) + d.Y[i]/2
	}
	d = d.Standardize()
	f := objective.LeastSquares(d.X, d.Y).WithIntercept()
	cv := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 1}))
	for j, w := range f.WithL1(cv.OneStdErr).Minimizer()[1:] {
		if w != 0 {
			fmt.Println(d.Names[j])
		}
	}
	// Output: x₁
}

func ExampleStandardErrors() {
	x := mat.NewDense(4, 1, []float64{0, 1, 2, 3})
	y := []float64{1, 3, 2, 5}
	f := objective.LeastSquares(x, y).WithIntercept().WithNames([]string{"dose"})
	fmt.Println(gdkit.Must(objective.StandardErrors(f, f.Minimizer())))
	// Output:
	// intercept = 1.1 ± 0.9721
	// dose = 1.1 ± 0.5196
}
