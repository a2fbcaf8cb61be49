package converge

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// With many variables the arithmetic of a round costs more than its evaluations, so there are few.
const manyVariables, roundsForMany = 100, 40

// A search looks along lines through W for a point that is lower.
type search struct {
	*evaluator
	rng       *rand.Rand
	precision precision
	slope     []float64 // the reduced gradient at W

	// Lengths in each coordinate, from which all others are taken.
	size       []float64 // of the coordinate, or of the way that it came if that is far more
	span       []float64 // the way that it came, or else its size; never 0
	lastDigits []float64 // the error that is to be expected in it
	units      []float64 // a step that changes f by about the error bound

	typicalSpan float64 // of a coordinate, in its unit
	typicalSize float64 // of a coordinate, in its unit
	gained      float64 // how far the run has lowered f
	variation   float64 // how much f changes within a hundredth of the size of W
	errorBound  float64 // a smaller change in f is not seen
	slight      float64
	margin      float64 // a fall must exceed the error bound by this, since W has an error too

	evidence Evidence
}

func newSearch(e *evaluator, slope []float64) *search {
	s := &search{
		evaluator: e,
		rng:       rand.New(rand.NewPCG(3, 4)),
		slope:     slope,
		precision: atTheEnd,
		evidence:  Evidence{Finding: NoLowerPoint},
	}
	if s.Gaining {
		s.precision = whileGaining
	}
	if s.Start != nil {
		s.gained = s.StartValue - s.Value
	}
	s.measureScales()
	s.measureError()
	s.units = s.scaled(firstUnit, s.span)
	return s
}

func (s *search) run() {
	for _, tryLines := range []func(){s.tryAxes, s.tryPath, s.tryLeastSubgradients, s.tryLeastCurvature} {
		if !s.finished() {
			tryLines()
		}
	}
}

// tryPath tries the lines from the start and from the previous point.
func (s *search) tryPath() {
	for _, earlier := range s.earlier() {
		s.try(s.toward(earlier))
	}
	if s.drifts() {
		s.note(Evidence{Finding: LevelsOff})
	}
}

// drifts reports whether the run came a long way after its value was already as good as 0, and kept
// falling. It then follows an asymptote, in a valley that may be too narrow for any line to stay in.
func (s *search) drifts() bool {
	if s.halfway == nil || s.inUnits(s.toward(s.halfway)) < s.inUnits(s.travel)/10 {
		return false
	}
	fall := s.value(s.halfway) - s.Value
	return math.Abs(s.Value) < fall && fall <= s.tolerance()
}

// A line is where f first rises, forward and backward from W.
type line struct {
	ends [2]probe
	flat bool // f is level for ever one way, and for a good way the other
}

// try looks both ways along a line, and notes what it finds.
func (s *search) try(direction []float64) (l line) {
	if !usable(direction) || s.finished() {
		return l
	}
	rays := [2]ray{s.ray(direction, 1), s.ray(direction, -1)}
	for k, r := range rays {
		l.ends[k] = r.firstChange()
	}
	// A set can turn both rays downhill, so one fall must be more than the slope accounts for.
	fallsBothWays := s.falls(l.ends[0]) && s.falls(l.ends[1]) &&
		(s.beyondSlope(l.ends[0]) || s.beyondSlope(l.ends[1]))
	for k, r := range rays {
		if s.falls(l.ends[k]) {
			l.ends[k] = r.follow(l.ends[k])
		}
	}
	if fallsBothWays && s.foundLower() {
		s.evidence.Finding = Saddle
	}
	if s.foundLower() || !s.wide(l.ends[0].point) || !s.wide(l.ends[1].point) {
		return l
	}
	short, long := 0, 1
	if s.reach(l.ends[short].point) > s.reach(l.ends[long].point) {
		short, long = long, short
	}
	// A set that turns the ray or stops it leaves no room for an asymptote.
	if s.euclidean() || s.reach(l.ends[long].point) < l.ends[long].t/2 {
		return l
	}
	// A valley of equal minima looks alike both ways.
	const lopsided = 30
	l.flat = !s.rises(l.ends[long]) || s.reach(l.ends[long].point) > lopsided*s.reach(l.ends[short].point)
	if l.flat && rays[short].slopesBefore(l.ends[short]) {
		s.note(Evidence{Finding: LevelsOff})
	}
	return l
}

// slopesBefore reports whether the ray may have a slope on the level stretch before its first
// change, as the tail of an exponential has and the flat side of a hinge has not.
func (r ray) slopesBefore(end probe) bool {
	if r.level(end) { // only an axis is exact enough for its slope to mean anything
		return isAxis(r.direction) && !r.F.Differenced && kernel.Dot(r.slope, r.direction) != 0
	}
	if r.F.Differenced {
		return true
	}
	before := r.moved(r.W, 0.9*end.t, r.direction)
	for i, slope := range r.gradient(before) {
		if slope != 0 && r.wideIn(i, before) {
			return true
		}
	}
	return false
}

func isAxis(direction []float64) bool {
	return floats.Count(func(x float64) bool { return x != 0 }, direction) == 1
}

// held reports whether the set or the penalty cancels the whole slope in a coordinate.
func (s *search) held(i int) bool { return s.slope[i] == 0 && s.Grad[i] != 0 }

// note keeps the evidence if it is stronger than what there is.
func (s *search) note(e Evidence) {
	lower := e.Finding == s.evidence.Finding && e.Value < s.evidence.Value
	if e.Finding > s.evidence.Finding || lower {
		s.evidence = e
	}
}

func (s *search) foundLower() bool { return s.evidence.FoundLower() }

// finished reports whether more lines could not change the finding to any purpose.
func (s *search) finished() bool {
	if s.Thorough {
		return s.evidence.Finding == Saddle || s.foundLower() && !s.affords(0, searchEnd)
	}
	return !s.evidence.Minimum()
}

// median returns the lower median, or 0 of nothing.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
