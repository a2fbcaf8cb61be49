package exercise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// figure draws the student's trial over the right one. It returns nothing if there is nothing to draw.
func (c comparison) figure(name string) []any {
	name = cmp.Or(name, "the right one")
	width := 0
	if len(c.right.records) > 0 {
		width = len(c.right.records[0].values)
	}
	switch backdrop := c.yours.Figure; {
	case backdrop != nil && len(c.right.records) == 0:
		return []any{show.Row(backdrop)}
	case len(c.yours.records) == 0:
		return nil
	case backdrop != nil && width == 2:
		return []any{show.Row(c.draw(backdrop, name, coordinate(0), coordinate(1)))}
	}
	var figures []*show.Figure
	for _, j := range c.telling(width) {
		label := "value"
		if j < len(c.right.Names) {
			label = c.right.Names[j]
		} else if width > 1 {
			label = fmt.Sprintf("coordinate [%d]", j)
		}
		axes := show.NewFigure(cmp.Or(c.right.axis, "step"), label)
		figures = append(figures, c.draw(axes, name, func(r record) float64 { return r.x }, coordinate(j)))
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

// telling returns two coordinates at most. If the trials part, they are among those that differ there.
func (c comparison) telling(width int) (places []int) {
	for j := range width {
		if !c.differs() || !agree(coordinate(j)(c.right.records[c.parting]), coordinate(j)(c.yours.records[c.parting]), c.right.allowance(math.MaxInt)) {
			places = append(places, j)
		}
	}
	return places[:min(len(places), 2)]
}

func (c comparison) draw(figure *show.Figure, name string, x, y func(record) float64) *show.Figure {
	trace := func(t *Trial) (xs, ys []float64) {
		for _, r := range t.records {
			xs, ys = append(xs, x(r)), append(ys, y(r))
		}
		return xs, ys
	}
	xs, right := trace(c.right)
	figure.Line(name, xs, right, show.Sky, show.Thick)
	xs, yours := trace(c.yours)
	figure.Line("yours", xs, yours, show.Orange, show.Thin).Points("", xs, yours, show.Orange)
	if c.differs() {
		figure.Point("first difference", xs[c.parting], yours[c.parting], show.Black)
	}
	// A run that flies off would flatten the right one, and the first difference.
	low, high := slices.Min(right), slices.Max(right)
	if c.differs() && kernel.Finite(yours[c.parting]) {
		low, high = min(low, yours[c.parting]), max(high, yours[c.parting])
	}
	reach := 3 * max(high-low, math.Abs(low), math.Abs(high))
	if figure != c.yours.Figure && reach > 0 && (slices.Min(yours) < low-reach || slices.Max(yours) > high+reach) {
		figure.YRange(max(min(slices.Min(yours), low), low-reach)-reach/20, min(max(slices.Max(yours), high), high+reach)+reach/20)
	}
	return figure
}
