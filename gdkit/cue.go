package gdkit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/converge"
)

// A cue decides when to ask the judge, which costs many evaluations, and decides
// nothing else. It asks when what remains of the work looks small, and when a doubling
// of the steps has gained next to nothing. The judge is also asked when a run ends.
type cue struct {
	bar        float64 // what remains is small if it is below this
	steepest   float64
	checkpoint int
	bestThen   float64 // the least value as of the last checkpoint
}

func newCue() cue { return cue{bar: 1, checkpoint: 8, bestThen: math.Inf(1)} }

// due is told, after t steps, what remains as a multiple of the tolerance, and the least value so far.
func (c *cue) due(t int, remains, best float64) (ask, small bool) {
	if remains < c.bar {
		c.bar = remains / 10 // should the judge say no
		return true, true
	}
	if t >= c.checkpoint {
		ask = c.bestThen-best <= converge.Slight(best)
		c.checkpoint, c.bestThen = 2*t, best
	}
	return ask, false
}

// remains measures how far the run is from its end by the cheapest sign at hand, as a multiple of the tolerance.
func (d *driver) remains() float64 {
	if d.ownMeasure != nil {
		return d.ownMeasure()
	}
	if d.watchGap {
		return share(d.dualityGap(), d.form.Model.GapForPoint(converge.ValueTolerance)*d.Value)
	}
	precision, slope := converge.Precision(d.form), floats.Norm(d.Grad, math.Inf(1))
	tolerance := precision
	if d.cue.steepest = max(d.cue.steepest, slope); d.t > 0 {
		tolerance *= min(1, d.cue.steepest) // so that a gentle f is solved to as many digits
	}
	remains := share(slope, tolerance)
	if d.t > 0 && (d.within != nil || d.form.Penalised()) { // the gradient need not vanish
		remains = min(remains, share(floats.Distance(d.W, d.previous, math.Inf(1)), precision/10*floats.Norm(d.W, math.Inf(1))))
	}
	return remains
}

// share is x/whole, and 0 for 0/0.
func share(x, whole float64) float64 {
	if x == 0 {
		return 0
	}
	return x / whole
}
