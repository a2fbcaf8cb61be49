package converge

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	growth    = 16    // the ratio of one length along a ray to the next
	rayEnd    = 1e100 // a ray ends after this many extents
	typical   = 10    // a step of one unit changes f by this many times the error bound
	maxProbes = 80    // enough to cross the range of float64, and then to bisect
	justAbove = 100   // a first change is at most this many times the error bound
)

// A ray is the projections of W + t·direction for t > 0. At t = 1 it has gone one extent.
type ray struct {
	*search
	direction []float64
}

func (s *search) ray(direction []float64, sign float64) ray {
	longest := 0.0
	for i, d := range direction {
		longest = max(longest, math.Abs(d)/s.extent(i))
	}
	r := ray{search: s, direction: s.vector()}
	for i, d := range direction {
		r.direction[i] = sign * d / longest
	}
	return r
}

// A probe is a point of a ray.
type probe struct {
	t      float64
	point  []float64
	value  float64
	change float64 // f(point) − f(W); +Inf outside the domain
}

func (r ray) probe(t float64) probe {
	point := r.moved(r.W, t, r.direction)
	value := r.value(point)
	change := value - r.Value
	if math.IsNaN(change) {
		change = math.Inf(1)
	}
	p := probe{t, point, value, change}
	// Terms that cancel have more rounding further out than at W.
	reach := r.reach(point)
	suspect := !r.level(p) && 0.1 < reach && reach < farOut && r.mayBeRounding(math.Abs(change))
	if suspect && !r.beyondRounding(p) {
		p.change = 0
	}
	return p
}

func (s *search) falls(p probe) bool { return p.change < -s.errorBound }
func (s *search) rises(p probe) bool { return p.change > s.errorBound }
func (s *search) level(p probe) bool { return math.Abs(p.change) <= s.errorBound }

// unit returns the length at which the ray has gone one unit.
func (r ray) unit() float64 {
	length := r.inUnits(r.direction)
	if !kernel.Finite(length) || length < 1 {
		return 1
	}
	return 1 / length
}

// longer returns the next length to try. Far out it grows ever faster.
func longer(t float64) float64 { return min(t*max(growth, t*t/growth), rayEnd) }

// firstChange returns the nearest point at which f is not level, so that it sees no other valley.
// If there is none it returns the end of the ray.
func (r ray) firstChange() probe {
	low := 0.0       // f is level here
	var beyond probe // and has changed too much here
	p := r.probe(r.unit())
	leap := 1.0 * growth
	for range maxProbes {
		switch {
		case !r.falls(p) && p.change < 3*r.errorBound: // a rise that is any less may be rounding
			low = p.t
		case math.Abs(p.change) <= justAbove*r.errorBound, r.falls(p) && p.t < kernel.Epsilon:
			return p
		default:
			beyond = p
		}
		// Go further until f changes, come back until it does not, and then bisect.
		switch {
		case beyond.point == nil && p.t >= rayEnd:
			return p
		case beyond.point == nil && p.change < -r.errorBound/justAbove: // a fall is about to show
			p = r.probe(4 * p.t)
		case beyond.point == nil:
			p = r.probe(min(max(longer(p.t), min(p.t*leap, 1)), rayEnd))
			leap *= growth
		case low == 0: // as for a parabola
			p = r.probe(p.t * max(math.Sqrt(typical*r.errorBound/math.Abs(p.change)), 1e-6))
		case beyond.t > 1.1*low:
			p = r.probe(math.Sqrt(low) * math.Sqrt(beyond.t))
		case !r.isRoundingJump(beyond):
			return beyond
		default:
			r.errorBound = 2 * math.Abs(beyond.change)
			p, beyond = beyond, probe{}
		}
	}
	return p
}

// isRoundingJump reports whether a sudden change is one step in the rounding of terms that cancel.
// Such a step does not grow at once, as the change beyond a kink does, and is slight beside f's
// real changes.
func (r ray) isRoundingJump(p probe) bool {
	jump := math.Abs(p.change)
	if r.near != nil && r.reach(p.point) > 0.1 { // rounding so far out says nothing of that at W
		return false
	}
	if !(math.Abs(r.probe(1.5*p.t).change) <= 4*jump) || !kernel.Finite(jump) {
		return false
	}
	return r.mayBeRounding(jump) || r.probe(1e4*p.t).change > 1e6*jump
}
