package gdkit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

const (
	// Values closer than this, relatively, may differ by rounding alone.
	valueRounding = 1e-13
	longestStep   = 1e307
	endlessFall   = "the value still falls at the longest step that can be represented"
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

// hasFiniteSlope reports whether a method could go on from w, where f has this value. At the edge of
// a domain the value may be finite and the slope not. The run reuses the gradient.
func hasFiniteSlope(s *State, w []float64, value float64) bool {
	grad := scratch.Get(len(w))
	defer scratch.Put(grad)
	if s.Hooks.ValueGrad == nil {
		s.GradAt(*grad, w)
	} else {
		value = s.ValueGradAt(*grad, w) // the hook must see every point of the run
	}
	s.Remember(w, value, *grad)
	return kernel.FirstNonFinite(*grad) < 0
}

// firstStep is a cautious step size for a search that knows nothing of f yet. It is a tenth of the
// step that would move w by its own length or use up the value, so it follows the units of both.
func firstStep(s *State, direction []float64) float64 {
	length := floats.Norm(direction, 2)
	byPoint := floats.Norm(s.W, 2) / length
	byValue := math.Abs(s.Value / kernel.Dot(s.Grad, direction))
	size := cmp.Or(min(byPoint, byValue), byPoint, byValue, 1/length) / 10
	if math.IsNaN(size) { // the direction is 0
		return 0
	}
	return min(max(size, shortestStep(s.W, direction)), longestStep)
}

// shortestStep is the least that moves the direction's largest coordinate, despite rounding.
// A shorter one says nothing of how f falls along the line.
func shortestStep(w, direction []float64) float64 {
	i := blas64.Iamax(blas64.Vector{N: len(direction), Data: direction, Inc: 1})
	return min(2*kernel.Epsilon*math.Abs(w[i]/direction[i]), longestStep)
}

// clearlyBelow reports whether a value is below another by more than rounding.
func clearlyBelow(value, other float64) bool { return value+valueRounding*math.Abs(value) < other }
