package converge

import (
	"cmp"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// ValueTolerance is the share of the value by which a fall is slight.
const ValueTolerance = 1e-12

// A precision is how well a point must be placed, in shares of its size. A lower point counts
// against it unless that is both near and only slightly lower.
type precision struct {
	near   float64 // a point is near within this share
	digits float64 // a fall is slight, too, if a move of about this share could make it
}

var (
	whileGaining = precision{near: 1e-8, digits: 1e-14} // the run can easily do better
	atTheEnd     = precision{near: 1e-5, digits: 1e-9}
)

// A change in f is negligible if it is below this share of how f varies around W.
const negligible = 1e-9

// Below this size numbers lose digits to underflow.
const underflow = 0x1p-1022 / kernel.Epsilon

// measureScales finds the lengths that take the place of a unit in each coordinate.
func (s *search) measureScales() {
	s.size, s.span, s.lastDigits = s.vector(), s.vector(), s.vector()
	for i, x := range s.W {
		travel := s.travel[i]
		s.size[i] = max(math.Abs(x), travel)
		s.span[i] = cmp.Or(travel, math.Abs(x))
		// The first digits of a Unix time are no achievement, so only those that the run found
		// count. A coordinate that tends to 0 has none, and is followed until it is lost beside
		// its start.
		found := min(math.Abs(x), travel)
		if s.held(i) {
			found = 0 // it is exactly at its bound or its kink
		}
		s.lastDigits[i] = s.precision.digits*found + kernel.Epsilon*(travel+2*math.Abs(x))
	}
	// A coordinate that has always been 0 borrows a length. It is only where a search begins.
	longest := cmp.Or(slices.Max(s.span), 1)
	for i, span := range s.span {
		s.span[i] = cmp.Or(span, longest)
	}
	if isZero(s.size) && s.Value == 0 {
		s.lastDigits = s.scaled(kernel.Epsilon, s.span)
	}
}

// measureError finds the least change in f that means anything.
func (s *search) measureError() {
	noise := s.noiseAt(s.W, s.Value)
	around := s.vector()
	for i, x := range s.W {
		if s.size[i] > 0 {
			around[i] = max(1e-2*s.span[i], atTheEnd.digits*math.Abs(x))
		}
	}
	s.variation, _ = s.changes(s.value, s.W, s.Value, around, 1)
	for i, x := range s.W {
		around[i] = kernel.Clamp(1e-2*math.Abs(x), 1e-3*around[i], around[i])
	}
	ofThirdDigit, _ := s.changes(s.value, s.W, s.Value, around, 1)
	// At a kink or beside a pole, the last digits of W are worth much of the value.
	limit := cmp.Or(negligible*ofThirdDigit, math.Inf(1))
	worth, tilt := s.changes(s.value, s.W, s.Value, s.lastDigits, 2)
	s.errorBound = noise + min(tilt, limit) + underflow
	if s.variation <= 4*s.errorBound { // so little may all be rounding
		s.errorBound = max(s.errorBound, 2*s.variation)
	}
	s.margin = min(typical*tilt, limit)
	s.slight = max(typical*noise, min(justAbove*worth, limit)) + ValueTolerance*math.Abs(s.Value)
	if s.singular(noise) {
		s.note(Evidence{Finding: Singular})
	}
}

// singular reports whether rounding W changes f about as much as a real move does, and by far more
// than rounding f would.
func (s *search) singular(noise float64) bool {
	if !s.F.Differenced { // terms that cancel have noise, but no slope to match it
		noise = min(noise, justAbove*rounding.OfSum(s.times(s.Grad, s.W)...))
	}
	return s.variation > 0 && noise > 1e-3*s.variation && noise > negligible*math.Abs(s.Value)
}

// mayBeRounding reports whether a change is small beside what else is known of f.
func (s *search) mayBeRounding(change float64) bool {
	return change <= 1e-6*max(s.variation, s.gained)
}

// tolerance returns the largest fall that is slight.
func (s *search) tolerance() float64 {
	return s.errorBound + s.slight
}

// noiseAt bounds the rounding error of value, which is f(u), and what comes of rounding u itself.
func (s *search) noiseAt(u []float64, value float64) float64 {
	scatter, _ := s.changes(s.value, u, value, s.scaled(2*kernel.Epsilon, u), 2)
	return rounding.OfSum(value) + scatter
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

func (s *search) scaled(factor float64, v []float64) []float64 {
	result := s.vector()
	kernel.Scale(result, factor, v)
	return result
}

// distance returns the length of a move from W, where 1 is as far as is near.
func (s *search) distance(move []float64) float64 {
	largest := 0.0
	for i, x := range move {
		radius := s.precision.near*s.sizeForNearness(i) + 30*s.lastDigits[i]
		largest = max(largest, kernel.Ratio(math.Abs(x), radius))
	}
	return largest
}

// sizeForNearness returns the size of a coordinate, of which a near move is a small share.
func (s *search) sizeForNearness(i int) float64 {
	doubling := s.units[i] * math.Sqrt(math.Abs(s.Value)/s.errorBound) // f, were it a parabola
	// A small coordinate is held to no more than the others, as measured by its effect on f.
	size := cmp.Or(max(math.Abs(s.W[i]), s.typicalSize*s.units[i]), doubling)
	// An offset does not count. That is what lies beyond both the way that the run came, and the
	// length over which f changes.
	size = min(size, max(s.travel[i], doubling))
	return max(size, s.travel[i]/10)
}

// inUnits returns the length of a move.
func (s *search) inUnits(move []float64) (length float64) {
	for i, x := range move {
		length = math.Hypot(length, x/s.units[i])
	}
	return length
}

// wide reports whether u is a good way from W, beside the way that the run has come.
func (s *search) wide(u []float64) bool {
	for i := range u {
		if s.wideIn(i, u) {
			return true
		}
	}
	return false
}

func (s *search) wideIn(i int, u []float64) bool {
	return math.Abs(u[i]-s.W[i]) > 1e-3*s.span[i]
}
