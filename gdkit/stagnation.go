package gdkit

import "gonum.org/v1/gonum/floats"

const nothingToGain = "rounding leaves nothing to gain"

// stagnation tells when a method only wanders among points that differ by rounding.
type stagnation struct {
	value, gradNorm float64 // the least so far
	steps, lastGain int
}

// observe is called once a step. It reports whether the last ten steps, and a quarter of the run
// before them, have lowered neither the value nor the gradient's norm.
func (p *stagnation) observe(s *State) bool {
	gradNorm := floats.Norm(s.Grad, 2)
	if p.steps == 0 {
		p.value, p.gradNorm = s.Value, gradNorm
	}
	p.steps++
	if s.Value < p.value || gradNorm < p.gradNorm {
		p.lastGain = p.steps
	}
	p.value = min(p.value, s.Value)
	p.gradNorm = min(p.gradNorm, gradNorm)
	return p.steps-p.lastGain >= 10+s.T/4
}
