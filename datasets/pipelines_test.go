package datasets_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A pipeline is one case of testdata/pipelines.py, with scikit-learn's results.
type pipeline struct {
	File, Target, Loss, Penalty string
	Fill, Positive, Group, Time string
	Without                     []string
	Lambdas                     []float64
	Folds                       int

	Errors      []float64       // on the held-out rows, at each λ
	Predictions map[int]float64 // of some rows, by the model that was fitted to all
}

func (c pipeline) fit(table *datasets.Table) (*datasets.Predictor, error) {
	fills := map[string]datasets.Missing{"mean": datasets.FillMean, "median": datasets.FillMedian}
	losses := map[string]datasets.Loss{
		"squared": datasets.Squared, "absolute": datasets.Absolute,
		"logistic": datasets.Logistic, "hinge": datasets.Hinge,
	}
	penalties := map[string]datasets.Penalty{
		"ridge": datasets.Ridge, "L1": datasets.Lasso, "none": datasets.NoPenalty,
	}
	spec := datasets.Spec{
		Target: c.Target, Without: c.Without, Missing: fills[c.Fill], Positive: c.Positive,
	}
	estimator := datasets.Estimator{
		Loss: losses[c.Loss], Penalty: penalties[c.Penalty],
		Folds: c.Folds, Group: c.Group, Time: c.Time,
	}
	if len(c.Lambdas) == 1 {
		estimator.Lambda = c.Lambdas[0]
	} else {
		estimator.Lambdas = c.Lambdas
	}
	return table.Fit(spec, estimator)
}

func TestWholePipelinesAgreeWithScikitLearn(t *testing.T) {
	var pipelines []pipeline
	if err := json.Unmarshal(must(os.ReadFile("testdata/pipelines.json")), &pipelines); err != nil {
		t.Fatal(err)
	}
	for _, c := range pipelines {
		t.Run(fmt.Sprint(c.File, " ", c.Loss, " ", c.Penalty), func(t *testing.T) {
			var options []datasets.Option
			if strings.HasPrefix(c.File, "beer") {
				options = append(options, datasets.DecimalComma())
			}
			table := must(datasets.Load(testenv.ReferenceData(t, "tables", c.File), options...))
			model := must(c.fit(table))

			// A fold is solved to a gap of 1e-8, which leaves about four digits in its coefficients.
			var worstError, worstPrediction float64
			for l, want := range c.Errors {
				worstError = max(worstError, math.Abs(model.Validation().Mean[l]/want-1))
			}
			predictions := must(model.Predict(table))
			for row, want := range c.Predictions {
				worstPrediction = max(worstPrediction, math.Abs(predictions[row]-want)/max(1, math.Abs(want)))
			}
			t.Logf("the errors differ by %.1g, and the predictions by %.1g", worstError, worstPrediction)
			if !(worstError <= 1e-4 && worstPrediction <= 1e-5) {
				t.Error(model)
			}
		})
	}
}
