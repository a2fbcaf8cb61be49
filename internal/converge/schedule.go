package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An occasion is why a point is examined during a run.
type occasion int

const (
	notNow  occasion = iota
	nearEnd          // the remaining work looks small
	closing          // doubling the number of steps has gained no digit of the value, but the work still shrinks
	idle             // it has gained nothing at all
)

// A slope or a move is small at this share of the largest slope, or of the point.
const small = 1e-10

// A schedule decides when to examine the point, which costs many evaluations, and decides nothing
// else. The point is also examined when a run ends.
type schedule struct {
	certified    bool    // the problem has a certificate, so there will be no search
	threshold    float64 // the remaining work is small if it is below this
	largestSlope float64
	previous     float64 // the remaining work at the last step

	checkpoint         int     // the next is after so many steps
	lastBest, lastWork float64 // the least value and the remaining work at the last
}

func newSchedule(certified bool) schedule {
	return schedule{certified: certified, threshold: 1, checkpoint: 1, lastBest: math.Inf(1)}
}

// due is told the remaining work at a point, and the value at the start.
func (s *schedule) due(x *Iterate, remaining, first float64) occasion {
	// A method that has just gained three digits may gain the rest in a step, which costs less than
	// a search. One that solves a quadratic, or is down to rounding, has no rest to gain.
	aboveRounding := remaining > kernel.Epsilon/small
	superlinear := aboveRounding && remaining < s.previous/1000 && x.Steps > len(x.W)
	s.previous = remaining
	if x.Steps >= s.checkpoint {
		if occasion := s.atCheckpoint(x, remaining, first); occasion != notNow {
			return occasion
		}
	}
	if remaining < s.threshold && (s.certified || !superlinear) {
		s.threshold = remaining / 100 // in case the point does not pass
		return nearEnd
	}
	return notNow
}

// atCheckpoint compares a checkpoint with the last, and sets the next.
func (s *schedule) atCheckpoint(x *Iterate, remaining, first float64) occasion {
	const leastSteps = 16
	// The second term is for a value that tends to 0.
	nothing := ValueTolerance*math.Abs(x.Best) + kernel.Epsilon*kernel.Epsilon*(first-x.Best)
	gained := s.lastBest-x.Best > nothing
	shrinks := remaining < s.lastWork/2
	s.checkpoint = 2 * x.Steps
	s.lastBest, s.lastWork = x.Best, remaining
	switch {
	case gained || x.Steps < leastSteps:
		return notNow
	case !shrinks:
		return idle
	case s.certified: // it speaks only of the value, which runs out of digits before the point does
		return notNow
	}
	return closing
}

// remaining measures how far the run is from its end by the cheapest sign at hand, as a multiple
// of the tolerance for that sign.
func (t *test) remaining(x *Iterate) float64 {
	if x.Remaining != nil {
		return x.Remaining()
	}
	if t.watchesGap() {
		return kernel.Ratio(t.gap(x), t.Certificate.ForPoint(ValueTolerance)*x.Value)
	}
	slope := floats.Norm(x.Grad, math.Inf(1))
	t.schedule.largestSlope = max(t.schedule.largestSlope, slope)
	remaining := kernel.Ratio(slope, small*t.schedule.largestSlope)
	if x.Steps > 0 && t.hasProx() {
		move := floats.Distance(x.W, x.Previous, math.Inf(1))
		remaining = min(remaining, kernel.Ratio(move, small*floats.Norm(x.W, math.Inf(1))))
	}
	return remaining
}
