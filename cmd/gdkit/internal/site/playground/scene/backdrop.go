package scene

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/draw/contour"
)

const (
	graphSegments = 600
	contourGrid   = 101 // points along each side of the view
	contourLevels = 14
)

// backdrop returns what is drawn behind the paths: the graph of f if it has one variable, and its
// level curves if it has two.
func backdrop(f gdkit.Objective, dim int, v View) []Series {
	if dim == 1 {
		return []Series{graph(f, v)}
	}
	return levelCurves(f, v)
}

// point maps the unit square onto the view.
func (v View) point(s, t float64) []float64 {
	return []float64{v.X + (2*s-1)*v.Radius, v.Y + (2*t-1)*v.Radius}
}

func graph(f gdkit.Objective, v View) (curve Series) {
	for i := range graphSegments + 1 {
		w := v.point(float64(i)/graphSegments, 0)[:1]
		curve.add(w[0], f.Value(w))
	}
	return curve
}

func levelCurves(f gdkit.Objective, v View) []Series {
	height := func(s, t float64) float64 { return f.Value(v.point(s, t)) }
	curves := []Series{}
	for _, level := range contour.Levels(height, contourGrid, contourLevels) {
		for _, points := range level {
			var curve Series
			for _, p := range points {
				curve.add(v.point(p.X, p.Y)...)
			}
			curves = append(curves, curve)
		}
	}
	return curves
}
