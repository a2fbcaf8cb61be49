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
	var levels [][][]Point
	for _, height := range g.heights(count) {
		levels = append(levels, g.curves(height))
	}
	return levels
}

// heights returns up to count quantiles of the finite values. The area within a circle grows
// as the square of its radius, so the quantiles are at the squares of evenly spaced radii.
func (g grid) heights(count int) []float64 {
	notFinite := func(v float64) bool { return !kernel.Finite(v) }
	sorted := slices.DeleteFunc(slices.Clone(g.values), notFinite)
	if len(sorted) == 0 {
		return nil
	}
	slices.Sort(sorted)
	heights := make([]float64, count)
	for i := range heights {
		radius := (float64(i) + 0.8) / float64(count)
		heights[i] = sorted[int(radius*radius*float64(len(sorted)))]
	}
	return slices.Compact(heights)
}

func (g grid) point(k int) Point {
	row, column := k/g.n, k%g.n
	return Point{float64(column) / float64(g.n-1), float64(row) / float64(g.n-1)}
}

// An edge joins two neighbouring grid points, the one at or below the level first.
type edge struct{ low, high int }

// A segment is the part of a level curve within one square. It keeps the low side on its
// left, so at most one segment begins at each edge.
type segment struct{ from, to edge }

// segments returns those of every square whose corners are finite.
func (g grid) segments(height float64) (segments []segment) {
	for k := range g.n * (g.n - 1) {
		if k%g.n == g.n-1 {
			continue // no square begins in the last column
		}
		corners := [4]int{k, k + 1, k + 1 + g.n, k + g.n} // anticlockwise
		sum := 0.0
		for _, corner := range corners {
			sum += g.values[corner]
		}
		if !kernel.Finite(sum) {
			continue
		}
		low := func(i int) bool { return g.values[corners[i%4]] <= height }
		for i := range 4 {
			if !low(i) || low(i+1) {
				continue
			}
			// The corners from i+1 to j are above the level.
			j := i + 1
			for !low(j + 1) {
				j++
			}
			from := edge{corners[i], corners[(i+1)%4]}
			to := edge{corners[(j+1)%4], corners[j%4]}
			segments = append(segments, segment{from, to})
		}
	}
	return segments
}

// curves joins the segments of one level end to end.
func (g grid) curves(height float64) (curves [][]Point) {
	next := map[edge]edge{}
	entered := map[edge]bool{}
	var starts []edge
	for _, s := range g.segments(height) {
		next[s.from] = s.to
		entered[s.to] = true
		starts = append(starts, s.from)
	}
	// Open curves are followed first, from their beginnings. What is then left are loops.
	open := slices.DeleteFunc(slices.Clone(starts), func(e edge) bool { return entered[e] })
	for _, e := range append(open, starts...) {
		curve := []Point{g.crossing(e, height)}
		for to, ok := next[e]; ok; to, ok = next[e] {
			delete(next, e)
			curve = append(curve, g.crossing(to, height))
			e = to
		}
		if len(curve) > 1 {
			curves = append(curves, curve)
		}
	}
	return curves
}

// crossing interpolates linearly to find where the level crosses the edge.
func (g grid) crossing(e edge, height float64) Point {
	a, b := g.point(e.low), g.point(e.high)
	t := (height - g.values[e.low]) / (g.values[e.high] - g.values[e.low])
	if !kernel.Finite(t) {
		t = 0.5
	}
	return Point{a.X + t*(b.X-a.X), a.Y + t*(b.Y-a.Y)}
}
