package gdkit

import (
	"math"
	"slices"
)

// A poleCheck finds a step that jumps across a pole where a coordinate is 0, as in x + 1/x. The
// values and slopes at the two ends of such a step need show no sign of it.
type poleCheck struct {
	s         *State
	unchecked []bool // for each coordinate, f has not yet been seen to be finite where it is 0
}

func newPoleCheck(s *State) *poleCheck {
	p := &poleCheck{s: s}
	if !problemOf(s).Convex {
		p.unchecked = slices.Repeat([]bool{true}, len(s.W))
	}
	return p
}

// crossed reports whether f is infinite if each coordinate whose sign the step changes stops at 0.
// A coordinate that passes costs one value of f in the whole run.
func (p *poleCheck) crossed(direction []float64, size float64) bool {
	s := p.s
	if !slices.Contains(p.unchecked, true) {
		return false
	}
	stopped := s.Trial(direction, size)
	var crossing []int
	for i, unchecked := range p.unchecked {
		if unchecked && s.W[i]*stopped[i] < 0 {
			crossing = append(crossing, i)
		}
	}
	if crossing == nil {
		return false
	}
	for _, i := range crossing {
		stopped[i] = 0
	}
	s.Project(stopped)
	if math.IsInf(s.ValueAt(stopped), 0) {
		return true
	}
	for _, i := range crossing {
		p.unchecked[i] = false
	}
	return false
}
