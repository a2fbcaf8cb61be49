package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/internal/glm"
)

// Scores say how well a [Predictor] does. One that does not apply, or is 0/0, is NaN.
type Scores struct {
	Rows    int // how many rows were scored
	Skipped int // how many were left out for a missing value

	// For regression.
	RMSE, MAE float64 // the root mean square error, and the mean absolute error
	R2        float64 // the share of the variance that is explained

	// For classification.
	Accuracy          float64
	Precision, Recall float64 // of the positive label
	F1                float64 // their harmonic mean
	AUC               float64 // the probability that a positive row scores above a negative one
	LogLoss           float64 // the mean logistic loss, if that is what was fitted
}

// Score compares the predictions for some rows with their targets. Every row counts alike.
func (p *Predictor) Score(rows Rows) (Scores, error) {
	predictions, err := p.Predict(rows)
	if err != nil {
		return Scores{}, err
	}
	targets, err := rows.targets(&p.stored)
	if err != nil {
		return Scores{}, err
	}
	if len(targets) != len(predictions) {
		return Scores{}, fmt.Errorf("datasets: X has %d rows but Y has length %d",
			len(predictions), len(targets))
	}

	var z, y []float64 // the predictions and the targets of the rows that have both
	for i, target := range targets {
		if !math.IsNaN(target) && !math.IsNaN(predictions[i]) {
			z = append(z, predictions[i])
			y = append(y, target)
		}
	}
	if len(y) == 0 {
		return Scores{}, errors.New("datasets: no row has both a target and a prediction")
	}

	nan := math.NaN()
	s := Scores{
		Rows: len(y), Skipped: len(predictions) - len(y),
		RMSE: nan, MAE: nan, R2: nan,
		Accuracy: nan, Precision: nan, Recall: nan, F1: nan, AUC: nan, LogLoss: nan,
	}
	if loss := p.stored.loss(); loss.Traits().Labelled {
		s.setClassification(z, y, loss)
	} else {
		s.setRegression(z, y)
	}
	return s, nil
}

// setRegression scores the predictions z of the quantities y.
func (s *Scores) setRegression(z, y []float64) {
	n := float64(len(y))
	s.RMSE = floats.Distance(z, y, 2) / math.Sqrt(n)
	s.MAE = floats.Distance(z, y, 1) / n
	if slices.Min(y) < slices.Max(y) {
		s.R2 = stat.RSquaredFrom(z, y, nil)
	}
}

// setClassification scores the predictions z of the labels y. It sorts z.
func (s *Scores) setClassification(z, y []float64, loss glm.Loss) {
	n := float64(len(y))
	isPositive := make([]bool, len(y))
	var truePositives, predictedPositives, positives float64
	for i, score := range z {
		isPositive[i] = y[i] > 0
		actual := max(y[i], 0)
		predicted := 0.0
		if score > 0 {
			predicted = 1
		}
		truePositives += actual * predicted
		predictedPositives += predicted
		positives += actual
	}
	misclassified := predictedPositives + positives - 2*truePositives
	s.Accuracy = 1 - misclassified/n
	s.Precision = truePositives / predictedPositives
	s.Recall = truePositives / positives
	s.F1 = 2 * truePositives / (predictedPositives + positives)
	if _, ok := loss.(glm.ProbabilityLoss); ok {
		s.LogLoss = loss.SumAndSlopes(slices.Clone(z), y, 0) / n
	}
	if positives > 0 && positives < n {
		stat.SortWeightedLabeled(z, isPositive, nil)
		truePositiveRate, falsePositiveRate, _ := stat.ROC(nil, z, isPositive, nil)
		s.AUC = integrate.Trapezoidal(falsePositiveRate, truePositiveRate)
	}
}
