package constraint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// NormalAccuracy is the share of a direction's length to which [NormalPart] is right.
const NormalAccuracy = 1e-5

// NormalPart returns the projection of a direction on the normal cone of the set at w, which is the
// part of it that leads straight out of the set. It is 0 in the interior.
func NormalPart(set Set, w, direction []float64) []float64 {
	normal := make([]float64, len(w))
	length := floats.Norm(direction, 2)
	if set == nil || length == 0 {
		return normal
	}
	if box := AsBox(set); box != nil {
		for i, d := range direction {
			lower, upper := box.Bounds(i)
			if d < 0 && w[i] <= lower || d > 0 && w[i] >= upper {
				normal[i] = d
			}
		}
		return normal
	}
	// The step is short enough for the boundary to be flat, and long enough to have some digits.
	step := 1e-9 * math.Max(floats.Norm(w, 2), 1e-100) / length
	beside := floats.AddScaledTo(make([]float64, len(w)), w, step, direction)
	nearest := slices.Clone(beside)
	set.Project(nearest)
	if floats.Distance(beside, nearest, 2) > NormalAccuracy*step*length {
		floats.SubTo(normal, beside, nearest)
		floats.Scale(1/step, normal)
	}
	return normal
}
