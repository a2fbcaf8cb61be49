package constraint

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// LimitBlockedSlopes makes finite each infinite slope in grad that only presses w against the set's
// boundary, as that of √x does at 0 on x ≥ 0. Such a point is sound, and may be the minimiser.
// The slope keeps its sign and becomes twice the largest finite one. That is a subgradient of
// the constrained problem, and a projected step along it leaves the coordinate on the boundary.
func LimitBlockedSlopes(set Set, grad, w []float64) {
	if set != nil && kernel.FirstNonFinite(grad) >= 0 {
		limitBlockedSlopes(set, grad, w)
	}
}

func limitBlockedSlopes(set Set, grad, w []float64) {
	buffer := scratch.Get(len(w))
	defer scratch.Put(buffer)
	moved := *buffer
	copy(moved, w)
	length := cmp.Or(floats.Norm(w, math.Inf(1)), 1) // any length gives the same answer
	largest := 0.0
	for i, slope := range grad {
		if math.IsInf(slope, 0) {
			moved[i] -= math.Copysign(length, slope)
		} else {
			largest = max(largest, math.Abs(slope))
		}
	}
	set.Project(moved)
	for i, slope := range grad {
		if math.IsInf(slope, 0) && moved[i] == w[i] {
			grad[i] = math.Copysign(2*largest, slope)
		}
	}
}
