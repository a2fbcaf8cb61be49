package objective_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func ExampleHuberLoss() {
	x := mat.NewDense(8, 1, []float64{1, 2, 3, 4, 5, 6, 7, 8})
	y := []float64{3, 5, 7, 9, 11, 13, 15, 70} // 1 + 2x, but the last should be 17
	squares := objective.LeastSquares(x, y).WithIntercept()
	huber := objective.HuberLoss(x, y, 1).WithIntercept()
	fmt.Printf("least squares: %.2f\n", squares.Minimizer())
	fmt.Printf("Huber:         %.2f\n", huber.Minimizer())
	// Output:
	// least squares: [-12.25 6.42]
	// Huber:         [0.57 2.14]
}

// dataWithOutliers returns y = 1 + 2x₁ − x₂ with noise, and with two rows far off. It uses
// formulas, so that Python can make the same numbers.
func dataWithOutliers() (x *mat.Dense, y []float64) {
	x = mat.NewDense(40, 4, nil)
	for row := range 40 {
		i := float64(row + 1)
		for column := range 4 {
			j := float64(column + 1)
			if entry := math.Sin(i*j*j + j); math.Abs(entry) >= 0.4 {
				x.Set(row, column, entry)
			}
		}
		y = append(y, 1+2*x.At(row, 0)-x.At(row, 1)+math.Cos(7*i*i)/2)
	}
	y[3] += 30
	y[17] -= 12
	return x, y
}

// The minimisers on those data, with an intercept, and with δ = 0.3 unless it is given.
var (
	// From least_squares(loss="huber") of SciPy 1.17.1, which got weights as repeated rows.
	huberFit            = []float64{0.97979674, 1.87519008, -0.89576063, -0.04016782, 0.00643242}
	huberFitNoIntercept = []float64{2.21406862, -0.66581556, -0.55542439, 0.00636938}
	huberFitDelta1e3    = []float64{0.96028131, 1.81900602, -0.81153784, -0.04177943, 0.04088618}
	huberFitWeighted    = []float64{0.91644759, 1.79331194, -0.84087276, -0.16041040, 0.00491120}

	// From skglm 0.5, with an L1 penalty of 0.03 and a ridge of 0.1.
	huberFitL1      = []float64{0.97209432, 1.78035374, -0.79423883, 0, 0}
	huberFitRidge   = []float64{0.99235096, 1.16870409, -0.57476370, -0.00762268, -0.06355909}
	huberFitElastic = []float64{1.03653771, 0.90744822, -0.39843200, 0, 0}

	// Least absolute deviations from SciPy's linprog, and least squares from NumPy's lstsq.
	huberFitTinyDelta = []float64{0.96017960, 1.81787741, -0.81121674, -0.04164945, 0.04040127}
	huberFitHugeDelta = []float64{1.50203658, 0.42082999, -1.24559202, 0.87532441, -1.29776796}
)

func TestHuberLossAgreesWithPeers(t *testing.T) {
	dense, y := dataWithOutliers()
	var weights []float64
	for i := range y {
		weights = append(weights, float64(i%3))
	}
	for _, x := range []mat.Matrix{dense, sparseFromDense(dense)} {
		huber := func(delta float64) *objective.Model {
			return objective.HuberLoss(x, y, delta).WithIntercept()
		}
		for _, test := range []struct {
			f    *objective.Model
			want []float64
		}{
			{objective.HuberLoss(x, y, 0.3), huberFitNoIntercept},
			{huber(0.3), huberFit},
			{huber(0.3).WithWeights(weights), huberFitWeighted},
			{huber(0.3).WithL1(0.03), huberFitL1},
			{huber(0.3).WithRidge(0.1), huberFitRidge},
			{huber(0.3).WithL1(0.03).WithRidge(0.1), huberFitElastic},
			{huber(1e-3), huberFitDelta1e3},
			{huber(1e-9), huberFitTinyDelta},
			{huber(1e300), huberFitHugeDelta},
		} {
			if got := test.f.Minimizer(); !floats.EqualApprox(got, test.want, 1e-6) {
				t.Errorf("%s on a %T: got %v, want %v", test.f, x, got, test.want)
			}
		}
	}
}

func TestGeneralMethodsMinimiseHuberLoss(t *testing.T) {
	x, y := dataWithOutliers()
	f := objective.HuberLoss(x, y, 0.3).WithIntercept()
	for _, method := range []gdkit.Method{gdkit.Descent{}, gdkit.FISTA{Restart: true}, gdkit.Newton{}} {
		run := gdkit.Must(gdkit.Minimize(f, f.Zero(), method))
		if !run.Converged() || !floats.EqualApprox(run.Last(), huberFit, 1e-6) {
			t.Errorf("%s ends at %v: %s", method, run.Last(), run)
		}
	}
}

func TestHuberLossInOtherUnits(t *testing.T) {
	for _, test := range []struct{ scale, offset float64 }{{1e-12, 0}, {1e12, 0}, {1, 1.8e9}} {
		x, y := dataWithOutliers()
		floats.Scale(test.scale, y)
		floats.AddConst(test.offset, y)
		f := objective.HuberLoss(x, y, 0.3*test.scale).WithIntercept()
		for lambda, want := range map[float64][]float64{0: huberFit, 0.03: huberFitL1} {
			penalised := f.WithL1(lambda * test.scale)
			run := gdkit.Must(gdkit.Minimize(penalised, f.Zero(), gdkit.CoordinateDescent{}))
			got := run.Last()
			got[0] -= test.offset
			floats.Scale(1/test.scale, got)
			if !run.Converged() || run.Steps() > 15 || !floats.EqualApprox(got, want, 1e-5) {
				t.Errorf("%+v, λ = %v: got %v, want %v: %s", test, lambda, got, want, run)
			}
		}
	}
}

func TestHuberLossIgnoresHowFarOffAnOutlierIs(t *testing.T) {
	x, y := dataWithOutliers()
	ridges := func() []float64 {
		f := objective.HuberLoss(x, y, 0.3).WithIntercept()
		return gdkit.Must(f.CrossValidate(objective.Folds{Count: 2, Ridge: true})).Lambdas
	}
	before := ridges()
	y[3] = 1e9
	got := objective.HuberLoss(x, y, 0.3).WithIntercept().Minimizer()
	if !floats.EqualApprox(got, huberFit, 1e-6) {
		t.Errorf("got %v, want %v", got, huberFit)
	}
	if after := ridges(); !floats.EqualApprox(after, before, 1e-9) {
		t.Errorf("the largest ridge that is tried goes from %v to %v", before[0], after[0])
	}
}

func TestHuberLossHasAPathFromLambdaMax(t *testing.T) {
	const lambdaMax = 0.13539522899320086 // from NumPy, with the intercept from SciPy's brentq
	x, y := dataWithOutliers()
	f := objective.HuberLoss(x, y, 0.3).WithIntercept()
	if got := f.WithL1(0.03).LambdaMax(); math.Abs(got-lambdaMax) > 1e-12 {
		t.Errorf("LambdaMax is %v, want %v", got, lambdaMax)
	}
	path := gdkit.Must(f.LassoPath(nil))
	for k, point := range path {
		allZero := floats.Norm(point.Run.Last()[1:], 1) == 0
		if !point.Run.Converged() || point.Run.Gap() > 1e-11 || allZero != (k == 0) {
			t.Errorf("λ = %v gives %v: %s", point.Lambda, point.Run.Last(), point.Run)
		}
	}
	path = gdkit.Must(f.LassoPath([]float64{0, 0.03, 0.1}))
	for k, want := range [][]float64{huberFitL1, huberFit} {
		if got := path[k+1].Run.Last(); !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("λ = %v gives %v, want %v", path[k+1].Lambda, got, want)
		}
	}
}

func TestHuberLossIsCrossValidatedByItself(t *testing.T) {
	const folds, lambda = 4, 0.03
	x, y := dataWithOutliers()
	f := objective.HuberLoss(x, y, 0.5).WithIntercept()
	v := gdkit.Must(f.CrossValidate(objective.Folds{Count: folds, Lambdas: []float64{1, lambda}}))

	want := 0.0
	for k := range folds {
		training := slices.Repeat([]float64{1}, len(y))
		for i, fold := range v.Fold {
			if fold == k {
				training[i] = 0
			}
		}
		w := f.WithWeights(training).WithL1(lambda).Minimizer()
		for i, z := range gdkit.Must(f.Predict(x, w)) {
			loss, _ := lossesByFormula["Huber"].at(z, y[i])
			want += (1 - training[i]) * loss / float64(len(y))
		}
	}
	if math.Abs(v.Mean[1]-want) > 1e-6 || v.Best != lambda || v.Unconverged > 0 {
		t.Errorf("the means are %v, want %v for the second: %s", v.Mean, want, v)
	}
	if v.Measure != "mean Huber loss (δ = 0.5)" {
		t.Errorf("the measure is called %q", v.Measure)
	}
}

func TestHuberLossRefusesABadDelta(t *testing.T) {
	x, y := dataWithOutliers()
	ones := slices.Repeat([]float64{1}, len(y))
	for _, delta := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		f := objective.HuberLoss(x, y, delta).WithIntercept().WithWeights(ones).WithL1(0.1)
		_, ofRun := gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{})
		_, ofPath := f.LassoPath(nil)
		_, ofValidation := f.CrossValidate(objective.Folds{})
		_, ofPrediction := f.Predict(x, f.Zero())
		want := fmt.Sprintf("the delta of HuberLoss is %v; it must be positive and finite", delta)
		for _, err := range []error{ofRun, ofPath, ofValidation, ofPrediction} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want %q", err, want)
			}
		}
		if f.Minimizer() != nil || !math.IsNaN(f.Value(f.Zero())) || !math.IsNaN(f.LambdaMax()) {
			t.Errorf("δ = %v has a minimiser, a value or a LambdaMax", delta)
		}
	}
}

func TestHuberLossHasNoStandardErrors(t *testing.T) {
	x, y := dataWithOutliers()
	_, err := objective.StandardErrors(objective.HuberLoss(x, y, 0.3).WithIntercept(), huberFit)
	if err == nil || !strings.Contains(err.Error(), "not mean Huber loss") {
		t.Errorf("got the error %v", err)
	}
}
