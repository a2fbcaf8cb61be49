package converge

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// ValueTolerance is the share of the value by which a fall is slight.
const ValueTolerance = 1e-12

// Below this size numbers lose digits to underflow.
const underflow = 0x1p-1022 / kernel.Epsilon

// measureError finds the least change in f that means anything. It measures it, since the size of
// a value says little: x² − 2x + 1 is tiny near 1, but has the error of numbers of size 1.
func (s *search) measureError() {
	noise := s.noiseAt(s.W, s.Value)
	if isZero(s.size) && s.Value == 0 { // nothing has a last digit, so the borrowed span lends one
		noise, _ = s.changes(s.value, s.W, 0, s.scaled(kernel.Epsilon, s.span), 1)
	}
	s.noise = noise
	around, thirdDigits := s.vector(), s.vector()
	for i, x := range s.W {
		if s.size[i] > 0 {
			around[i] = max(1e-2*s.span[i], atTheEnd.digits*math.Abs(x))
			thirdDigits[i] = kernel.Clamp(1e-2*math.Abs(x), 1e-3*around[i], around[i])
		}
	}
	s.variation, _ = s.changes(s.value, s.W, s.Value, around, 1)
	if s.singular(noise) {
		s.note(Evidence{Finding: Singular})
	}

	// At a kink or beside a pole, the last digits of W are worth much of the value. So they are
	// allowed no more than a billionth of what its third digits are worth.
	ofThirdDigits, _ := s.changes(s.value, s.W, s.Value, thirdDigits, 1)
	limit := cmp.Or(1e-9*ofThirdDigits, math.Inf(1))
	// The odd part of their worth comes from the slope, and so from the error that W really has.
	_, odd := s.changes(s.value, s.W, s.Value, s.lastDigits, 2)
	worth, oddOfSlack := s.changes(s.value, s.W, s.Value, s.slack, 1)

	s.errorBound = noise + min(odd, limit) + underflow
	if s.variation <= 4*s.errorBound { // so little may all be rounding
		s.errorBound = max(s.errorBound, 2*s.variation)
	}
	s.margin = min(typical*odd, limit)
	s.slight = max(typical*noise, min(justAbove*(worth-oddOfSlack), limit))
}

// singular reports whether rounding W changes f about as much as a real move does, and by far more
// than rounding f would.
func (s *search) singular(noise float64) bool {
	if !(s.variation > 0 && noise > 1e-3*s.variation && noise > rounding.OfUnknown(s.Value)) {
		return false
	}
	// Terms that cancel have noise too. It has no slope to match it, and is slight further out.
	if !s.F.Differenced {
		return noise < justAbove*rounding.OfSum(s.times(s.Grad, s.W)...)
	}
	further, _ := s.changes(s.value, s.W, s.Value, s.scaled(1e-2, s.W), 1)
	return noise > 1e-9*further
}

// mayBeRounding reports whether a change is small beside what else is known of f.
func (s *search) mayBeRounding(change float64) bool {
	return change <= 1e-6*max(s.variation, s.gained())
}

// gained returns how far the run has lowered f.
func (s *search) gained() float64 {
	if s.Start == nil {
		return 0
	}
	return s.StartValue - s.Value
}

// tolerance returns the largest fall that is slight.
func (s *search) tolerance() float64 {
	return s.errorBound + s.slight + ValueTolerance*math.Abs(s.Value)
}

// noiseAt bounds the rounding error of value, which is f(u), and what comes of rounding u itself.
func (s *search) noiseAt(u []float64, value float64) float64 {
	scatter, _ := s.changes(s.value, u, value, s.scaled(2*kernel.Epsilon, u), 2)
	return rounding.OfSum(value) + scatter
}

// beyondRounding reports whether the change at a probe is well above the rounding there, which may
// be far worse than at W. Moves along the way from W change the rounding and little else.
func (s *search) beyondRounding(p probe) bool {
	change := math.Abs(p.change)
	ofValue := rounding.OfSum(p.value)
	scatter := s.noiseAt(p.point, p.value) - ofValue
	if scatter > 0 && change > 1e3*(ofValue+scatter) {
		return true
	}
	move := s.toward(p.point)
	for _, share := range []float64{1e-7, -2e-7, 3e-6, -4e-5} {
		scatter = max(scatter, finiteOrZero(math.Abs(s.value(s.moved(p.point, share, move))-p.value)))
	}
	return change > s.errorBound+ofValue+2*scatter
}

// changes moves each coordinate of u by about its entry in lengths, both ways. It returns how far f
// gets from value, and the largest part of that which changes sign with the move.
func (s *search) changes(
	f func([]float64) float64, u []float64, value float64, lengths []float64, pairs int,
) (largest, odd float64) {
	for range pairs {
		move := s.randomMove(lengths)
		forward := finiteOrZero(f(s.moved(u, 1, move)) - value)
		backward := finiteOrZero(f(s.moved(u, -1, move)) - value)
		largest = max(largest, math.Abs(forward), math.Abs(backward))
		odd = max(odd, math.Abs(forward-backward)/2)
	}
	return largest, odd
}

func finiteOrZero(x float64) float64 {
	if kernel.Finite(x) {
		return x
	}
	return 0
}

func (s *search) randomMove(lengths []float64) []float64 {
	move := s.vector()
	for i, length := range lengths {
		move[i] = length * math.Copysign(0.5+s.rng.Float64(), s.rng.NormFloat64())
	}
	return move
}
