package converge

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// slopeNear returns the point at which the ray rises, and the reduced gradient there.
// If that is not near it first tries the furthest point that is, and notes it if f still falls there.
func (r ray) slopeNear(end probe) (point, slope []float64) {
	if least := r.leastResolved() * r.unit(); end.t < least {
		end = probe{t: least, point: r.moved(r.W, least, r.direction)}
	}
	distance := r.distance(r.scaled(end.t, r.direction))
	if distance <= 1 {
		return end.point, r.reducedGradient(end.point)
	}
	point = r.moved(r.W, end.t/distance, r.direction)
	slope = r.reducedGradient(point)
	if kernel.Dot(slope, r.direction) >= 0 {
		return point, slope
	}
	heldBack := r.distance(r.toward(point)) < 0.5 // by a set
	if !heldBack && r.slopeFalls(point, slope) {
		r.note(Evidence{Finding: Lower, Point: point, Value: min(r.value(point), r.Value)})
		return point, slope
	}
	return end.point, r.reducedGradient(end.point)
}

// slopeFalls reports whether f is falling at u, on the way from W, by more than the last digits of
// u could make it. A slope still shows a fall that a large constant hides from the values.
func (s *search) slopeFalls(u, grad []float64) bool {
	move := s.toward(u)
	slope := kernel.Dot(grad, move)
	if !(slope < 0) || math.Abs(s.Value) <= 1e3*s.errorBound { // 0 has no large constant
		return false
	}
	slopeAt := func(x []float64) float64 { return kernel.Dot(s.reducedGradient(x), move) }
	scatter, _ := s.changes(slopeAt, u, slope, s.lastDigits, 2)
	errorBound := 4 * scatter
	for i, g := range grad { // rounding puts u a little off the line
		if move[i] != 0 || s.euclidean() {
			errorBound += 4 * kernel.Epsilon * math.Abs(g*u[i])
		}
	}
	return -slope > errorBound
}

// narrowSlope is [ray.slopeNear] for a function with no gradient. It takes differences so many
// units along the ray and a little aside, with steps too short to straddle a kink.
func (r ray) narrowSlope(end probe, radius float64, failures int) (point, slope []float64) {
	const step, aside = 0.01, 0.2 // of the radius
	offset := r.randomMove(r.units)
	for i := range offset {
		if r.slope[i] != r.Grad[i] { // the set or the penalty acts on this coordinate
			offset[i] = 0
		}
	}
	// A large constant makes the units long, and the radius must still be short.
	radius = kernel.Clamp(1e-2/r.unit(), min(radius, 30), radius)
	// The ray may run between two kinks, which are further apart further out.
	length := math.Ldexp(radius*r.unit(), failures)
	point = r.moved(r.W, max(length, end.t), r.direction)
	point = r.moved(point, aside*radius, offset)

	smooth := r.F
	if r.F.Penalised() {
		smooth = r.smooth
	}
	r.count(0, 1)
	slope = r.vector()
	axis := r.vector()
	for i := range slope {
		axis[i] = step * radius * r.units[i]
		right, left := r.moved(point, 1, axis), r.moved(point, -1, axis)
		width := right[i] - left[i]
		if r.euclidean() || width == 0 {
			width = 2 * axis[i]
		}
		slope[i] = (smooth.Value(right) - smooth.Value(left)) / width
		axis[i] = 0
	}
	return point, r.reduce(slope, point)
}

// risesLinearly reports whether f rises from W as at a kink, and not as a parabola does.
func (r ray) risesLinearly(end probe) bool {
	if !r.rises(end) {
		return false
	}
	const factor = 100 // between two points, both well beyond the reach of rounding
	near, far := r.probe(typical*end.t), r.probe(typical*factor*end.t)
	return 0 < far.change && far.change < math.Pow(factor, 1.5)*near.change
}
