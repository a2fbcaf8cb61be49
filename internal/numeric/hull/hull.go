// Package hull finds the shortest vector in the convex hull of others, by Wolfe's algorithm.
package hull

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Hull keeps the few members of which its shortest vector is a convex combination.
// The zero Hull is empty.
type Hull struct {
	members  [][]float64
	weights  []float64
	Shortest []float64
}

// Add takes in a member, and reports whether the shortest vector became shorter.
func (h *Hull) Add(member []float64) bool {
	if h.members == nil {
		*h = Hull{[][]float64{member}, []float64{1}, member}
		return true
	}
	members := append(slices.Clone(h.members), member)
	weights := append(slices.Clone(h.weights), 0)
	// Move toward the shortest vector in the members' affine hull, and drop each member
	// whose weight would go negative.
	for {
		shortest, target := shortestInAffineHull(members)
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
			noLonger := floats.Norm(shortest, 2) <= floats.Norm(h.Shortest, 2)
			shorter := noLonger && !slices.Equal(shortest, h.Shortest)
			if shorter {
				*h = Hull{members, target, shortest}
			}
			return shorter
		}
		floats.Scale(1-share, weights)
		floats.AddScaled(weights, share, target)
		members = slices.Delete(members, leaving, leaving+1)
		weights = slices.Delete(weights, leaving, leaving+1)
	}
}

// shortestInAffineHull returns the shortest combination of members whose weights add up to 1, and
// the weights. They are nil if the members do not determine them.
func shortestInAffineHull(members [][]float64) (shortest, weights []float64) {
	base, dim := members[0], len(members[0])
	if len(members) == 1 {
		return base, []float64{1}
	}
	if len(members) > dim+1 {
		return nil, nil
	}
	edges := mat.NewDense(dim, len(members)-1, nil)
	lengths := make([]float64, len(members)-1)
	for j, member := range members[1:] {
		lengths[j] = floats.Distance(base, member, 2)
		for i, x := range member {
			edges.Set(i, j, (base[i]-x)/lengths[j])
		}
	}
	var factors mat.QR
	factors.Factorize(edges)
	rest := mat.NewVecDense(dim, slices.Clone(base))
	total := make([]float64, len(lengths))
	// What is left may be far shorter than the members, so a second pass removes their rounding.
	for range 2 {
		var share, along mat.VecDense
		if factors.SolveVecTo(&share, false, rest) != nil || floats.HasNaN(share.RawVector().Data) {
			return nil, nil
		}
		along.MulVec(edges, &share)
		rest.SubVec(rest, &along)
		floats.Add(total, share.RawVector().Data)
	}
	floats.Div(total, lengths)
	if len(members) == dim+1 {
		rest.Zero()
	}
	return rest.RawVector().Data, append([]float64{1 - floats.Sum(total)}, total...)
}
