package show

import (
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Coefficients draws the runs' last points as bars, one for each coordinate. A
// ring marks an exact zero. Of more than fourteen it draws the largest of the first run.
func Coefficients(runs ...*gdkit.Run) *Figure {
	fig := NewFigure("coefficient", "")
	if runs = present(runs); len(runs) == 0 {
		return fig.Note(nilRun)
	}
	names := variables(runs[0].Objective(), len(runs[0].Start()))
	places := fig.largest(runs[0].Last(), 14)
	slices.Reverse(places) // the first coordinate goes on top
	for _, j := range places {
		fig.chart.Y.Categories = append(fig.chart.Y.Categories, names[j])
	}
	fig.YRange(-0.6, float64(len(places))-0.4).VLine("", 0, Grey, Thin)
	zeros := &chart.Mark{Kind: chart.Dots, Name: "exactly 0"}
	for k, run := range runs {
		bars, last := &chart.Mark{Kind: chart.Bar, Name: run.Name()}, run.Last()
		if len(last) != len(names) {
			fig.Note("Left out: " + run.Name() + ", whose points have another length.")
			continue
		}
		for row, j := range places {
			y := float64(row) + 0.76*(0.5-(float64(k)+0.5)/float64(len(runs)))
			if bars.X, bars.Y = append(bars.X, last[j]), append(bars.Y, y); last[j] == 0 {
				zeros.X, zeros.Y = append(zeros.X, 0), append(zeros.Y, y)
			}
		}
		fig.add(bars)
	}
	if len(zeros.X) > 0 {
		fig.add(zeros, Black, Hollow)
	}
	return fig
}

// LassoPath draws each coefficient against λ, on a log axis, with its name at the
// left end; [Figure.XRange] moves the names to the legend. Of more than twelve it
// draws the twelve that grow largest. A note counts any runs that did not converge.
func LassoPath(path []objective.PathPoint) *Figure {
	fig := NewFigure("λ", "coefficient").LogX()
	if len(path) == 0 || slices.ContainsFunc(path, func(p objective.PathPoint) bool {
		return empty(p.Run) || len(p.Run.Start()) != len(path[0].Run.Start())
	}) {
		return fig.Note("Nothing to draw: the path is empty, or its runs do not belong together.")
	}
	peaks := make([]float64, len(path[0].Run.Start()))
	lambdas, points := make([]float64, len(path)), make([][]float64, len(path))
	for k, p := range path {
		lambdas[k], points[k] = p.Lambda, p.Run.Last()
		for j, w := range points[k] {
			peaks[j] = max(peaks[j], math.Abs(w))
		}
	}
	names := variables(path[0].Run.Objective(), len(peaks))
	for _, j := range fig.largest(peaks, 12) {
		values := make([]float64, len(path))
		for k, w := range points {
			values[k] = w[j]
		}
		fig.add(&chart.Mark{Kind: chart.Line, Name: names[j], X: lambdas, Y: values, Direct: true})
	}
	if failed := slices.DeleteFunc(slices.Clone(path), func(p objective.PathPoint) bool { return p.Run.Converged() }); len(failed) > 0 {
		fig.Note(fmt.Sprintf("%d of %s did not converge, the first at λ = %s.", len(failed), text.Count(len(path), "run"), text.Short(failed[0].Lambda)))
	}
	return fig
}
