package datasets

import (
	"encoding/json"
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
// Their JSON has the names of the fields, and leaves out those that are NaN.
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

// A namedScore is a field of Scores, with its key in JSON and its heading in a table.
type namedScore struct {
	key, heading string
	value        *float64
}

func (s *Scores) named() []namedScore {
	return []namedScore{
		{"RMSE", "RMSE", &s.RMSE},
		{"MAE", "MAE", &s.MAE},
		{"R2", "R²", &s.R2},
		{"Accuracy", "accuracy", &s.Accuracy},
		{"Precision", "precision", &s.Precision},
		{"Recall", "recall", &s.Recall},
		{"F1", "F1", &s.F1},
		{"AUC", "AUC", &s.AUC},
		{"LogLoss", "log loss", &s.LogLoss},
	}
}

// noScores returns Scores of which none applies.
func noScores() (s Scores) {
	for _, score := range s.named() {
		*score.value = math.NaN()
	}
	return s
}

// scoresVersion must rise if a key of the JSON changes its meaning.
const scoresVersion = 1

// MarshalJSON implements [json.Marshaler].
func (s Scores) MarshalJSON() ([]byte, error) {
	fields := map[string]any{"Version": scoresVersion, "Rows": s.Rows, "Skipped": s.Skipped}
	for _, score := range s.named() {
		if !math.IsNaN(*score.value) {
			fields[score.key] = *score.value
		}
	}
	return json.Marshal(fields)
}

// UnmarshalJSON implements [json.Unmarshaler]. A score that is left out becomes NaN.
func (s *Scores) UnmarshalJSON(encoded []byte) error {
	type fields Scores // which lacks this method
	read := struct {
		Version int
		fields
	}{fields: fields(noScores())}
	if err := json.Unmarshal(encoded, &read); err != nil {
		return err
	}
	if read.Version > scoresVersion {
		return fmt.Errorf("datasets: the scores are of version %d, and this gdkit reads up to %d",
			read.Version, scoresVersion)
	}
	*s = Scores(read.fields)
	return nil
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

	s := noScores()
	s.Rows = len(y)
	s.Skipped = len(predictions) - len(y)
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
