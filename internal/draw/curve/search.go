package curve

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// This file finds the points at which a function may be discontinuous. As the spacing of the
// samples shrinks, second differences tend to 0 where it is continuous, and do not at a jump or
// a pole.

// A singularity is a point at which the second differences did not vanish.
type singularity struct {
	cell        int
	x           float64
	uncertainty float64 // of x
	roughness   float64 // the last second difference
}

// singularities returns at most one for each cell, in order.
func (s samples) singularities() (found []singularity) {
	for cell := range len(s.x) - 1 {
		roughness := max(s.roughness(cell), s.roughness(cell+1))
		if roughness == 0 {
			continue
		}
		at, ok := s.search(cell, roughness)
		if !ok {
			continue
		}
		// One that lies near a point of the grid is found from the cells on both sides.
		last := len(found) - 1
		apart := max(256*at.uncertainty, (s.x[cell+1]-s.x[cell])/100)
		if last < 0 || at.x-found[last].x > apart {
			found = append(found, at)
		} else if at.roughness > found[last].roughness {
			found[last] = at
		}
	}
	return found
}

// roughness returns the second difference at a point of the grid, or 0 if the slope changes too
// little there for a break to be seen. So most cells of a smooth graph are never searched.
func (s samples) roughness(i int) float64 {
	if i == 0 || i == len(s.y)-1 {
		return 0
	}
	before, here, after := s.y[i-1], s.y[i], s.y[i+1]
	difference := secondDifference(before, here, after)
	rise := min(math.Abs(here-before), math.Abs(after-here))
	rounding := 64 * kernel.Epsilon * math.Abs(here)
	if kernel.Finite(difference) && difference <= max(rise/10, rounding) {
		return 0
	}
	return difference
}

// secondDifference returns its absolute value, which is +∞ at the edge of the function's domain
// and 0 outside it.
func secondDifference(a, b, c float64) float64 {
	switch {
	case kernel.Finite(a) && kernel.Finite(b) && kernel.Finite(c):
		return math.Abs((a - b) + (c - b))
	case kernel.Finite(a) || kernel.Finite(b) || kernel.Finite(c):
		return math.Inf(1)
	}
	return 0
}

// search halves a window around the largest second difference in a cell, until that vanishes or
// the window is as narrow as it can usefully be. roughness is the difference on the grid.
func (s samples) search(cell int, roughness float64) (at singularity, found bool) {
	const maxHalvings = 36
	w := newWindow(s.f, s.x[cell], s.x[cell+1])
	if !kernel.Finite(roughness) {
		_, roughness = w.roughest() // the edge of the domain may be in the next cell
	}
	for halvings := 0; ; halvings++ {
		centre, difference := w.roughest()
		vanished := kernel.Finite(difference) && difference <= roughness/256
		if vanished || halvings == 2 && s.isNoisy(cell, difference) {
			return singularity{}, false
		}
		x := w.x[centre]
		spacing := w.x[centre+1] - x
		resolution := kernel.Epsilon * math.Abs(x)
		if halvings == maxHalvings || spacing <= resolution {
			return singularity{cell, x, max(spacing, resolution), difference}, true
		}
		w = w.halve(s.f, centre)
	}
}

// isNoisy reports whether f is nearly as rough in tiny parts of the cell as in a wide window. A
// search of every cell of such a function would be slow, and would find nothing.
func (s samples) isNoisy(cell int, roughness float64) bool {
	width := s.x[cell+1] - s.x[cell]
	for _, fraction := range []float64{1 / math.Pi, 2 / math.Pi} { // a pole cannot be at both
		from := s.x[cell] + fraction*width
		_, difference := newWindow(s.f, from, from+width*1e-6).roughest()
		if !kernel.Finite(difference) || difference <= roughness/32 {
			return false
		}
	}
	return true
}

const windowCells = 8

// A window is a function's values at a few evenly spaced points.
type window struct{ x, y [windowCells + 1]float64 }

func newWindow(f func(float64) float64, from, to float64) (w window) {
	for i := range w.x {
		w.x[i] = from + (to-from)*float64(i)/windowCells
	}
	w.x[windowCells] = to
	for i, x := range w.x {
		w.y[i] = f(x)
	}
	return w
}

// roughest returns the largest second difference, and the index of its middle point.
func (w window) roughest() (centre int, largest float64) {
	centre = 1
	for i := 1; i < windowCells; i++ {
		if difference := secondDifference(w.y[i-1], w.y[i], w.y[i+1]); difference > largest {
			centre, largest = i, difference
		}
	}
	return centre, largest
}

// halve returns the half of the window around one of its points, with half the spacing.
func (w window) halve(f func(float64) float64, centre int) (half window) {
	first := min(max(centre-windowCells/4, 0), windowCells/2)
	for i := range half.x {
		k := first + i/2
		if i%2 == 0 {
			half.x[i], half.y[i] = w.x[k], w.y[k]
			continue
		}
		half.x[i] = w.x[k] + (w.x[k+1]-w.x[k])/2
		half.y[i] = f(half.x[i])
	}
	return half
}
