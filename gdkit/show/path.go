package show

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Path draws where runs went: on the graph of a function of one variable, or
// over the contours of a function of two. The function is that of the first
// run. A ring marks the start, and a cross the minimiser if that is known. With
// more variables it draws the first two, without contours.
//
// The set of a run with a constraint is shaded. The cross is then the minimiser within the set,
// and the graph or the contours go on beyond it.
func Path(runs ...*gdkit.Run) *Figure {
	runs = nonEmpty(runs)
	if len(runs) == 0 {
		return NewFigure("w", "f(w)").Note(nilRun)
	}
	dim := len(runs[0].Start())
	fig, position := pathAxes(runs[0].Objective(), dim)
	minimizerOf := minimizers()
	var drawn []*gdkit.Run
	var xs, ys []float64 // of the points that the axes must show
	for _, run := range runs {
		if len(run.Start()) != dim {
			fig.noteOtherLength(run)
			continue
		}
		drawn = append(drawn, run)
		steps := stepsWithPoints(run)
		fitted := stepsBeforeDivergence(run, steps, minimizerOf)
		trajectory := &chart.Mark{Kind: chart.Trajectory, Name: run.Name(), FitFirst: fitted}
		for _, s := range steps {
			trajectory.Append(position(s.W))
		}
		fig.add(trajectory)
		xs = append(xs, trajectory.X[:fitted]...)
		ys = append(ys, trajectory.Y[:fitted]...)
	}
	if name, w := crossOf(runs[0], minimizerOf); w != nil {
		cross := &chart.Mark{Kind: chart.Cross, Name: name}
		cross.Append(position(w))
		fig.add(cross, Black)
		xs = append(xs, cross.X...)
		ys = append(ys, cross.Y...)
	}
	fig.addSetsOfRuns(drawn, dim)
	if dim == 1 {
		return fig.include(paddedRange(xs), nil) // the graph decides the range of y
	}
	return fig.include(paddedRange(xs), paddedRange(ys))
}

// crossOf returns the run's minimiser, or failing that the objective's own, which lies outside the
// method's set.
func crossOf(run *gdkit.Run, minimizerOf func(*gdkit.Run) []float64) (name string, w []float64) {
	if w := minimizerOf(run); w != nil {
		return "minimiser", w
	}
	if w := objective.From(run.Objective()).Minimizer(); len(w) == len(run.Start()) && run.Set() != nil {
		return "minimiser without the method's set", w
	}
	return "", nil
}

// pathAxes returns the figure that paths are drawn on, and where on it a point lies.
func pathAxes(f gdkit.Objective, dim int) (*Figure, func(w []float64) (x, y float64)) {
	firstTwo := func(w []float64) (x, y float64) { return w[0], w[1] }
	switch dim {
	case 1:
		fig, _ := graph(f)
		drawn := drawnFunction(objective.From(f))
		return fig, func(w []float64) (x, y float64) { return w[0], drawn.Value(w) }
	case 2:
		return contours(f), firstTwo
	}
	names := variables(f, dim)
	note := "These are the first two of " + text.Count(dim, "coordinate") + "."
	return NewFigure(names[0], names[1]).Note(note), firstTwo
}

// paddedRange returns two ends that hold the values, with room to see the function beyond them.
func paddedRange(values []float64) []float64 {
	low, high := slices.Min(values), slices.Max(values)
	padding := cmp.Or((high-low)/6, math.Abs(low)/4, 1)
	return []float64{low - padding, high + padding}
}

// stepsBeforeDivergence returns how many of the steps the axes are fitted to. If they
// followed a run that diverges, nothing else could be seen.
func stepsBeforeDivergence(run *gdkit.Run, steps []gdkit.Step, minimizerOf func(*gdkit.Run) []float64) int {
	start := steps[0]
	if run.Status() != gdkit.Diverged && run.Value() <= start.Value {
		return len(steps)
	}
	radius := 1 + floats.Norm(start.W, 2)
	if w := minimizerOf(run); w != nil {
		radius = cmp.Or(floats.Distance(start.W, w, 2), radius)
	}
	for i, s := range steps {
		if !(floats.Distance(s.W, start.W, 2) <= 3*radius) {
			return i
		}
	}
	return len(steps)
}

// Traces draws each coordinate of a run against the step. Of more than twelve
// it draws the twelve that end largest.
func Traces(run *gdkit.Run) *Figure {
	fig := stepFigure("coordinate")
	if empty(run) {
		return fig.Note(nilRun)
	}
	steps := stepsWithPoints(run)
	last := run.Last()
	names := variables(run.Objective(), len(last))
	fitted := stepsBeforeDivergence(run, steps, minimizer)
	for _, j := range fig.keepLargest(last, maxLines) {
		line := stepLine(names[j], steps, func(s gdkit.Step) float64 { return s.W[j] })
		line.FitFirst = fitted
		fig.add(line)
	}
	return fig.include([]float64{float64(run.Steps())}, nil)
}
