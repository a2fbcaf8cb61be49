// Package curve samples the graph of a function of one variable, and leaves a gap at each pole
// and jump. No test in it depends on the units of x or y. It does not use the plotting package,
// which the playground cannot afford to link.
package curve

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Graph is the points to join, in order of x. A Y that is not finite is a gap.
type Graph struct {
	X, Y []float64
	// Fitted is Y with NaN for the values beside a pole, which an axis should not try to show.
	Fitted []float64
}

// Sample returns the graph of f at the points of a grid, which are in order and evenly spaced on
// their axis. It leaves a gap at a jump only if showJump is true of the values on its two sides.
// It evaluates f only between the ends of the grid.
func Sample(f func(float64) float64, grid []float64, showJump func(left, right float64) bool) Graph {
	s := samples{f: f, x: grid, y: make([]float64, len(grid))}
	for i, x := range grid {
		s.y[i] = f(x)
	}
	var gaps []gap
	for _, at := range s.singularities() {
		if g, ok := s.classify(at, showJump); ok {
			gaps = append(gaps, g)
		}
	}
	return s.graph(gaps)
}

// NoJumps is the argument of [Sample] that leaves gaps only at poles.
func NoJumps(_, _ float64) bool { return false }

// samples is a function with its values on a grid. Cell i lies between x[i] and x[i+1].
type samples struct {
	f    func(float64) float64
	x, y []float64
}

// graph returns the samples with the ends of each gap added, and without those inside it.
func (s samples) graph(gaps []gap) Graph {
	fitted := s.fitted(gaps)
	x := s.widenPoles(gaps)
	var g Graph
	add := func(x, y, fitted float64) {
		g.X = append(g.X, x)
		g.Y = append(g.Y, y)
		g.Fitted = append(g.Fitted, fitted)
	}
	next := 0
	for _, gap := range gaps {
		for ; next < len(x) && s.x[next] < gap.left.x; next++ {
			add(x[next], s.y[next], fitted[next])
		}
		add(gap.left.drawnAt, gap.left.y, gap.left.fitted())
		add(gap.left.drawnAt, math.NaN(), math.NaN())
		add(gap.right.drawnAt, gap.right.y, gap.right.fitted())
		for next < len(x) && s.x[next] <= gap.right.x {
			next++
		}
	}
	for ; next < len(x); next++ {
		add(x[next], s.y[next], fitted[next])
	}
	return g
}

// widenPoles keeps the two branches of a pole a few cells away from it, since lines that are
// closer than their width would look like one. It moves the ends of the gaps, and returns where
// to draw the samples.
func (s samples) widenPoles(gaps []gap) (x []float64) {
	x = slices.Clone(s.x)
	for k := range gaps {
		g := &gaps[k]
		if g.left.growth == 0 || g.right.growth == 0 {
			continue
		}
		cells := min(3, g.nearest, len(x)-1-g.nearest)
		if k > 0 {
			cells = min(cells, (g.nearest-gaps[k-1].nearest)/3)
		}
		if k+1 < len(gaps) {
			cells = min(cells, (gaps[k+1].nearest-g.nearest)/3)
		}
		g.left.drawnAt = min(g.left.x, s.x[g.nearest-cells])
		g.right.drawnAt = max(g.right.x, s.x[g.nearest+cells])
		for i := g.nearest - cells; i <= g.nearest+cells; i++ {
			x[i] = g.right.drawnAt
			if s.x[i] < g.left.x {
				x[i] = g.left.drawnAt
			}
		}
	}
	return x
}

// fitted returns the samples with NaN for the outliers that lead up to a pole. A peak or a steep
// end elsewhere is kept, however high it is.
func (s samples) fitted(gaps []gap) []float64 {
	fitted := slices.Clone(s.y)
	if len(gaps) == 0 {
		return fitted
	}
	low, high := fences(s.y)
	// More than a tenth of the graph is too much to lose on one side of a pole.
	limit := len(s.y) / 10
	leaveOut := func(first, step int, growth float64) {
		previous := math.Inf(1)
		for i := first; i >= 0 && i < len(s.y) && (i-first)*step < limit; i += step {
			isOutlier := growth > 0 && s.y[i] > high || growth < 0 && s.y[i] < low
			if !isOutlier || growth*s.y[i] > previous {
				return
			}
			previous = growth * s.y[i]
			fitted[i] = math.NaN()
		}
	}
	for _, g := range gaps {
		firstInside, _ := slices.BinarySearch(s.x, g.left.x)
		firstBeyond, _ := slices.BinarySearch(s.x, math.Nextafter(g.right.x, math.Inf(1)))
		leaveOut(firstInside-1, -1, g.left.growth)
		leaveOut(firstBeyond, 1, g.right.growth)
	}
	return fitted
}

// fences returns Tukey's outer fences, which lie three interquartile ranges beyond the quartiles.
func fences(values []float64) (low, high float64) {
	notFinite := func(y float64) bool { return !kernel.Finite(y) }
	sorted := slices.DeleteFunc(slices.Clone(values), notFinite)
	if len(sorted) == 0 {
		return math.Inf(-1), math.Inf(1)
	}
	slices.Sort(sorted)
	lower, upper := sorted[len(sorted)/4], sorted[len(sorted)-1-len(sorted)/4]
	return lower - 3*(upper-lower), upper + 3*(upper-lower)
}
