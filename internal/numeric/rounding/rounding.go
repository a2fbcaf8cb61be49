// Package rounding estimates how far rounding has spoilt a computed number.
//
// The size of a result says little: x² − 2x + 1 is tiny near 1, but carries the
// error of numbers of size 1. So the error of a function is measured, from how its
// values scatter about a smooth curve (after Moré and Wild, "Estimating
// computational noise", 2011).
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

// The points that are sampled lie evenly along a line. They begin an ulp or so apart,
// and are spread further while the values are the same.
const (
	samples                    = 8
	closest, spreading, widest = math.Pi * kernel.Epsilon, 10 * math.Pi, 1e-6
)

// Of bounds the error of value, which is f(w), including what comes of rounding w itself.
func Of(f func(w []float64) float64, w []float64, value float64) float64 {
	rng := rand.New(rand.NewPCG(1, 2))
	lean, x := make([]float64, len(w)), make([]float64, len(w))
	for i := range lean {
		lean[i] = math.Copysign(0.5+rng.Float64()/2, rng.NormFloat64())
	}
	for _, floor := range []float64{0, 1} { // a coordinate near 0 may be lost in a sum with 1
		for spacing := closest; spacing < widest; spacing *= spreading {
			floats.Scale(-1, lean) // one way may be barred
			at := func(k int) float64 {
				for i, centre := range w {
					x[i] = centre + float64(k+1)*lean[i]*spacing*(math.Abs(centre)+floor)
				}
				return f(x)
			}
			if values := []float64{at(0)}; values[0] != value && kernel.Finite(values[0]) {
				for k := 1; k < samples; k++ {
					values = append(values, at(k))
				}
				if slices.Min(values) != slices.Max(values) {
					bound := OfSum(value) + 2*scatterOf(values)
					if floor == 0 || spacing > closest { // the values may climb evenly, by whole last digits
						bound += math.Abs(values[0]-value) / 2
					}
					return bound
				}
			}
		}
	}
	return OfSum(value)
}

// scatterOf returns the largest third difference, in which a smooth curve has cancelled.
// Values outside the domain are passed over.
func scatterOf(values []float64) (largest float64) {
	for k := range len(values) - 3 {
		if difference := values[k+3] - values[k] - 3*(values[k+2]-values[k+1]); kernel.Finite(difference) {
			largest = max(largest, math.Abs(difference))
		}
	}
	return largest
}

// OfUnknown is the allowance for results of a calculation of which nothing else is known.
func OfUnknown(results ...float64) float64 { return 1e4 * OfSum(results...) }
