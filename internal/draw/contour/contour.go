// Package contour finds the level curves of a function of two variables, by
// marching squares. gonum's plotter.Contour panics on NaN and on flat regions,
// and the playground cannot afford to link the plotting package.
package contour

import (
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Point lies in the unit square.
type Point struct{ X, Y float64 }

type grid struct {
	n      int // points along a side
	values []float64
}

// Levels samples f on an n × n grid over the unit square. It returns the curves
// of up to count levels, lowest first, spaced so that round ones are evenly apart.
func Levels(f func(x, y float64) float64, n, count int) [][][]Point {
	g := grid{n, make([]float64, n*n)}
	for k := range g.values {
		p := g.point(k)
		g.values[k] = f(p.X, p.Y)
	}
	sorted := slices.DeleteFunc(slices.Clone(g.values), func(v float64) bool { return !kernel.Finite(v) })
	if len(sorted) == 0 {
		return nil
	}
	slices.Sort(sorted)
	heights := make([]float64, count)
	for i := range heights {
		radius := (float64(i) + 0.8) / float64(count)
		heights[i] = sorted[int(radius*radius*float64(len(sorted)))]
	}
	var levels [][][]Point
	for _, height := range slices.Compact(heights) {
		levels = append(levels, g.curves(height))
	}
	return levels
}

func (g grid) point(k int) Point {
	return Point{float64(k%g.n) / float64(g.n-1), float64(k/g.n) / float64(g.n-1)}
}

// An edge joins two neighbouring grid points, the one at or below the level first.
type edge struct{ low, high int }

// curves joins the crossings of each square. A curve keeps the low side on one
// hand, so each edge has at most one successor.
func (g grid) curves(height float64) (curves [][]Point) {
	next, entered := map[edge]edge{}, map[edge]bool{}
	var starts []edge
	for k := range g.n * (g.n - 1) {
		corners := [4]int{k, k + 1, k + 1 + g.n, k + g.n}
		if k%g.n == g.n-1 || !kernel.Finite(g.values[k]+g.values[k+1]+g.values[k+1+g.n]+g.values[k+g.n]) {
			continue
		}
		low := func(i int) bool { return g.values[corners[i%4]] <= height }
		for i := range 4 {
			if !low(i) || low(i+1) {
				continue
			}
			j := i + 1
			for !low(j + 1) {
				j++
			}
			from, to := edge{corners[i], corners[(i+1)%4]}, edge{corners[(j+1)%4], corners[j%4]}
			next[from], entered[to] = to, true
			starts = append(starts, from)
		}
	}
	open := slices.DeleteFunc(slices.Clone(starts), func(e edge) bool { return entered[e] })
	for _, e := range append(open, starts...) {
		curve := []Point{g.crossing(e, height)}
		for to, ok := next[e]; ok; to, ok = next[e] {
			delete(next, e)
			curve, e = append(curve, g.crossing(to, height)), to
		}
		if len(curve) > 1 {
			curves = append(curves, curve)
		}
	}
	return curves
}

func (g grid) crossing(e edge, height float64) Point {
	a, b := g.point(e.low), g.point(e.high)
	t := (height - g.values[e.low]) / (g.values[e.high] - g.values[e.low])
	if !kernel.Finite(t) {
		t = 0.5
	}
	return Point{a.X + t*(b.X-a.X), a.Y + t*(b.Y-a.Y)}
}
