package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	// relativeStep is the cube root of the machine epsilon, which balances rounding against
	// truncation if the function changes on the scale of the coordinate.
	relativeStep = 6.0554544523933395e-06
	// stepRatio is that of two steps whose differences are compared. It is irrational, so that
	// values of few digits do not agree by chance.
	stepRatio = 5 * math.Pi
	// tolerance is the relative error of a slope that is not worth more evaluations.
	tolerance = 1e-6
	// These limits let a step be 1e19 times as long as the first, and then 1e38 times as short.
	maxLengthenings, maxShortenings = 8, 32
)

// firstStep is a guess, which affects the cost more than the result. It takes a coordinate's size
// for its scale, unless that size is 0 or not far below 1.
func firstStep(coordinate float64) float64 {
	size := math.Abs(coordinate)
	if size < 1e-150 || size > 0.01 { // the square of a shorter step would underflow
		size = max(size, 1)
	}
	return relativeStep * size
}

// lengthen returns the first difference, from d on, that is not lost in rounding or in noise.
func lengthen(along line, d difference, noise float64) difference {
	for range maxLengthenings {
		if !d.lostIn(noise) {
			break
		}
		// A coordinate that merely passes near 0 says nothing of its scale, so the guess is then
		// that for 0 itself.
		step := d.step * stepRatio * stepRatio
		if d.step < firstStep(0) {
			step = firstStep(0)
		}
		shorter := d
		d = along(step)
		visible := shorter.change() > 100*max(noise, d.rounding)
		if visible && d.change() < math.Sqrt(step/shorter.step)*shorter.change() {
			break // the function is bounded
		}
	}
	return d
}

// lostIn reports whether a longer step would do better: the slope has few digits, and the curvature
// that would limit the step hardly shows.
func (d difference) lostIn(noise float64) bool {
	noise = max(noise, d.rounding)
	return d.first <= 1e8*noise && d.second <= 1e3*noise
}

// refine returns a better difference than d if there is one.
func refine(along line, d difference, noise float64) difference {
	d = lengthen(along, d, noise)
	best, noiseSeen := shorten(along, d, noise)
	if noiseSeen > noise && d.lostIn(noiseSeen) {
		// The values are less exact than was thought, as when large terms cancel in them.
		best, _ = shorten(along, lengthen(along, d, noiseSeen), noise)
	}
	return best
}

// shorten returns the first difference, from long on, that agrees with the next shorter one. If none
// does, it returns the best of them and the size of the noise in the values.
func shorten(along line, long difference, noise float64) (best difference, noiseSeen float64) {
	var tried []comparison
	for len(tried) < maxShortenings && !long.constant() {
		if long.first == 0 && slices.ContainsFunc(tried, comparison.nearlyLinear) {
			break // a slope that was clear is now lost in the rounding of terms that cancel
		}
		short := along(long.step / stepRatio)
		if short.step > long.step/2 { // the coordinate has no more digits
			break
		}
		estimate := long.errorAgainst(short)
		if long.tolerates(estimate, noise) {
			return long, 0
		}
		stoppedFalling := len(tried) > 0 && estimate > tried[len(tried)-1].estimate/(stepRatio/2)
		tried = append(tried, comparison{long, estimate})
		// Still shorter steps would lose some terms of the function in rounding, and then agree on the
		// slope of the others.
		if stoppedFalling && estimate <= max(1e5*long.rounding, 1e3*noise) {
			break
		}
		long = short
	}
	tried = slices.DeleteFunc(tried, func(c comparison) bool { return !kernel.Finite(c.estimate) })
	if len(tried) == 0 {
		return long, 0
	}
	chosen := mostAccurate(tried)
	noiseSeen = chosen.estimate / stepRatio
	if long.constant() && !slices.ContainsFunc(tried, comparison.nearlyLinear) {
		return long, noiseSeen // the function is flat here, whatever it does further away
	}
	return chosen.difference, noiseSeen
}

// A comparison is a difference with the error that the next shorter one shows it to have.
type comparison struct {
	difference
	estimate float64
}

func (c comparison) nearlyLinear() bool { return c.second < c.first/10 }

// mostAccurate is given differences with ever shorter steps. Truncation error falls steeply with the
// step and noise does not, so the last errors measure the noise. It returns the first difference
// whose error is not much more than that, unless an earlier one has more digits of a clear slope.
func mostAccurate(tried []comparison) comparison {
	floor := tried[len(tried)-1].estimate
	previous := tried[max(0, len(tried)-2)].estimate
	if previous < stepRatio*stepRatio*floor { // it is noise too, and the last may be small by chance
		floor = max(floor, previous)
	}
	k := slices.IndexFunc(tried, func(c comparison) bool { return c.estimate <= stepRatio*floor })
	best := tried[k]
	for _, c := range tried[:k] {
		if c.nearlyLinear() && c.estimate/c.first < best.estimate/best.first {
			best = c
		}
	}
	return best
}

// errorAgainst estimates the error of d.first from a difference with a shorter step.
func (d difference) errorAgainst(short difference) float64 {
	ratio := d.step / short.step
	ofSlopes := 2 * d.step * floats.Distance(d.slope, short.slope, math.Inf(1))
	// Two steps that both reach across a kink or a narrow peak can agree on a wrong slope. The
	// second difference then fails to fall with the square of the step.
	ofCurvature := max(0, short.second*ratio-4*d.second/ratio)
	ofRounding := kernel.Epsilon * d.change()
	return ofSlopes + ofCurvature + ofRounding
}

// tolerates reports whether such an error of d.first, estimated by errorAgainst, is negligible or
// is only the rounding or the noise of the shorter difference.
func (d difference) tolerates(estimate, noise float64) bool {
	allowed := 4 * stepRatio * max(d.rounding, noise)
	if d.second < d.first { // otherwise the curvature may dwarf a term that the step has missed
		allowed += tolerance * d.first
	}
	return d.finite() && estimate <= allowed
}
