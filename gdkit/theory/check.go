package theory

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Verdict is the outcome of a [Check].
type Verdict int

// The verdicts.
const (
	// Unmet means that an assumption of the statement does not hold, or that the
	// arithmetic is too coarse to tell.
	Unmet Verdict = iota
	// Holds means that Left ≤ Right, up to an uncertainty that is small enough for the
	// check to have failed.
	Holds
	// Violated means that Left > Right, by more than the uncertainty.
	Violated
)

// String returns the verdict in words.
func (v Verdict) String() string {
	switch v {
	case Holds:
		return "holds"
	case Violated:
		return "violated"
	}
	return "assumptions not met"
}

// A Check is the result of testing one statement Left ≤ Right. Where many cases were
// tried, the two sides are those of the worst.
type Check struct {
	Name                string
	LeftName, RightName string  // the two sides as formulas
	Left, Right         float64 // NaN if they could not be computed
	Verdict             Verdict
	Note                string      // the unmet assumption, or the case that the sides belong to
	Witness             [][]float64 // the points that violate the statement
	Samples             int         // how many random cases were tried; 0 if the check is exact
	Links               []Check     // the steps of the proof, each checked in turn
	Trace               []Sides     // both sides along the run, for a check of a run

	// Uncertainty is the estimated error of Left − Right, from rounding, finite differences
	// and sampling.
	Uncertainty float64
}

// Sides is both sides of a statement after T steps of a run.
type Sides struct {
	T           int
	Left, Right float64
}

// Holds reports whether the verdict is [Holds].
func (c Check) Holds() bool { return c.Verdict == Holds }

// Slack returns Right − Left, which is negative where the inequality fails. Sides
// that differ only by rounding have a slack of 0.
func (c Check) Slack() float64 {
	slack := c.Right - c.Left
	if c.Holds() && slack < 0 || math.Abs(slack) < 1e-13*math.Abs(c.Right) {
		return 0
	}
	return slack
}

// Remark returns the note, and for a sampled check that holds, a warning that this is no proof.
func (c Check) Remark() string {
	if c.Samples == 0 || !c.Holds() {
		return c.Note
	}
	warning := text.Count(c.Samples, "sample") + " are evidence, not proof"
	return strings.TrimPrefix(c.Note+"; "+warning, "; ")
}

// String states the verdict and both sides in a line, with a line for each link.
func (c Check) String() string {
	line := c.Name + ": " + c.Verdict.String()
	if !math.IsNaN(c.Left) || !math.IsNaN(c.Right) {
		line += fmt.Sprintf(": %s = %s, %s = %s, slack %s",
			c.LeftName, text.Number(c.Left),
			c.RightName, text.Number(c.Right),
			text.Number(c.Slack()))
	}
	if remark := c.Remark(); remark != "" {
		line += " (" + remark + ")"
	}
	for _, link := range c.Links {
		line += "\n  " + link.String()
	}
	return line
}

// AtMost checks a statement of your own, left ≤ right. Since it cannot know how they were
// computed, it allows for rounding in their last five digits.
func AtMost(name string, left, right float64) Check {
	return statement(name, "left", "right").compare(left, right, rounding.OfUnknown(left, right), 0)
}

// statement returns a check that has its names, and no sides or verdict yet.
func statement(name, left, right string) Check {
	return Check{Name: name, LeftName: left, RightName: right, Left: math.NaN(), Right: math.NaN()}
}

// relativeTolerance is the fraction of a statement's scale by which it may be false and still be
// said to hold.
const relativeTolerance = 1e-6

// compare sets the sides and the verdict. errorBound bounds the error of left − right. scale is
// the size of the quantities that the statement is about, or 0 if they are all exactly 0 or it
// has none.
func (c Check) compare(left, right, errorBound, scale float64) Check {
	c.Left, c.Right = left, right
	c.Uncertainty = errorBound + rounding.OfSum(left, right)
	c.Verdict = Holds

	excess := left - right
	clearlyBelow := excess <= -c.Uncertainty
	precise := scale == 0 || c.Uncertainty <= relativeTolerance*scale
	switch {
	case math.IsNaN(excess):
		return c.unless("a side is not a number")
	case math.IsInf(excess, 0):
		c.Uncertainty = 0
		if excess > 0 {
			c.Verdict = Violated
		}
	case excess > c.Uncertainty:
		c.Verdict = Violated
	case !clearlyBelow && !precise:
		return c.unless(tooUncertain(c.Uncertainty))
	}
	return c
}

func tooUncertain(errorBound float64) string {
	return "the sides are uncertain by " + text.Digits(errorBound, 2) +
		", which is too much to tell whether it holds"
}

// unless gives the verdict Unmet if any of the reasons is not empty. The first one is the note.
func (c Check) unless(reasons ...string) Check {
	if reason := cmp.Or(reasons...); reason != "" {
		c.Verdict = Unmet
		c.Note = reason
		c.Witness = nil
	}
	return c
}

// at says which case the sides belong to; its points are the witness of a violation.
func (c Check) at(where string, points ...[]float64) Check {
	if c.Verdict != Unmet {
		c.Note = where
	}
	if c.Verdict == Violated {
		c.Witness = points
	}
	return c
}

// reasonIf returns the reason why an assumption is unmet, or "" if it is met.
func reasonIf(unmet bool, format string, args ...any) string {
	if !unmet {
		return ""
	}
	for i, arg := range args {
		if x, ok := arg.(float64); ok {
			args[i] = text.Number(x)
		}
	}
	return fmt.Sprintf(format, args...)
}

// notPositive returns a reason unless x is positive and finite.
func notPositive(name string, x float64) string {
	positive := x > 0 && kernel.Finite(x)
	return reasonIf(!positive, "%v is %v, but must be positive and finite", name, x)
}

// assumptionTolerance is the fraction by which a step or a constant may miss what a theorem asks for.
const assumptionTolerance = 1e-9

// notAtMost returns a reason unless x ≤ limit.
func notAtMost(name string, x float64, limitName string, limit float64) string {
	within := x <= limit*(1+assumptionTolerance)
	return reasonIf(!within, "%v is %v, above %v = %v", name, x, limitName, limit)
}
