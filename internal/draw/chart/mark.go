package chart

import "github.com/gdkit-go/gdkit/internal/draw/curve"

// Kind is the way in which a [Mark] is drawn.
type Kind int

// The kinds of mark.
const (
	Line       Kind = iota // through the points
	Dots                   // at the points
	Trajectory             // a line with dots, and a ring at its start
	Curve                  // the graph of F, with gaps at its poles and jumps
	Area                   // the polygon of the points, filled
	Arrow                  // from the first point to the second
	Label                  // Text beside the point
	HLine                  // across the chart at Y[0]
	VLine                  // up the chart at X[0]
	Cross                  // at the points
	Bar                    // from X = 0 to each point
	Contours               // of Surface
	Set                    // the convex set of Project, shaded
	Invisible              // nothing, but the axes are fitted to its X and its Y
)

// A Mark is one thing drawn on a chart.
type Mark struct {
	Kind     Kind
	Name     string // in the legend, unless it is empty
	Text     string
	X, Y     []float64
	F        func(x float64) float64
	Surface  func(x, y float64) float64
	Project  func(w []float64) // replaces (x, y) by the nearest point of a set
	CacheKey any               // if not nil, marks with equal keys have the same Surface
	Style
	DirectLabel bool // its name stands at its left end, and not in the legend
	NoFit       bool // the axes are not fitted to it
	FitFirst    int  // if positive, the axes are fitted to only this many of its points
}

// Append adds a point to the mark.
func (m *Mark) Append(x, y float64) {
	m.X = append(m.X, x)
	m.Y = append(m.Y, y)
}

// fitted returns those of the mark's values that the axes are fitted to.
func (m *Mark) fitted(values []float64) []float64 {
	switch {
	case m.NoFit:
		return nil
	case m.FitFirst > 0:
		return values[:min(m.FitFirst, len(values))]
	}
	return values
}

// graph samples a curve across the range of x.
func (m *Mark) graph(axis *Axis, r Range, showJump func(left, right float64) bool) curve.Graph {
	const samples = 721
	grid := make([]float64, samples)
	for i := range grid {
		grid[i] = axis.at(r, float64(i)/(samples-1))
	}
	return curve.Sample(m.F, grid, showJump)
}
