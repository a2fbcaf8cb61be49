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
			x, y = append(x, row...), append(y, d.Y[i])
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

// Each fold is fitted here from the raw rows, by the closed form of ridge regression.
func TestCrossValidationIsThatOfFoldsStandardisedAlone(t *testing.T) {
	raw, lambdas := rowsOf(datasets.Diabetes(), func(i int) bool { return i < 43 }), vec{3000, 300, 100, 30, 10, 0.1}
	d := raw.Standardize()
	for name, f := range map[string]*objective.Model{
		"dense": objective.LeastSquares(d.X, d.Y), "sparse": objective.LeastSquares(asSparse(d.X), raw.Y).WithIntercept(),
	} {
		v := gdkit.Must(f.CrossValidate(objective.Folds{Count: 4, Seed: 2, Ridge: true, Lambdas: lambdas}, gdkit.GapBelow(1e-15)))
		var means, errs vec
		for _, lambda := range lambdas {
			var each vec
			for k := range 4 {
				train := rowsOf(raw, func(i int) bool { return v.Fold[i] != k }).Standardize()
				test := gdkit.Must(rowsOf(raw, func(i int) bool { return v.Fold[i] == k }).StandardizeLike(train))
				var gram mat.Dense
				var w, z mat.VecDense
				gram.Mul(train.X.T(), train.X)
				gram.Add(&gram, mat.NewDiagDense(10, slices.Repeat(vec{lambda * float64(len(train.Y)) / 43}, 10)))
				w.MulVec(train.X.T(), mat.NewVecDense(len(train.Y), train.Y))
				if err := w.SolveVec(&gram, &w); err != nil {
					t.Fatal(err)
				}
				z.MulVec(test.X, &w)
				each = append(each, math.Pow(floats.Distance(z.RawVector().Data, test.Y, 2), 2)/float64(len(test.Y)))
			}
			means, errs = append(means, stat.Mean(each, nil)), append(errs, stat.StdDev(each, nil)/2)
		}
		best := floats.MinIdx(means)
		simplest := slices.IndexFunc(means, func(mean float64) bool { return mean <= means[best]+errs[best] })
		if !floats.EqualApprox(append(means, errs...), slices.Concat(v.Mean, v.StdErr), 1e-5) || !v.Standardized ||
			v.Best != lambdas[best] || v.OneStdErr != lambdas[simplest] || simplest == best {
			t.Errorf("%s: %+v, want the means %v and errors %v", name, *v, means, errs)
		}
	}
	if v := gdkit.Must(objective.LeastSquares(raw.X, raw.Y).CrossValidate(objective.Folds{Lambdas: vec{1}})); v.Standardized {
		t.Error("raw columns were rescaled, so the penalty is not the model's")
	}
}

func TestFoldsAreSeededAndStratifiedOnAnyThreads(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(103, 4, 2, 1))
	weights := slices.Repeat(vec{1}, 103)
	for i := range d.Y {
		if d.Y[i] = -1; i < 10 {
			d.Y[i] = 1
		} else if i%3 == 0 {
			weights[i] = 0
		}
	}
	for _, f := range []*objective.Model{objective.LogisticLoss(d.X, d.Y), objective.HingeLoss(d.X, d.Y)} {
		f = f.WithIntercept().WithWeights(weights)
		var reports []int
		v := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 1, Progress: func(done, total int) { reports = append(reports, total-done) }}))
		again, other := gdkit.Must(f.CrossValidate(objective.Folds{Seed: 1})), gdkit.Must(f.CrossValidate(objective.Folds{Seed: 2, Lambdas: vec{1}}))
		var positive, weighed [5]int
		for i, k := range v.Fold {
			positive[k], weighed[k] = positive[k]+int(max(d.Y[i], 0)), weighed[k]+int(weights[i])
		}
		if positive != [5]int{2, 2, 2, 2, 2} || slices.Max(weighed[:])-slices.Min(weighed[:]) > 1 {
			t.Errorf("the folds have %v positive rows of %v", positive, weighed)
		}
		if !slices.Equal(v.Mean, again.Mean) || slices.Equal(v.Fold, other.Fold) || v.Unconverged != 0 || len(reports) != 500 || reports[0] != 499 || reports[499] != 0 {
			t.Errorf("%v: %v; %v; %d reports", f, v, again, len(reports))
		}
	}
}

func TestCrossValidationSaysWhatIsWrong(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(6, 2, 1, 1))
	f := objective.LogisticLoss(d.X, d.Y)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	failure := func(_ *objective.Validation, err error) error { return err }
	for cause, err := range map[string]error{
		"folds is 1":    failure(f.CrossValidate(objective.Folds{Count: 1})),
		"folds is 7":    failure(f.CrossValidate(objective.Folds{Count: 7})),
		"(λ) is -1":     failure(f.CrossValidate(objective.Folds{Lambdas: vec{1, -1}})),
		"is empty":      failure(f.CrossValidate(objective.Folds{Lambdas: vec{}})),
		"cancelled":     failure(f.CrossValidate(objective.Folds{}, gdkit.Context(ended))),
		"+1 in 1 row":   failure(objective.HingeLoss(d.X, vec{1, -1, -1, -1, -1, -1}).CrossValidate(objective.Folds{})),
		"an L1 penalty": failure(objective.HingeLoss(d.X, d.Y).WithL1(1).CrossValidate(objective.Folds{})),
		"Spec.Positive": failure(objective.HingeLoss(d.X, vec{-0.5, 0.5, 0.5, -0.5, 0.5, -0.5}).CrossValidate(objective.Folds{})),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
	if v := gdkit.Must(f.CrossValidate(objective.Folds{Count: 2, Lambdas: vec{1e-3}}, gdkit.MaxSteps(0))); !strings.Contains(v.String(), "2 fits did not converge") {
		t.Error(v)
	}
}
