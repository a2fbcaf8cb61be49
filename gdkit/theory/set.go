package theory

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Set is a bounded convex set of vectors, such as a subdifferential. It is held
// as the answer to "which member lies furthest this way?", so that the ∂‖w‖₁ of a
// thousand coordinates needs no list of corners.
//
// A set made from malformed input contains nothing, and [Set.Err] says why.
type Set struct {
	dim        int
	furthest   func(direction []float64) []float64 // maximises ⟨direction, v⟩ over the set
	errorBound float64                             // bounds the error of a member
	err        error
}

func invalidSet(format string, args ...any) Set { return Set{err: fmt.Errorf(format, args...)} }

// Point is the set {v}.
func Point(v ...float64) Set {
	if len(v) == 0 || kernel.FirstNonFinite(v) >= 0 {
		return invalidSet("the vector %v is empty or not finite", v)
	}
	v = slices.Clone(v)
	return Set{
		dim:        len(v),
		furthest:   func([]float64) []float64 { return slices.Clone(v) },
		errorBound: rounding.OfUnknown(floats.Norm(v, 2)),
	}
}

// Interval is the set of numbers between a and b.
func Interval(a, b float64) Set { return Hull(Point(a), Point(b)) }

// Hull is the least convex set that holds the given ones. The subdifferential of a
// maximum is the hull of those of the functions that attain it.
func Hull(sets ...Set) Set {
	sets = slices.Clone(sets)
	return combined(sets, func(direction []float64) []float64 {
		best := sets[0].furthest(direction)
		for _, set := range sets[1:] {
			v := set.furthest(direction)
			if kernel.Dot(v, direction) > kernel.Dot(best, direction) {
				best = v
			}
		}
		return best
	})
}

// combined returns the set with this furthest member, unless the sets that it is made from
// are invalid or differ in dimension.
func combined(sets []Set, furthest func(direction []float64) []float64) Set {
	if len(sets) == 0 {
		return Set{}
	}
	for _, set := range sets {
		if set.Err() != nil {
			return set
		}
		if set.dim != sets[0].dim {
			return invalidSet("one set holds vectors of length %d and another of length %d",
				sets[0].dim, set.dim)
		}
	}
	result := Set{dim: sets[0].dim, furthest: furthest}
	for _, set := range sets {
		result.errorBound += set.errorBound
	}
	return result
}

// Err returns what was wrong with the input that made the set, or nil.
func (s Set) Err() error {
	if s.err == nil && s.furthest == nil {
		return errors.New("the set is empty")
	}
	return s.err
}

// Scale returns {αv : v in s}. For α ≥ 0, ∂(αf) is ∂f scaled by α.
func (s Set) Scale(alpha float64) Set {
	if !kernel.Finite(alpha) {
		return invalidSet("the factor is %v; it must be finite", alpha)
	}
	s.errorBound *= math.Abs(alpha)
	return combined([]Set{s}, func(direction []float64) []float64 {
		v := s.furthest(floats.ScaleTo(make([]float64, s.dim), math.Copysign(1, alpha), direction))
		floats.Scale(alpha, v)
		return v
	})
}

// Add returns {u + v : u in s, v in other}. ∂(f + g) is ∂f added to ∂g.
func (s Set) Add(other Set) Set {
	return combined([]Set{s, other}, func(direction []float64) []float64 {
		v := s.furthest(direction)
		floats.Add(v, other.furthest(direction))
		return v
	})
}

// Contains reports whether v is in the set, allowing for rounding.
func (s Set) Contains(v ...float64) bool {
	nearest := s.Nearest(v)
	return nearest != nil && floats.Distance(nearest, v, 2) <= s.tolerance()
}

// Bounds returns the least and greatest value of each coordinate.
func (s Set) Bounds() (lower, upper []float64) {
	axis := make([]float64, s.dim)
	for i := range axis {
		axis[i] = -1
		lower = append(lower, s.furthest(axis)[i])
		axis[i] = 1
		upper = append(upper, s.furthest(axis)[i])
		axis[i] = 0
	}
	return lower, upper
}

// tolerance is how far from the set a vector may be, and count as a member.
func (s Set) tolerance() float64 { return s.errorBound + memberTolerance*s.size() }

// memberTolerance is the relative part of [Set.tolerance].
const memberTolerance = 1e-8

func (s Set) size() float64 {
	lower, upper := s.Bounds()
	return max(floats.Norm(lower, 2), floats.Norm(upper, 2))
}

// A support is a direction, and the member that lies furthest in it.
type support struct{ direction, point []float64 }

// supportPoints returns the furthest members in a few fixed, generic directions.
func (s Set) supportPoints() []support {
	rng := rand.New(rand.NewPCG(5, 6))
	supports := make([]support, 16)
	for i := range supports {
		direction := randomDirection(rng, s.dim)
		supports[i] = support{direction, s.furthest(direction)}
	}
	return supports
}

// Corners returns the ends of a set of numbers, or the corners of a set in the
// plane in anticlockwise order. A round set has 720. In more dimensions it is nil.
func (s Set) Corners() [][]float64 {
	if s.Err() != nil || s.dim > 2 {
		return nil
	}
	var corners [][]float64
	tolerance := s.tolerance()
	for k := range 720 {
		sin, cos := math.Sincos(math.Pi * (1 + (float64(k)+0.37)/360))
		v := s.furthest([]float64{cos, sin}[:s.dim])
		isV := func(u []float64) bool { return floats.Distance(u, v, 2) <= tolerance }
		if !slices.ContainsFunc(corners, isV) {
			corners = append(corners, v)
		}
	}
	return corners
}

// String writes the set as {v}, as an interval or a product of intervals, or by its corners.
func (s Set) String() string {
	if s.Err() != nil {
		return "no set: " + s.Err().Error()
	}
	lower, upper := s.Bounds()
	tolerance := s.tolerance()
	middle := convexCombination(lower, upper, 0.5)
	if floats.Distance(lower, upper, 2) <= tolerance {
		return "{" + text.Vector(middle) + "}"
	}
	sides := make([]string, s.dim)
	for i := range sides {
		if upper[i]-lower[i] > tolerance {
			sides[i] = "[" + text.Number(lower[i]) + ", " + text.Number(upper[i]) + "]"
		} else {
			sides[i] = "{" + text.Number(middle[i]) + "}"
		}
	}
	box := strings.Join(sides, " × ")
	if s.fillsBox(lower, upper, tolerance) {
		return box
	}
	corners := s.Corners()
	if len(corners) == 0 || len(corners) > 8 {
		return "a convex set within " + box
	}
	var names []string
	for _, corner := range corners {
		names = append(names, text.Vector(corner))
	}
	return "the hull of " + strings.Join(names, ", ")
}

// fillsBox reports whether each of the set's support points is a corner of its bounding box.
func (s Set) fillsBox(lower, upper []float64, tolerance float64) bool {
	for _, v := range s.supportPoints() {
		for i, x := range v.point {
			shortOfUpper := v.direction[i] > 0 && x < upper[i]-tolerance
			shortOfLower := v.direction[i] < 0 && x > lower[i]+tolerance
			if shortOfUpper || shortOfLower {
				return false
			}
		}
	}
	return true
}
