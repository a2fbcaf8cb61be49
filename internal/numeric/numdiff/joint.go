package numdiff

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// The joint check moves each coordinate by whole multiples of a small share of its step, which it can
// do exactly. The columns' own steps are the first of these multiples.
const wholeStep, shortStep, shorterStep = 4000.0, 257.0, 16.0

// checkJointly reports which columns are accurate, and the noise in the values if it had to measure
// that. Its few differences move all coordinates at once, and spare most columns a check of their own.
// It improves the slopes that are small beside their truncation error.
func (p *point) checkJointly(columns []difference) (accurate []bool, noise float64) {
	direction := p.jointMove(columns, func(j int) float64 { return columns[j].step / wholeStep })
	expected := difference{step: wholeStep, slope: make([]float64, len(p.here))}
	for j, d := range columns {
		if d.finite() {
			floats.AddScaled(expected.slope, direction[j], d.slope)
			expected.second += d.second
		}
	}
	accurate = make([]bool, len(columns))
	if floats.Norm(direction, 1) == 0 {
		return accurate, 0
	}

	along := p.alongDirection(direction)
	short := along(shortStep)
	estimate := expected.errorAgainst(short)
	for j, d := range columns {
		accurate[j] = d.tolerates(estimate, 0)
	}
	if !slices.Contains(accurate, false) {
		return accurate, 0
	}

	// Near a minimum no slope has a small relative error. It is enough that the error is small beside
	// the curvature, provided that it is truncation or noise, and not a term that the steps missed.
	// Truncation error falls steeply with the step, while the curvature stays.
	shorter := along(shorterStep)
	const share = shorterStep / wholeStep
	keepsCurvature := shorter.second > expected.second*share*share/100
	truncated := keepsCurvature && mismatch(short, shorter) <= estimate/100
	explained := truncated
	if !explained {
		noise = p.measureNoise(columns)
		explained = estimate <= 10*stepRatio*max(noise, short.rounding)
	}
	for j, d := range columns {
		if accurate[j] {
			continue
		}
		accurate[j] = explained && estimate <= d.second/1000
		// Truncation error moves the point at which the slope is 0, so it is removed close to there.
		if accurate[j] && truncated && estimate > d.first/1000 {
			d.extrapolate(p.alongAxis(j)(d.step / 2))
		}
	}
	return accurate, noise
}

// measureNoise returns the scatter of the values about a parabola, as the last digits of the
// coordinates change.
func (p *point) measureNoise(columns []difference) float64 {
	lastDigits := func(j int) float64 { return 2 * kernel.Epsilon * math.Abs(p.centre[j]) }
	along := p.alongDirection(p.jointMove(columns, lastDigits))
	noise := mismatch(along(4), along(2)) / 2
	if !kernel.Finite(noise) {
		return 0
	}
	return noise
}

// mismatch is 0 if two differences on one line lie on one parabola.
func mismatch(long, short difference) float64 {
	ratio := long.step / short.step
	return max(long.errorAgainst(short), math.Abs(long.second/ratio-short.second*ratio))
}

// jointMove returns a move of each coordinate by its length, as rounding leaves it.
// The signs are random, so that the columns' errors do not cancel by symmetry.
func (p *point) jointMove(columns []difference, length func(j int) float64) []float64 {
	move := make([]float64, len(columns))
	signs := rand.NewPCG(1, 2)
	for j, d := range columns {
		if !d.finite() {
			continue
		}
		side := d.side
		if side == 0 {
			side = float64(signs.Uint64()%2)*2 - 1
		}
		moved := p.centre[j] + side*length(j)
		move[j] = moved - p.centre[j]
	}
	return move
}

func (p *point) alongDirection(direction []float64) line {
	move := func(t float64) (float64, bool) {
		floats.AddScaledTo(p.x, p.centre, t, direction)
		return t, p.feasible()
	}
	return func(step float64) difference { return p.difference(move, step) }
}
