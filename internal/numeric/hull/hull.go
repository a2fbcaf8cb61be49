// Package hull finds the shortest vector in the convex hull of others, by Wolfe's algorithm.
package hull

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Hull keeps the few members of which its shortest vector is a convex combination.
// The zero Hull is empty.
type Hull struct {
	Shortest []float64
	Weights  []float64 // of the members that are kept
	Kept     []int     // their places in the order of adding, from 0

	members [][]float64 // all that were added
}

// Add takes in a member, and reports whether the shortest vector became shorter.
func (h *Hull) Add(member []float64) bool {
	kept := append(slices.Clone(h.Kept), len(h.members))
	weights := append(slices.Clone(h.Weights), 0)
	h.members = append(h.members, member)
	// Move toward the shortest vector in the members' affine hull, and drop each member
	// whose weight would go negative.
	for {
		shortest, target := h.shortestInAffineHull(kept)
		if target == nil {
			return false
		}
		share, leaving := 1.0, -1
		for i, t := range target {
			if t < 0 && weights[i]/(weights[i]-t) <= share {
				share, leaving = weights[i]/(weights[i]-t), i
			}
		}
		if leaving < 0 {
			shorter := h.improvedBy(shortest)
			if shorter {
				h.Shortest, h.Weights, h.Kept = shortest, target, kept
			}
			return shorter
		}
		floats.Scale(1-share, weights)
		floats.AddScaled(weights, share, target)
		kept = slices.Delete(kept, leaving, leaving+1)
		weights = slices.Delete(weights, leaving, leaving+1)
	}
}

// improvedBy allows a vector of the same length, since a small gain is lost in rounding.
func (h *Hull) improvedBy(v []float64) bool {
	if h.Shortest == nil {
		return true
	}
	return floats.Norm(v, 2) <= floats.Norm(h.Shortest, 2) && !slices.Equal(v, h.Shortest)
}

// shortestInAffineHull returns the shortest combination of these members whose weights add up to
// 1, and the weights. They are nil if the members do not determine them.
func (h *Hull) shortestInAffineHull(kept []int) (shortest, weights []float64) {
	base := h.members[kept[0]]
	count := len(kept) - 1
	if count > len(base) {
		return nil, nil
	}
	// Gram-Schmidt factorises the edges from the base: edge j = Σ columns[j][i]·basis[i].
	var basis, columns [][]float64
	for _, k := range kept[1:] {
		edge := floats.SubTo(make([]float64, len(base)), base, h.members[k])
		whole := floats.Norm(edge, 2)
		column := removeSpan(edge, basis)
		rest := floats.Norm(edge, 2)
		if !(rest > kernel.Epsilon*whole) {
			return nil, nil
		}
		floats.Scale(1/rest, edge)
		basis = append(basis, edge)
		columns = append(columns, append(column, rest))
	}
	shortest = slices.Clone(base)
	shares := removeSpan(shortest, basis)
	if count == len(base) {
		clear(shortest)
	}
	for j := count - 1; j >= 0; j-- { // back substitution
		shares[j] /= columns[j][j]
		floats.AddScaled(shares[:j], -shares[j], columns[j][:j])
	}
	if kernel.FirstNonFinite(shares) >= 0 {
		return nil, nil
	}
	return shortest, append([]float64{1 - floats.Sum(shares)}, shares...)
}

// removeSpan subtracts from v its part along each orthonormal vector, and returns their sizes.
func removeSpan(v []float64, basis [][]float64) []float64 {
	parts := make([]float64, len(basis))
	// What is left may be far shorter than v, so a second pass removes the rounding of the first.
	for range 2 {
		for i, unit := range basis {
			part := kernel.Dot(v, unit)
			kernel.Axpy(v, -part, unit)
			parts[i] += part
		}
	}
	return parts
}
