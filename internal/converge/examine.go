package converge

import (
	"cmp"
	"math"
	"slices"
)

// A Candidate is a point W that may minimise the problem. Nothing in it is changed.
type Candidate struct {
	Problem
	History
	W, Grad []float64
	Value   float64

	Budget   int  // about how many calls of f and its gradient a search may make
	Thorough bool // go on after a lower point is found, to say more of why

	precision precision // [atTheEnd] if left out
}

// A Finding is what a point is. Of several that apply, the last in this list is given.
type Finding int

// The findings. From SmallGap to NoLowerPoint they are minima.
const (
	NotExamined     Finding = iota
	SmallGap                // the duality gap certifies a minimiser
	ZeroSubgradient         // f is convex, and 0 is a subgradient
	PerfectFit              // f is a sum of squares, and 0 but for rounding
	KnownMinimum            // the value is the known minimum of a convex function
	NoLowerPoint            // a search found none
	Undecided               // nor did it, but the slope does not vanish
	LevelsOff               // nor did it, but f may be falling by less than its rounding
	Flat                    // nor did it, but f is constant in every direction
	Singular                // a very short move changes f greatly, as beside a pole
	LargeGap                // the certificate does not show a minimiser
	Lower                   // f falls one way along a line
	Plateau                 // it does so only after a flat stretch
	KeepsFalling            // it does so, and never rises again
	Saddle                  // f falls, although the point is stationary
	Separable               // a plane separates the classes, though some rows may lie on it
	OneClass                // the labels are all the same
)

// Minimum reports whether a run has converged at such a point.
func (f Finding) Minimum() bool { return SmallGap <= f && f <= NoLowerPoint }

// NoMinimum reports whether going on would lead to no minimiser.
func (f Finding) NoMinimum() bool { return f == KeepsFalling || f >= Separable }

// leadsNowhere reports whether the function, and not the method, keeps a run from a minimum.
func (f Finding) leadsNowhere() bool { return f > Undecided && f != LargeGap && f != Lower }

// FoundLower reports whether the evidence has a lower point.
func (f Finding) FoundLower() bool { return Lower <= f && f <= Saddle }

// Evidence is a finding, and a lower point if it has one.
type Evidence struct {
	Finding
	Point       []float64
	Value       float64
	Gap         float64 // the certificate's bound, if there is one
	Valley      bool    // f is level along a line through the minimiser
	IsMinimizer bool    // the point is the known minimiser
}

// Examine finds out whether the candidate is a minimiser.
func (c Candidate) Examine() Evidence {
	c.precision = cmp.Or(c.precision, atTheEnd)
	if c.Certificate != nil {
		return c.certify()
	}
	e := newEvaluator(c)
	if c.F.Differenced {
		e.roundToZero()
	}
	slope := e.reducedGradient(c.W)
	stationary := !c.F.Differenced && isZero(slope)
	if stationary && c.F.Convex {
		return Evidence{Finding: ZeroSubgradient}
	}
	s := newSearch(e, slope)
	if c.F.Squares != nil && c.Value <= s.noise {
		return Evidence{Finding: PerfectFit}
	}
	atKnownMinimum := false
	if minimizer := s.knownMinimizer(); minimizer != nil {
		value := s.value(minimizer)
		if value < s.Value-s.tolerance() {
			return Evidence{Finding: Lower, Point: minimizer, Value: value, IsMinimizer: true}
		}
		atKnownMinimum = value <= s.Value+s.tolerance() // the search follows, since it may be wrong
	}
	s.run()
	s.evidence.Valley = s.valley
	switch {
	case atKnownMinimum && s.evidence.Finding <= Flat:
		return Evidence{Finding: KnownMinimum}
	case s.fallsTowardPole():
		return Evidence{Finding: Singular}
	case stationary && s.evidence.FoundLower() && s.evidence.Finding != Plateau:
		s.evidence.Finding = Saddle // as x³ has at 0
	}
	return s.evidence
}

// fallsTowardPole reports whether a point that is near is lower by a fair share of the run's gain.
func (s *search) fallsTowardPole() bool {
	if s.evidence.Finding != Lower {
		return false
	}
	for i, move := range s.toward(s.evidence.Point) {
		if math.Abs(move) > atTheEnd.near*s.travel[i] {
			return false
		}
	}
	gained := s.gained()
	return gained > 0 && s.Value-s.evidence.Value > 1e-4*max(gained, math.Abs(s.Value))
}

// knownMinimizer returns that of a convex function, if it is feasible. It does
// not ask one that may start a run to find it, since that run would come back here.
func (s *search) knownMinimizer() []float64 {
	if !s.F.Convex || s.F.Minimizer == nil || s.F.MinimizerSolves {
		return nil
	}
	w := s.F.Minimizer()
	if len(w) != len(s.W) || !slices.Equal(s.project(slices.Clone(w)), w) {
		return nil
	}
	return w
}
