package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// A lower point refutes W unless it is near and only slightly lower. A near point differs in no
// coordinate by more than nearness of its size, where a coordinate's size is at least 1. Slightly is
// by no more than the slack: a share of the value, plus the blur. The blur is rounding, plus
// what f can change by if W is right to its [Precision]. Within the blur, slopes decide.
const (
	nearness       = 1e-5
	ValueTolerance = 1e-12 // the share of the value
	leastBlur      = 1e-18 // a minimum of 0 at 0 has no digits to count
)

// Precision is the relative error in a point that the gradient of f can be expected to show.
func Precision(f *known.Form) float64 {
	if f.Differenced {
		return 1e-8
	}
	return 1e-9
}

// Slight returns the change in a value that is too small to count, rounding apart.
func Slight(value float64) float64 { return ValueTolerance*math.Abs(value) + leastBlur }

// shaken returns points that differ from w by about a share of each coordinate.
func (h *hearing) shaken(w []float64, share float64) (points [4][]float64) {
	for k := 0; k < len(points); k += 2 { // both ways, since a set may hold one back
		points[k], points[k+1] = h.vector(), h.vector()
		for i, centre := range w {
			shift := centre * share * h.rng.NormFloat64()
			points[k][i], points[k+1][i] = centre+shift, centre-shift
		}
	}
	return points
}

// wobble returns how far f gets from value when w is shaken.
func (h *hearing) wobble(f func([]float64) float64, w []float64, value, share float64) (most float64) {
	for _, x := range h.shaken(w, share) {
		if change := math.Abs(f(x) - value); kernel.Finite(change) {
			most = max(most, change)
		}
	}
	return most
}

type trend int

const (
	level trend = iota
	falls
	rises
)

// A sight is a feasible point, and how f there compares with f(W).
type sight struct {
	trend
	point    []float64
	value    float64
	distance float64
}

func (h *hearing) compare(u []float64) sight {
	s := sight{point: u, value: h.value(u), distance: h.distance(u)}
	change, far := s.value-h.Value, s.distance > h.near
	switch {
	case !(change <= h.slack):
		s.trend = rises
	case !far:
		if change < -h.slack {
			s.trend = falls
		}
	case change < -h.blur:
		if math.IsInf(change, -1) || change < -rounding.Of(h.valueInside, u, s.value) { // which may be far worse than at W
			s.trend = falls
		}
	case !h.F.Differenced || change < -h.noise: // differences say no more than the values do
		s.trend = h.slopeTrend(u)
	}
	return s
}

// slopeTrend goes by the slope at u, on the way from W, if that is more than an error in W's last digits could make it.
func (h *hearing) slopeTrend(u []float64) trend {
	back, grad := h.from(u), h.gradient(u)
	fall, doubt := kernel.Dot(grad, back), 0.0
	for i, g := range grad {
		if h.Set != nil || back[i] != 0 {
			doubt += rounding.OfSum(g * u[i]) // rounding puts u a little off the line, or off the edge of the set
		}
	}
	fallAt := func(x []float64) float64 { return kernel.Dot(h.gradient(h.inside(h.clone(x))), back) }
	switch {
	case fall < -doubt-h.slopeWobble(back):
		return rises
	case fall > doubt && fall > doubt+2*h.wobble(fallAt, u, fall, Precision(h.F))+rounding.Of(fallAt, u, fall):
		return falls
	}
	return level
}

// slopeWobble is the wobble at W of the slope along a step. The same few gradients serve every step.
func (h *hearing) slopeWobble(step []float64) (most float64) {
	if h.shakenGrads == nil {
		for _, x := range h.shaken(h.W, Precision(h.F)) {
			h.shakenGrads = append(h.shakenGrads, floats.SubTo(x, h.gradient(h.inside(x)), h.Grad))
		}
	}
	for _, change := range h.shakenGrads {
		most = max(most, math.Abs(kernel.Dot(change, step)))
	}
	return most
}

// mirage reports whether a fall to a near point is one jump in the rounding of a term that cancels. A true fall is steady.
func (h *hearing) mirage(s sight) bool {
	if s.trend != falls || s.distance > h.near {
		return false
	}
	back, before := h.from(s.point), h.Value
	for _, share := range []float64{0.15, 0.3, 0.45} {
		value := h.valueInside(floats.AddScaledTo(h.vector(), h.W, -share, back))
		if !(value < before) {
			return true
		}
		before = value
	}
	return false
}

func size(x float64) float64 { return max(1, math.Abs(x)) }

func (h *hearing) distance(u []float64) (largest float64) {
	for i, x := range h.W {
		largest = max(largest, math.Abs(u[i]-x)/size(x))
	}
	return largest
}
