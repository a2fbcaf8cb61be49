package converge

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
)

// A Candidate is a point W that may minimise the problem. Nothing in it is changed.
type Candidate struct {
	Problem
	W, Grad []float64
	Value   float64

	Earlier  [][]float64 // points that led here, which give directions and nothing else
	Strict   bool        // the run could still improve, so W is held to the precision of f
	Thorough bool        // go on after a lower point is found, to say more of why
}

// A Finding is what a point is. Of several that apply, the last in this list is given.
type Finding int

// The findings. From SmallGap to Saddle they are stationary points.
const (
	NotExamined  Finding = iota
	SmallGap             // the duality gap certifies a minimiser
	KnownMinimum         // the value is the known minimum of a convex function
	NoLowerPoint         // none was found
	Flat                 // nor was one, but f is constant along a line
	Saddle               // f falls both ways along a line
	Undecided            // no lower point was found, but the slope is not small
	LargeGap             // the certificate does not show a minimiser
	Lower                // f falls one way along a line
	Plateau              // it does so only after a flat stretch
	KeepsFalling         // it does so, and never rises again
	Separable            // a plane separates the classes, though some rows may lie on it
	OneClass             // the labels are all the same
)

// Stationary reports whether a run may be said to have converged at such a point.
func (f Finding) Stationary() bool { return SmallGap <= f && f <= Saddle }

// NoMinimum reports whether going on could lead to no minimiser.
func (f Finding) NoMinimum() bool { return f >= KeepsFalling }

// Evidence is a finding, and the lowest point of the line that gave it, if f falls along that.
type Evidence struct {
	Finding
	Point       []float64
	Value       float64
	Gap         float64 // the certificate's bound, if there is one
	IsMinimizer bool    // the point is the known minimiser
}

// Examine finds out whether the candidate is a minimiser.
func (c Candidate) Examine() Evidence {
	if c.Certificate != nil {
		return c.certify()
	}
	if finding, ok := c.dataLackMinimum(); ok {
		return Evidence{Finding: finding}
	}
	s := newSearch(c)
	atKnownMinimum := false
	if minimizer := s.knownMinimizer(); minimizer != nil {
		p := s.compare(minimizer)
		if p.trend == falls && !s.isRoundingJump(p) {
			return Evidence{Finding: Lower, Point: minimizer, Value: p.value, IsMinimizer: true}
		}
		atKnownMinimum = p.trend == level // the search follows, since a declaration may be wrong
	}
	for _, tryLines := range []func(){
		s.tryEarlierDirections, s.tryAxes, s.tryGaussNewtonSteps, s.tryLeastSubgradients, s.tryLeastCurvature,
	} {
		if !s.finished() {
			tryLines()
		}
	}
	if atKnownMinimum && s.evidence.Finding <= Flat {
		return Evidence{Finding: KnownMinimum}
	}
	return s.evidence
}

// curvesDown reports whether f falls below its tangent plane both ways along some line, so that
// W is no minimiser whatever its gradient. That does not follow against a set or a penalty, so
// there it is false.
func (c Candidate) curvesDown() bool {
	if c.F.Convex || c.hasProx() {
		return false
	}
	offset := make([]float64, len(c.W))
	lessTangent := &known.Properties{
		Value: func(u []float64) float64 {
			return c.F.Value(u) - floats.Dot(c.Grad, floats.SubTo(offset, u, c.W))
		},
		Grad: func(dst, u []float64) {
			c.F.Grad(dst, u)
			floats.Sub(dst, c.Grad)
		},
		Differenced: c.F.Differenced,
	}
	s := newSearch(Candidate{
		Problem:  Problem{F: lessTangent},
		W:        c.W,
		Grad:     make([]float64, len(c.W)),
		Value:    c.Value,
		Thorough: true,
	})
	s.tryAxes()
	s.tryLeastCurvature()
	return s.fallsBothWays
}
