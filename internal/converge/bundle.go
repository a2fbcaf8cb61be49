package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/hull"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A bundle is the slopes of f at points around W, measured in units.
type bundle struct {
	*search
	hull    hull.Hull
	moves   [][]float64 // from W to each point
	longest float64     // of the slopes
}

// tryLeastSubgradients looks against the shortest convex combination of the slopes that it has
// seen. Where f rises that way, the slope there joins them (Wolfe's conjugate subgradients). On a
// smooth f these lines are conjugate, so together they gain what Newton's step would. At a kink
// they close in on the least subgradient.
func (s *search) tryLeastSubgradients() {
	if !s.evidence.Minimum() || !usable(s.slope) && !s.F.Differenced {
		return
	}
	const maxIdle = 3 // rounds in a row that do not shorten the combination
	b := bundle{search: s}
	first := s.times(s.units, s.slope)
	switch {
	case !s.F.Differenced:
		b.add(s.W, s.slope)
	case !usable(first): // differences blend the slopes at a kink, so they give only a direction
		first = s.randomMove(s.units)
		floats.Div(first, s.units)
	}
	var r ray
	var end probe
	for round, idle := 0, 0; idle < maxIdle && !b.shorterThan(1e-14); round++ {
		if b.hull.Shortest != nil {
			first = b.hull.Shortest
		}
		r = s.ray(s.times(s.units, first), -1)
		end = r.firstChange()
		if s.falls(end) {
			end = r.follow(end)
		}
		if s.wide(end.point) && idle == 0 && !s.foundLower() { // it may be a valley, so look the other way too
			s.try(r.direction)
		}
		if s.foundLower() || round == s.maxRounds() || !s.affords(1, searchEnd) {
			break
		}
		if !s.affords(1, smoothEnd) && !r.risesLinearly(end) { // the rest is for the curvature
			break
		}
		point, slope := r.slopeNear(end)
		if s.foundLower() {
			break
		}
		if kernel.FirstNonFinite(slope) >= 0 || !kernel.Finite(end.change) {
			s.note(Evidence{Finding: Undecided}) // the edge of the domain gives no slope
			return
		}
		switch {
		case b.add(point, slope):
			idle = 0
		case s.F.Differenced: // the next differences are taken elsewhere, and may do better
			idle++
		default:
			idle = maxIdle
		}
	}
	s.try(b.towardLeastSlope())
	// At a kink, a direction that fails says little of the next one.
	if !s.foundLower() && !b.shorterThan(1e-4) && r.risesLinearly(end) {
		s.note(Evidence{Finding: Undecided})
	}
}

// maxRounds limits the arithmetic, since a round costs the square of their number.
func (s *search) maxRounds() int {
	if len(s.W) > manyVariables {
		return roundsForMany
	}
	return min(25+10*len(s.W), 300)
}

// add takes in the slope at a point, and reports whether the shortest combination became shorter.
func (b *bundle) add(point, slope []float64) bool {
	inUnits := b.scaled(1/b.errorBound, b.times(b.units, slope))
	b.longest = max(b.longest, floats.Norm(inUnits, 2))
	b.moves = append(b.moves, b.toward(point))
	return b.hull.Add(inUnits)
}

func (b *bundle) shorterThan(share float64) bool {
	return b.hull.Shortest != nil && !(floats.Norm(b.hull.Shortest, 2) > share*b.longest)
}

// towardLeastSlope combines the moves as the slopes are combined. For a quadratic that is the
// move to the point whose gradient is the shortest combination.
func (b *bundle) towardLeastSlope() []float64 {
	move := b.vector()
	for k, member := range b.hull.Kept {
		floats.AddScaled(move, b.hull.Weights[k], b.moves[member])
	}
	return move
}

// slopeNear returns a point of the ray, at about its first change, and the reduced gradient there.
// It goes no further than is near, and notes it if f is still falling by then.
func (r ray) slopeNear(end probe) (point, slope []float64) {
	if r.F.Differenced {
		return r.narrowSlope(end)
	}
	distance := r.distance(r.scaled(end.t, r.direction))
	if distance <= 1 {
		return end.point, r.reducedGradient(end.point)
	}
	point = r.moved(r.W, end.t/distance, r.direction)
	slope = r.reducedGradient(point)
	if r.distance(r.toward(point)) > 0.5 && r.slopeFalls(point, slope) {
		r.note(Evidence{Finding: Lower, Point: point, Value: min(r.value(point), r.Value)})
	}
	return point, slope
}

// narrowSlope takes differences well beyond the first change and a little aside, with steps too
// short to straddle a kink. Those of the objective blend the slopes on either side.
func (r ray) narrowSlope(end probe) (point, slope []float64) {
	const step, aside, beyond = 3, 30, 300 // in units
	length := min(beyond*r.unit(), 1e-2)
	point = r.moved(r.W, max(length, end.t), r.direction)
	offset := r.randomMove(r.units)
	for i := range offset {
		if r.slope[i] != r.Grad[i] { // the set or the penalty holds this coordinate
			offset[i] = 0
		}
	}
	point = r.moved(point, aside*length/(beyond*r.unit()), offset)
	smooth := r.F
	if r.F.Penalised() {
		smooth = r.smooth
	}
	r.count(0, 1)
	slope = r.vector()
	for i := range slope {
		axis := r.vector()
		axis[i] = step * r.units[i]
		right, left := r.moved(point, 1, axis), r.moved(point, -1, axis)
		slope[i] = (smooth.Value(right) - smooth.Value(left)) / (2 * axis[i])
		if r.box != nil && right[i] != left[i] {
			slope[i] *= 2 * axis[i] / (right[i] - left[i])
		}
	}
	return point, r.reduce(slope, point)
}

// risesLinearly reports whether f rises from W as at a kink, and not as a parabola does.
func (r ray) risesLinearly(end probe) bool {
	further := r.probe(justAbove * end.t)
	return !r.level(end) && further.change < justAbove*math.Sqrt(justAbove)*end.change
}
