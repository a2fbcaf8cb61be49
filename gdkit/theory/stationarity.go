package theory

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// stationarity tests whether 0 is a subgradient at a point, or at one that is all but the same.
type stationarity struct {
	f          gdkit.Objective
	properties *known.Properties
	w          []float64
	slopes     Set // ∂f(w), without the normal cone
	onBoundary bool
}

// newStationarity returns the test at w, or the reason why there can be none.
func newStationarity(f gdkit.Objective, w []float64) (s *stationarity, reason string) {
	s = &stationarity{f: f, properties: known.Of(f), w: w}
	for i := range w {
		for _, side := range []float64{-1, 1} {
			direction := moved(make([]float64, len(w)), side, axis(len(w), i))
			s.onBoundary = s.onBoundary || floats.Norm(s.normal(w, direction), 1) > 0
		}
	}
	if !s.onBoundary || !kernel.Finite(f.Value(w)) {
		s.slopes = Subdifferential(f, w)
	} else {
		s.slopes = s.slopesOnBoundary()
	}
	if err := s.slopes.Err(); err != nil {
		return nil, err.Error()
	}
	return s, ""
}

func (s *stationarity) normal(x, direction []float64) []float64 {
	return constraint.NormalPart(s.properties.Set, x, direction)
}

// subgradient returns the gradient just beyond x, on the feasible side that is nearest to a direction.
func (s *stationarity) subgradient(x, direction []float64) []float64 {
	return oneSidedGradient(s.properties, x, moved(direction, -1, s.normal(x, direction)), 0)
}

func (s *stationarity) slopesOnBoundary() Set {
	slopes := Set{dim: len(s.w), furthest: func(d []float64) []float64 { return s.subgradient(s.w, d) }}
	size := slopes.size()
	if !kernel.Finite(size) {
		return invalidSet("f has no finite slope at this point of the boundary")
	}
	if s.properties.Differenced || constraint.AsBox(s.properties.Set) == nil {
		slopes.errorBound = constraint.NormalAccuracy * size
	}
	return slopes
}

// check tests 0 ∈ ∂f, where each coordinate of w may be wrong by this share of its size.
func (s *stationarity) check(c Check, share float64) Check {
	set := s.nearbySubgradients(share)
	drift := s.drift(share)
	shortest := set.Nearest(make([]float64, len(s.w)))
	tolerance := set.tolerance() + floats.Norm(drift, 2)
	note := "∂f(w) = " + s.slopes.String()
	if s.onBoundary {
		note += ", plus the normal cone"
	}
	c = c.compare(floats.Norm(shortest, 2), tolerance, 0, 0).at(note, shortest)
	c.Uncertainty = tolerance
	if !c.Holds() || s.onBoundary && s.slopes.errorBound > 0 {
		return c
	}

	// The rounding of one coordinate's slope can dwarf the whole slope of another in other units.
	lower, upper := set.Bounds()
	for i := range s.w {
		distance := max(lower[i], -upper[i])
		allowed := drift[i] + memberTolerance*(upper[i]-lower[i])
		if distance <= allowed {
			continue
		}
		allowed += s.slopeError(i)
		if distance > allowed {
			c.LeftName += fmt.Sprintf(" in w[%d]", i)
			c = c.compare(distance, allowed, 0, 0).at(note, shortest)
			c.Uncertainty = allowed
			break
		}
	}
	return c
}

// slopeError bounds the error of coordinate i of the gradient.
func (s *stationarity) slopeError(i int) float64 {
	if s.properties.Differenced {
		return 2 * slopeAlong(s.f, s.w, axis(len(s.w), i), valueError(s.f, s.w)).Error
	}
	slope := func(x []float64) float64 { return gradient(s.f, projection(s.properties.Set, x))[i] }
	return 2 * rounding.Scatter(slope, s.w)
}

// nearbySubgradients returns ∂f(w) with the normal cone, and with the far side of any kink that lies
// within this share of w. The cone is cut off where it is longer than any subgradient.
func (s *stationarity) nearbySubgradients(share float64) Set {
	set := s.slopes
	if !s.properties.Differenced { // differences reach across such a kink anyway
		set = Hull(set, Set{dim: set.dim, furthest: func(direction []float64) []float64 {
			return s.subgradient(s.beside(share, direction), direction)
		}})
	}
	if !s.onBoundary {
		return set
	}
	radius := 2 * set.size()
	isBox := constraint.AsBox(s.properties.Set) != nil
	return set.Add(Set{dim: set.dim, furthest: func(direction []float64) []float64 {
		normal := s.normal(s.w, direction)
		length := floats.Norm(normal, 2)
		for i, x := range normal {
			switch {
			case x == 0:
			case isBox: // a box has few corners, so its nearest point is soon found
				normal[i] = math.Copysign(radius, x)
			default:
				normal[i] = radius * x / length
			}
		}
		return normal
	}})
}

// beside returns the feasible point at which each coordinate of w has moved by this share of its
// size, to the side of the direction.
func (s *stationarity) beside(share float64, direction []float64) []float64 {
	x := slices.Clone(s.w)
	for i, d := range direction {
		x[i] += math.Copysign(share*x[i], d)
	}
	return projection(s.properties.Set, x)
}

// drift returns how much each coordinate of the gradient changes as w moves by this share of its
// size. It compares two points on one side of w, so that a kink at w adds nothing.
func (s *stationarity) drift(share float64) []float64 {
	gradientAt := func(x []float64) []float64 {
		if s.properties.Differenced {
			grad, _ := measuredGradient(s.f, x)
			return grad
		}
		return gradient(s.f, x)
	}
	drift := make([]float64, len(s.w))
	for _, v := range s.slopes.supportPoints()[:4] {
		near := gradientAt(s.beside(share, v.direction))
		far := gradientAt(s.beside(2*share, v.direction))
		for i := range drift {
			if change := math.Abs(far[i] - near[i]); kernel.Finite(change) {
				drift[i] = max(drift[i], change)
			}
		}
	}
	return drift
}

// tooCoarse returns a reason if finite differences could not have shown a slope that is not 0.
func (s *stationarity) tooCoarse() string {
	tolerance := s.slopes.tolerance()
	slopesAreNoise := s.properties.Differenced && !s.onBoundary && s.slopes.size() <= tolerance
	if slopesAreNoise && tolerance > 10*relativeTolerance*slopeScaleAround(s.f, s.w, s.slopes) {
		return tooUncertain(tolerance)
	}
	return ""
}
