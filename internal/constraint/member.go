package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// A point may be outside a set by this share of its own size, through rounding alone.
const rounding = 1e-13

// Project replaces w by a nearest point of the set that [Contains] accepts. The projection of a
// distant point carries the rounding error of that point, so it is projected again.
func Project(set Set, w []float64) {
	const maxRounds = 25 // each can gain 16 digits
	before := sumAbs(w)
	for range maxRounds {
		set.Project(w)
		after := sumAbs(w)
		if !(before > 8*after) {
			return
		}
		before = after
	}
}

// sumAbs is the L1 norm. Unlike floats.Norm it is inlined, which matters to a step in two variables.
func sumAbs(w []float64) (sum float64) {
	for _, x := range w {
		sum += math.Abs(x)
	}
	return sum
}

// Contains reports whether w is in the set, but for rounding.
func Contains(set Set, w []float64) bool {
	if set == nil {
		return true
	}
	if both, ok := set.(*intersection); ok { // this needs no iteration
		return Contains(both.first, w) && Contains(both.second, w)
	}
	buffer := scratch.Get(len(w))
	defer scratch.Put(buffer)
	nearest := *buffer
	copy(nearest, w)
	set.Project(nearest)
	distance := floats.Distance(w, nearest, 2)
	switch {
	case distance == 0:
		return true
	case AsBox(set) != nil: // its coordinates may have unlike units
		return floats.EqualFunc(w, nearest, func(x, y float64) bool {
			return math.Abs(x-y) <= rounding*math.Abs(x)
		})
	}
	return distance <= rounding*floats.Norm(w, 2) || distance <= 4*projectionError(set, w, nearest)
}

// projectionError measures the rounding error of the projection of w, which is large beside w if
// the set is, as at the origin on the edge of a huge ball. The points further out along the line
// from nearest to w all have the same projection, so theirs differ by error alone.
func projectionError(set Set, w, nearest []float64) (largest float64) {
	buffer := scratch.Get(len(w))
	defer scratch.Put(buffer)
	further := *buffer
	for _, times := range [...]float64{1.7, 2.6, 4.3, 6.9, 11.2, 18.1} {
		for i, x := range nearest {
			further[i] = x + times*(w[i]-x)
		}
		set.Project(further)
		largest = max(largest, floats.Distance(further, nearest, 2))
	}
	return largest
}
