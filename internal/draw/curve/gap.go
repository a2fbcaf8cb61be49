package curve

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A gap is a pole or a jump, or a stretch within one cell on which the function is not finite.
type gap struct {
	nearest     int // the index of the nearest point of the grid
	left, right end
}

// An end is the last point of the graph on one side of a gap.
type end struct {
	x, y     float64
	drawnAt  float64 // x, unless the gap has been widened
	growth   float64 // 1 if the function tends to +∞, −1 if it tends to −∞, and otherwise 0
	drift    float64 // how far y is from the values a little farther from the gap
	cutShort bool    // the grid ends too soon on this side to show a pole
}

func (e end) fitted() float64 {
	if e.growth != 0 {
		return math.NaN()
	}
	return e.y
}

// classify returns the gap at a singularity. There is none at a cusp, at an upright tangent, or
// at an edge of the domain that the grid already shows.
func (s samples) classify(at singularity, showJump func(left, right float64) bool) (g gap, ok bool) {
	g = gap{nearest: at.cell, left: s.approach(at, -1), right: s.approach(at, 1)}
	if at.x-s.x[at.cell] > s.x[at.cell+1]-at.x {
		g.nearest++
	}
	if g.left.growth != 0 || g.right.growth != 0 {
		for _, e := range []*end{&g.left, &g.right} {
			if e.cutShort && e.growth == 0 {
				e.growth = math.Copysign(1, e.y) // it is presumably like the other side
			}
		}
		return g, true
	}
	jump := math.Abs(g.right.y - g.left.y)
	if !kernel.Finite(jump) {
		return g, kernel.Finite(s.y[at.cell]) && kernel.Finite(s.y[at.cell+1])
	}
	hasLimits := max(g.left.drift, g.right.drift) < jump/20
	return g, hasLimits && showJump(g.left.y, g.right.y)
}

// approach returns the end of the graph on the left of a singularity if side is −1, and on its
// right if side is 1.
func (s samples) approach(at singularity, side float64) end {
	place := func(distance float64) float64 {
		return min(max(at.x+side*distance, s.x[0]), s.x[len(s.x)-1])
	}
	closest := 8 * at.uncertainty

	// A pole is judged from farther away, since rounding spoils the values very near to one.
	near := max(closest, (s.x[at.cell+1]-s.x[at.cell])/4096)
	xs := []float64{place(near), place(8 * near), place(64 * near)}
	if near > closest {
		xs = append(xs, place(512*near))
	}
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = s.f(x)
	}
	cutShort := xs[len(xs)-1] == place(math.Inf(1))
	if !cutShort && diverges(ys) {
		return end{x: xs[0], y: ys[0], drawnAt: xs[0], growth: math.Copysign(1, ys[0]-ys[1])}
	}

	x := place(closest)
	e := end{x: x, y: s.f(x), drawnAt: x, cutShort: cutShort}
	e.drift = max(math.Abs(s.f(place(4*closest))-e.y), math.Abs(s.f(place(8*closest))-e.y))
	if math.Abs(e.y) > 1e300 { // it overflows before it reaches the singularity, as exp(1/x) does
		e.growth = math.Copysign(1, e.y)
	}
	return e
}

// diverges reports whether values at distances in equal ratios, nearest first, have no limit.
// Their differences are equal for a logarithm and grow towards a pole, but shrink for a root.
func diverges(ys []float64) bool {
	for i := 2; i < len(ys); i++ {
		ratio := (ys[i-2] - ys[i-1]) / (ys[i-1] - ys[i])
		if !(ratio > 0.88 && kernel.Finite(ratio)) {
			return false
		}
	}
	return true
}
