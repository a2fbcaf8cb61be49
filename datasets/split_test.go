package datasets_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// withGaps has the row's number as its target. Every third row has no x and no town, and change
// may replace the cells of the others.
func withGaps(t *testing.T, missing datasets.Missing, change func(i int) string) *datasets.Data {
	file := csvOf("x,town,y", 30, func(i int) string {
		cells := fmt.Sprint(i*i, ",", []string{"Graz", "Ulm"}[i%2])
		if i%3 == 0 {
			cells = ","
		} else if change(i) != "" {
			cells = change(i)
		}
		return fmt.Sprint(cells, ",", i)
	})
	return must(read(t, file).Data(datasets.Spec{Target: "y", Missing: missing}))
}

func unchanged(int) string { return "" }

func TestTheTrainingSetOwesNothingToTheTestRows(t *testing.T) {
	for _, missing := range []datasets.Missing{datasets.FillMean, datasets.FillMedian} {
		for seed := range uint64(10) {
			d := withGaps(t, missing, unchanged)
			train, test, _ := d.Split(0.4, seed)
			other := withGaps(t, missing, func(i int) string {
				if slices.Contains(test.Y, float64(i)) {
					return "5000,Ulm"
				}
				return ""
			})
			otherTrain, _, _ := other.Split(0.4, seed)
			scaledTrain, scaledTest, _ := other.Standardize().Split(0.4, seed)
			want := train.Standardize()
			if !mat.Equal(train.X, otherTrain.X) || !slices.Equal(train.Notes, otherTrain.Notes) ||
				!mat.EqualApprox(scaledTrain.X, want.X, 1e-12) ||
				!floats.EqualApprox(scaledTrain.Y, want.Y, 1e-12) ||
				!floats.EqualApprox(scaledTest.Y, must(test.StandardizeLike(want)).Y, 1e-12) {
				t.Fatal(train, otherTrain, scaledTrain)
			}
		}
	}
}

func TestBothSetsAndThePredictorHaveTheTrainingRowsFill(t *testing.T) {
	d := withGaps(t, datasets.FillMean, unchanged)
	before := mat.DenseCopyOf(d.X)
	train, test, _ := d.Split(0.4, 1)
	var present vec
	for _, i := range train.Y {
		if int(i)%3 != 0 {
			present = append(present, i*i)
		}
	}
	want := stat.Mean(present, nil)
	for _, part := range []*datasets.Data{train, test} {
		for k, i := range part.Y {
			if int(i)%3 == 0 && part.X.At(k, 0) != want {
				t.Errorf("row %v is filled with %v, want %v", i, part.X.At(k, 0), want)
			}
		}
	}
	if notes := strings.Join(train.Notes, " "); !strings.Contains(notes, fmt.Sprintf("mean %.6g.", want)) {
		t.Error(notes)
	}
	model := must(train.Predictor(objective.LeastSquares(train.X, train.Y), vec{1, 0}))
	wantPredictions(t, model, datasets.Row{"x": nil, "town": nil}, want)
	if got := must(model.Predict(d)); got[0] != want || !mat.Equal(d.X, before) {
		t.Errorf("data with a fill of their own give %v, want %v", got[0], want)
	}
}

func TestATestRowKeepsAValueThatNoTrainingRowHas(t *testing.T) {
	d := must(read(t, "c,y\na,1\na,1\na,1\nz,9\na,1\na,1\n").Data(targetY))
	model := must(d.Fit(datasets.Estimator{Penalty: datasets.NoPenalty}))
	for seed := range uint64(8) {
		_, plain, _ := d.Split(0.5, seed)
		_, standardised, _ := d.Standardize().Split(0.5, seed)
		wantPredictions(t, model, standardised, plain.Y...)
	}
}

func TestSplitLeavesAColumnThatTheUserChanged(t *testing.T) {
	d := withGaps(t, datasets.FillMean, unchanged)
	for _, row := range d.Rows() {
		row[0] = math.Log(row[0])
	}
	train, _, _ := d.Split(0.4, 1)
	for k, i := range train.Y {
		if train.X.At(k, 0) != d.X.At(int(i), 0) {
			t.Errorf("row %v has %v, want %v", i, train.X.At(k, 0), d.X.At(int(i), 0))
		}
	}
}
