package converge

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const outOfSight = 1e15 // a fall is followed for this many extents

// follow goes on from a point at which f falls until it rises again, and notes the fall if it
// counts against W. It returns the last point that it tried.
func (r ray) follow(first probe) probe {
	if r.tooFar(first) {
		first.change = 0
		return first
	}
	// An axis may be far longer than its extent, which is then no measure of how far to go.
	stretch := 1.0
	if first.t > farOut {
		stretch = first.t
		r.direction = r.scaled(stretch, r.direction)
		first.t = 1
	}
	d := r.descend(first)
	r.judge(d)
	d.last.t *= stretch
	return d.last
}

// A descent is the way down a ray.
type descent struct {
	first, last probe
	lowest      probe
	shown       probe // the lowest within an extent, for a sentence about a fall with no end
	fellWide    bool  // f was still falling a good way from W
}

func (r ray) descend(first probe) descent {
	d := descent{first: first, last: first, lowest: first, shown: first}
	next := 4 * first.t
	for 0 < d.last.t && d.last.t < outOfSight && !math.IsInf(d.last.change, -1) {
		before := d.last
		p := r.probe(next)
		d.last = p
		if p.change > d.lowest.change+r.errorBound || slices.Equal(p.point, before.point) {
			break
		}
		if p.change < d.lowest.change {
			d.fellWide = r.wide(before.point)
			d.lowest = p
		}
		if d.lowest.t <= 1 {
			d.shown = d.lowest
		}
		if !r.Thorough && -d.lowest.change > typical*r.tolerance() {
			break // the rest would only add to the sentence
		}
		// A long stride is safe while f falls steadily. Later it could miss the bottom, or a hill.
		next = max(4*p.t, longer(p.t)/4)
		steady := p.change/p.t < 0.97*before.change/before.t
		if steady && !r.wide(p.point) {
			next = longer(p.t)
		}
	}
	return d
}

// judge notes what kind of fall a descent is.
func (r ray) judge(d descent) {
	wentFar := d.last.t >= outOfSight && r.reach(d.last.point) > outOfSight/2
	neverRose := wentFar && d.last.change <= d.lowest.change+r.errorBound
	beyondSlope := d.lowest.change < 2*kernel.Dot(r.slope, r.toward(d.lowest.point))
	switch {
	case math.IsInf(d.last.change, -1), d.fellWide && neverRose && r.beyondRounding(d.shown):
		r.note(Evidence{Finding: KeepsFalling, Point: d.shown.point, Value: d.shown.value})
	case r.reach(d.first.point) > 1e-3 && beyondSlope && -d.lowest.change > r.tolerance():
		r.noteIfCounts(d.lowest, Plateau)
	default:
		r.noteIfCounts(d.lowest, Lower)
	}
}

// noteIfCounts notes a lower point, unless it is near and slightly lower, or the fall is rounding.
// That may be far worse there than at W.
func (s *search) noteIfCounts(p probe, finding Finding) {
	fall := -p.change
	switch {
	case fall <= s.tolerance() && s.near == nil:
		s.excused = append(s.excused, p)
	case fall <= s.tolerance() && s.distance(s.toward(p.point)) <= 1:
		s.margin = max(s.margin, 2*fall) // a far point in a valley may gain the same
		if p.change < s.lowestNear.change {
			s.lowestNear = p
		}
	case fall > s.errorBound+s.margin && s.beyondRounding(p):
		s.note(Evidence{Finding: finding, Point: p.point, Value: p.value})
	}
}
