package main

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// benchSVM checks the answers by their value, since LinearSVC does not give its dual point.
func benchSVM() {
	const goal = 1e-6
	d := denseRegression(20_000, 200).labelled()
	for _, cost := range []float64{0.01, 1} {
		ridge := 1 / (cost * float64(len(d.Y)))
		minimizer := objective.HingeLoss(d.X, d.Y).WithRidge(ridge).Minimizer()
		minimum := svmValue(d, ridge, minimizer)
		check := func(w []float64) string {
			return fmt.Sprintf("%.0e above the least value", svmValue(d, ridge, w)/minimum-1)
		}

		var run *gdkit.Run
		took := medianTime(func() {
			f := objective.HingeLoss(d.X, d.Y).WithRidge(ridge)
			run = must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}, gdkit.GapBelow(goal)))
		})
		c := comparison{work: fmt.Sprintf("SVM, %s, C = %v", d.name, cost)}
		c.row("gdkit", took, check(run.Last()))
		c.peers("svm", d, map[string]any{"ridge": ridge, "minimum": minimum, "goal": goal}, check)
	}
}

// svmValue returns the mean hinge loss at w plus the ridge penalty.
func svmValue(d data, ridge float64, w []float64) float64 {
	sum := ridge / 2 * floats.Dot(w, w)
	for i, z := range mulVec(d.X, w) {
		sum += max(0, 1-d.Y[i]*z) / float64(len(d.Y))
	}
	return sum
}
