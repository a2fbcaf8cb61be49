package show

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

func stepFigure(yLabel string) *Figure {
	fig := NewFigure("step t", yLabel)
	fig.chart.X.Whole = true
	return fig
}

func trace(name string, steps []gdkit.Step, measure func(gdkit.Step) float64) *chart.Mark {
	line := &chart.Mark{Kind: chart.Line, Name: name}
	for _, s := range steps {
		line.X, line.Y = append(line.X, float64(s.T)), append(line.Y, measure(s))
	}
	return line
}

// Series draws any measure of a step against its number, with a line for each run.
func Series(label string, measure func(gdkit.Step) float64, runs ...*gdkit.Run) *Figure {
	fig := stepFigure(label)
	if runs = present(runs); len(runs) == 0 || measure == nil {
		return fig.Note("Nothing to draw: there is no run, or the measure is nil.")
	}
	for _, run := range runs {
		fig.add(trace(run.Name(), withPoints(run), measure))
	}
	return fig
}

// Convergence draws the error f(w) − min f of each run on a log axis, where a
// linear rate is a straight line. Add [Figure.LogX] to make a rate such as 1/t
// straight instead. If an objective does not know its minimiser, it draws f(w).
func Convergence(runs ...*gdkit.Run) *Figure {
	runs = present(runs)
	if !slices.ContainsFunc(runs, func(r *gdkit.Run) bool { return minimizer(r) == nil }) {
		return errorFigure(runs, func(r *gdkit.Run) float64 { return r.Objective().Value(minimizer(r)) })
	}
	fig := stepFigure("f(w)").LogY()
	for _, run := range runs {
		line := trace(run.Name(), run.History(), func(s gdkit.Step) float64 { return s.Value })
		if fig.addFalling(line); slices.Min(line.Y) < 0 {
			fig.LinearY()
		}
	}
	return fig
}

// ConvergenceTo is [Convergence] for a minimum value that you give.
func ConvergenceTo(minimum float64, runs ...*gdkit.Run) *Figure {
	return errorFigure(present(runs), func(*gdkit.Run) float64 { return minimum })
}

func errorFigure(runs []*gdkit.Run, minimum func(*gdkit.Run) float64) *Figure {
	fig := stepFigure("f(w) − min f").LogY()
	if len(runs) == 0 {
		return fig.Note(nilRun)
	}
	for _, run := range runs {
		least := minimum(run)
		line := trace(run.Name(), run.History(), func(s gdkit.Step) float64 { return s.Value - least })
		// Once the error is down to the rounding of f, what follows is noise around 0.
		rounding := 16 * kernel.Epsilon * math.Abs(least)
		for i := len(line.Y) - 1; i >= 0 && math.Abs(line.Y[i]) <= rounding; i-- {
			line.Y[i] = 0
		}
		fig.addFalling(line)
	}
	return fig
}

// addFalling adds a line that ought to fall, and does not let it stretch the axis if it explodes.
func (f *Figure) addFalling(line *chart.Mark) {
	first := math.Abs(line.Y[0])
	if line.Framed = slices.IndexFunc(line.Y, func(y float64) bool { return y > 1e6*first && first > 0 }); line.Framed > 0 {
		line.Framed = max(line.Framed, 2)
	}
	f.add(line)
}

// Bound draws both sides of a check of a run at each step: what the run did, and
// over it what the theorem allows. The vertical axis is logarithmic unless a side is negative.
func Bound(check theory.Check) *Figure {
	fig := stepFigure("the two sides").Title(check.Name)
	left := side(check.LeftName, check.Trace, func(s theory.Sides) float64 { return s.Left })
	if len(left.Y) > 0 {
		fig.chart.Y.Log = slices.Min(left.Y) >= -1e-12*slices.Max(left.Y)
		fig.addFalling(left)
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
	return f.add(side("bound of "+check.Name, check.Trace, func(s theory.Sides) float64 { return s.Right }), Black, Dashed)
}

func side(name string, trace []theory.Sides, pick func(theory.Sides) float64) *chart.Mark {
	line := &chart.Mark{Kind: chart.Line, Name: name}
	for _, s := range trace {
		line.X, line.Y = append(line.X, float64(s.T)), append(line.Y, pick(s))
	}
	return line
}
