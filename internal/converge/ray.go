package converge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// Lengths along a ray, as shares of the size of the point.
const (
	stride     = 4    // the ratio of one length to the next
	flatExtent = 0.01 // f is flat if it is level this far
	horizon    = 1e15
)

// A ray is the feasible points nearest to W + t·direction, where t > 0 is the distance before projection.
type ray struct {
	*hearing
	direction []float64
}

func (h *hearing) ray(direction []float64, sign float64) ray {
	r, longest := ray{h, h.vector()}, 0.0
	for i, d := range direction {
		longest = max(longest, math.Abs(d)/size(h.W[i]))
	}
	for i, d := range direction {
		r.direction[i] = sign * d / longest
	}
	return r
}

func (r ray) unprojected(t float64) []float64 {
	return floats.AddScaledTo(r.vector(), r.W, t, r.direction)
}

// beyond yields ever further points, as far as the horizon or until the set holds them back.
func (r ray) beyond(t float64, last []float64, yield func(t float64, u []float64) bool) {
	for t *= stride; t <= horizon; t *= stride {
		if u := r.inside(r.unprojected(t)); !slices.Equal(u, last) {
			if last = u; !yield(t, u) {
				return
			}
		}
	}
}

// look returns the nearest point at which f is not level, so that it sees no other valley, or else the furthest.
func (r ray) look() (seen sight, at float64) {
	at = r.near / math.Pi // not round, so that it lands on no special point
	seen = r.compare(r.inside(r.unprojected(at)))
	for depth := 0.0; seen.trend != level && at > 1/(horizon*horizon); at /= stride {
		if depth = max(depth, r.Value-seen.value); seen.trend == rises {
			depth = 0
		}
		// A bump that is tiny beside the fall behind it is no valley's wall. It may be rounding that was not foreseen.
		nearer := r.compare(r.inside(r.unprojected(at / stride)))
		if nearer.trend == level || math.Abs(nearer.value-r.Value) < depth/100 {
			break
		}
		seen = nearer
	}
	undecided := func() bool {
		if r.mirage(seen) {
			seen.trend = level
		}
		return seen.trend == level
	}
	if undecided() {
		r.beyond(at, seen.point, func(t float64, u []float64) bool {
			seen, at = r.compare(u), t
			return undecided()
		})
	}
	return seen, at
}

// follow goes on from a point at which f falls, until it rises again.
func (r ray) follow(seen sight, at float64) Verdict {
	lowest := Verdict{Finding: Lower, Point: seen.point, Value: seen.value}
	nearby := lowest // names a saddle's way down, which may have no end
	last, rose, fellFarOut, flatFor := seen, false, false, 0.0
	r.beyond(at/stride, nil, func(_ float64, u []float64) bool {
		last = sight{point: u, value: r.value(u), distance: r.distance(u)}
		if last.value < lowest.Value {
			if lowest.Point, lowest.Value = u, last.value; last.distance <= 1 {
				nearby = lowest
			}
		}
		if math.Abs(last.value-r.Value) <= r.noise {
			flatFor = last.distance
		}
		if rose = !(last.value <= lowest.Value+r.noise+rounding.OfSum(lowest.Value)); !rose && last.distance >= flatExtent {
			slope := -kernel.Dot(r.gradient(u), r.from(u)) // it still shows where the values no longer do
			rose, fellFarOut = slope > 0, fellFarOut || slope < 0 && last.distance >= 1
		}
		return !rose && !math.IsInf(last.value, -1)
	})
	switch {
	case math.IsInf(last.value, -1), fellFarOut && !rose && last.distance > math.Sqrt(horizon):
		nearby.Finding = Endless
		return nearby
	case flatFor >= flatExtent && r.Value-lowest.Value > r.slack:
		lowest.Finding = Plateau
	}
	return lowest
}
