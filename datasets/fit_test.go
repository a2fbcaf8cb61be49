package datasets_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var targetY = datasets.Spec{Target: "y"}

// csvOf writes a header, and the row that a function gives for each of 0 … n-1.
func csvOf(header string, n int, row func(i int) string) string {
	lines := []string{header}
	for i := range n {
		lines = append(lines, row(i))
	}
	return strings.Join(lines, "\n") + "\n"
}

// lineWithOutliers has nine rows in ten on y = 5 + 2x, and the others 1,000 above it.
var lineWithOutliers = csvOf("x,y", 200, func(i int) string {
	y := 5 + 2*(i%20)
	if i%10 == 3 {
		y += 1000
	}
	return fmt.Sprint(i%20, ",", y)
})

// rareLabel has y = 1 in 1 of 20 rows where x is 0, and in 3 of 20 where x is 1.
var rareLabel = csvOf("x,y", 200, func(i int) string {
	x, y := i/100, 0
	if i%20 < 1+2*x {
		y = 1
	}
	return fmt.Sprint(x, ",", y)
})

func TestFitFindsTheLineAmongOutliers(t *testing.T) {
	for _, penalty := range []datasets.Penalty{datasets.Ridge, datasets.Lasso, datasets.NoPenalty} {
		estimator := datasets.Estimator{Loss: datasets.Absolute, Penalty: penalty}
		model := must(read(t, lineWithOutliers).Fit(targetY, estimator))
		wantPredictions(t, model, read(t, "x,id\n0,a\n100,b\n"), 5, 205)
	}
}

func TestFitGivesARareLabelItsShare(t *testing.T) {
	model := must(read(t, rareLabel).Fit(targetY, datasets.Estimator{Penalty: datasets.NoPenalty}))
	rows := read(t, "x,id\n0,a\n1,b\n")
	if got := must(model.Probabilities(rows)); !floats.EqualApprox(got, vec{0.05, 0.15}, 1e-9) {
		t.Error(got)
	}
	scores := must(model.Score(read(t, rareLabel)))
	if labels := must(model.Labels(rows)); labels[0] != "0" || math.Abs(scores.Accuracy-0.9) > 1e-12 {
		t.Error(labels, scores)
	}
}

func TestFitDoesNotDependOnUnits(t *testing.T) {
	d := datasets.Diabetes()
	other := datasets.Diabetes()
	for i, row := range other.Rows() {
		row[0] = 1.7e9 + 86400*row[0]
		row[2] *= 1e-12
		other.Y[i] = 1e-9 * (1e4 + other.Y[i])
	}
	for _, estimator := range []datasets.Estimator{
		{}, {Penalty: datasets.Lasso}, {Loss: datasets.Absolute, Penalty: datasets.Lasso},
	} {
		want := must(must(d.Fit(estimator)).Predict(d))
		got := must(must(other.Fit(estimator)).Predict(other))
		floats.Scale(1e9, got)
		floats.AddConst(-1e4, got)
		fromStandardised := must(must(d.Standardize().Fit(estimator)).Predict(d))
		if !floats.EqualApprox(got, want, 1e-5) || !floats.EqualApprox(fromStandardised, want, 1e-5) {
			t.Errorf("%+v: got %v and %v, want %v", estimator, got[:3], fromStandardised[:3], want[:3])
		}
	}
}

// Each fold is done again by hand: a line through its training rows, whose gaps hold their mean.
func TestEachFoldLearnsItsOwnFillsAndScaling(t *testing.T) {
	const rows, lambda = 30, 0.5
	random := rand.New(rand.NewPCG(1, 2))
	x, y := make(vec, rows), make(vec, rows)
	file := csvOf("x,y", rows, func(i int) string {
		x[i] = math.Exp(2 * random.NormFloat64())
		y[i] = x[i] + random.NormFloat64()
		if i%4 == 0 {
			x[i] = math.NaN()
		}
		return fmt.Sprint(x[i], ",", y[i])
	})
	spec := datasets.Spec{Target: "y", Missing: datasets.FillMean}
	v := must(read(t, file).Fit(spec, datasets.Estimator{Lambdas: vec{lambda}})).Validation()

	want := 0.0
	for i := range rows {
		var trainX, trainY vec
		for j := range rows {
			if v.Fold[j] != v.Fold[i] {
				trainX, trainY = append(trainX, x[j]), append(trainY, y[j])
			}
		}
		mean := stat.Mean(slices.DeleteFunc(slices.Clone(trainX), math.IsNaN), nil)
		filled := func(x float64) float64 {
			if math.IsNaN(x) {
				return mean
			}
			return x
		}
		for j := range trainX {
			trainX[j] = filled(trainX[j])
		}
		_, slope := stat.LinearRegression(trainX, trainY, nil, false)
		prediction := stat.Mean(trainY, nil) + slope/(1+lambda/2)*(filled(x[i])-mean)
		residual := prediction - y[i]
		want += residual * residual / rows
	}
	if math.Abs(v.Mean[0]/want-1) > 1e-6 {
		t.Errorf("the error is %v, want %v", v.Mean[0], want)
	}
}

func TestFitHoldsOutGroupsTogetherAndDoesNotUseThem(t *testing.T) {
	for _, account := range []func(i int) string{
		func(i int) string { return fmt.Sprint("1234567890123456789", i%6) }, // beyond a float64
		func(i int) string { return fmt.Sprintf("%.*f", i/6, float64(i%6)) }, // 1, 1.0 and 1.00
	} {
		file := csvOf("account,x,y", 18, func(i int) string { return fmt.Sprint(account(i), ",", i, ",", i*i) })
		model := must(read(t, file).Fit(targetY, datasets.Estimator{Group: "Account", Folds: 6}))
		fold := model.Validation().Fold
		_, names, _ := model.Coefficients()
		if !slices.Equal(fold[:12], fold[6:]) || slices.Max(fold) != 5 || !slices.Equal(names, []string{"x"}) {
			t.Error(fold, names)
		}
	}
}

func TestAConstantWithGapsGetsNoCoefficient(t *testing.T) {
	for _, constant := range []string{"0.1", "0.2", "3.3", "1e-7", "1234.56"} {
		file := csvOf("k,x,y", 1000, func(i int) string {
			return fmt.Sprint([]string{constant, "", constant}[i%3], ",", i%9, ",", 3*(i%9)+i%5)
		})
		d := must(read(t, file).Data(datasets.Spec{Target: "y", Missing: datasets.FillMean}))
		train, _, _ := d.Standardize().Split(0.3, 1)
		for _, d := range []*datasets.Data{d, train} {
			model := must(d.Fit(datasets.Estimator{Lambdas: vec{1e-3}}))
			_, _, w := model.Coefficients()
			if w[0] != 0 || math.Abs(w[1]-3) > 0.1 || model.Validation().Mean[0] > 2.2 {
				t.Error(constant, model)
			}
		}
	}
}

func TestFitSaysWhatIsWrong(t *testing.T) {
	const (
		separable = "x,y\n1,no\n2,no\n3,yes\n4,yes\n"
		numbers   = "x,town,day,y\n1,Ulm,1,3\n2,Ulm,,5\n4,Graz,3,4\n"
	)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	type e = datasets.Estimator
	for _, c := range []struct {
		file      string
		estimator e
		cause     string
	}{
		{separable, e{Penalty: datasets.NoPenalty}, "the classes are separable"},
		{separable, e{Loss: datasets.Absolute}, "holds labels"},
		{"x,y\n1,no\n2,no\n3,yes\n", e{}, "Estimator.Lambda can give"},
		{"x,y\n1,1\n2,1\n4,1\n", e{}, "the same label in every row"},
		{numbers, e{Loss: datasets.Hinge}, "3 different values"},
		{numbers, e{Penalty: datasets.NoPenalty}, "3 rows cannot determine an intercept and 3"},
		{numbers, e{Loss: datasets.Huber}, "needs Estimator.Delta"},
		{numbers, e{Loss: datasets.Huber, Delta: -1}, "delta of HuberLoss is -1"},
		{numbers, e{Delta: 1}, "only the Huber loss"},
		{numbers, e{Loss: 9}, "Loss is 9"},
		{numbers, e{Penalty: 9}, "Penalty is 9"},
		{numbers, e{Lambda: math.NaN()}, "Lambda is NaN"},
		{numbers, e{Lambda: 1, Penalty: datasets.NoPenalty}, "there is no penalty"},
		{numbers, e{Lambda: 1, Folds: 3}, "no λ to choose"},
		{numbers, e{Folds: 4}, "the number of folds is 4"},
		{numbers, e{Group: "town", Time: "x"}, "only one of"},
		{numbers, e{Group: "street"}, `no column "street"`},
		{numbers, e{Time: "street"}, `no column "street"`},
		{numbers, e{Time: "town"}, "numbers or dates"},
		{numbers, e{Time: "day"}, "no value in row 2"},
		{numbers, e{Context: ended}, "cancelled"},
		{numbers, e{Context: ended, Lambda: 1}, "cancelled"},
	} {
		spec := datasets.Spec{Target: "y", Missing: datasets.FillMean}
		wantError(t, errorOf(read(t, c.file).Fit(spec, c.estimator)), "datasets: ", c.cause)
	}

	wantError(t, errorOf(datasets.Diabetes().Fit(e{Group: "sex"})), "do not come from a table")
	withNaN := &datasets.Data{X: mat.NewDense(3, 1, vec{1, 2, math.NaN()}), Y: vec{2, 3, 4}}
	wantError(t, errorOf(withNaN.Fit(e{})), "NaN", "row 2")
}

func TestACentredModelNeedsItsInterceptUnlessThatChangesNothing(t *testing.T) {
	outliers := must(read(t, lineWithOutliers).Data(targetY)).Standardize()
	rare := must(read(t, rareLabel).Data(datasets.Spec{Target: "y", Positive: "1"})).Standardize()
	weights := floats.Span(make(vec, 200), 1, 2)
	for f, d := range map[*objective.Model]*datasets.Data{
		objective.AbsoluteLoss(outliers.X, outliers.Y):                      outliers,
		objective.HuberLoss(outliers.X, outliers.Y, 1):                      outliers,
		objective.LeastSquares(outliers.X, outliers.Y).WithWeights(weights): outliers,
		objective.LogisticLoss(rare.X, rare.Y):                              rare,
		objective.HingeLoss(rare.X, rare.Y).WithRidge(0.1):                  rare,
		objective.LeastSquares(rare.X, rare.Y):                              rare,
	} {
		wantError(t, errorOf(d.Predictor(f, f.Minimizer())), "WithIntercept")
		f = f.WithIntercept()
		must(d.Predictor(f, f.Minimizer()))
	}

	// These rows are symmetric about their means, so every loss has the intercept 0.
	d := must(read(t, "x,y\n0,1\n1,4\n2,5\n3,6\n4,9\n").Data(targetY)).Standardize()
	for _, f := range []*objective.Model{
		objective.AbsoluteLoss(d.X, d.Y), objective.HuberLoss(d.X, d.Y, 0.1), objective.Lasso(d.X, d.Y, 1),
	} {
		wantPredictions(t, must(d.Predictor(f, f.Minimizer())), datasets.Row{"x": 2}, 5)
	}
}

func TestTheRoundingOfALargeMeanIsNoIntercept(t *testing.T) {
	file := "x,y\n1700000000000,900000000000001\n1700000000001,900000000000003\n1700000000003,900000000000007\n"
	d := must(read(t, file).Data(targetY)).Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	_, _, slope := must(d.Predictor(f, f.Minimizer())).Coefficients()
	if math.Abs(slope[0]-2) > 1e-4 {
		t.Error(slope)
	}
}

func TestAPredictorOfNoMinimiserSaysWhy(t *testing.T) {
	d := must(read(t, "x,y\n1,no\n2,no\n3,yes\n4,yes\n").Data(targetY))
	f := objective.LogisticLoss(d.X, d.Y).WithIntercept()
	wantError(t, errorOf(d.Predictor(f, f.Minimizer())), "the classes are separable")
}
