package converge

import (
	"cmp"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// No length here is absolute. Each comes from the point, from the way that the run came, or from
// how far a coordinate must move to change f.

// A precision is how well a point must be placed, in shares of its size. A lower point counts
// against it unless that is both near and only slightly lower.
type precision struct {
	near   float64 // a point is near within this share
	digits float64 // a fall is slight if a move of about this share could make it
	zero   float64 // a coordinate is as good as 0 at this share of the way that it came
}

var (
	atTheEnd     = precision{near: 1e-5, digits: 1e-9, zero: kernel.Epsilon}
	whileGaining = precision{near: 1e-8, digits: 1e-15, zero: kernel.Epsilon} // the run can do better
	// One step that makes the slope vanish has solved a quadratic, as well as rounding lets it.
	afterOneStep = precision{near: 1e-8, digits: 1e-11, zero: 1e-11}
)

// measureScales finds the lengths that need no evaluation of f.
func (s *search) measureScales() {
	s.size, s.span = s.vector(), s.vector()
	s.lastDigits, s.slack = s.vector(), s.vector()
	for i, x := range s.W {
		travel := s.travel[i]
		s.size[i] = max(math.Abs(x), travel)
		s.span[i] = cmp.Or(travel, math.Abs(x))
		// The first digits of a Unix time are no achievement, so only those that the run found count.
		found := min(math.Abs(x), travel)
		if s.held(i) {
			found = 0 // it is exactly at its bound or its kink
		}
		s.lastDigits[i] = s.precision.digits*found + 2*kernel.Epsilon*math.Abs(x)
		// A coordinate that tends to 0 never has a right digit. It is followed until it is lost
		// beside its start.
		lost := s.precision.zero * travel
		s.slack[i] = s.lastDigits[i] + lost
		s.lastDigits[i] += kernel.Clamp(atTheEnd.digits*math.Abs(x), kernel.Epsilon*lost, lost)
	}
	// A coordinate that has always been 0 borrows a length. It is only where a search begins.
	atZero := func(i int) bool { return s.span[i] < 1e20/rayEnd }
	others := slices.DeleteFunc(kernel.Indices(len(s.W)), atZero)
	borrowed := cmp.Or(median(others, func(i int) float64 { return s.span[i] }), 1)
	for i := range s.span {
		if atZero(i) {
			s.span[i] = borrowed
		}
	}
	s.units = s.scaled(firstUnit, s.span)
}

// held reports whether the set or the penalty cancels the whole slope in a coordinate.
func (s *search) held(i int) bool { return s.slope[i] == 0 && s.Grad[i] != 0 }

// measureNearness finds how far is near in each coordinate, once the units are known.
func (s *search) measureNearness(measured []int) {
	s.near = s.vector()
	for i, x := range s.W {
		// An offset is no part of the size. It is what lies beyond both the way that the run came,
		// and the length over which a parabola would double f.
		doubling := s.units[i] * math.Sqrt(math.Abs(s.Value)/s.errorBound)
		size := min(cmp.Or(math.Abs(x), doubling), max(s.travel[i], doubling))
		s.near[i] = s.precision.near*max(size, s.travel[i]/10) + 30*s.slack[i]
	}
	// A small coordinate is held to no more than the others, as measured by its effect on f.
	others := slices.DeleteFunc(slices.Clone(measured), func(i int) bool {
		return s.size[i] < s.units[i] || s.slope[i] != s.Grad[i]
	})
	usual := median(others, func(i int) float64 { return s.near[i] / s.units[i] })
	for i, unit := range s.units {
		s.near[i] = max(s.near[i], usual*unit, kernel.Epsilon*s.span[i])
	}
}

// distance returns the length of a move from W, where 1 is as far as is near.
func (s *search) distance(move []float64) (largest float64) {
	for i, near := range s.near {
		largest = max(largest, math.Abs(move[i])/near)
	}
	return largest
}

// inUnits returns the length of a move in units.
func (s *search) inUnits(move []float64) (length float64) {
	for i, x := range move {
		length = math.Hypot(length, x/s.units[i])
	}
	return length
}

// leastResolved returns the length, in units, of a move whose direction survives rounding.
func (s *search) leastResolved() (length float64) {
	for i, x := range s.W {
		length = max(length, 30*kernel.Epsilon*math.Abs(x)/s.units[i])
	}
	return length
}

// wide reports whether u is a good way from W, beside the way that the run has come.
func (s *search) wide(u []float64) bool {
	for i := range u {
		if s.wideIn(i, u) {
			return true
		}
	}
	return false
}

func (s *search) wideIn(i int, u []float64) bool {
	// The second term is for a run that began next to its end.
	return math.Abs(u[i]-s.W[i]) > max(1e-3*s.span[i], atTheEnd.digits*math.Abs(s.W[i]))
}

// extent is the length by which rays measure a coordinate.
func (s *search) extent(i int) float64 { return max(s.size[i], s.span[i]) }

// reach returns how far u is from W, in extents.
func (s *search) reach(u []float64) (longest float64) {
	for i, x := range s.W {
		longest = max(longest, math.Abs(u[i]-x)/s.extent(i))
	}
	return longest
}
