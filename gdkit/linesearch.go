package gdkit

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

const (
	// Values closer than this, relatively, may differ by rounding alone.
	valueRounding = 1e-13
	noDecrease    = "the line search finds no step that lowers the value, " +
		"as happens at a kink or with a wrong gradient"
)

// descends reports whether a line with this slope at its origin is worth searching.
func descends(s *State, slope float64) bool {
	if !(slope <= 0) {
		s.Stuck = "the direction does not point downhill"
	}
	return slope < 0
}

// slopeToward returns gradᵀ(to − from).
func slopeToward(grad, from, to []float64) float64 {
	sum := 0.0
	for i, g := range grad {
		sum += g * (to[i] - from[i])
	}
	return sum
}

// changeInRounding is for a trial whose value differs from the present one by no
// more than rounding: it estimates the change from the slopes at both ends. It
// reports false if no shorter step can do better.
func changeInRounding(
	s *State, trial []float64, measured, predicted float64, shortened bool,
) (change float64, ok bool) {
	if slices.Equal(trial, s.W) {
		return predicted, !shortened // if even the longest step goes nowhere, the search has not failed
	}
	if -predicted > 1e3*valueRounding*math.Abs(s.Value) {
		return measured, true // such a decrease would have shown
	}
	grad := scratch.Get(len(trial))
	defer scratch.Put(grad)
	s.GradAt(*grad, trial)
	arriving := slopeToward(*grad, s.W, trial)
	// A slope that does not change cannot explain why a longer step failed.
	return (predicted + arriving) / 2, !shortened || math.Abs(arriving-predicted) >= -1e-6*predicted
}
