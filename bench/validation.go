package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// validations judges by the curve of errors, since the peers do not give each fold's coefficients.
func validations() {
	const goal = 1e-3
	d := regression(1000, 5000)
	exact := must(objective.LeastSquares(d.X, d.Y).CrossValidate(objective.Folds{}, gdkit.GapBelow(1e-11)))
	check := func(mean []float64) string {
		ratios := floats.DivTo(make([]float64, len(mean)), mean, exact.Mean)
		return fmt.Sprintf("errors within %.0e, best λ %.4g", max(slices.Max(ratios)-1, 1-slices.Min(ratios)), exact.Lambdas[floats.MinIdx(mean)])
	}
	var v *objective.Validation
	took := median(func() { v = must(objective.LeastSquares(d.X, d.Y).CrossValidate(objective.Folds{})) })
	c := comparison{work: "LASSO by 5 folds and 100 penalties, " + d.name}
	c.row("gdkit", took, check(v.Mean))
	c.peers("validation", d, map[string]any{"lambdas": v.Lambdas, "fold": v.Fold, "exact": exact.Mean, "goal": goal}, check)
}
