package objective_test

import (
	"math"
	"math/rand/v2"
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

// A weightedLine is rows near a line, of which every fifth has the weight 0.
type weightedLine struct{ x, y, weights vec }

func newWeightedLine(rows int) (l weightedLine) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range rows {
		l.x = append(l.x, 3*random.NormFloat64())
		l.y = append(l.y, 1+2*l.x[i]+random.NormFloat64())
		l.weights = append(l.weights, float64(i%5)*math.Exp(2*random.NormFloat64()))
	}
	return l
}

func (l weightedLine) validate(folds objective.Folds) (*objective.Validation, error) {
	folds.Lambdas = vec{0}
	f := objective.LeastSquares(mat.NewDense(len(l.x), 1, l.x), l.y).WithIntercept()
	return f.WithWeights(l.weights).CrossValidate(folds)
}

// wantError checks the weighted mean of the squared errors of the held-out rows. Each is predicted
// by gonum's weighted regression on the rows that train its fold.
func (l weightedLine) wantError(t *testing.T, v *objective.Validation, trains func(row, heldOut int) bool) {
	t.Helper()
	var squares, weights vec
	for i := range l.x {
		if v.Fold[i] < 0 || l.weights[i] == 0 {
			continue
		}
		training := slices.Clone(l.weights)
		for j := range training {
			if !trains(j, i) {
				training[j] = 0
			}
		}
		a, b := stat.LinearRegression(l.x, l.y, training, false)
		residual := a + b*l.x[i] - l.y[i]
		squares = append(squares, residual*residual)
		weights = append(weights, l.weights[i])
	}
	if want := stat.Mean(squares, weights); !(math.Abs(v.Mean[0]/want-1) < 1e-6) {
		t.Errorf("the error is %v, want %v, on the folds %v", v.Mean[0], want, v.Fold)
	}
}

func TestFoldsCountByTheWeightOfTheirRows(t *testing.T) {
	l := newWeightedLine(23)
	for _, count := range []int{2, 5, 18} {
		v := gdkit.Must(l.validate(objective.Folds{Count: count}))
		l.wantError(t, v, func(row, heldOut int) bool { return v.Fold[row] != v.Fold[heldOut] })
	}
}

func TestAGroupIsHeldOutTogether(t *testing.T) {
	l := newWeightedLine(42)
	groups := make([]int, 42)
	for i := range groups {
		groups[i] = -100 * (i % 7)
	}
	v := gdkit.Must(l.validate(objective.Folds{Groups: groups, Count: 7}))
	l.wantError(t, v, func(row, heldOut int) bool { return groups[row] != groups[heldOut] })

	v = gdkit.Must(l.validate(objective.Folds{Groups: groups, Count: 3}))
	for i := range groups[7:] {
		if l.weights[i] > 0 && l.weights[i+7] > 0 && v.Fold[i] != v.Fold[i+7] || slices.Max(v.Fold) != 2 {
			t.Fatal(v.Fold)
		}
	}
}

func TestAPeriodIsPredictedFromEarlierOnes(t *testing.T) {
	l := newWeightedLine(44)
	times := make(vec, 44)
	for i := range times {
		times[i] = 1.7e9 + float64(7*i%11)
	}
	// scikit-learn's TimeSeriesSplit(2) cuts 11 times into 5, 3 and 3.
	period := []int{-1, -1, -1, -1, -1, 0, 0, 0, 1, 1, 1}
	v := gdkit.Must(l.validate(objective.Folds{Times: times, Count: 2}))
	for i, k := range v.Fold {
		if l.weights[i] > 0 && k != period[7*i%11] {
			t.Fatal(v.Fold)
		}
	}
	l.wantError(t, v, func(row, heldOut int) bool { return v.Fold[row] < v.Fold[heldOut] })
}

func TestGivenFoldsAreUsedAsTheyAre(t *testing.T) {
	l := newWeightedLine(12)
	given := []objective.Fold{
		{Training: []int{3, 2, 1, 0}, HeldOut: []int{5, 6}},
		{Training: []int{4, 6, 7}, HeldOut: []int{9, 10, 11}},
	}
	v := gdkit.Must(l.validate(objective.Folds{Given: given}))
	if !slices.Equal(v.Fold, []int{0, -1, -1, -1, -1, 0, 0, -1, -1, 1, 0, 1}) {
		t.Fatal(v.Fold)
	}
	l.wantError(t, v, func(row, heldOut int) bool {
		return slices.Contains(given[v.Fold[heldOut]].Training, row)
	})
}

func TestBadFoldsAreRefused(t *testing.T) {
	l := newWeightedLine(6)
	good := objective.Fold{Training: []int{1, 2}, HeldOut: []int{3}}
	with := func(training, heldOut []int) objective.Folds {
		return objective.Folds{Given: []objective.Fold{good, {Training: training, HeldOut: heldOut}}}
	}
	returning := func(x mat.Matrix) objective.Folds {
		return objective.Folds{Preprocess: func([]int) mat.Matrix { return x }}
	}
	for cause, folds := range map[string]objective.Folds{
		"only one of Folds.Groups":   {Groups: make([]int, 6), Times: l.x},
		"only one of Folds.Ridge":    {Ridge: true, L1: true},
		"5 of Folds.Groups":          {Groups: make([]int, 5)},
		"5 of Folds.Times":           {Times: l.x[1:]},
		"the number of groups, 1":    {Groups: make([]int, 6)},
		"different times, 1":         {Times: vec{1, 1, 1, 2, 2, 2}},
		"time of row 1":              {Times: vec{1, math.NaN(), 3, 4, 5, 6}},
		"at least 2 of Folds.Given":  {Given: []objective.Fold{good}},
		"Folds.Count is 3":           {Given: []objective.Fold{good, good}, Count: 3},
		"Given[1] has the row 6":     with([]int{1, 2}, []int{6}),
		"has the row 2 twice":        with([]int{1, 2}, []int{2}),
		"Given[1] needs both":        with([]int{1, 2}, []int{5}),
		"X is 6 × 2":                 returning(mat.NewDense(6, 2, nil)),
		"Preprocess returned, the m": returning(nil),
		"NaN":                        returning(mat.NewDense(6, 1, vec{1, math.NaN(), 1, 1, 1, 1})),
	} {
		if _, err := l.validate(folds); !mentions(err, cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
	f := objective.LogisticLoss(mat.NewDense(6, 1, l.x), vec{1, 1, -1, -1, -1, -1})
	_, err := f.CrossValidate(objective.Folds{Groups: []int{0, 0, 1, 1, 2, 2}})
	if !mentions(err, "all have the label -1") {
		t.Error(err)
	}
}

// An income beside a column of 0 and 1, with noise of variance 1. The usual penalties all leave
// out the second column, for an error of 17.
func TestTheGridReachesASmallColumn(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		x, y := mat.NewDense(200, 2, nil), make(vec, 200)
		for i := range y {
			x.SetRow(i, vec{5e4 + 2e4*random.NormFloat64(), float64(random.IntN(2))})
			y[i] = 1e-4*x.At(i, 0) + 8*x.At(i, 1) + random.NormFloat64()
		}
		for _, ridge := range []bool{false, true} {
			v := gdkit.Must(objective.SquaredLoss(x, y).WithIntercept().CrossValidate(objective.Folds{Ridge: ridge}))
			if slices.Min(v.Mean) > 1.4 || v.Unconverged > 0 {
				t.Errorf("seed %d: %v", seed, v)
			}
		}
	}
}

func TestTheGridIsExtendedWhileTheBestIsAtAnEnd(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(60, 3, 1, 1)).Standardize()
	random := rand.New(rand.NewPCG(1, 1))
	precise := make(vec, 60)
	for i, row := range d.Rows() {
		precise[i] = floats.Sum(row) + 1e-6*random.NormFloat64()
	}
	f := objective.SquaredLoss(d.X, precise).WithIntercept()
	for _, ridge := range []bool{false, true} {
		v := gdkit.Must(f.CrossValidate(objective.Folds{Ridge: ridge}))
		descending := slices.IsSortedFunc(v.Lambdas, func(a, b float64) int { return int(math.Copysign(1, b-a)) })
		if slices.Min(v.Mean) > 2e-12 || !descending || strings.Contains(v.String(), "better still") {
			t.Errorf("the noise has a variance of 1e-12, but %v", v)
		}
	}
	given := gdkit.Must(f.CrossValidate(objective.Folds{Lambdas: vec{1, 0.1, 0.01}}))
	if len(given.Lambdas) != 3 || !strings.Contains(given.String(), "a smaller one may be better") {
		t.Error(given)
	}

	// The two folds have opposite slopes, so it is best to fit nothing, for an error of 1.
	x := mat.NewDense(4, 1, vec{-2, 2, -2, 2})
	opposed := objective.SquaredLoss(x, vec{-1, 1, 1, -1}).WithIntercept()
	v := gdkit.Must(opposed.CrossValidate(objective.Folds{Groups: []int{0, 0, 1, 1}, Ridge: true}))
	if math.Abs(v.Mean[0]-1) > 1e-3 || !strings.Contains(v.String(), "largest that was tried, where the error") {
		t.Error(v)
	}
}

func TestTheL1PenaltiesOfAKinkedLossBeginWithNoCoefficient(t *testing.T) {
	diabetes, cancer := datasets.Diabetes(), datasets.BreastCancer().Standardize()
	for _, f := range []*objective.Model{
		objective.AbsoluteLoss(diabetes.X.Slice(0, 60, 0, 4), diabetes.Y[:60]).WithIntercept(),
		objective.HingeLoss(cancer.X.Slice(0, 100, 0, 4), cancer.Y[:100]),
	} {
		v := gdkit.Must(f.CrossValidate(objective.Folds{Count: 2, L1: true}))
		size := func(lambda float64) float64 { return floats.Norm(gdkit.Must(f.WithL1(lambda).Solve())[1:], 1) }
		if size(v.Lambdas[0]) > 1e-9 || size(v.Best) < 0.1 {
			t.Errorf("%v: %v", f, v)
		}
	}
}
