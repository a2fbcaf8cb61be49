package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// Lengths along a ray, as shares of the size of the point.
const (
	stride     = 4                  // the ratio of one length to the next
	firstLook  = nearness / math.Pi // not round, so that it lands on no special point
	flatExtent = 0.01               // f is flat if it is level this far
	horizon    = 1e15
)

// A ray is the feasible points nearest to W + t·direction, for t > 0.
type ray struct {
	*hearing
	direction []float64 // scaled so that t = 1 is a first look
	pace      float64   // the distance at t = 1
}

func (h *hearing) ray(direction []float64, sign float64) ray {
	longest := 0.0
	for i, d := range direction {
		longest = max(longest, math.Abs(d)/min(h.units[i], h.near/math.Pi*size(h.W[i])))
	}
	r := ray{hearing: h, direction: h.vector()}
	for i, d := range direction {
		r.direction[i] = sign * d / longest
		r.pace = max(r.pace, math.Abs(r.direction[i])/size(h.W[i]))
	}
	return r
}

// unprojected returns W + t·direction.
func (r ray) unprojected(t float64) []float64 {
	return floats.AddScaledTo(r.vector(), r.W, t, r.direction)
}

// beyond yields ever further points, as far as the horizon or until the set holds them back.
func (r ray) beyond(t float64, last []float64, yield func(t float64, u []float64) bool) {
	for t *= stride; t*r.pace <= horizon; t *= stride {
		if u := r.inside(r.unprojected(t)); !slices.Equal(u, last) {
			if last = u; !yield(t, u) {
				return
			}
		}
	}
}

// look returns the nearest point at which f is not level, so that it sees no other valley, or else the furthest.
func (r ray) look() (seen sight, at float64) {
	seen, at = r.compare(r.inside(r.unprojected(1))), 1
	for seen.trend != level && at > 1/(horizon*horizon) {
		nearer := r.compare(r.inside(r.unprojected(at / stride)))
		if nearer.trend == level {
			break
		}
		seen, at = nearer, at/stride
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

// try looks both ways along a line, notes what it finds, and returns what it saw forward and backward.
func (h *hearing) try(direction []float64) (ways [2]sight) {
	if !usable(direction) {
		return ways
	}
	rays, at := [2]ray{h.ray(direction, 1), h.ray(direction, -1)}, [2]float64{}
	for k, r := range rays {
		ways[k], at[k] = r.look()
	}
	for k, seen := range ways {
		switch {
		case seen.trend == falls:
			v := rays[k].follow(seen, at[k])
			if ways[1-k].trend == falls {
				v.Finding, h.curvesDown = Saddle, true
			}
			h.note(v)
		case seen.distance >= flatExtent && h.mayLackMinimum():
			h.note(Verdict{Finding: Flat, Point: seen.point, Value: seen.value})
		}
	}
	return ways
}

func usable(direction []float64) bool {
	return kernel.FirstNonFinite(direction) < 0 && floats.Norm(direction, math.Inf(1)) > 0
}

func (h *hearing) note(v Verdict) {
	if data := h.F.Model; data != nil && h.Project == nil && (v.Finding == Endless || v.Finding == Flat && data.Saturated(h.from(v.Point))) {
		v.Finding = Separable
	}
	if v.Finding > h.verdict.Finding || v.Finding == h.verdict.Finding && v.Value < h.verdict.Value {
		h.verdict = v
	}
}

func (h *hearing) refuted() bool { return h.verdict.Finding >= Lower }

// closed reports whether more lines could not change the verdict to any purpose.
func (h *hearing) closed() bool {
	return h.verdict.NoMinimum() || h.refuted() && !(h.Thorough && h.mayLackMinimum())
}

// mayLackMinimum is false for a loss on data that is known to have neither saddle nor plateau.
func (h *hearing) mayLackMinimum() bool { return h.F.Model == nil || h.F.Model.MayLackMinimum() }
