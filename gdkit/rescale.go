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
	scales := vectorLike(s.W)
	for i := range scales {
		scales[i] = secantScale(s, i, 0.01) // a smaller share can be lost in the rounding of f
	}
	floats.Scale(1/floats.Max(scales), scales)
	return scales
}

// secantScale returns 1/√curvature along coordinate i. It measures that over the distance at which
// the second difference of f is about this share of the value.
func secantScale(s *State, i int, share float64) float64 {
	x := slices.Clone(s.W)
	centre := s.W[i]
	secondDifference := func(h float64) float64 {
		x[i] = centre + h
		above := s.ValueAt(x)
		x[i] = centre - h
		below := s.ValueAt(x)
		return (above - s.Value) + (below - s.Value)
	}
	rise := share * cmp.Or(math.Abs(s.Value), 1)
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
	return h / math.Sqrt(rise)
}
