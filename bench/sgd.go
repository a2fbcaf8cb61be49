package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// benchSGD times one epoch of stochastic gradient descent.
func benchSGD() {
	const step, ridge = 1e-3, 1e-4
	problems := []struct {
		rows     int
		name     string
		loss     func(mat.Matrix, []float64) *objective.Model
		peerLoss string // scikit-learn's name for the loss, or empty to time gdkit alone
	}{
		{200_000, "hinge", objective.HingeLoss, "hinge"},
		{200_000, "logistic", objective.LogisticLoss, "log_loss"},
		{2_000_000, "hinge", objective.HingeLoss, ""},
	}
	for _, problem := range problems {
		d := must(datasets.TwoClasses(size(problem.rows), size(100), 2, 1))
		rows, columns := d.X.Dims()
		var run *gdkit.Run
		took := medianTime(func() {
			f := problem.loss(d.X, d.Y).WithRidge(ridge)
			sgd := gdkit.SGD{Step: gdkit.Constant(step), Shuffle: true}
			run = must(gdkit.Minimize(f, f.Zero(), sgd, gdkit.MaxSteps(rows)))
		})
		work := fmt.Sprintf("One epoch of SGD, %s, %s", problem.name, shape(rows, columns))
		c := comparison{work: work}
		c.row("gdkit", took, fmt.Sprintf("loss %.3f", run.Value()))
		if problem.peerLoss == "" {
			continue
		}
		settings := map[string]any{"loss": problem.peerLoss, "step": step, "ridge": ridge}
		c.peers("sgd", data{X: d.X, Y: d.Y}, settings, func(w []float64) string {
			return fmt.Sprintf("loss %.3f", run.Objective().Value(w))
		})
	}
}
