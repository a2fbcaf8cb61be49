package datasets_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// huberPredictor fits y = 1 + 2x with one outlier, on standardised data. With δ = 1,
// least_squares(loss="huber") of SciPy 1.17.1 gives 4/7 + 15/7·x.
func huberPredictor() *datasets.Predictor {
	const csv = "x,y\n1,3\n2,5\n3,7\n4,9\n5,11\n6,13\n7,15\n8,70\n"
	table := gdkit.Must(datasets.Read(strings.NewReader(csv)))
	d := gdkit.Must(table.Data(datasets.Spec{Target: "y"})).Standardize()
	f := objective.HuberLoss(d.X, d.Y, 1).WithIntercept()
	return gdkit.Must(d.Predictor(f, f.Minimizer()))
}

// huberTestRows have the predictions 13 + 3/7 and 37, which are off by 3/7 and −4.
func huberTestRows() *datasets.Table {
	return gdkit.Must(datasets.Read(strings.NewReader("x,y\n6,13\n17,41\n")))
}

func TestAHuberPredictorLoadsToTheSamePredictions(t *testing.T) {
	fitted := huberPredictor()
	path := filepath.Join(t.TempDir(), "huber.json")
	if err := fitted.Save(path); err != nil {
		t.Fatal(err)
	}
	loaded := gdkit.Must(datasets.LoadPredictor(path))
	before := gdkit.Must(fitted.Predict(huberTestRows()))
	after := gdkit.Must(loaded.Predict(huberTestRows()))
	want := []float64{13 + 3.0/7, 37}
	if !slices.Equal(before, after) || !floats.EqualApprox(after, want, 1e-9) {
		t.Errorf("it predicts %v, and once loaded %v; want %v", before, after, want)
	}

	var saved struct {
		Version int
		Loss    string
	}
	err := json.Unmarshal(gdkit.Must(json.Marshal(loaded)), &saved)
	if err != nil || saved.Version != 2 || saved.Loss != "huber" {
		t.Errorf("it is saved as %+v: %v", saved, err)
	}
}

func TestAHuberPredictorIsARegression(t *testing.T) {
	p := huberPredictor()
	scores := gdkit.Must(p.Score(huberTestRows()))
	squares := 9.0/49 + 16
	got := []float64{scores.MAE, scores.RMSE, scores.R2}
	want := []float64{(3.0/7 + 4) / 2, math.Sqrt(squares / 2), 1 - squares/(2*14*14)}
	if !floats.EqualApprox(got, want, 1e-9) || !math.IsNaN(scores.Accuracy) {
		t.Errorf("got %+v, want an MAE, RMSE and R² of %v", scores, want)
	}
	_, ofLabels := p.Labels(huberTestRows())
	_, ofProbabilities := p.Probabilities(huberTestRows())
	for _, err := range []error{ofLabels, ofProbabilities} {
		if err == nil || !strings.Contains(err.Error(), "the huber loss gives") {
			t.Errorf("got the error %v", err)
		}
	}
}
