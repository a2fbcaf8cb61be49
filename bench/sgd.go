package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

func epochs() {
	const step, ridge = 1e-3, 1e-4
	for _, problem := range []struct {
		rows         int
		name, theirs string
		loss         func(mat.Matrix, []float64) *objective.Model
	}{{200_000, "hinge", "hinge", objective.HingeLoss}, {200_000, "logistic", "log_loss", objective.LogisticLoss}, {2_000_000, "hinge", "", objective.HingeLoss}} {
		d := must(datasets.TwoClasses(size(problem.rows), size(100), 2, 1))
		var run *gdkit.Run
		took := median(func() {
			f := problem.loss(d.X, d.Y).WithRidge(ridge)
			run = must(gdkit.Minimize(f, f.Zero(), gdkit.SGD{Step: gdkit.Constant(step), Shuffle: true}, gdkit.MaxSteps(len(d.Y))))
		})
		c := comparison{work: fmt.Sprintf("One epoch of SGD, %s, %s × %d", problem.name, text.Int(len(d.Y)), len(d.Names))}
		if c.row("gdkit", took, fmt.Sprintf("loss %.3f", run.Value())); problem.theirs == "" {
			continue
		}
		c.peers("sgd", data{X: d.X, Y: d.Y}, map[string]any{"loss": problem.theirs, "step": step, "ridge": ridge}, func(w []float64) string { return fmt.Sprintf("loss %.3f", run.Objective().Value(w)) })
	}
}
