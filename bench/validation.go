package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// benchCrossValidation checks the answers by their mean error at each penalty, since the peers do
// not give each fold's coefficients.
func benchCrossValidation() {
	const goal = 1e-3
	d := denseRegression(1000, 5000)
	validate := func(options ...gdkit.Option) *objective.Validation {
		return must(objective.LeastSquares(d.X, d.Y).CrossValidate(objective.Folds{}, options...))
	}
	exact := validate(gdkit.GapBelow(1e-11))
	check := func(meanErrors []float64) string {
		ratios := floats.DivTo(make([]float64, len(meanErrors)), meanErrors, exact.Mean)
		difference := max(slices.Max(ratios)-1, 1-slices.Min(ratios))
		best := exact.Lambdas[floats.MinIdx(meanErrors)]
		return fmt.Sprintf("errors within %.0e, best λ %.4g", difference, best)
	}

	var v *objective.Validation
	took := medianTime(func() { v = validate() })
	c := comparison{work: "LASSO by 5 folds and 100 penalties, " + d.name}
	c.row("gdkit", took, check(v.Mean))
	settings := map[string]any{"lambdas": v.Lambdas, "fold": v.Fold, "exact": exact.Mean, "goal": goal}
	c.peers("validation", d, settings, check)
}
