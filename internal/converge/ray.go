package converge

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// Lengths along a ray, as shares of the size of the point.
const (
	growth     = 4    // the ratio of one length to the next
	flatExtent = 0.01 // f is flat if it is level this far
	maxLength  = 1e15
)

// A ray is the projections of W + t·direction, where t > 0 is the length before projection.
type ray struct {
	*search
	direction []float64
}

func (s *search) ray(direction []float64, sign float64) ray {
	longest := 0.0
	for i, d := range direction {
		longest = max(longest, math.Abs(d)/size(s.W[i]))
	}
	r := ray{s, s.vector()}
	for i, d := range direction {
		r.direction[i] = sign * d / longest
	}
	return r
}

func (r ray) unprojected(t float64) []float64 {
	return floats.AddScaledTo(r.vector(), r.W, t, r.direction)
}

func (r ray) at(t float64) []float64 { return r.project(r.unprojected(t)) }

// beyond yields ever greater lengths and their points, leaving out a point that the set makes
// the same as the last.
func (r ray) beyond(length float64, last []float64) iter.Seq2[float64, []float64] {
	return func(yield func(float64, []float64) bool) {
		for t := length * growth; t <= maxLength; t *= growth {
			u := r.at(t)
			if slices.Equal(u, last) {
				continue
			}
			last = u
			if !yield(t, u) {
				return
			}
		}
	}
}

// firstChange returns the nearest point at which f is not level, so that it sees no other
// valley, or else the furthest.
func (r ray) firstChange() (p probe, length float64) {
	length = r.near / math.Pi // not round, so that it lands on no special point
	p = r.compare(r.at(length))
	depth := 0.0
	for p.trend != level && length > 1/(maxLength*maxLength) {
		depth = max(depth, r.Value-p.value)
		if p.trend == rises {
			depth = 0
		}
		// A rise that is tiny beside the fall behind it may be rounding that was not foreseen.
		nearer := r.compare(r.at(length / growth))
		if nearer.trend == level || math.Abs(nearer.value-r.Value) < depth/100 {
			break
		}
		p = nearer
		length /= growth
	}
	p = r.withoutRoundingJump(p)
	if p.trend != level {
		return p, length
	}
	for t, u := range r.beyond(length, p.point) {
		p, length = r.withoutRoundingJump(r.compare(u)), t
		if p.trend != level {
			break
		}
	}
	return p, length
}

func (s *search) withoutRoundingJump(p probe) probe {
	if s.isRoundingJump(p) {
		p.trend = level
	}
	return p
}

// follow goes on from a point at which f falls, until it rises again.
func (r ray) follow(first probe, length float64) Evidence {
	lowest := Evidence{Finding: Lower, Point: first.point, Value: first.value}
	nearby := lowest // names a saddle's way down, which may have no end
	last := first
	var rose, fellFarOut bool
	flatFor := 0.0
	for _, u := range r.beyond(length/growth, nil) {
		last = probe{point: u, value: r.value(u), distance: r.distance(u)}
		if last.value < lowest.Value {
			lowest.Point, lowest.Value = u, last.value
			if last.distance <= 1 {
				nearby = lowest
			}
		}
		if math.Abs(last.value-r.Value) <= r.noise {
			flatFor = last.distance
		}
		rose = !(last.value <= lowest.Value+r.noise+rounding.OfSum(lowest.Value))
		if !rose && last.distance >= flatExtent {
			slope := -kernel.Dot(r.gradient(u), r.from(u)) // it still shows where the values do not
			rose = slope > 0
			fellFarOut = fellFarOut || slope < 0 && last.distance >= 1
		}
		if rose || math.IsInf(last.value, -1) {
			break
		}
	}
	switch {
	case math.IsInf(last.value, -1), fellFarOut && !rose && last.distance > math.Sqrt(maxLength):
		nearby.Finding = KeepsFalling
		return nearby
	case flatFor >= flatExtent && r.Value-lowest.Value > r.tolerance:
		lowest.Finding = Plateau
	}
	return lowest
}
