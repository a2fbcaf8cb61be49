package show

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A figure shows at most this many coordinates.
const (
	maxBars  = 14
	maxLines = 12
)

// Coefficients draws the runs' last points as bars, one for each coordinate. A
// ring marks an exact zero. Of more than fourteen it draws the largest of the first run.
func Coefficients(runs ...*gdkit.Run) *Figure {
	fig := NewFigure("coefficient", "")
	runs = nonEmpty(runs)
	if len(runs) == 0 {
		return fig.Note(nilRun)
	}
	names := variables(runs[0].Objective(), len(runs[0].Start()))
	shown := fig.keepLargest(runs[0].Last(), maxBars)
	slices.Reverse(shown) // the first coordinate goes on top
	for _, j := range shown {
		fig.chart.Y.Categories = append(fig.chart.Y.Categories, names[j])
	}
	fig.YRange(-0.6, float64(len(shown))-0.4).VLine("", 0, Grey, Thin)
	zeros := &chart.Mark{Kind: chart.Dots, Name: "exactly 0"}
	for k, run := range runs {
		last := run.Last()
		if len(last) != len(names) {
			fig.noteOtherLength(run)
			continue
		}
		// The runs' bars share 0.76 of a row, with the first run's on top.
		offset := 0.76 * (0.5 - (float64(k)+0.5)/float64(len(runs)))
		bars := &chart.Mark{Kind: chart.Bar, Name: run.Name()}
		for row, j := range shown {
			y := float64(row) + offset
			bars.Append(last[j], y)
			if last[j] == 0 {
				zeros.Append(0, y)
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
	malformed := func(p objective.PathPoint) bool {
		return empty(p.Run) || len(p.Run.Start()) != len(path[0].Run.Start())
	}
	if len(path) == 0 || slices.ContainsFunc(path, malformed) {
		return fig.Note("Nothing to draw: the path is empty, or its runs do not belong together.")
	}
	peaks := make([]float64, len(path[0].Run.Start()))
	points := make([][]float64, len(path))
	for k, p := range path {
		points[k] = p.Run.Last()
		for j, w := range points[k] {
			peaks[j] = max(peaks[j], math.Abs(w))
		}
	}
	names := variables(path[0].Run.Objective(), len(peaks))
	for _, j := range fig.keepLargest(peaks, maxLines) {
		line := &chart.Mark{Kind: chart.Line, Name: names[j], DirectLabel: true}
		for k, w := range points {
			line.Append(path[k].Lambda, w[j])
		}
		fig.add(line)
	}
	converged := func(p objective.PathPoint) bool { return p.Run.Converged() }
	if failed := slices.DeleteFunc(slices.Clone(path), converged); len(failed) > 0 {
		fig.Note(fmt.Sprintf("%d of %s did not converge, the first at λ = %s.",
			len(failed), text.Count(len(path), "run"), text.Short(failed[0].Lambda)))
	}
	return fig
}

// keepLargest returns, in increasing order, the indices of the n values of largest magnitude.
// It notes on the figure how many it has left out.
func (f *Figure) keepLargest(values []float64, n int) []int {
	indices := kernel.Indices(len(values))
	if len(values) <= n {
		return indices
	}
	slices.SortStableFunc(indices, func(a, b int) int {
		return cmp.Compare(math.Abs(values[b]), math.Abs(values[a]))
	})
	f.Note("Left out: " + text.Count(len(values)-n, "smaller coordinate") + ".")
	return slices.Sorted(slices.Values(indices[:n]))
}
