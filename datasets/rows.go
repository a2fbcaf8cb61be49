package datasets

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Rows is what a [Predictor] takes: a *[Table], a [Row], a *[Data] in any units, or a *[SparseData].
type Rows interface {
	predictions(s *storedPredictor) ([]float64, error)
	// targets are in the original units, or −1 and +1, with NaN where missing.
	targets(s *storedPredictor) ([]float64, error)
}

var errSparseModel = errors.New(
	"datasets: the model was fitted to sparse data, and takes only SparseData or a Row")

// apply predicts for each row of x, which it overwrites. The means are subtracted first, so that
// a large offset loses no digits.
func (s *storedPredictor) apply(x *mat.Dense) []float64 {
	predictions := make([]float64, x.RawMatrix().Rows)
	for i := range predictions {
		row := x.RawRowView(i)
		kernel.Axpy(row, -1, s.Means)
		predictions[i] = s.Intercept + floats.Dot(row, s.Coefficients)
	}
	return predictions
}

func (t *Table) predictions(s *storedPredictor) ([]float64, error) {
	if s.FirstFeature != nil {
		return nil, errSparseModel
	}
	if t.Len() == 0 {
		return nil, errors.New("datasets: the table has no rows")
	}
	find := t.columnFinder(s.recipe, s.Target)
	var columns []*tabular.Column
	for k := range s.Features {
		c, err := find(k)
		if err != nil {
			return nil, err
		}
		columns = append(columns, c)
	}
	x, err := s.matrix(columns, kernel.Indices(t.Len()))
	if err != nil {
		return nil, err
	}
	return s.apply(x), nil
}

func (t *Table) targets(s *storedPredictor) ([]float64, error) {
	own, err := t.columnFinder(s.recipe, s.Target)(len(s.Features))
	if err != nil {
		return nil, fmt.Errorf("%w; a score needs the target", err)
	}
	c := own
	if s.TargetReading != nil {
		c = own.ReadAs(*s.TargetReading)
	}
	if err := checkUsable(c); err != nil {
		return nil, err
	}
	if s.Labels == nil && !s.loss().Traits().Labelled {
		return floatsOf(c)
	}
	find := findByValue
	if own.Kind == tabular.Text && c.Kind == tabular.Text {
		find = slices.Index
	}
	return s.labels().encode(wordsOf(c), find)
}

func (d *Data) predictions(s *storedPredictor) ([]float64, error) {
	if s.FirstFeature != nil {
		return nil, errSparseModel
	}
	if d.X == nil || d.X.IsEmpty() {
		return nil, errNoMatrix
	}
	rows := *d
	rows.Y = make([]float64, d.X.RawMatrix().Rows) // rows to predict need no Y
	like, err := rows.alignTo(s.recipe, !s.Unnamed)
	if err != nil {
		return nil, err
	}
	return s.apply(like.X), nil
}

func (d *Data) targets(s *storedPredictor) ([]float64, error) {
	if s.TargetReading != nil && d.followsOrigin() {
		if _, err := tabular.Find([]string{d.Target}, s.Target, "target"); err != nil {
			return nil, fmt.Errorf("datasets: the model predicts %q, but the data's target is %q",
				s.Target, d.Target)
		}
		if err := d.checkReading(d.origin.target, *s.TargetReading); err != nil {
			return nil, err
		}
	}
	y := append([]float64{}, d.Y...)
	if u := d.ownUnits(); u != nil {
		floats.AddConst(u.yMean, y)
	}
	return s.encodeLabels(y, d.recipe.Labels)
}

// encodeLabels returns y with the model's labels as −1 and +1, if it has any. own is the labels
// that y is already encoded with, or nil.
func (s *storedPredictor) encodeLabels(y []float64, own *labels) ([]float64, error) {
	switch {
	case own != nil:
		return y, checkLabels(own, s.Labels)
	case s.Labels != nil || s.loss().Traits().Labelled:
		return s.labels().encode(formatNumbers(y), findByValue)
	}
	return y, nil
}

func (d *SparseData) predictions(s *storedPredictor) ([]float64, error) {
	if s.FirstFeature == nil {
		return nil, errors.New(
			"datasets: the model was fitted to dense data, and takes a Table or Data")
	}
	if d.X == nil {
		return nil, errNoMatrix
	}
	x := d.X.matrix()
	predictions := make([]float64, x.Rows)
	floats.AddConst(s.Intercept, predictions)
	for j := range x.Cols {
		if k := j + d.firstFeature() - *s.FirstFeature; k >= 0 && k < len(s.Coefficients) {
			x.Column(j).AddTo(predictions, s.Coefficients[k])
		}
	}
	return predictions, nil
}

func (d *SparseData) targets(s *storedPredictor) ([]float64, error) {
	return s.encodeLabels(d.Y, d.labels)
}
