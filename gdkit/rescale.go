package gdkit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// unlikeSizes reports whether the slopes differ by far more than those of like variables would.
func unlikeSizes(grad []float64) bool {
	threshold := floats.Norm(grad, math.Inf(1)) / (1000 * float64(len(grad)))
	isTiny := func(slope float64) bool { return slope != 0 && math.Abs(slope) < threshold }
	return slices.ContainsFunc(grad, isTiny)
}

// curvatureScales returns a scale for each variable, in proportion to 1/√curvature along it. That
// takes a few values of f for each, so it returns nil if they would cost too many gradients.
func curvatureScales(s *State) []float64 {
	if len(s.W) > 1000 && !problemOf(s).Differenced {
		return nil
	}
	rise := 1e-6 * cmp.Or(math.Abs(s.Value), 1)
	scales := vectorLike(s.W)
	x := slices.Clone(s.W)
	for i, centre := range s.W {
		secondDifference := func(h float64) float64 {
			x[i] = centre + h
			above := s.ValueAt(x)
			x[i] = centre - h
			below := s.ValueAt(x)
			x[i] = centre
			return (above - s.Value) + (below - s.Value)
		}
		scales[i] = distanceFor(rise, secondDifference, centre)
	}
	floats.Scale(1/floats.Max(scales), scales)
	return scales
}

// distanceFor returns about how far from centre the second difference has the size of rise.
func distanceFor(rise float64, secondDifference func(h float64) float64, centre float64) float64 {
	h := 1e-4 * cmp.Or(math.Abs(centre), 1)
	for range 12 {
		factor := math.Sqrt(rise / math.Abs(secondDifference(h))) // exact for a parabola
		if math.IsNaN(factor) {
			factor = 0 // h reaches outside the domain
		}
		h *= kernel.Clamp(factor, 1e-4, 1e4)
		if 1e-2 < factor && factor < 1e2 || factor < 1 && centre+h == centre {
			break
		}
	}
	return h
}
