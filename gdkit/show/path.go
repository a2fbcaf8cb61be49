package show

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Path draws where runs went: on the graph of a function of one variable, or
// over the contours of a function of two. The function is that of the first
// run. A ring marks the start, and a cross the minimiser if that is known. With
// more variables it draws the first two, without contours.
func Path(runs ...*gdkit.Run) *Figure {
	if runs = present(runs); len(runs) == 0 {
		return NewFigure("w", "f(w)").Note(nilRun)
	}
	f, dim := runs[0].Objective(), len(runs[0].Start())
	var fig *Figure
	place := func(w []float64) (x, y float64) { return w[0], w[1] }
	switch names := variables(f, dim); dim {
	case 1:
		fig, _ = graph(f)
		place = func(w []float64) (x, y float64) { return w[0], f.Value(w) }
	case 2:
		fig = contours(f)
	default:
		fig = NewFigure(names[0], names[1]).Note("These are the first two of " + text.Count(dim, "coordinate") + ".")
	}
	box := chart.Mark{Kind: chart.Room}
	for _, run := range runs {
		if len(run.Start()) != dim {
			fig.Note("Left out: " + run.Name() + ", whose points have another length.")
			continue
		}
		trail := &chart.Mark{Kind: chart.Trail, Name: run.Name()}
		steps := withPoints(run)
		for _, s := range steps {
			x, y := place(s.W)
			trail.X, trail.Y = append(trail.X, x), append(trail.Y, y)
		}
		trail.Framed = beforeEscape(run, steps)
		box.X, box.Y = append(box.X, trail.X[:trail.Framed]...), append(box.Y, trail.Y[:trail.Framed]...)
		fig.add(trail)
	}
	if w := minimizer(runs[0]); w != nil {
		x, y := place(w)
		box.X, box.Y = append(box.X, x), append(box.Y, y)
		fig.add(&chart.Mark{Kind: chart.Cross, Name: "minimiser", X: []float64{x}, Y: []float64{y}}, Black)
	}
	if box.X, box.Y = around(box.X), around(box.Y); dim == 1 {
		box.Y = nil
	}
	return fig.add(&box, Grey)
}

// around returns two ends that hold the values, with room to see the function beyond them.
func around(values []float64) []float64 {
	low, high := slices.Min(values), slices.Max(values)
	room := cmp.Or((high-low)/6, math.Abs(low)/4, 1)
	return []float64{low - room, high + room}
}

func withPoints(run *gdkit.Run) []gdkit.Step {
	return slices.DeleteFunc(run.History(), func(s gdkit.Step) bool { return s.W == nil })
}

// beforeEscape returns how many steps are worth framing. Were the axes to follow
// a run that flies off, nothing else could be seen.
func beforeEscape(run *gdkit.Run, steps []gdkit.Step) int {
	start := steps[0]
	if run.Status() != gdkit.Diverged && run.Value() <= start.Value {
		return len(steps)
	}
	reach := 1 + floats.Norm(start.W, 2)
	if w := minimizer(run); w != nil {
		reach = cmp.Or(floats.Distance(start.W, w, 2), reach)
	}
	escape := slices.IndexFunc(steps, func(s gdkit.Step) bool { return !(floats.Distance(s.W, start.W, 2) <= 3*reach) })
	if escape < 0 {
		return len(steps)
	}
	return escape
}

// Traces draws each coordinate of a run against the step. Of more than twelve
// it draws the twelve that end largest.
func Traces(run *gdkit.Run) *Figure {
	fig := stepFigure("coordinate")
	if empty(run) {
		return fig.Note(nilRun)
	}
	steps, last := withPoints(run), run.Last()
	names := variables(run.Objective(), len(last))
	for _, j := range fig.largest(last, 12) {
		line := trace(names[j], steps, func(s gdkit.Step) float64 { return s.W[j] })
		line.Framed = beforeEscape(run, steps)
		fig.add(line)
	}
	return fig.add(&chart.Mark{Kind: chart.Room, X: []float64{float64(run.Steps())}}, Grey)
}

// largest returns, in their own order, the places of the n values that are largest in size.
func (f *Figure) largest(values []float64, n int) []int {
	places := kernel.Indices(len(values))
	if len(values) > n {
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(math.Abs(values[b]), math.Abs(values[a])) })
		places = slices.Sorted(slices.Values(places[:n]))
		f.Note("Left out: " + text.Count(len(values)-n, "smaller coordinate") + ".")
	}
	return places
}
