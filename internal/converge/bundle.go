package converge

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/hull"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A bundle is the slopes of f at points around W, measured in units.
type bundle struct {
	*search
	radius float64 // in units, at which differences are taken

	hull       hull.Hull
	moves      [][]float64 // from W to each point
	longest    float64     // of the slopes
	lastLength float64     // see [bundle.hasHalved]

	kinked bool
	ray    ray   // the last that was tried
	end    probe // where f rose along it
}

// tryLeastSubgradients looks against the shortest convex combination of the slopes that it has
// seen. Where f rises that way, the slope there joins them (Wolfe's conjugate subgradients). On a
// smooth f these lines are conjugate, so together they gain what Newton's step would. At a kink
// they close in on the least subgradient.
func (s *search) tryLeastSubgradients() {
	if !s.evidence.Minimum() || !usable(s.slope) && !s.F.Differenced {
		return
	}
	b := bundle{search: s, radius: 300}
	b.run()
	if !s.evidence.Minimum() || b.end.point == nil || !b.atKink() {
		return
	}
	// At a kink, a direction that fails says little of the next one, so the slopes must cancel.
	if !b.shorterThan(1e-4) {
		s.note(Evidence{Finding: Undecided})
	}
	// With no slopes to go by, a point is shown to be at the kink only by its value, which is
	// therefore held to its last digits. A penalty knows its own kinks.
	p := s.lowestNear
	if s.F.Differenced && !s.F.Penalised() && -p.change > s.errorBound+s.slight {
		s.note(Evidence{Finding: Lower, Point: p.point, Value: p.value})
	}
	// Differences far out are more exact, but may meet a kink that does not touch W.
	for _, radius := range []float64{30_000, 30} {
		if s.F.Differenced && s.evidence.Minimum() && s.affords(len(s.W), searchEnd) {
			b = bundle{search: s, radius: radius}
			b.run()
		}
	}
}

func (b *bundle) run() {
	const maxIdle = 5 // rounds in a row that do not shorten the combination
	if !b.F.Differenced {
		b.add(b.W, b.slope)
	}
	for round, idle := 0, 0; idle < maxIdle && !b.shorterThan(1e-14); round++ {
		b.tryShortest()
		if !b.evidence.Minimum() || round == b.maxRounds() || !b.affordsRound() {
			break
		}
		if b.F.Differenced && round < 2 {
			b.atKink() // later rays may run along it
		}
		point, slope := b.nextSlope(idle)
		switch {
		case !b.evidence.Minimum():
			return
		case kernel.FirstNonFinite(slope) >= 0 || !kernel.Finite(b.end.change):
			b.note(Evidence{Finding: Undecided}) // the edge of the domain gives no slope
			return
		case b.add(point, slope):
			idle = 0
		case b.F.Differenced: // the next differences are taken elsewhere, and may do better
			idle++
		default:
			idle = maxIdle
		}
	}
	if b.evidence.Minimum() {
		b.try(b.towardLeastSlope())
	}
}

// tryShortest looks against the shortest combination.
func (b *bundle) tryShortest() {
	uphill := b.hull.Shortest
	if uphill == nil { // the objective's differences blend the slopes at a kink, so they stay out
		uphill = b.times(b.units, b.slope)
	}
	direction := b.times(b.units, uphill)
	if !usable(direction) {
		direction = b.randomMove(b.units)
	}
	b.ray = b.search.ray(direction, -1)
	b.end = b.ray.firstChange()
	if b.falls(b.end) {
		b.end = b.ray.follow(b.end)
	}
	if b.wide(b.end.point) && !b.evidence.FoundLower() && b.hasHalved() { // it may be a valley, so look back too
		b.try(direction)
	}
}

func (b *bundle) maxRounds() int {
	if len(b.W) > manyVariables {
		return roundsForMany
	}
	return min(25+10*len(b.W), 300)
}

// affordsRound leaves part of the budget for the curvature, unless there is a kink.
func (b *bundle) affordsRound() bool {
	return b.leavesRoom(1, smoothEnd) || b.affords(1, searchEnd) && b.atKink()
}

// atKink reports whether the last ray, or one that was asked about before, rose as at a kink.
func (b *bundle) atKink() bool {
	b.kinked = b.kinked || b.ray.risesLinearly(b.end)
	return b.kinked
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

// hasHalved reports whether the shortest combination has halved since it last said so.
func (b *bundle) hasHalved() bool {
	length := floats.Norm(b.hull.Shortest, 2)
	if b.lastLength > 0 && length > b.lastLength/2 {
		return false
	}
	b.lastLength = length
	return true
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

// nextSlope returns a point of the last ray, and the reduced gradient there.
func (b *bundle) nextSlope(idle int) (point, slope []float64) {
	if b.F.Differenced {
		return b.ray.narrowSlope(b.end, b.radius, idle)
	}
	return b.ray.slopeNear(b.end)
}
