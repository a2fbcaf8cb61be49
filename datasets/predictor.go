package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// A Predictor is a fitted linear model, with all that was done to its training data: the columns,
// their categories, the imputed values and the scaling. So it takes new rows as they are, and
// answers in the original units. It never changes, and may be used from several goroutines.
type Predictor struct {
	stored storedPredictor

	// These are set by [Data.Fit], and are not saved.
	validation *objective.Validation
	notes      []string // of the training data
}

// Predictor returns the model f with the coefficients w. f must have been made from
// these data's X and Y. w is f.Minimizer(), or a point of any run. [Data.Fit] does all the steps
// in one call.
//
// If the data are standardised, f needs an intercept, unless one would change nothing. That is so
// for least squares with no weights.
func (d *Data) Predictor(f *objective.Model, w []float64) (*Predictor, error) {
	if err := d.validate(); err != nil {
		return nil, err
	}
	p, err := d.predictor(f, w)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return p, nil
}

func (d *Data) predictor(f *objective.Model, w []float64) (*Predictor, error) {
	s, err := newStoredPredictor(f, w, d.X, d.Y)
	if err != nil {
		return nil, err
	}
	s.Target = d.Target
	s.recipe = d.ownRecipe()
	s.Unnamed = !d.named()
	if u := d.ownUnits(); u != nil {
		if u.interceptMatters(f, w) {
			return nil, errNeedsIntercept
		}
		floats.Div(s.Coefficients, u.stdDev)
		s.Means = u.mean
		s.Intercept += u.yMean
	}
	return &Predictor{stored: s}, nil
}

// Predictor is [Data.Predictor] for sparse data. It takes only sparse rows, and finds their
// features by number. One that the training data did not have is ignored, like one that they
// had only as 0.
func (d *SparseData) Predictor(f *objective.Model, w []float64) (*Predictor, error) {
	if d == nil || d.X == nil {
		return nil, errNoMatrix
	}
	s, err := newStoredPredictor(f, w, d.X, d.Y)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	s.Labels = d.labels
	s.FirstFeature = new(d.firstFeature())
	return &Predictor{stored: s}, nil
}

// newStoredPredictor checks that f is a model of x and y, and records its loss and coefficients.
func newStoredPredictor(
	f *objective.Model, w []float64, x mat.Matrix, y []float64,
) (storedPredictor, error) {
	var none storedPredictor
	if f == nil {
		return none, errors.New("a Predictor needs an objective.Model, and this is nil")
	}
	if w == nil {
		_, err := f.Solve()
		return none, fmt.Errorf("w is nil: %w", cmp.Or(err, errors.New("Model.Solve returns a minimiser")))
	}
	predictions, err := f.Predict(x, w)
	if err != nil {
		return none, err
	}
	if i := kernel.FirstNonFinite(w); i >= 0 {
		return none, fmt.Errorf("w[%d] is %v", i, w[i])
	}

	// If x is the model's own matrix, the two give the same predictions.
	model := known.Of(f).Model
	intercept, beta := model.Split(w)
	modelX, modelY := model.Given()
	if !slices.Equal(modelY, y) || !floats.EqualApprox(modelX.Times(intercept, beta), predictions, 1e-9) {
		return none, errors.New("the model was made from other data; " +
			"call Predictor on the Data whose X and Y it has, standardised if they were")
	}
	lossName := model.Loss.Traits().Name
	if glm.LossNamed(lossName) == nil {
		return none, fmt.Errorf("the %s loss is missing from glm.LossNamed", lossName)
	}
	return storedPredictor{
		savedHeader:  savedHeader{Format: predictorFormat, Version: predictorVersion},
		Loss:         lossName,
		Intercept:    intercept,
		Coefficients: slices.Clone(beta),
	}, nil
}

// Predict returns the target for each row, in its original units. For a classifier it
// is the score, which is above 0 for the positive label.
//
// Columns are found by name, and the target's is not needed. A missing value is filled in as in
// training. If training dropped such rows, their prediction is NaN; if it allowed no missing
// value, one is an error.
func (p *Predictor) Predict(rows Rows) ([]float64, error) {
	switch {
	case p == nil || p.stored.Coefficients == nil:
		return nil, errEmptyPredictor
	case reflection.IsNil(rows):
		return nil, errors.New("datasets: the rows to predict are nil")
	}
	return rows.predictions(&p.stored)
}

// Labels returns a classifier's label for each row, as the training data wrote it.
// It is empty for a row that is dropped.
func (p *Predictor) Labels(rows Rows) ([]string, error) {
	scores, err := p.Predict(rows)
	if err != nil {
		return nil, err
	}
	if !p.stored.loss().Traits().Labelled {
		return nil, fmt.Errorf("datasets: the %s loss gives quantities, not labels; use Predict",
			p.stored.Loss)
	}
	words := make([]string, len(scores))
	for i, score := range scores {
		if !math.IsNaN(score) {
			words[i] = p.stored.labels().word(score > 0)
		}
	}
	return words, nil
}

// Probabilities returns for each row the probability of the positive label.
// Only the logistic loss gives one.
func (p *Predictor) Probabilities(rows Rows) ([]float64, error) {
	scores, err := p.Predict(rows)
	if err != nil {
		return nil, err
	}
	loss, ok := p.stored.loss().(glm.ProbabilityLoss)
	if !ok {
		return nil, fmt.Errorf(
			"datasets: the %s loss gives no probabilities; fit objective.LogisticLoss",
			p.stored.Loss)
	}
	for i, score := range scores {
		scores[i] = loss.Probability(score)
	}
	return scores, nil
}

// Coefficients returns the model in the original units, with the name of each
// coefficient's column. A sparse feature's name is its number.
func (p *Predictor) Coefficients() (intercept float64, names []string, coefficients []float64) {
	s := &p.stored
	names = s.names()
	if s.FirstFeature != nil {
		for j := range s.Coefficients {
			names = append(names, strconv.Itoa(j+*s.FirstFeature))
		}
	}
	intercept = s.Intercept - kernel.Dot(s.Means, s.Coefficients)
	return intercept, names, slices.Clone(s.Coefficients)
}

// Validation returns the cross-validation by which [Data.Fit] chose λ, for show.CrossValidation.
// It is nil if there was none, and for a predictor that was loaded.
func (p *Predictor) Validation() *objective.Validation { return p.validation }

// labels returns the names of the two classes, which are -1 and 1 if the data gave none.
func (s *storedPredictor) labels() *labels {
	return cmp.Or(s.Labels, &labels{Negative: "-1", Positive: "1"})
}
