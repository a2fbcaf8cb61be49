package objective_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func rowsOf(d *datasets.Data, keep func(i int) bool) *datasets.Data {
	var x, y vec
	for i, row := range d.Rows() {
		if keep(i) {
			x = append(x, row...)
			y = append(y, d.Y[i])
		}
	}
	return &datasets.Data{X: mat.NewDense(len(y), len(x)/len(y), x), Y: y}
}

func asSparse(x *mat.Dense) *datasets.Sparse {
	var entries []datasets.Entry
	rows, cols := x.Dims()
	for k, value := range x.RawMatrix().Data {
		entries = append(entries, datasets.Entry{Row: k / cols, Column: k % cols, Value: value})
	}
	return gdkit.Must(datasets.NewSparse(rows, cols, entries))
}

// ridgeTestError standardises by the training rows, fits them by the closed form of ridge
// regression, and returns the mean squared error on the test rows.
func ridgeTestError(t *testing.T, train, test *datasets.Data, penalty float64) float64 {
	train = train.Standardize()
	test = gdkit.Must(test.StandardizeLike(train))
	rows, cols := train.X.Dims()
	var gram mat.Dense
	gram.Mul(train.X.T(), train.X)
	gram.Add(&gram, mat.NewDiagDense(cols, slices.Repeat(vec{penalty}, cols)))
	var w, predictions mat.VecDense
	w.MulVec(train.X.T(), mat.NewVecDense(rows, train.Y))
	if err := w.SolveVec(&gram, &w); err != nil {
		t.Fatal(err)
	}
	predictions.MulVec(test.X, &w)
	distance := floats.Distance(predictions.RawVector().Data, test.Y, 2)
	return distance * distance / float64(len(test.Y))
}

func TestCrossValidationIsThatOfFoldsStandardisedAlone(t *testing.T) {
	const rows = 43
	raw := rowsOf(datasets.Diabetes(), func(i int) bool { return i < rows })
	d := raw.Standardize()
	lambdas := vec{3000, 300, 100, 30, 10, 0.1}
	folds := objective.Folds{Count: 4, Seed: 2, Ridge: true, Lambdas: lambdas}
	for name, f := range map[string]*objective.Model{
		"dense":  objective.LeastSquares(d.X, d.Y),
		"sparse": objective.LeastSquares(asSparse(d.X), raw.Y).WithIntercept(),
	} {
		v := gdkit.Must(f.CrossValidate(folds, gdkit.GapBelow(1e-15)))
		var means, stdErrs vec
		for _, lambda := range lambdas {
			var testErrors, sizes vec
			for k := range folds.Count {
				train := rowsOf(raw, func(i int) bool { return v.Fold[i] != k })
				test := rowsOf(raw, func(i int) bool { return v.Fold[i] == k })
				penalty := lambda * float64(len(train.Y)) / rows
				testErrors = append(testErrors, ridgeTestError(t, train, test, penalty))
				sizes = append(sizes, float64(len(test.Y)))
			}
			// The rule of cv.glmnet.
			means = append(means, stat.Mean(testErrors, sizes))
			stdErrs = append(stdErrs, math.Sqrt(stat.Moment(2, testErrors, sizes)/3))
		}
		best := floats.MinIdx(means)
		limit := means[best] + stdErrs[best]
		simplest := slices.IndexFunc(means, func(mean float64) bool { return mean <= limit })
		if !floats.EqualApprox(means, v.Mean, 1e-5) || !floats.EqualApprox(stdErrs, v.StdErr, 1e-5) ||
			!v.Standardized ||
			v.Best != lambdas[best] || v.OneStdErr != lambdas[simplest] || simplest == best {
			t.Errorf("%s: %+v, want the means %v and errors %v", name, *v, means, stdErrs)
		}
	}
	unscaled := objective.LeastSquares(raw.X, raw.Y)
	if gdkit.Must(unscaled.CrossValidate(objective.Folds{Lambdas: vec{1}})).Standardized {
		t.Error("raw columns were rescaled, so the penalty is not the model's")
	}
}

func TestFoldsAreSeededAndStratifiedOnAnyThreads(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(103, 4, 2, 1))
	weights := slices.Repeat(vec{1}, 103)
	for i := range d.Y {
		d.Y[i] = -1
		if i < 10 {
			d.Y[i] = 1
		} else if i%3 == 0 {
			weights[i] = 0
		}
	}
	for _, f := range []*objective.Model{
		objective.LogisticLoss(d.X, d.Y), objective.HingeLoss(d.X, d.Y),
	} {
		f = f.WithIntercept().WithWeights(weights)
		var remaining []int
		report := func(done, total int) { remaining = append(remaining, total-done) }
		v := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 1, Progress: report}))
		again := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 1}))
		other := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 2, Lambdas: vec{1}}))
		var positive, sizes [5]int
		for i, k := range v.Fold {
			positive[k] += int(max(d.Y[i], 0))
			sizes[k] += int(weights[i])
		}
		if positive != [5]int{2, 2, 2, 2, 2} || slices.Max(sizes[:])-slices.Min(sizes[:]) > 1 {
			t.Errorf("the folds have %v positive rows of %v", positive, sizes)
		}
		if !slices.Equal(v.Mean, again.Mean) || slices.Equal(v.Fold, other.Fold) || v.Unconverged != 0 {
			t.Errorf("%v: %v; %v", f, v, again)
		}
		if fits := 5 * len(v.Lambdas); len(remaining) != fits || remaining[0] != 499 || remaining[fits-1] != 0 {
			t.Errorf("%v: the reports of the remaining fits are %v", f, remaining)
		}
	}
}

func TestCrossValidationSaysWhatIsWrong(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(6, 2, 1, 1))
	f := objective.LogisticLoss(d.X, d.Y)
	onePositive := objective.HingeLoss(d.X, vec{1, -1, -1, -1, -1, -1})
	centredLabels := objective.HingeLoss(d.X, vec{-0.5, 0.5, 0.5, -0.5, 0.5, -0.5})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	failure := func(_ *objective.Validation, err error) error { return err }
	for cause, err := range map[string]error{
		"folds is 1":    failure(f.CrossValidate(objective.Folds{Count: 1})),
		"folds is 7":    failure(f.CrossValidate(objective.Folds{Count: 7})),
		"(λ) is -1":     failure(f.CrossValidate(objective.Folds{Lambdas: vec{1, -1}})),
		"is empty":      failure(f.CrossValidate(objective.Folds{Lambdas: vec{}})),
		"cancelled":     failure(f.CrossValidate(objective.Folds{}, gdkit.Context(ended))),
		"+1 in 1 row":   failure(onePositive.CrossValidate(objective.Folds{})),
		"Spec.Positive": failure(centredLabels.CrossValidate(objective.Folds{})),
	} {
		if !mentions(err, cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
	v := gdkit.Must(f.CrossValidate(objective.Folds{Count: 2, Lambdas: vec{1e-3}}, gdkit.MaxSteps(0)))
	if !strings.Contains(v.String(), "2 fits did not converge") {
		t.Error(v)
	}
}
