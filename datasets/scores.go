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
	Rows    int // that were scored
	Skipped int // for a gap

	// Of a quantity.
	RMSE, MAE float64 // the root mean square error, and the mean absolute error
	R2        float64 // the share of the variance that is explained

	// Of labels.
	Accuracy          float64
	Precision, Recall float64 // of the positive label
	F1                float64 // their harmonic mean
	AUC               float64 // the chance that a positive row scores above a negative one
	LogLoss           float64 // the mean logistic loss, if that is what was fitted
}

// Score compares the predictions for some rows with their targets. Every row counts alike.
func (p *Predictor) Score(rows Rows) (Scores, error) {
	all, err := p.Predict(rows)
	if err != nil {
		return Scores{}, err
	}
	targets, err := rows.targets(&p.stored)
	if err != nil {
		return Scores{}, err
	}
	if len(targets) != len(all) {
		return Scores{}, fmt.Errorf("datasets: X has %d rows but Y has length %d", len(all), len(targets))
	}
	var z, y []float64
	for i, target := range targets {
		if !math.IsNaN(target) && !math.IsNaN(all[i]) {
			z, y = append(z, all[i]), append(y, target)
		}
	}
	if len(y) == 0 {
		return Scores{}, errors.New("datasets: no row has both a target and a prediction")
	}
	nan := math.NaN()
	s := Scores{len(y), len(all) - len(y), nan, nan, nan, nan, nan, nan, nan, nan, nan}
	if loss := p.stored.loss(); loss.Labelled() {
		s.ofLabels(z, y, loss)
	} else {
		s.ofQuantity(z, y)
	}
	return s, nil
}

func (s *Scores) ofQuantity(z, y []float64) {
	n := float64(len(y))
	s.RMSE, s.MAE = floats.Distance(z, y, 2)/math.Sqrt(n), floats.Distance(z, y, 1)/n
	if slices.Min(y) < slices.Max(y) {
		s.R2 = stat.RSquaredFrom(z, y, nil)
	}
}

// ofLabels sorts z.
func (s *Scores) ofLabels(z, y []float64, loss glm.Loss) {
	var found, claimed, actual float64
	n, positive := float64(len(y)), make([]bool, len(y))
	for i, score := range z {
		positive[i] = y[i] > 0
		is, said := max(y[i], 0), 0.0
		if score > 0 {
			said = 1
		}
		found, claimed, actual = found+is*said, claimed+said, actual+is
	}
	s.Accuracy = 1 - (claimed+actual-2*found)/n
	s.Precision, s.Recall, s.F1 = found/claimed, found/actual, 2*found/(claimed+actual)
	if loss == glm.Logistic {
		s.LogLoss = loss.Apply(slices.Clone(z), y, 0) / n
	}
	if actual > 0 && actual < n {
		stat.SortWeightedLabeled(z, positive, nil)
		hits, falseAlarms, _ := stat.ROC(nil, z, positive, nil)
		s.AUC = integrate.Trapezoidal(falseAlarms, hits)
	}
}
