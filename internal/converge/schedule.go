package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A schedule decides when to examine the point, which costs many evaluations, and decides nothing
// else. That is when the remaining work looks small, and when a doubling of the steps has gained
// next to nothing. The point is also examined when a run ends.
type schedule struct {
	threshold    float64 // the remaining work is small if it is below this
	largestSlope float64
	checkpoint   int
	lastBest     float64 // the least value as of the last checkpoint
}

func newSchedule() schedule { return schedule{threshold: 1, checkpoint: 8, lastBest: math.Inf(1)} }

// due is told the remaining work after so many steps, and the least value so far.
func (s *schedule) due(steps int, remaining, best float64) (due, nearEnd bool) {
	if remaining < s.threshold {
		s.threshold = remaining / 10 // in case the point does not pass
		return true, true
	}
	if steps >= s.checkpoint {
		due = s.lastBest-best <= negligibleChange(best)
		s.checkpoint = 2 * steps
		s.lastBest = best
	}
	return due, false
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
	tolerance := precision(t.F)
	if x.Steps > 0 {
		tolerance *= min(1, t.schedule.largestSlope) // so that a gentle f is solved to as many digits
	}
	remaining := kernel.Ratio(slope, tolerance)
	if x.Steps > 0 && t.hasProx() {
		move := floats.Distance(x.W, x.Previous, math.Inf(1))
		smallMove := precision(t.F) / 10 * floats.Norm(x.W, math.Inf(1))
		remaining = min(remaining, kernel.Ratio(move, smallMove))
	}
	return remaining
}
