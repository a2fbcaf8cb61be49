package exercise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// figure draws the student's trial over the right one.
// It returns nothing if there is nothing to draw.
func (c comparison) figure(name string) []any {
	name = cmp.Or(name, "the right one")
	width := 0
	if len(c.right.records) > 0 {
		width = len(c.right.records[0].values)
	}
	background := c.yours.Figure
	switch {
	case background != nil && len(c.right.records) == 0:
		return []any{show.Row(background)}
	case len(c.yours.records) == 0:
		return nil
	case background != nil && width == 2:
		return []any{show.Row(c.draw(background, name, coordinate(0), coordinate(1)))}
	}
	var figures []*show.Figure
	for _, j := range c.coordinatesToDraw(width) {
		label := "value"
		if j < len(c.right.Names) {
			label = c.right.Names[j]
		} else if width > 1 {
			label = fmt.Sprintf("coordinate [%d]", j)
		}
		axes := show.NewFigure(cmp.Or(c.right.axis, "step"), label)
		x := func(r record) float64 { return r.x }
		figures = append(figures, c.draw(axes, name, x, coordinate(j)))
	}
	return []any{show.Row(figures)}
}

func coordinate(j int) func(record) float64 {
	return func(r record) float64 {
		if j >= len(r.values) {
			return math.NaN()
		}
		return r.values[j]
	}
}

// coordinatesToDraw returns two at most. If the trials differ in a record, they are among
// the coordinates that differ there.
func (c comparison) coordinatesToDraw(width int) []int {
	indices := kernel.Indices(width)
	if c.differs() {
		right, yours := c.right.records[c.firstDiff], c.yours.records[c.firstDiff]
		tolerance := c.right.tolerance(allRecords)
		indices = slices.DeleteFunc(indices, func(j int) bool {
			return agree(coordinate(j)(right), coordinate(j)(yours), tolerance)
		})
	}
	return indices[:min(len(indices), 2)]
}

func (c comparison) draw(figure *show.Figure, name string, x, y func(record) float64) *show.Figure {
	points := func(t *Trial) (xs, ys []float64) {
		for _, r := range t.records {
			xs = append(xs, x(r))
			ys = append(ys, y(r))
		}
		return xs, ys
	}
	xs, right := points(c.right)
	figure.Line(name, xs, right, show.Sky, show.Thick)
	xs, yours := points(c.yours)
	figure.Line("yours", xs, yours, show.Orange, show.Thin).Points("", xs, yours, show.Orange)
	if c.differs() {
		figure.Point("first difference", xs[c.firstDiff], yours[c.firstDiff], show.Black)
	}
	if figure != c.yours.Figure {
		c.limitY(figure, yours, right)
	}
	return figure
}

// limitY keeps a run that diverges from flattening the right one and the first difference.
func (c comparison) limitY(figure *show.Figure, yours, right []float64) {
	low, high := slices.Min(right), slices.Max(right)
	if c.differs() && kernel.Finite(yours[c.firstDiff]) {
		low = min(low, yours[c.firstDiff])
		high = max(high, yours[c.firstDiff])
	}
	margin := 3 * max(high-low, math.Abs(low), math.Abs(high))
	yourLow, yourHigh := slices.Min(yours), slices.Max(yours)
	if margin > 0 && (yourLow < low-margin || yourHigh > high+margin) {
		bottom := max(min(yourLow, low), low-margin)
		top := min(max(yourHigh, high), high+margin)
		figure.YRange(bottom-margin/20, top+margin/20)
	}
}
