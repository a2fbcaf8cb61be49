package gdkit_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestAHardPenaltyNeedsNoPath(t *testing.T) {
	for _, shape := range []struct{ rows, cols int }{{20, 60}, {100, 1000}} {
		d := regression(shape.rows, shape.cols, 7)
		f := objective.LeastSquares(d.X, d.Y)
		textbook := textbookModel{
			loss:    "squared",
			x:       d.X,
			y:       d.Y,
			weights: slices.Repeat(vec{1}, shape.rows),
			l1:      f.LambdaMax() / 1e8,
		}
		run := minimize(t, f.WithL1(textbook.l1), f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		// In general position a LASSO uses no more columns than there are rows.
		used := floats.Count(func(x float64) bool { return x != 0 }, run.Last())
		if used != shape.rows || run.Gap() > 1e-5*run.Value() || textbook.kktResidual(run.Last()) > 1e-9 {
			t.Errorf("%v: %d columns are in use; %v", shape, used, run)
		}
	}
}

// The minima are liblinear's, a linear program's, and one on which two solvers agree.
func TestKnownMinimaOfModels(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	logistic := objective.LogisticLoss(d.X, d.Y).WithIntercept()
	path := gdkit.Must(logistic.LassoPath(nil))
	for _, point := range path {
		ends(t, point.Run, gdkit.Converged, "duality gap")
	}
	near(t, "the end of the logistic path", vec{path[99].Run.Value()}, vec{0.05320771}, 1e-8)

	x := mat.NewDense(5, 1, vec{4, 6, 7, 6, 8})
	median := objective.AbsoluteLoss(x, vec{-1, -2, 3, 3, 2}).WithIntercept()
	w := median.Minimizer()
	near(t, "median regression", append(w, median.Value(w)), vec{-4, 0.75, 1.35}, 1e-9)

	hinge := objective.HingeLoss(d.X, d.Y).WithRidge(0.01)
	w = hinge.Minimizer()
	near(t, "hinge", vec{hinge.Value(w), hinge.Gap(w)}, vec{0.067557706, 0}, 1e-9)

	subgradient := gdkit.Descent{Step: gdkit.Decay{C: 100, Power: 1}}
	run := minimize(t, hinge, hinge.Zero(), subgradient, gdkit.GapBelow(0.01))
	ends(t, run, gdkit.Converged, "duality gap")
	near(t, "the gap of another method", vec{run.Gap()}, vec{run.Value() - 0.067557706}, 1e-8)
}

func TestLambdaMaxSelectsNoColumn(t *testing.T) {
	for seed := range uint64(200) {
		f, textbook, description := randomModel(seed)
		lambdaMax := f.LambdaMax()
		if !(lambdaMax > 1e-9) {
			continue
		}
		path := gdkit.Must(f.LassoPath(vec{lambdaMax, 0.999 * lambdaMax}, gdkit.MaxSteps(3)))
		at := floats.Norm(path[0].Run.Last()[textbook.first:], 1)
		below := floats.Norm(path[1].Run.Last()[textbook.first:], 1)
		if at != 0 || below == 0 {
			t.Errorf("%s: the coefficients sum to %v at λ_max, and to %v just below",
				description, at, below)
		}
	}
}

// allOutputs returns, in one vector, all that a model with three coefficients computes at a point.
func allOutputs(t *testing.T, f *objective.Model) vec {
	w := vec{0.3, -1, 2}
	grad := make(vec, 3)
	value := f.ValueGrad(grad, w)
	hess := mat.NewSymDense(3, nil)
	f.Hess(hess, w)
	oneSided := make(vec, 3)
	f.GradToward(oneSided, w, w)
	term, meanOfTerms := make(vec, 3), make(vec, 3)
	for i := range f.Terms() {
		f.TermGrad(term, w, i)
		floats.AddScaled(meanOfTerms, 1/float64(f.Terms()), term)
	}
	ridge := f.WithRidge(0.5)
	var fitted vec
	if f.NumResiduals() > 0 {
		fitted = minimize(t, ridge, w, gdkit.LevenbergMarquardt{}).Last()
	}
	numbers := vec{
		value,
		min(f.Smoothness(), 1e9),
		min(f.Lipschitz(), 1e9),
		ridge.WithL1(0.01).Value(w),
		min(f.WithL1(0.1).Gap(w), 1e9),
	}
	return slices.Concat(
		numbers, grad, oneSided, meanOfTerms, hess.RawSymmetric().Data, ridge.Minimizer(), fitted)
}

func TestAWeightOfTwoIsTheRowTwiceForEveryMethod(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(4, 2, 1, 3))
	repeated := mat.NewDense(6, 2, nil)
	var y vec
	for k, i := range []int{0, 0, 0, 1, 1, 3} {
		repeated.SetRow(k, d.X.RawRowView(i))
		y = append(y, d.Y[i])
	}
	for _, loss := range []func(mat.Matrix, []float64) *objective.Model{
		objective.LeastSquares, objective.SquaredLoss, objective.LogisticLoss,
		objective.HingeLoss, objective.AbsoluteLoss,
	} {
		want := allOutputs(t, loss(repeated, y).WithIntercept())
		for _, x := range []mat.Matrix{d.X, entryList{d.X}, entryList{mat.DenseCopyOf(d.X.T())}.T()} {
			f := loss(x, d.Y).WithWeights(vec{3, 2, 0, 1}).WithIntercept()
			near(t, fmt.Sprintf("%v on %T", f, x), allOutputs(t, f), want, 1e-6)
		}
	}
	for cause, weights := range map[string]vec{
		"3 weights":   {1, 1, 1},
		"row 1":       {1, -1, 1, 1},
		"NaN":         {1, 1, math.NaN(), 1},
		"add up to 0": {0, 0, 0, 0},
	} {
		f := objective.HingeLoss(d.X, d.Y).WithWeights(weights)
		_, err := gdkit.Minimize(f, vec{0, 0}, gdkit.SGD{})
		errorMentions(t, err, cause)
	}
}

// Made dense, this matrix would take 80 GB.
func TestSparseDataStaySparse(t *testing.T) {
	const side = 100_000
	var entries []datasets.Entry
	y := make(vec, side)
	for i := range y {
		y[i] = float64(2*(i%2) - 1)
		entries = append(entries, datasets.Entry{Row: i, Column: i, Value: 2 + y[i]})
	}
	x := gdkit.Must(datasets.NewSparse(side, side, entries))
	// Rows with x = 3 and y = 1 alternate with those with x = 1 and y = −1. Each has a coefficient
	// of its own, so the answers have closed forms.
	for _, c := range []struct {
		f    *objective.Model
		want vec
	}{
		{objective.Lasso(x, y, 1.5), vec{0, 1.0 / 6}},
		{objective.Lasso(x, y, 1.5).WithIntercept(), vec{-0.5, 0, 1.0 / 3}},
		{objective.HingeLoss(x, y).WithRidge(2.0 / side), vec{-0.5, 1.0 / 3}},
		{objective.LogisticLoss(x, y).WithL1(0.75 / side), vec{0, math.Log(3) / 3}},
	} {
		run := minimize(t, c.f, c.f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, c.f.String(), run.Last()[:len(c.want)], c.want, 1e-6)
	}

	f := objective.LeastSquares(x, y)
	predictions := gdkit.Must(f.Predict(x, y))
	near(t, "predictions, and L", append(predictions[:2], f.Smoothness()), vec{-1, 3, 9}, 1e-9)
	for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.LevenbergMarquardt{}, gdkit.SAG{}} {
		_, err := gdkit.Minimize(f, f.Zero(), m)
		errorMentions(t, err, "dense matrix")
	}

	entries[7].Value = math.Inf(1)
	infinite := gdkit.Must(datasets.NewSparse(side, side, entries))
	_, err := gdkit.Minimize(objective.Lasso(infinite, y, 1), y, gdkit.CoordinateDescent{})
	errorMentions(t, err, "row 7, column 7")
}

func TestGonumsBandedMatricesAreTakenAsSparse(t *testing.T) {
	values := vec{1, 2, 3, 4, 5, 6, 7, 8, 9}
	w := vec{1, 10, 100}
	for _, x := range []mat.Matrix{
		mat.NewBandDense(3, 3, 1, 1, values),
		mat.NewSymBandDense(3, 1, values[:6]),
		mat.NewTriDense(3, mat.Lower, values),
		mat.NewTriDense(3, mat.Upper, values).T(),
		mat.NewDiagDense(3, values[:3]),
		mat.NewTridiag(3, values[:2], values[2:5], values[5:7]),
	} {
		var want mat.VecDense
		want.MulVec(mat.DenseCopyOf(x), mat.NewVecDense(3, w))
		got := gdkit.Must(objective.LeastSquares(x, vec{0, 0, 0}).Predict(x, w))
		near(t, fmt.Sprintf("%T", x), got, want.RawVector().Data, 0)
	}
}

func TestModelsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	d := gdkit.Must(datasets.TwoClasses(2000, 300, 2, 1))
	for _, f := range []*objective.Model{
		objective.LogisticLoss(d.X, d.Y).WithL1(1e-3),
		objective.HingeLoss(entryList{d.X}, d.Y).WithRidge(0.1),
	} {
		var points []vec
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{}, gdkit.MaxSteps(2))
			points = append(points, run.Last())
		}
		near(t, f.String(), points[0], points[1], 0)
	}
}

func TestATextbookStepIsOneSweep(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	w, grad := f.Zero(), f.Zero()
	for k := range 400 * len(w) {
		f.Grad(grad, w)
		w[k%len(w)] -= grad[k%len(w)] / 442
	}
	run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{Textbook: true}, gdkit.MaxSteps(400))
	near(t, "400 sweeps", run.Last(), w, 1e-10)
}

func TestAModelIsSolvedBeyondItsGapIfAnotherStopAsks(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	f := objective.LogisticLoss(d.X, d.Y).WithRidge(0.01)
	start := minimize(t, f, f.Zero(), gdkit.Descent{}, gdkit.GapBelow(1e-18)).Last()
	run := minimize(t, f, start, gdkit.CoordinateDescent{}, gdkit.GradientBelow(1e-14))
	ends(t, run, gdkit.Converged, "gradient")
}
