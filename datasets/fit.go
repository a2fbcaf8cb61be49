package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Fit fits a linear model to the table, and returns it ready to predict new rows. It makes the
// problem as [Table.Data] does, and fits it as [Data.Fit] does.
func (t *Table) Fit(spec Spec, estimator Estimator) (*Predictor, error) {
	if estimator.Group != "" && len(spec.Features) == 0 {
		spec.Without = append(slices.Clone(spec.Without), estimator.Group)
	}
	d, err := t.Data(spec)
	if err != nil {
		return nil, err
	}
	return d.Fit(estimator)
}

// Fit fits a linear model to the data, which may be in any units.
//
// The model has an intercept. The columns are standardised, so that the penalty treats them alike.
// Unless the estimator gives λ, cross-validation chooses it, and each fold learns its fills and its
// scaling from its own training rows. The model is then fitted to all the rows.
//
// If the loss has no minimiser, as when a plane separates the classes and there is no penalty,
// the error says why.
func (d *Data) Fit(estimator Estimator) (*Predictor, error) {
	if err := d.validate(); err != nil {
		return nil, err
	}
	p, err := d.inOriginalUnits().fit(estimator)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return p, nil
}

// fit may change the data, which are in their original units.
func (d *Data) fit(e Estimator) (*Predictor, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	if e.Loss == 0 {
		e.Loss = d.usualLoss()
	}
	if err := d.suitTarget(e.Loss); err != nil {
		return nil, err
	}
	// Standardising would spread one bad number over its whole column, so look for it first.
	raw := e.model(d.X, d.Y)
	if err := raw.Validate(len(raw.Zero())); err != nil {
		return nil, err
	}
	scaled := d.Standardize()
	if e.Penalty == NoPenalty {
		if err := scaled.checkEnoughRows(); err != nil {
			return nil, err
		}
	}
	f := e.model(scaled.X, scaled.Y)

	var validation *objective.Validation
	if e.choosesLambda() {
		folds, err := d.folds(e)
		if err != nil {
			return nil, err
		}
		validation, err = f.CrossValidate(folds, e.options()...)
		if err != nil {
			return nil, fmt.Errorf("cross-validation could not choose λ, "+
				"which Estimator.Lambda can give: %w", err)
		}
		e.Lambda = validation.Best
	}

	f, penaltyName := e.Penalty.addTo(f, e.Lambda)
	w, err := f.Solve(e.options()...)
	if err != nil {
		return nil, err
	}
	p, err := scaled.predictor(f, w)
	if err != nil {
		return nil, err
	}
	p.stored.Penalty = penaltyName
	p.stored.Lambda = e.Lambda
	p.validation = validation
	p.notes = d.Notes
	return p, nil
}

// usualLoss returns the loss for an estimator that names none.
func (d *Data) usualLoss() Loss {
	isZeroOrOne := !slices.ContainsFunc(d.Y, func(y float64) bool { return y != 0 && y != 1 })
	if d.hasLabels() || isZeroOrOne {
		return Logistic
	}
	return Squared
}

// suitTarget checks that the loss suits the target. For a classifier it turns two numbers into
// labels, of which the larger is +1.
func (d *Data) suitTarget(loss Loss) error {
	values := slices.Compact(slices.Sorted(slices.Values(d.Y)))
	switch {
	case !loss.takesLabels() && d.recipe.Labels != nil:
		return fmt.Errorf("the target %q holds labels, but this loss is for a quantity; "+
			"use datasets.Logistic or datasets.Hinge", d.Target)
	case !loss.takesLabels():
		return nil
	case len(values) == 1:
		return fmt.Errorf("the target %q has the same label in every row, "+
			"but a classifier needs two", d.Target)
	case len(values) > 2:
		return fmt.Errorf("the target %q has %s, but a classifier needs two; set Spec.Positive to "+
			"the one that is to be +1, or use a loss for a quantity",
			d.Target, text.Count(len(values), "different value"))
	case d.hasLabels():
		return nil
	}
	negative, positive := values[0], values[1]
	d.recipe.Labels = &labels{Negative: formatNumber(negative), Positive: formatNumber(positive)}
	for i, y := range d.Y {
		d.Y[i] = -1
		if y == positive {
			d.Y[i] = 1
		}
	}
	return nil
}

// checkEnoughRows returns an error if standardised data have too few rows to determine a model
// with no penalty.
func (d *Data) checkEnoughRows() error {
	unknowns := 1 // the intercept
	for _, stdDev := range d.units.stdDev {
		if !math.IsInf(stdDev, 1) {
			unknowns++
		}
	}
	if unknowns > len(d.Y) {
		return fmt.Errorf("%s cannot determine an intercept and %s; use datasets.Ridge or datasets.Lasso",
			text.Count(len(d.Y), "row"), text.Count(unknowns-1, "coefficient"))
	}
	return nil
}
