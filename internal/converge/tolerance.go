package converge

import "gonum.org/v1/gonum/floats"

// Criteria say when a run has converged. The first to be met ends it.
type Criteria struct {
	Minimum bool // the point is examined, and passes

	// The tolerances of gdkit's options, or nil. Each means just what its option says, even
	// where that deceives.
	Gradient, Move, Value, Gap *float64
}

// Any is false when the run is only to take a given number of steps.
func (c Criteria) Any() bool { return c != Criteria{} }

// toleranceMet returns the sentence for the first tolerance that is met, or nothing.
func (t *test) toleranceMet(x *Iterate) string {
	c := t.criteria
	if c.Value != nil && x.Value <= *c.Value {
		return After(x.Steps, "the value %s is at most the target %s", x.Value, *c.Value)
	}
	if c.Gradient != nil {
		name, length := t.gradientNorm(x)
		if length <= *c.Gradient {
			return After(x.Steps, name+" %s is at most %s", length, *c.Gradient)
		}
	}
	if c.Move != nil && x.Steps > 0 && !x.Stuck {
		move := floats.Distance(x.W, x.Previous, 2)
		if move <= *c.Move*floats.Norm(x.Previous, 2) {
			const format = "the point moves by at most %s of its length; the gradient norm is %s"
			return After(x.Steps, format, *c.Move, floats.Norm(x.Grad, 2))
		}
	}
	if c.Gap != nil {
		if gap := t.gap(x); gap <= *c.Gap*x.Value {
			return After(x.Steps, "the duality gap %s is at most %s of the value", gap, *c.Gap)
		}
	}
	return ""
}
