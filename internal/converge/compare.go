package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// A point counts as lower than W unless it is near and only slightly lower.
//
// A near point differs in no coordinate by more than nearness of its size, where a coordinate's
// size is at least 1. Slightly is by no more than the search's tolerance. Where the values differ
// by less than their error bound, slopes decide.
const (
	nearness       = 1e-5
	ValueTolerance = 1e-12 // the share of the value
	leastError     = 1e-18 // a minimum of 0 at 0 has no digits to count
)

// precision is the relative error in a point that the gradient of f can be expected to show.
func precision(f *known.Properties) float64 {
	if f.Differenced {
		return 1e-8
	}
	return 1e-9
}

// negligibleChange returns the change in a value that is too small to count, rounding apart.
func negligibleChange(value float64) float64 { return ValueTolerance*math.Abs(value) + leastError }

// perturbed returns points that differ from w by about a share of each coordinate.
func (s *search) perturbed(w []float64, share float64) (points [4][]float64) {
	for k := 0; k < len(points); k += 2 { // both ways, since a set may block one
		points[k], points[k+1] = s.vector(), s.vector()
		for i, centre := range w {
			shift := centre * share * s.rng.NormFloat64()
			points[k][i], points[k+1][i] = centre+shift, centre-shift
		}
	}
	return points
}

// largestChange returns how far f gets from value when w is perturbed.
func (s *search) largestChange(f func([]float64) float64, w []float64, value, share float64) float64 {
	largest := 0.0
	for _, x := range s.perturbed(w, share) {
		if change := math.Abs(f(x) - value); kernel.Finite(change) {
			largest = max(largest, change)
		}
	}
	return largest
}

type trend int

const (
	level trend = iota
	falls
	rises
)

// A probe is a feasible point, and how f there compares with f(W).
type probe struct {
	trend
	point    []float64
	value    float64
	distance float64
}

func (s *search) compare(u []float64) probe {
	p := probe{point: u, value: s.value(u), distance: s.distance(u)}
	change := p.value - s.Value
	far := p.distance > s.near
	switch {
	case !(change <= s.tolerance):
		p.trend = rises
	case !far:
		if change < -s.tolerance {
			p.trend = falls
		}
	case change < -s.errorBound:
		// The rounding at u may be far worse than at W.
		if math.IsInf(change, -1) || change < -rounding.Of(s.projectedValue, u, p.value) {
			p.trend = falls
		}
	case !s.F.Differenced || change < -s.noise: // differences say no more than the values do
		p.trend = s.slopeTrend(u)
	}
	return p
}

// slopeTrend goes by the slope at u, on the way from W, if that is more than an error in W's
// last digits could make it.
func (s *search) slopeTrend(u []float64) trend {
	back := s.from(u)
	grad := s.gradient(u)
	fall := kernel.Dot(grad, back)
	errorBound := 0.0 // rounding puts u a little off the line, or off the boundary of the set
	for i, g := range grad {
		if s.F.Set != nil || back[i] != 0 {
			errorBound += rounding.OfSum(g * u[i])
		}
	}
	if fall < -errorBound-s.slopeError(back) {
		return rises
	}
	if !(fall > errorBound) {
		return level
	}
	fallAt := func(x []float64) float64 { return kernel.Dot(s.gradient(s.project(s.clone(x))), back) }
	errorBound += 2 * s.largestChange(fallAt, u, fall, precision(s.F))
	errorBound += rounding.Of(fallAt, u, fall)
	if fall > errorBound {
		return falls
	}
	return level
}

// slopeError is how much W's last digits can change the slope along a step. The same few
// gradients serve every step.
func (s *search) slopeError(step []float64) (largest float64) {
	if s.gradChanges == nil {
		for _, x := range s.perturbed(s.W, precision(s.F)) {
			grad := s.gradient(s.project(x))
			s.gradChanges = append(s.gradChanges, floats.SubTo(x, grad, s.Grad))
		}
	}
	for _, change := range s.gradChanges {
		largest = max(largest, math.Abs(kernel.Dot(change, step)))
	}
	return largest
}

// isRoundingJump reports whether a fall to a near point is one jump in the rounding of a term
// that cancels. A true fall is steady.
func (s *search) isRoundingJump(p probe) bool {
	if p.trend != falls || p.distance > s.near {
		return false
	}
	back := s.from(p.point)
	before := s.Value
	for _, share := range []float64{0.15, 0.3, 0.45} {
		value := s.projectedValue(floats.AddScaledTo(s.vector(), s.W, -share, back))
		if !(value < before) {
			return true
		}
		before = value
	}
	return false
}

func size(x float64) float64 { return max(1, math.Abs(x)) }

// distance returns the largest change in a coordinate, relative to its size.
func (s *search) distance(u []float64) (largest float64) {
	for i, x := range s.W {
		largest = max(largest, math.Abs(u[i]-x)/size(x))
	}
	return largest
}
