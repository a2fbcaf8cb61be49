package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// valueDoubt bounds the errors of f's values at these points, added up.
func valueDoubt(f gdkit.Objective, points ...[]float64) (sum float64) {
	for _, w := range points {
		if value := f.Value(w); kernel.Finite(value) {
			sum += rounding.Of(f.Value, w, value)
		}
	}
	return sum
}

// gradientDoubt bounds the length of the error in f's own gradient at w.
func gradientDoubt(f gdkit.Objective, w []float64) (doubt float64) {
	grad := gradient(f, w)
	if !known.Of(f).Differenced {
		// The gradient is projected on a generic direction, whose coordinates are all of size 1.
		lean := make([]float64, len(w))
		for i := range lean {
			lean[i] = math.Copysign(1, math.Sin(float64(i*i+1)))
		}
		along := func(u []float64) float64 { return kernel.Dot(gradient(f, u), lean) }
		return rounding.Of(along, w, kernel.Dot(grad, lean)) + rounding.OfSum(floats.Norm(grad, 2))
	}
	noise := valueDoubt(f, w)
	for i, given := range grad {
		slope, unsure := slopeAlong(f, w, axis(len(w), i), noise)
		if doubt = math.Hypot(doubt, math.Abs(given-slope)+unsure); math.IsNaN(doubt) {
			return math.Inf(1)
		}
	}
	return doubt
}

// sideDoubt bounds the error in the gradient just to one side of w, by how much that changes a little further on.
func sideDoubt(f *known.Form, w, direction []float64) float64 {
	reach := f.SideStep(w)
	near, far := sideGradient(f, w, direction, reach), sideGradient(f, w, direction, 3*reach)
	doubt := floats.Distance(near, far, 2) + rounding.OfSum(floats.Norm(near, 2))
	if f.Differenced {
		doubt += math.Sqrt(float64(len(w))) * f.SideNoise(w)
	}
	return doubt
}

// sideGradient returns the gradient just beyond w + t·direction, for a unit direction.
func sideGradient(f *known.Form, w, direction []float64, t float64) []float64 {
	grad := make([]float64, len(w))
	f.GradToward(grad, floats.AddScaledTo(make([]float64, len(w)), w, t, direction), direction)
	return grad
}

// slopeAlong estimates the derivative of f at w along a unit direction from values alone, with a bound on its error.
func slopeAlong(f gdkit.Objective, w, direction []float64, noise float64) (slope, doubt float64) {
	x := make([]float64, len(w))
	line := func(t float64) float64 { return f.Value(floats.AddScaledTo(x, w, t, direction)) }
	size := reachOf(w, direction)
	if slope, doubt = numdiff.Slope(line, max(1e-12*size, 1e-20), noise); slope == 0 && math.IsInf(doubt, 1) {
		doubt = noise / (resolution * max(1, size)) // f is constant this way, as far as its values show
	}
	return slope, doubt
}

// steepness is the size that slopes have around w along a unit direction, even where the one at w is 0.
func steepness(f gdkit.Objective, w, direction []float64) (steepest float64) {
	here, reach := f.Value(w), max(1, reachOf(w, direction))/100
	for _, t := range []float64{-reach, reach} {
		if change := math.Abs(f.Value(floats.AddScaledTo(make([]float64, len(w)), w, t, direction)) - here); kernel.Finite(change) {
			steepest = max(steepest, change/reach)
		}
	}
	return steepest
}

// reachOf returns the size of the coordinates of w that a unit direction moves.
func reachOf(w, direction []float64) (size float64) {
	for i, x := range w {
		size += math.Abs(x * direction[i])
	}
	return size
}

func axis(dim, i int) []float64 {
	v := make([]float64, dim)
	v[i] = 1
	return v
}

// shortfall returns how far f can be seen to fall below f(w): by the search that judges a run,
// or at one of the other points. It is +Inf if f has no minimum.
func shortfall(f gdkit.Objective, w []float64, others ...[]float64) (gain float64) {
	form := *known.Of(f)
	form.Least = nil // it may be the very thing in doubt
	q := converge.Question{F: &form, W: w, Grad: gradient(f, w), Value: f.Value(w)}
	for _, u := range others {
		if fall := q.Value - f.Value(u); fall > gain && fall > valueDoubt(f, w, u) {
			gain = fall
		}
	}
	if !kernel.Finite(q.Value) || kernel.FirstNonFinite(q.Grad) >= 0 {
		return gain
	}
	switch v := q.Judge(); {
	case v.NoMinimum():
		return math.Inf(1)
	case v.Finding == converge.Saddle || v.Finding >= converge.Lower:
		return max(gain, q.Value-v.Value, math.SmallestNonzeroFloat64)
	}
	return gain
}

// notMinimizer complains of a w* that is too far above the minimum for a statement about differences of this size.
func notMinimizer(gain, size float64) string {
	return complainIf(gain > 1e-3*size, "the declared w* is not a minimiser: f is lower elsewhere by %v", gain)
}
