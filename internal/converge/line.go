package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A line is the rays forward and backward from W, and where f first rises along each.
// The zero line was not looked along.
type line struct {
	rays [2]ray
	ends [2]probe
}

// try looks both ways along a line, and notes what it finds.
func (s *search) try(direction []float64) line {
	l := s.look(direction)
	s.noteIfLevelsOff(l)
	return l
}

// look notes the falls along a line.
func (s *search) look(direction []float64) (l line) {
	if !usable(direction) || s.finished() {
		return l
	}
	l.rays = [2]ray{s.ray(direction, 1), s.ray(direction, -1)}
	for k, r := range l.rays {
		l.ends[k] = r.firstChange()
	}
	first := l.ends
	s.followFalls(&l)
	for k, r := range l.rays {
		if !s.evidence.FoundLower() {
			l.ends[k] = r.pastRounding(first[k], l.ends[k])
		}
	}
	return l
}

// pastRounding returns the end of a ray, given its first change. If they are only the rounding of
// terms that cancel, it looks further for a change that is well above them.
func (r ray) pastRounding(first, end probe) probe {
	defer func(bound float64) { r.errorBound = bound }(r.errorBound) // that of W is not changed
	for range 4 {
		if !r.endsInRounding(end) {
			return end
		}
		r.errorBound = typical * max(r.errorBound, math.Abs(first.change), math.Abs(end.change))
		first = r.firstChange()
		end = first
	}
	end.change = 0
	return end
}

// endsInRounding reports whether a fall came to nothing, or a rise fails to grow. It asks that only
// of a rise that is sudden, or that comes after a level stretch.
func (r ray) endsInRounding(end probe) bool {
	if r.heldBack(end) || r.reach(end.point) > farOut || math.IsInf(end.change, 1) {
		return false
	}
	if !r.rises(end) {
		return true
	}
	scale := max(math.Abs(r.Value), r.gained())
	if r.reach(end.point) > 0.5 && scale > 0 && end.change > 1e-4*scale {
		return false // f is bounded, as tanh is
	}
	sudden := end.change > justAbove*r.errorBound
	afterLevel := r.reach(end.point) > 1e-3 || r.variation < justAbove*r.errorBound
	for p := end; (sudden || afterLevel) && p.change < 30*end.change; {
		next := r.probe(2 * p.t)
		if next.change < 1.3*p.change {
			return !r.heldBack(next)
		}
		p = next
	}
	return false
}

// followFalls moves each end at which f falls on to where it rises again.
func (s *search) followFalls(l *line) {
	forward, backward := l.ends[0], l.ends[1]
	for k, r := range l.rays {
		if s.falls(l.ends[k]) {
			l.ends[k] = r.follow(l.ends[k])
		}
	}
	if s.falls(forward) && s.falls(backward) && s.stationary() && s.evidence.FoundLower() {
		s.evidence.Finding = Saddle
	}
}

// stationary reports whether the slope at W is slight beside the slopes around it.
func (s *search) stationary() bool {
	return isZero(s.size) || floats.Norm(s.times(s.slope, s.span), 1) <= s.variation/100
}

// noteIfLevelsOff reports whether f is flat along the line: level for a good way on one side, and
// for ever or far longer on the other. A valley of equal minima looks alike both ways.
func (s *search) noteIfLevelsOff(l line) (flat bool) {
	const lopsided = 30
	if l.ends[0].point == nil || s.evidence.FoundLower() {
		return false
	}
	short, long := 0, 1
	if s.reach(l.ends[short].point) > s.reach(l.ends[long].point) {
		short, long = long, short
	}
	near, far := l.ends[short], l.ends[long]
	if !s.wide(near.point) || l.rays[long].heldBack(far) {
		return false
	}
	if !s.rises(near) || l.rays[short].tooFar(near) {
		s.valley = true
	}
	flat = !s.rises(far) || s.reach(far.point) > lopsided*s.reach(near.point)
	// Beside a valley, a line that is nearly its floor may be lopsided too.
	if flat && (!s.valley || l.rays[short].isAxis()) && l.rays[short].slopesBefore(near) {
		s.note(Evidence{Finding: LevelsOff})
	}
	return flat
}

// heldBack reports whether a set may have turned the ray or stopped it, which leaves no room for an
// asymptote.
func (r ray) heldBack(end probe) bool {
	free := floats.AddScaledTo(r.vector(), r.W, end.t, r.direction)
	return r.euclidean() || r.reach(end.point) < r.reach(free)/2
}

// slopesBefore reports whether the ray may have a slope on the level stretch before its end, as the
// tail of an exponential has and the flat side of a hinge has not.
func (r ray) slopesBefore(end probe) bool {
	if !r.rises(end) || r.tooFar(end) { // only an axis is exact enough for the slope at W to mean anything
		return r.isAxis() && !r.F.Differenced && kernel.Dot(r.slope, r.direction) != 0
	}
	// Rounding makes a rise that does not grow, and the edge of the domain one that is infinite.
	sudden := end.change > justAbove*r.errorBound
	if math.IsInf(end.change, 1) || !sudden && r.probe(max(2*end.t, 1)).change < 1e4*r.errorBound {
		return false
	}
	if r.F.Differenced {
		return true
	}
	// The slope of a tail underflows not far beyond where its values do, so the place must be exact.
	low, high := end.t/2, end
	for range 8 {
		middle := r.probe((low + high.t) / 2)
		if r.level(middle) {
			low = middle.t
		} else {
			high = middle
		}
	}
	if high.change > justAbove*r.errorBound && high.change > end.change/2 {
		return true // the rise is so sudden that the tail, if it is one, cannot be found
	}
	before := r.moved(r.W, low-end.t/500, r.direction)
	for i, slope := range r.gradient(before) {
		if slope != 0 && r.wideIn(i, before) {
			return true
		}
	}
	return false
}

func (r ray) isAxis() bool {
	return floats.Count(func(x float64) bool { return x != 0 }, r.direction) == 1
}

const farOut = 100 // extents

// tooFar reports whether a first change is so far out that it comes from rounding, or from an error
// in the direction. An axis has neither.
func (r ray) tooFar(p probe) bool { return !r.isAxis() && r.reach(p.point) > farOut }
