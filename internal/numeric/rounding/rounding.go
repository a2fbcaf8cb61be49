// Package rounding estimates how far rounding has changed a computed number.
//
// The size of a result says little: x² − 2x + 1 is tiny near 1, but carries the
// error of numbers of size 1. So the error of a function is measured, from how its
// values scatter about a smooth curve.
package rounding

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// OfSum bounds the error of a short calculation whose terms are these.
func OfSum(terms ...float64) (bound float64) {
	for _, term := range terms {
		bound += 4 * kernel.Epsilon * math.Abs(term)
	}
	return bound
}

// OfUnknown is the allowance for results of a calculation of which nothing else is known.
func OfUnknown(results ...float64) float64 { return 1e4 * OfSum(results...) }

// The points that are sampled lie evenly along a line. They begin an ulp or so apart,
// and are spread further while the values are the same.
const (
	samples       = 8
	minSpacing    = math.Pi * kernel.Epsilon
	maxSpacing    = 1e-6
	spacingGrowth = 10 * math.Pi
)

// Of bounds the error of value, which is f(w), including what comes of rounding w itself.
func Of(f func(w []float64) float64, w []float64, value float64) float64 {
	return OfSum(value) + max(newLine(f, w).noise(value), Scatter(f, w))
}

// Scatter measures how far the values of f just beside w stray from a smooth curve. It does not use
// f(w), so f may jump there.
func Scatter(f func(w []float64) float64, w []float64) float64 {
	// A small coordinate may be added to a number near 1 in one term and not in another, which
	// then hides the first one's jumps. Those points may straddle a kink, so the three
	// differences that it could spoil are left out.
	values := newLine(f, w).values(10*minSpacing, 1)
	return 4 * min(thirdDifferences(values)[1], roughness(values))
}

func newLine(f func([]float64) float64, w []float64) line {
	l := line{f: f, w: w, direction: make([]float64, len(w)), x: make([]float64, len(w))}
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range l.direction {
		l.direction[i] = math.Copysign(0.5+rng.Float64()/2, rng.NormFloat64())
	}
	return l
}

// A line gives the values of f at evenly spaced points that lead away from w.
type line struct {
	f         func([]float64) float64
	w         []float64
	direction []float64
	x         []float64 // scratch space for a point
}

// at returns the value k steps away, where a step is spacing times the sum of floor and a
// coordinate's size.
func (l line) at(k int, spacing, floor float64) float64 {
	for i, centre := range l.w {
		l.x[i] = centre + float64(k)*l.direction[i]*spacing*(math.Abs(centre)+floor)
	}
	return l.f(l.x)
}

func (l line) values(spacing, floor float64) (values [samples]float64) {
	for k := range values {
		values[k] = l.at(k+1, spacing, floor)
	}
	return values
}

// noise measures the scatter of the values at the smallest spacing where they differ.
func (l line) noise(value float64) float64 {
	for _, floor := range []float64{0, 1} {
		for spacing := minSpacing; spacing < maxSpacing; spacing *= spacingGrowth {
			floats.Scale(-1, l.direction) // one side may be outside the domain
			step := math.Abs(l.at(1, spacing, floor) - value)
			if step == 0 || !kernel.Finite(step) {
				continue
			}
			if floor > 0 && spacing == minSpacing {
				step = 0 // w is 0, and has no last digit
			}
			values := l.values(spacing, floor)
			if slices.Min(values[:]) != slices.Max(values[:]) {
				// Values that climb evenly by whole last digits have no scatter, so half a step
				// counts too.
				return 2*min(thirdDifferences(values)[samples-4], roughness(values)) + step/2
			}
		}
	}
	return l.wideStep(value)
}

// thirdDifferences returns the sizes of the values' third differences, in ascending order. A
// smooth curve cancels in them. One that reaches outside the domain is 0.
func thirdDifferences(values [samples]float64) (sizes [samples - 3]float64) {
	for k := range sizes {
		difference := values[k+3] - values[k] - 3*(values[k+2]-values[k+1])
		if kernel.Finite(difference) {
			sizes[k] = math.Abs(difference)
		}
	}
	slices.Sort(sizes[:])
	return sizes
}

// roughness returns the size of the values' sixth differences. Noise makes them larger than the third
// ones. A smooth function of a variable in tiny units, whose third ones do not vanish, does not.
func roughness(values [samples]float64) float64 {
	for order := 1; order <= samples-2; order++ {
		for k := range samples - order {
			values[k] = values[k+1] - values[k]
		}
	}
	size := max(math.Abs(values[0]), math.Abs(values[1]))
	if math.IsNaN(size) {
		return math.Inf(1)
	}
	return size
}
