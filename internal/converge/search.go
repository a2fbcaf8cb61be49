package converge

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// A search looks for a point that is lower than the candidate.
type search struct {
	*evaluator
	rng  *rand.Rand
	near float64 // see [nearness]

	noise      float64 // the rounding error of the value
	errorBound float64 // that, plus what the last digits of W can change it by
	tolerance  float64 // that, plus a share of the value

	units       []float64   // for each coordinate, a step of about the length at which f begins to rise
	gradChanges [][]float64 // from W to points that differ in its last digits

	evidence      Evidence
	fallsBothWays bool // along some line
}

func newSearch(c Candidate) *search {
	s := &search{
		evaluator: newEvaluator(c),
		rng:       rand.New(rand.NewPCG(3, 4)),
		near:      nearness,
		evidence:  Evidence{Finding: NoLowerPoint},
	}
	if c.Strict {
		s.near = 10 * precision(c.F)
	}
	s.noise = rounding.Of(s.projectedValue, c.W, c.Value)
	// At a kink, or in a narrow well far from 0, the last digits of W are worth much of the value.
	// So they are allowed no more than a billionth of what its third digit is worth.
	ofLastDigits := s.largestChange(s.projectedValue, c.W, c.Value, precision(c.F))
	ofThirdDigit := s.largestChange(s.projectedValue, c.W, c.Value, 1e-2)
	ofPoint := min(ofLastDigits, 1e-9*ofThirdDigit)
	s.errorBound = s.noise + ofPoint + negligibleChange(0)
	s.tolerance = s.noise + ofPoint + negligibleChange(c.Value)
	s.units = s.firstUnits()
	return s
}

// try looks both ways along a line, notes what it finds, and returns the probes forward and backward.
func (s *search) try(direction []float64) (probes [2]probe) {
	if !usable(direction) {
		return probes
	}
	rays := [2]ray{s.ray(direction, 1), s.ray(direction, -1)}
	var lengths [2]float64
	for k, r := range rays {
		probes[k], lengths[k] = r.firstChange()
	}
	for k, p := range probes {
		switch {
		case p.trend == falls:
			evidence := rays[k].follow(p, lengths[k])
			if probes[1-k].trend == falls {
				evidence.Finding = Saddle
				s.fallsBothWays = true
			}
			s.note(evidence)
		case p.distance >= flatExtent && s.mayLackMinimum():
			s.note(Evidence{Finding: Flat, Point: p.point, Value: p.value})
		}
	}
	return probes
}

func usable(direction []float64) bool {
	return kernel.FirstNonFinite(direction) < 0 && floats.Norm(direction, math.Inf(1)) > 0
}

// note keeps the evidence if it is stronger than what there is.
func (s *search) note(e Evidence) {
	if s.showsSeparable(e) {
		e.Finding = Separable
	}
	lower := e.Finding == s.evidence.Finding && e.Value < s.evidence.Value
	if e.Finding > s.evidence.Finding || lower {
		s.evidence = e
	}
}

func (s *search) foundLower() bool { return s.evidence.Finding >= Lower }

// finished reports whether more lines could not change the finding to any purpose.
func (s *search) finished() bool {
	wantsMore := s.Thorough && s.mayLackMinimum()
	return s.evidence.NoMinimum() || s.foundLower() && !wantsMore
}
