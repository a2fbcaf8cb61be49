package datasets

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// folds returns the cross-validation that the estimator asks for.
func (d *Data) folds(e Estimator) (objective.Folds, error) {
	folds := objective.Folds{
		Count:      e.Folds,
		Seed:       e.Seed,
		Ridge:      e.Penalty == Ridge,
		L1:         e.Penalty == Lasso,
		Lambdas:    e.Lambdas,
		Preprocess: d.preprocess,
		Progress:   e.Progress,
	}
	var err error
	if e.Group != "" {
		folds.Groups, err = d.groups(e.Group)
	}
	if e.Time != "" {
		folds.Times, err = d.times(e.Time)
	}
	return folds, err
}

// preprocess returns X with the fills and the scaling of some training rows.
func (d *Data) preprocess(training []int) mat.Matrix {
	all := d.clone()
	all.relearnFills(training)
	all.scale(all.measureUnits(training))
	return all.X
}

// groups returns a number for each row, which is the same where a column of the table is.
func (d *Data) groups(name string) ([]int, error) {
	c, err := d.completeColumn(name, "Estimator.Group")
	if err != nil {
		return nil, err
	}
	asWritten := c.ReadAs(tabular.Reading{Kind: tabular.Text, Format: tabular.PlainText})
	numbers := map[string]int{}
	var groups []int
	for _, i := range d.origin.rows {
		word := cellText(c, i)
		if c.Values != nil && math.Abs(c.Values[i]) >= 1<<53 {
			word = asWritten.Words[i] // two accounts may differ only in digits that a float64 lacks
		}
		if _, seen := numbers[word]; !seen {
			numbers[word] = len(numbers)
		}
		groups = append(groups, numbers[word])
	}
	return groups, nil
}

// times returns the value of a column of the table in each row.
func (d *Data) times(name string) ([]float64, error) {
	c, err := d.completeColumn(name, "Estimator.Time")
	if err != nil {
		return nil, err
	}
	if c.Err != nil {
		return nil, c.Err
	}
	if c.Kind != tabular.Numbers && c.Kind != tabular.Dates {
		return nil, fmt.Errorf("Estimator.Time names the column %q, which is of the kind %v; "+
			"it must hold numbers or dates", c.Name, c.Kind)
	}
	var times []float64
	for _, i := range d.origin.rows {
		times = append(times, c.Values[i])
	}
	return times, nil
}

// completeColumn returns the column of the data's table that a field of the estimator names.
// It must have a value in each of the data's rows.
func (d *Data) completeColumn(name, field string) (*tabular.Column, error) {
	if len(d.origin.rows) != len(d.Y) {
		return nil, errors.New(field + " names a column, but these rows do not come from a table")
	}
	c, err := d.origin.table.column(name)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	for _, i := range d.origin.rows {
		if isMissing(c, i) {
			return nil, fmt.Errorf("%s names the column %q, which has no value in row %d",
				field, c.Name, i+1)
		}
	}
	return c, nil
}
