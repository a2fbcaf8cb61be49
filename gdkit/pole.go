package gdkit

import (
	"math"
	"slices"
)

// A poleCheck keeps a search from jumping across a pole where a coordinate is 0, as in x + 1/x. The
// values and slopes at the two ends of such a step need show no sign of it.
type poleCheck struct {
	s         *State
	unchecked []bool // for each coordinate, f has not yet been seen to stay bounded near 0
}

func newPoleCheck(s *State) *poleCheck {
	p := &poleCheck{s: s}
	if !problemOf(s).Convex {
		p.unchecked = slices.Repeat([]bool{true}, len(s.W))
	}
	return p
}

// backtrack is [Armijo]'s search from this step size, and refuses a step across a pole too.
func (p *poleCheck) backtrack(direction []float64, initial float64) float64 {
	size := Armijo{Initial: initial}.Size(p.s, direction)
	for p.crossed(direction, size) {
		size = Armijo{Initial: size / 2}.Size(p.s, direction)
	}
	return size
}

// crossed reports whether f blows up if each coordinate whose sign the step changes stops just
// short of 0. A coordinate that passes costs one value of f in the whole run.
func (p *poleCheck) crossed(direction []float64, size float64) bool {
	s := p.s
	if !slices.Contains(p.unchecked, true) {
		return false
	}
	trial := s.Trial(direction, size)
	var crossing []int
	for i, unchecked := range p.unchecked {
		if unchecked && s.W[i]*trial[i] < 0 {
			crossing = append(crossing, i)
		}
	}
	if crossing == nil {
		return false
	}
	stopped := slices.Clone(s.W)
	ordinary := math.Abs(s.Value) // about how large f would be there without a pole
	for _, i := range crossing {
		stopped[i] *= 1e-12 // f may refuse to be evaluated at 0 itself
		ordinary += math.Abs(s.Grad[i] * s.W[i])
	}
	s.Project(stopped)
	if !(math.Abs(s.ValueAt(stopped)) <= 1000*ordinary) {
		return true
	}
	for _, i := range crossing {
		p.unchecked[i] = false
	}
	return false
}
