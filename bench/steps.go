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

// benchSteps times the step loop itself, on functions that cost almost nothing.
func benchSteps() {
	compareArmijoSteps()
	timeLongRun(objective.Abs())
	timeLongRun(objective.SmoothNorm(1, 0.25))
}

func compareArmijoSteps() {
	f := objective.Rosenbrock()
	start := []float64{-1.2, 1}
	steps := size(10_000)

	var run *gdkit.Run
	took := medianTime(func() {
		run = must(gdkit.Minimize(f, start, gdkit.Descent{Step: gdkit.Armijo{}}, gdkit.MaxSteps(steps)))
	})
	values, _ := run.Evaluations()
	c := comparison{work: "One step of Armijo descent on Rosenbrock's function"}
	c.row("gdkit", took/time.Duration(steps), valuesPerStep(values, steps))

	searches := []struct {
		name     string
		searcher optimize.Linesearcher
	}{
		{"gonum, its default search", nil},
		{"gonum, backtracking", &optimize.Backtracking{}},
	}
	for _, search := range searches {
		var result *optimize.Result
		took = medianTime(func() {
			problem := optimize.Problem{Func: f.Value, Grad: f.Grad}
			settings := &optimize.Settings{MajorIterations: steps, Converger: optimize.NeverTerminate{}}
			method := &optimize.GradientDescent{Linesearcher: search.searcher}
			result = must(optimize.Minimize(problem, start, settings, method))
		})
		taken := result.MajorIterations
		c.row(search.name, took/time.Duration(taken), valuesPerStep(result.FuncEvaluations, taken))
	}
}

func valuesPerStep(values, steps int) string {
	return fmt.Sprintf("%.1f values a step", float64(values)/float64(steps))
}

// timeLongRun times 10⁸ steps once, and measures the memory that the run's record takes.
func timeLongRun(f *objective.Function) {
	steps := size(100_000_000)
	began := time.Now()
	megabytes := peakMemory(func() {
		descent := gdkit.Descent{Step: gdkit.AccuracyStep(1e-4, 1)}
		must(gdkit.Minimize(f, []float64{1}, descent, gdkit.MaxSteps(steps)))
	})
	took := time.Since(began)

	name := strings.ReplaceAll(f.String(), "|", `\|`) // a bar would end the table's cell
	c := comparison{work: text.Count(steps, "step") + " of descent on " + name}
	c.row("gdkit", took, fmt.Sprintf("%.0f MB", megabytes))
}
