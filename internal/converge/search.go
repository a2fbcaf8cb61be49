package converge

import (
	"math"
	"math/rand/v2"
)

// A search looks along lines through W for a point that is lower.
type search struct {
	*evaluator
	rng   *rand.Rand
	slope []float64 // the reduced gradient at W

	// Lengths in each coordinate. See scale.go.
	size        []float64 // of the coordinate, or of the way that it came if that is more
	span        []float64 // the way that it came, or else its size; never 0
	lastDigits  []float64 // the error that is to be expected in it
	slack       []float64 // the error that is allowed in it
	units       []float64 // a step that changes f by a few times the error bound
	near        []float64 // how far is near; nil until the units are measured
	typicalSpan float64   // in units

	// Changes in f. See error.go.
	noise      float64 // from rounding f and W
	variation  float64 // within a hundredth of the span
	errorBound float64 // a smaller change is not seen
	margin     float64 // a fall must exceed the error bound by this, since W has an error too
	slight     float64 // what the last digits of W may be worth

	lowestNear probe   // of the lower points that are near
	excused    []probe // lower points that were taken to be near
	valley     bool    // f is level both ways along some line
	evidence   Evidence
}

func newSearch(e *evaluator, slope []float64) *search {
	s := &search{
		evaluator: e,
		rng:       rand.New(rand.NewPCG(3, 4)),
		slope:     slope,
		evidence:  Evidence{Finding: NoLowerPoint},
	}
	s.measureScales()
	s.measureError()
	return s
}

func (s *search) run() {
	parts := []func(){s.tryAxes, s.tryPath, s.tryLeastSubgradients, s.tryLeastCurvature}
	if isZero(s.travel) { // a saddle is then the likelier fault, so it has first call on the budget
		parts = []func(){s.tryAxes, s.tryLeastCurvature, s.tryLeastSubgradients}
	}
	for _, tryLines := range parts {
		if !s.finished() {
			tryLines()
		}
	}
}

// tryPath tries the lines from the start and from the previous point.
func (s *search) tryPath() {
	s.try(s.toward(s.Start))
	s.try(s.toward(s.Previous))
	if s.drifts() {
		s.note(Evidence{Finding: LevelsOff})
	}
}

// drifts reports whether the run came a long way after its value was already as good as 0, and kept
// falling. It then follows an asymptote, in a valley that may be too narrow for any line to stay in.
func (s *search) drifts() bool {
	if s.halfway == nil || !s.wide(s.halfway) || s.inUnits(s.toward(s.halfway)) < s.inUnits(s.travel)/10 {
		return false
	}
	fall := s.value(s.halfway) - s.Value
	return math.Abs(s.Value) < fall && fall <= s.tolerance()
}

// note keeps the evidence if it is stronger than what there is.
func (s *search) note(e Evidence) {
	lower := e.Finding == s.evidence.Finding && e.Value < s.evidence.Value
	if e.Finding > s.evidence.Finding || lower {
		s.evidence = e
	}
}

// finished reports whether more lines could not change the finding to any purpose.
func (s *search) finished() bool {
	if s.Thorough {
		return s.evidence.Finding == Saddle || s.evidence.FoundLower() && !s.affords(0, searchEnd)
	}
	return !s.evidence.Minimum()
}
