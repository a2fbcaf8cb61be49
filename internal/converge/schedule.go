package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// The examinations of a run share a budget, which is most of the calls of f and its gradient that
// the run itself has made. A short run has a few hundred, and no search has fewer than leastBudget.
const (
	shortRunBudget = 340
	leastBudget    = 200
)

const leastIdleSteps = 16

// An occasion is why a point is examined during a run.
type occasion int

const (
	notNow  occasion = iota
	nearEnd          // the remaining work looks small
	idle             // doubling the number of steps has gained next to nothing
)

// A schedule decides when to examine the point, which costs many evaluations, and decides nothing
// else. The point is also examined when a run ends.
type schedule struct {
	threshold     float64 // the remaining work is small if it is below this
	lastRemaining float64
	largestSlope  float64
	checkpoint    int
	lastBest      float64 // the least value as of the last checkpoint
}

func newSchedule() schedule { return schedule{threshold: 1, checkpoint: 1, lastBest: math.Inf(1)} }

// due is told the remaining work at a point, and the value at the start.
func (s *schedule) due(x *Iterate, remaining, first float64, hasCertificate bool) occasion {
	if x.Steps >= s.checkpoint {
		best := x.Best
		gain := s.lastBest - best
		s.checkpoint = 2 * x.Steps
		s.lastBest = best
		// The second term is for a value that tends to 0.
		nothing := ValueTolerance*math.Abs(best) + kernel.Epsilon*kernel.Epsilon*(first-best)
		if gain <= nothing && x.Steps >= leastIdleSteps {
			return idle
		}
	}
	// A method that has just gained three digits may gain the rest in a step, which costs less than
	// a search. One that solves a quadratic exactly has no rest to gain.
	superlinear := 0 < remaining && remaining < s.lastRemaining/1000 && x.Steps > len(x.W)
	s.lastRemaining = remaining
	if remaining < s.threshold && (!superlinear || hasCertificate) {
		s.threshold = remaining / 100 // in case the point does not pass
		return nearEnd
	}
	return notNow
}

// remaining measures how far the run is from its end by the cheapest sign at hand, as a multiple
// of the tolerance for that sign.
func (t *test) remaining(x *Iterate) float64 {
	const small = 1e-10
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

// budget returns the calls that the run's examinations may make in all.
func (t *test) budget(x *Iterate) int {
	ofRun := t.cost(x.Values, x.Grads, len(x.W)) - t.spent
	return max(shortRunBudget, ofRun*7/10)
}

// affordable reports whether an examination now would leave most of the budget for the last one.
func (t *test) affordable(x *Iterate, o occasion) bool {
	return t.spent <= t.budget(x)/3 || o == idle && t.spent <= t.budget(x)/2
}
