package converge

import (
	"cmp"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// firstUnit is a guess at a unit, as a share of the span.
const firstUnit = 1e-8

// tryAxes needs no gradient, and so is not misled by a wrong one. It also measures the units, on
// which it depends what is near and what is flat, so those questions wait until the end.
func (s *search) tryAxes() {
	var lines []line
	var measured []int
	share := firstUnit
	for _, i := range s.axesByDoubt() {
		if s.finished() || len(lines) >= leastAxes && !s.affordsAxis() {
			break
		}
		s.units[i] = share * s.span[i]
		axis := s.vector()
		axis[i] = 1
		l := s.look(axis)
		lines = append(lines, l)
		if unit := s.unitOf(l, i); unit > 0 {
			s.units[i] = unit
			measured = append(measured, i)
			share = median(measured, func(i int) float64 { return s.units[i] / s.span[i] })
		}
	}
	s.completeUnits(measured)
	s.measureNearness(measured)
	// The near ones come first, since they show the error that W has.
	slices.SortFunc(s.excused, func(p, q probe) int {
		return cmp.Compare(s.distance(s.toward(p.point)), s.distance(s.toward(q.point)))
	})
	for _, p := range s.excused {
		s.noteIfCounts(p, Lower)
	}
	allFlat := true
	for _, l := range lines {
		allFlat = s.noteIfLevelsOff(l) && allFlat
	}
	if allFlat && len(lines) > 0 && !s.F.Convex && s.levelAtRandom() {
		s.note(Evidence{Finding: Flat})
	}
}

// levelAtRandom reports whether f is level for a good way along a line that is no axis.
func (s *search) levelAtRandom() bool {
	l := s.look(s.randomMove(s.span))
	return l.ends[0].point == nil || s.wide(l.ends[0].point)
}

// unitOf returns how far coordinate i moves before f rises, or 0 if on one side it never does.
func (s *search) unitOf(l line, i int) float64 {
	var lengths []float64
	for _, end := range l.ends {
		if end.point != nil && !s.rises(end) && s.reach(end.point) > farOut {
			return 0
		}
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

// completeUnits gives each coordinate whose unit was not measured one like the others'.
func (s *search) completeUnits(measured []int) {
	// A coordinate that has hardly moved says nothing of the usual span.
	moved := slices.DeleteFunc(slices.Clone(measured), func(i int) bool { return s.span[i] < s.units[i] })
	share := median(moved, func(i int) float64 { return s.units[i] / s.span[i] })
	s.typicalSpan = 1 / cmp.Or(share, firstUnit)
	for i, span := range s.span {
		if !slices.Contains(measured, i) {
			s.units[i] = max(span/s.typicalSpan, kernel.Epsilon*math.Abs(s.W[i]))
		}
	}
	if s.euclidean() {
		unit := median(kernel.Indices(len(s.W)), func(i int) float64 { return s.units[i] })
		s.units = slices.Repeat([]float64{unit}, len(s.W))
	}
	for i, unit := range s.units {
		switch {
		case s.size[i] == 0: // its span was borrowed
			s.span[i] = unit * s.typicalSpan
		case s.span[i] < unit: // it has as good as stayed at its start
			s.span[i] = unit * min(s.typicalSpan, 1/firstUnit)
		}
	}
}

// axesByDoubt puts first the coordinates whose slopes have shrunk least since the start.
// A method neglects a variable that is in very large units.
func (s *search) axesByDoubt() []int {
	order := kernel.Indices(len(s.W))
	if s.StartGrad == nil {
		return order
	}
	remaining := func(i int) float64 {
		if s.StartGrad[i] == 0 {
			return 0
		}
		return math.Abs(s.slope[i] / s.StartGrad[i])
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(remaining(j), remaining(i)) })
	return order
}

// median returns the lower median of a quantity over some coordinates, or 0 if there are none.
func median(coordinates []int, quantity func(i int) float64) float64 {
	if len(coordinates) == 0 {
		return 0
	}
	values := make([]float64, len(coordinates))
	for k, i := range coordinates {
		values[k] = quantity(i)
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
