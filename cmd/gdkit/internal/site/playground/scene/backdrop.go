package scene

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/draw/contour"
	"github.com/gdkit-go/gdkit/internal/draw/curve"
)

const (
	graphSegments = 600
	contourGrid   = 101 // points along each side of the view
	contourLevels = 14
)

// backdrop returns what is drawn behind the paths: the level curves of f if it has two variables.
// If it has one, it returns its graph, and then the points of that which the figure is fitted to.
func backdrop(f gdkit.Objective, dim int, v View) []Series {
	if dim == 1 {
		return graph(f, v)
	}
	return levelCurves(f, v)
}

// point maps the unit square onto the view.
func (v View) point(s, t float64) []float64 {
	return []float64{v.X + (2*s-1)*v.Radius, v.Y + (2*t-1)*v.Radius}
}

func graph(f gdkit.Objective, v View) []Series {
	grid := make([]float64, graphSegments+1)
	for i := range grid {
		grid[i] = v.point(float64(i)/graphSegments, 0)[0]
	}
	value := func(x float64) float64 { return f.Value([]float64{x}) }
	g := curve.Sample(value, grid, func(_, _ float64) bool { return true })
	var drawn, fitted Series
	for i, x := range g.X {
		drawn.add(x, g.Y[i])
		fitted.add(x, g.Fitted[i])
	}
	return []Series{drawn, fitted}
}

func levelCurves(f gdkit.Objective, v View) []Series {
	height := func(s, t float64) float64 { return f.Value(v.point(s, t)) }
	curves := []Series{}
	for _, level := range contour.Levels(height, contourGrid, contourLevels) {
		for _, points := range level {
			var line Series
			for _, p := range points {
				line.add(v.point(p.X, p.Y)...)
			}
			curves = append(curves, line)
		}
	}
	return curves
}
