package show

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/draw/curve"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Graph draws a function of one variable between low and high. Of one with a constraint it
// draws the function without it, and shades the set.
func Graph(f gdkit.Objective, low, high float64) *Figure {
	fig, _ := graph(f)
	return fig.addSetOf(f, 1).XRange(low, high)
}

// graph draws f without its constraint. It also returns that as a function of a number, or nil if
// it is not one.
func graph(f gdkit.Objective) (*Figure, func(float64) float64) {
	g := objective.From(f)
	name := variables(f, 1)[0]
	fig := NewFigure(name, "f("+name+")")
	if err := g.Validate(1); err != nil {
		return fig.Note("Nothing to draw: " + err.Error() + "."), nil
	}
	g = drawnFunction(g)
	value := func(x float64) float64 { return g.Value([]float64{x}) }
	return fig.Curve(g.String(), value, Black), value
}

// Tangents draws a function of one variable with its tangent at each of the points.
func Tangents(f gdkit.Objective, low, high float64, at ...float64) *Figure {
	fig, value := graph(f)
	fig.XRange(low, high)
	if value == nil {
		return fig
	}
	for _, w := range at {
		slope := slopeAt(f, w)
		name := "slope " + text.Short(slope) + " at " + text.Short(w)
		colour := fig.colours.firstFree
		fig.Curve(name, lineThrough(w, value(w), slope))
		// Black uses up no colour of the palette. The dot then takes its tangent's.
		fig.Point("", w, value(w), Black)
		fig.chart.Marks[len(fig.chart.Marks)-1].Colour = colour
	}
	return fig.addSetOf(f, 1)
}

func lineThrough(x0, y0, slope float64) func(float64) float64 {
	return func(x float64) float64 { return y0 + slope*(x-x0) }
}

// Fan draws a convex function of one variable with the lines of its subgradients at w.
func Fan(f gdkit.Objective, low, high, w float64) *Figure {
	fig, value := graph(f)
	fig.XRange(low, high)
	if value == nil {
		return fig
	}
	set := theory.Subdifferential(f, []float64{w})
	if set.Err() != nil {
		return fig.addSetOf(f, 1).Note("No subgradients: " + set.Err().Error() + ".")
	}
	least, most := set.Bounds()
	lines := 9
	if least[0] == most[0] {
		lines = 1
	}
	name := fmt.Sprintf("slopes in ∂f(%s) = %v", text.Short(w), set)
	for i := range lines {
		slope := least[0] + (most[0]-least[0])*float64(i)/float64(max(1, lines-1))
		fig.Curve(name, lineThrough(w, value(w), slope), Blue, Thin)
		name = "" // one entry in the legend stands for them all
	}
	// The lines pass beneath the graph, so leave room there.
	rise := max(value(low), value(high)) - value(w)
	fig.include(nil, []float64{value(w) - rise/2})
	return fig.Point("", w, value(w), Orange).addSetOf(f, 1)
}

// Subdifferential draws ∂f(w) against w, for a convex function of one variable.
// A kink is a vertical segment, and each end of a constraint set is a vertical ray.
func Subdifferential(f gdkit.Objective, low, high float64) *Figure {
	name := variables(f, 1)[0]
	fig := NewFigure(name, "∂f("+name+")").XRange(low, high)
	g := objective.From(f)
	if err := g.Validate(1); err != nil {
		return fig.Note("Nothing to draw: " + err.Error() + ".")
	}
	const samples = 2001
	set := known.Of(g).Set
	var grid []float64
	for i := range samples {
		w := min(low, high) + math.Abs(high-low)*float64(i)/(samples-1)
		if constraint.Contains(set, []float64{w}) {
			grid = append(grid, w)
		}
	}
	// The subgradients at a kink fill the jump in the slope, so that stays joined.
	slopes := curve.Sample(func(w float64) float64 { return slopeAt(g, w) }, grid, curve.NoJumps)
	line := &chart.Mark{Kind: chart.Line, Name: "subgradients of " + g.String(), X: slopes.X, Y: slopes.Y}
	fig.add(line)
	if !floats.Same(slopes.Y, slopes.Fitted) { // there is a pole
		line.NoFit = true
		fig.include(nil, slopes.Fitted)
	}
	if set != nil {
		fig.addNormalCone(g, low)
		fig.addNormalCone(g, high)
	}
	return fig.addSetOf(f, 1)
}

func slopeAt(f gdkit.Objective, x float64) float64 {
	slope := []float64{0}
	f.Grad(slope, []float64{x})
	return slope[0]
}

// addNormalCone draws the ray of subgradients at the end of g's set that faces x, if x is outside.
func (f *Figure) addNormalCone(g *objective.Function, x float64) {
	end := []float64{x}
	known.Of(g).Set.Project(end)
	if end[0] == x {
		return
	}
	slope := slopeAt(g, end[0])
	ray := &chart.Mark{Kind: chart.Line, NoFit: true}
	ray.Append(end[0], slope)
	ray.Append(end[0], math.Copysign(math.MaxFloat64, x-end[0]))
	f.add(ray, Blue)
	// Without this room, a ray from the lowest or highest slope would hardly show.
	f.include(nil, []float64{slope + math.Copysign(cmp.Or(math.Abs(slope), 1), x-end[0])})
}

// Contours draws the level curves of a function of two variables. Of one with a constraint it
// draws those of the function without it, and shades the set.
func Contours(f gdkit.Objective, xLow, xHigh, yLow, yHigh float64) *Figure {
	return contours(f).addSetOf(f, 2).XRange(xLow, xHigh).YRange(yLow, yHigh)
}

func contours(f gdkit.Objective) *Figure {
	g := objective.From(f)
	names := variables(f, 2)
	fig := NewFigure(names[0], names[1]).EqualAxes(true)
	if err := g.Validate(2); err != nil {
		return fig.Note("Nothing to draw: " + err.Error() + ".")
	}
	g = drawnFunction(g)
	surface := func(x, y float64) float64 { return g.Value([]float64{x, y}) }
	mark := &chart.Mark{Kind: chart.Contours, Text: g.String(), Surface: surface}
	if model := known.Of(g).Model; model != nil {
		mark.CacheKey = model // each value costs a pass over the data, and a model never changes
	}
	return fig.add(mark, Grey)
}
