package datasets

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
)

// A Row is one row to predict, as a map from the names of columns to their values. It is one kind
// of [Rows], so every method of a [Predictor] takes it.
//
// A value is a number, a bool, a [time.Time], or a string that is read as a cell of the training
// file was. A percentage must be a string, such as "7%". nil and NaN are missing values. A feature
// whose name is not in the map is an error. For a model of sparse data the names are the features'
// numbers, and any that is left out is 0.
type Row map[string]any

// PredictRow is [Predictor.Predict] for one row. It returns an error, and never NaN, if a value is
// missing and the model has none to fill in.
func (p *Predictor) PredictRow(row Row) (float64, error) {
	predictions, err := p.Predict(row)
	if err != nil {
		return 0, err
	}
	return predictions[0], nil
}

func (r Row) predictions(s *storedPredictor) ([]float64, error) {
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	if s.FirstFeature != nil {
		return sparsePrediction(t, s)
	}
	strict := *s
	strict.Drop = false
	return t.predictions(&strict)
}

func (r Row) targets(s *storedPredictor) ([]float64, error) {
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	return t.targets(s)
}

func (r Row) table() (*Table, error) {
	var fields []tabular.Field
	for _, name := range slices.Sorted(maps.Keys(r)) {
		field := fieldOf(reflect.ValueOf(r[name]))
		field.Name = name
		fields = append(fields, field)
	}
	t, err := tabular.OneRow(fields)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return newTable(*t), nil
}

// fieldOf writes a value as a file would hold it. A value of an unsuitable type becomes the name of
// that type, which is an error only if the model uses its column.
func fieldOf(value reflect.Value) tabular.Field {
	value = reflect.Indirect(value)
	if !value.IsValid() {
		return tabular.Field{}
	}
	number := func(text string) tabular.Field { return tabular.Field{Text: text, IsNumber: true} }
	switch known := value.Interface().(type) {
	case time.Time:
		return tabular.Field{Text: known.UTC().Format(time.RFC3339Nano)}
	case json.Number:
		return number(known.String())
	}
	switch {
	case value.CanInt():
		return number(strconv.FormatInt(value.Int(), 10))
	case value.CanUint():
		return number(strconv.FormatUint(value.Uint(), 10))
	case value.CanFloat():
		return number(formatNumber(value.Float()))
	case value.Kind() == reflect.Bool:
		return tabular.Field{Text: strconv.FormatBool(value.Bool())}
	case value.Kind() == reflect.String:
		return tabular.Field{Text: strings.TrimSpace(value.String())}
	}
	return tabular.Field{Text: "a value of the type " + value.Type().String()}
}

// sparsePrediction predicts for a table of one row, whose names are the numbers of features.
func sparsePrediction(t *Table, s *storedPredictor) ([]float64, error) {
	prediction := s.Intercept
	for _, c := range t.table.Columns {
		number, err := strconv.Atoi(c.Name)
		if err != nil || number < 0 || strconv.Itoa(number) != c.Name {
			return nil, fmt.Errorf("datasets: the model was fitted to sparse data, "+
				"so a name must be the number of a feature, and not %.40q", c.Name)
		}
		values, err := feature{Name: c.Name}.read(c, []int{0})
		if err != nil {
			return nil, err
		}
		if math.IsNaN(values[0]) {
			return nil, fmt.Errorf("datasets: the row has no value for the feature %s", c.Name)
		}
		if k := number - *s.FirstFeature; k >= 0 && k < len(s.Coefficients) {
			prediction += s.Coefficients[k] * values[0]
		}
	}
	return []float64{prediction}, nil
}
