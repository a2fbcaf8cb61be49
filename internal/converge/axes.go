package converge

import (
	"cmp"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// The shares of the budget by which each part of the search must end.
const (
	axesEnd   = 0.35
	smoothEnd = 0.55
	searchEnd = 0.95
)

// firstUnit is a guess at a unit, as a share of the span.
const firstUnit = 1e-8

// tryAxes needs no gradient, and so is not misled by a wrong one. It also measures the units.
// Coordinates that the budget does not reach take their unit from the others.
func (s *search) tryAxes() {
	measured := make([]bool, len(s.W))
	var shares, sizes []float64 // each unit as a share of its span, and each size in its unit
	flat := true
	for _, i := range s.axesByDoubt() {
		if s.finished() || !s.affords(0, axesEnd) && len(shares) > 0 {
			break
		}
		if len(shares) > 0 {
			s.units[i] = median(shares) * s.span[i]
		}
		axis := s.vector()
		axis[i] = 1
		l := s.try(axis)
		flat = flat && l.flat
		unit := s.unitOf(l, i)
		if unit == 0 {
			continue
		}
		s.units[i], measured[i] = unit, true
		shares = append(shares, unit/s.span[i])
		if math.Abs(s.W[i]) > unit && s.slope[i] == s.Grad[i] { // no bound or penalty holds it
			sizes = append(sizes, math.Abs(s.W[i])/unit)
			s.typicalSize = median(sizes)
		}
	}
	if flat && !s.F.Convex {
		s.note(Evidence{Finding: Flat})
	}
	s.typicalSpan = 1 / cmp.Or(median(shares), firstUnit)
	for i, span := range s.span {
		if !measured[i] {
			s.units[i] = max(span/s.typicalSpan, s.lastDigits[i])
		}
	}
	if s.euclidean() {
		s.units = slices.Repeat([]float64{median(s.units)}, len(s.W))
	}
	// A coordinate that has hardly moved gets a span that has as much effect as the others'.
	for i, unit := range s.units {
		s.span[i] = max(s.span[i], unit*min(s.typicalSpan, 1/firstUnit))
	}
}

// unitOf returns how far coordinate i moves before f changes, or 0 if it never does.
func (s *search) unitOf(l line, i int) float64 {
	var lengths []float64
	for _, end := range l.ends {
		if s.rises(end) {
			rescale := max(math.Sqrt(typical*s.errorBound/end.change), 1.0/growth) // as for a parabola
			lengths = append(lengths, rescale*end.t*s.extent(i))
		}
	}
	switch {
	case len(lengths) == 0:
		return 0
	case s.euclidean(): // one way leads along the boundary, where the search will go
		return slices.Max(lengths)
	}
	return slices.Min(lengths)
}

// axesByDoubt puts first the coordinates whose slopes have shrunk least since the start.
// A method neglects a variable that is in very large units.
func (s *search) axesByDoubt() []int {
	order := kernel.Indices(len(s.W))
	if s.StartGrad == nil {
		return order
	}
	remaining := func(i int) float64 {
		return kernel.Ratio(math.Abs(s.slope[i]), math.Abs(s.StartGrad[i]))
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(remaining(j), remaining(i)) })
	return order
}
