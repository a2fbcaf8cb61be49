package theory

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// trial is one case of a statement. NaN on either side means that it fell outside the domain.
type trial struct {
	left, right, scale float64 // as for [Check.compare]
	points             [][]float64

	// errorBound costs evaluations, so it is called only where it can matter. Nil means 0.
	errorBound func() float64
	// tieBreak is larger for the better witness of two trials with the same sides.
	tieBreak float64
	// nearRounding says that the sides may be as small as their rounding errors, so that
	// a wide margin between them proves nothing.
	nearRounding bool
}

var outsideDomain = trial{left: math.NaN()}

// compare gives c the sides of the trial, and their verdict.
func (t trial) compare(c Check) Check {
	if t.errorBound == nil {
		return c.compare(t.left, t.right, 0, t.scale)
	}
	return c.compare(t.left, t.right, t.errorBound(), t.scale)
}

// verdict does not compute the error bound of a trial that holds by a wide margin.
func (t trial) verdict() Verdict {
	wideMargin := relativeTolerance*t.scale + rounding.OfUnknown(t.left, t.right)
	if !t.nearRounding && t.right-t.left > wideMargin {
		return Holds
	}
	return t.compare(Check{}).Verdict
}

// worseThan reports whether t has less slack than other. It ignores a difference that may
// be rounding, so that rounding does not choose the witness.
func (t trial) worseThan(other trial) bool {
	difference := (t.left - t.right) - (other.left - other.right)
	tolerance := rounding.OfUnknown(other.left, other.right, t.scale)
	return difference > tolerance || difference == 0 && t.tieBreak > other.tieBreak
}

const numVerdicts = Violated + 1

// verdictCounts holds the number of trials that had each verdict.
type verdictCounts [numVerdicts]int

// A verdictRule gives one verdict on many trials.
type verdictRule func(verdictCounts) Verdict

// decide is the usual rule. One violation settles it, and the statement holds only if
// most trials were precise enough to show one.
func decide(counts verdictCounts) Verdict {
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
	counts verdictCounts
	worst  [numVerdicts]trial
}

func (ts *trials) add(t trial) {
	if math.IsNaN(t.left - t.right) {
		return
	}
	ts.count++
	if ts.counts[Violated] > 0 && !t.worseThan(ts.worst[Violated]) {
		return
	}
	verdict := t.verdict()
	ts.counts[verdict]++
	if ts.counts[verdict] == 1 || t.worseThan(ts.worst[verdict]) {
		ts.worst[verdict] = t
	}
}

// deciding returns the worst of the trials that have the overall verdict.
func (ts *trials) deciding() trial { return ts.worst[decide(ts.counts)] }
