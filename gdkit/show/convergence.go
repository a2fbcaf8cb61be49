package show

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/problem"
)

func stepFigure(yLabel string) *Figure {
	fig := NewFigure("step t", yLabel)
	fig.chart.X.Integer = true
	return fig
}

func stepLine(name string, steps []gdkit.Step, measure func(gdkit.Step) float64) *chart.Mark {
	line := &chart.Mark{Kind: chart.Line, Name: name}
	for _, s := range steps {
		line.Append(float64(s.T), measure(s))
	}
	return line
}

// Series draws any measure of a step against its number, with a line for each run.
func Series(label string, measure func(gdkit.Step) float64, runs ...*gdkit.Run) *Figure {
	fig := stepFigure(label)
	runs = nonEmpty(runs)
	if len(runs) == 0 || measure == nil {
		return fig.Note("Nothing to draw: there is no run, or the measure is nil.")
	}
	for _, run := range runs {
		fig.add(stepLine(run.Name(), stepsWithPoints(run), measure))
	}
	return fig
}

// Convergence draws the error f(w) − min f of each run on a log axis, where a
// linear rate is a straight line. Add [Figure.LogX] to make a rate such as 1/t
// straight instead. With a constraint, the minimum is that within the set. If a run's
// minimiser is not known, it draws f(w).
func Convergence(runs ...*gdkit.Run) *Figure {
	runs = nonEmpty(runs)
	minimizerOf := minimizers()
	if slices.ContainsFunc(runs, func(r *gdkit.Run) bool { return minimizerOf(r) == nil }) {
		return valueFigure(runs)
	}
	return errorFigure(runs, func(r *gdkit.Run) float64 {
		return problem.WithoutSet(objective.From(r.Objective())).Value(minimizerOf(r))
	})
}

// ConvergenceTo is [Convergence] for a minimum value that you give.
func ConvergenceTo(minimum float64, runs ...*gdkit.Run) *Figure {
	return errorFigure(nonEmpty(runs), func(*gdkit.Run) float64 { return minimum })
}

func valueFigure(runs []*gdkit.Run) *Figure {
	fig := stepFigure("f(w)").LogY()
	for _, run := range runs {
		line := stepLine(run.Name(), run.History(), func(s gdkit.Step) float64 { return s.Value })
		fig.addDecreasing(line)
		if slices.Min(line.Y) < 0 {
			fig.LinearY()
		}
	}
	return fig
}

func errorFigure(runs []*gdkit.Run, minimumOf func(*gdkit.Run) float64) *Figure {
	fig := stepFigure("f(w) − min f").LogY()
	if len(runs) == 0 {
		return fig.Note(nilRun)
	}
	for _, run := range runs {
		minimum := minimumOf(run)
		errorAt := func(s gdkit.Step) float64 { return s.Value - minimum }
		line := stepLine(run.Name(), run.History(), errorAt)
		// Once the error is down to the rounding of f, what follows is noise around 0.
		rounding := 16 * kernel.Epsilon * math.Abs(minimum)
		for i := len(line.Y) - 1; i >= 0 && math.Abs(line.Y[i]) <= rounding; i-- {
			line.Y[i] = 0
		}
		fig.addDecreasing(line)
	}
	return fig
}

// addDecreasing adds a line that ought to decrease. If it diverges, the axes are fitted only
// to the part before it is a million times its first value.
func (f *Figure) addDecreasing(line *chart.Mark) {
	first := math.Abs(line.Y[0])
	diverged := slices.IndexFunc(line.Y, func(y float64) bool { return y > 1e6*first })
	if first > 0 && diverged > 0 {
		line.FitFirst = max(diverged, 2)
	}
	f.add(line)
}

// Bound draws both sides of a check of a run at each step: what the run did, and
// over it what the theorem allows. The vertical axis is logarithmic unless a side is negative.
func Bound(check theory.Check) *Figure {
	fig := stepFigure("the two sides").Title(check.Name)
	left := &chart.Mark{Kind: chart.Line, Name: check.LeftName}
	for _, sides := range check.Trace {
		left.Append(float64(sides.T), sides.Left)
	}
	if len(left.Y) > 0 {
		fig.chart.Y.Log = slices.Min(left.Y) >= -1e-12*slices.Max(left.Y)
		fig.addDecreasing(left)
	}
	return fig.Bound(check)
}

// Bound adds the right side of a check of a run, as a dashed line.
func (f *Figure) Bound(check theory.Check) *Figure {
	if check.Verdict == theory.Unmet {
		f.Note(check.Name + " promises nothing here: " + check.Note + ".")
	} else if len(check.Trace) == 0 {
		f.Note("Nothing to draw: " + check.Name + " is not a check of each step of a run.")
	}
	if len(check.Trace) == 0 {
		return f
	}
	right := &chart.Mark{Kind: chart.Line, Name: "bound of " + check.Name}
	for _, sides := range check.Trace {
		right.Append(float64(sides.T), sides.Right)
	}
	return f.add(right, Black, Dashed)
}
