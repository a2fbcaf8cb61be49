package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// A Prox replaces w by the u that minimises step·h(u) + ½‖u − w‖², for a penalty h.
type Prox func(w []float64, step float64)

// ProxWithin returns the prox of a penalty plus the indicator of a set. A nil prox is no penalty.
// separable says that the penalty is a sum of functions of one coordinate each.
func ProxWithin(set Set, prox Prox, separable bool) Prox {
	switch {
	case set == nil:
		return prox
	case prox == nil:
		return func(w []float64, _ float64) { Project(set, w) }
	case separable && AsBox(set) != nil:
		// In one variable, the least point of an interval is the one nearest to the free minimiser.
		return func(w []float64, step float64) {
			prox(w, step)
			set.Project(w)
		}
	}
	return func(w []float64, step float64) {
		dykstra(w, func(u []float64) { prox(u, step) }, set.Project)
		if !Contains(set, w) {
			Project(set, w)
		}
	}
}

// dykstra applies to w the prox of a sum of two convex functions, given the prox of each
// (Dykstra's algorithm, as extended by Bauschke and Combettes). A projection is the prox of
// a set's indicator. The result is always an output of the second.
func dykstra(w []float64, first, second func(w []float64)) {
	const maxRounds = 10_000
	n := len(w)
	vectors := scratch.Get(3 * n)
	defer scratch.Put(vectors)
	firstCorrection := (*vectors)[:n]
	secondCorrection := (*vectors)[n : 2*n]
	before := (*vectors)[2*n:]

	// apply returns how far the point moved, which is also how much the correction changed.
	apply := func(prox func([]float64), correction []float64) float64 {
		copy(before, w)
		floats.Add(w, correction)
		copy(correction, w)
		prox(w)
		floats.Sub(correction, w)
		return floats.Distance(w, before, math.Inf(1))
	}
	size := floats.Norm(w, math.Inf(1))
	for range maxRounds {
		moved := apply(first, firstCorrection)
		moved += apply(second, secondCorrection)
		size = max(size, floats.Norm(w, math.Inf(1)))
		if !(moved > 4*kernel.Epsilon*size) {
			return
		}
	}
}
