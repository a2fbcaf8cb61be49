package theory

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// trial is one case of a statement. NaN on either side means that it fell outside the domain.
type trial struct {
	left, right, scale float64        // as for [Check.judge]
	doubt              func() float64 // it costs evaluations, so it is asked only where it can matter; nil for 0
	points             [][]float64
	clarity            float64 // of two trials with the same sides, the clearer makes the better witness
	faint              bool    // the sides may be down to rounding, where room to spare proves nothing
}

var outside = trial{left: math.NaN()}

func (t trial) judge(c Check) Check {
	if t.doubt == nil {
		return c.judge(t.left, t.right, 0, t.scale)
	}
	return c.judge(t.left, t.right, t.doubt(), t.scale)
}

// verdict spares the doubt of a trial that holds with room to spare.
func (t trial) verdict() Verdict {
	if !t.faint && t.right-t.left > resolution*t.scale+rounding.OfUnknown(t.left, t.right) {
		return Holds
	}
	return t.judge(Check{}).Verdict
}

// worseThan lets the first of cases that tie stand, so that rounding does not choose the witness.
func (t trial) worseThan(other trial) bool {
	gain := (t.left - t.right) - (other.left - other.right)
	return gain > rounding.OfUnknown(other.left, other.right, t.scale) || gain == 0 && t.clarity > other.clarity
}

// decide gives the verdict on many cases. One violation settles it, and the
// statement holds only if most cases were sharp enough to show one.
func decide(counts [Violated + 1]int) Verdict {
	switch {
	case counts[Violated] > 0:
		return Violated
	case counts[Unmet] > counts[Holds]:
		return Unmet
	}
	return Holds
}

// trials keeps the worst case of each verdict.
type trials struct {
	count  int
	counts [Violated + 1]int
	worst  [Violated + 1]trial
}

func (ts *trials) add(t trial) {
	if math.IsNaN(t.left - t.right) {
		return
	}
	if ts.count++; ts.counts[Violated] > 0 && !t.worseThan(ts.worst[Violated]) {
		return
	}
	verdict := t.verdict()
	if ts.counts[verdict]++; ts.counts[verdict] == 1 || t.worseThan(ts.worst[verdict]) {
		ts.worst[verdict] = t
	}
}

// judge gives c the sides of the case that decides.
func (ts *trials) judge(c Check) (Check, trial) {
	worst := ts.worst[decide(ts.counts)]
	return worst.judge(c), worst
}
