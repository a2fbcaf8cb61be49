package main

import (
	"fmt"
	"strings"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

func steps() {
	f, start, n := objective.Rosenbrock(), []float64{-1.2, 1}, size(10_000)
	evaluations := func(values, steps int) string {
		return fmt.Sprintf("%.1f values a step", float64(values)/float64(steps))
	}
	var run *gdkit.Run
	took := median(func() { run = must(gdkit.Minimize(f, start, gdkit.Descent{}, gdkit.MaxSteps(n))) })
	values, _ := run.Evaluations()
	c := comparison{work: "One step of Armijo descent on Rosenbrock's function"}
	c.row("gdkit", took/time.Duration(n), evaluations(values, n))
	for _, search := range []struct {
		name string
		optimize.Linesearcher
	}{{"gonum, its default search", nil}, {"gonum, backtracking", &optimize.Backtracking{}}} {
		var result *optimize.Result
		took = median(func() {
			settings := &optimize.Settings{MajorIterations: n, Converger: optimize.NeverTerminate{}}
			result = must(optimize.Minimize(optimize.Problem{Func: f.Value, Grad: f.Grad}, start, settings, &optimize.GradientDescent{Linesearcher: search.Linesearcher}))
		})
		c.row(search.name, took/time.Duration(result.MajorIterations), evaluations(result.FuncEvaluations, result.MajorIterations))
	}

	for _, f := range []*objective.Function{objective.Abs(), objective.SmoothNorm(1, 0.25)} {
		n, began := size(100_000_000), time.Now()
		memory := peakMemory(func() {
			must(gdkit.Minimize(f, []float64{1}, gdkit.Descent{Step: gdkit.AccuracyStep(1e-4, 1)}, gdkit.MaxSteps(n)))
		})
		(&comparison{work: text.Count(n, "step") + " of descent on " + strings.ReplaceAll(f.String(), "|", `\|`)}).row("gdkit", time.Since(began), fmt.Sprintf("%.0f MB", memory))
	}
}
