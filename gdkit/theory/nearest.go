package theory

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Nearest returns the member closest to v, or nil if v is not a finite vector of
// the set's length.
func (s Set) Nearest(v []float64) []float64 {
	if s.Err() != nil || len(v) != s.dim || kernel.FirstNonFinite(v) >= 0 {
		return nil
	}
	// Wolfe's algorithm, on the set moved so that v is the origin: x is a mix of a
	// few members, and each round adds the one that lies furthest toward 0.
	against := func(x []float64) []float64 {
		member := s.furthest(floats.ScaleTo(make([]float64, s.dim), -1, x))
		floats.Sub(member, v)
		return member
	}
	x := against(s.outline()[0].direction)
	members, weights := [][]float64{x}, []float64{1}
	near := 1e-4 * s.tolerance()
	for range 200 + 50*s.dim {
		length := floats.Norm(x, 2)
		if length <= near {
			break
		}
		member := against(x)
		if length-kernel.Dot(x, member)/length <= near {
			break
		}
		members, weights = reweigh(append(members, member), append(weights, 0))
		next := make([]float64, s.dim)
		for i, weight := range weights {
			floats.AddScaled(next, weight, members[i])
		}
		if !(floats.Norm(next, 2) < length) {
			break
		}
		x = next
	}
	return floats.AddTo(make([]float64, s.dim), x, v)
}

// reweigh moves toward the shortest vector in the members' plane, dropping each
// member whose weight would go negative on the way.
func reweigh(members [][]float64, weights []float64) ([][]float64, []float64) {
	for len(members) > 1 {
		target := shortestInPlane(members)
		if target == nil {
			break
		}
		share, leaving := 1.0, -1
		for i, t := range target {
			if t < 0 && weights[i]/(weights[i]-t) < share {
				share, leaving = weights[i]/(weights[i]-t), i
			}
		}
		if weights = mix(target, weights, share); leaving < 0 {
			break
		}
		members, weights = slices.Delete(members, leaving, leaving+1), slices.Delete(weights, leaving, leaving+1)
	}
	return members, weights
}

// shortestInPlane returns the weights, adding up to 1, of the shortest mix of members.
func shortestInPlane(members [][]float64) []float64 {
	base := members[0]
	edges := mat.NewDense(len(base), len(members)-1, nil)
	edges.Apply(func(i, j int, _ float64) float64 { return base[i] - members[j+1][i] }, edges)
	var solution mat.VecDense
	if solution.SolveVec(edges, mat.NewVecDense(len(base), base)) != nil {
		return nil
	}
	rest := solution.RawVector().Data
	return append([]float64{1 - floats.Sum(rest)}, rest...)
}
