package gdkit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Set is a closed convex set. It becomes a problem's constraint through objective.Indicator or
// [Descent].Within, which mean the same. It may also be a [Validator], and [Bounded].
type Set interface {
	// Project replaces w by the nearest point of the set.
	Project(w []float64)
}

// Bounded is a [Set] that is a box: each coordinate lies between its own bounds, whatever the
// others are. [CoordinateDescent], [Newton] and [LevenbergMarquardt] can keep only to such a set.
type Bounded interface {
	Bounds(i int) (lower, upper float64)
}

// Ball is the set ‖w − Center‖ ≤ Radius.
type Ball struct {
	Center []float64 // the origin if left out
	Radius float64   // 1 if left out
}

// Project implements [Set].
func (b Ball) Project(w []float64) {
	var distance float64
	if b.Center == nil {
		distance = floats.Norm(w, 2)
	} else {
		distance = floats.Distance(w, b.Center, 2)
	}
	radius := cmp.Or(b.Radius, 1)
	if distance > radius*(1+4*kernel.Epsilon) { // or rounding would move a point of the sphere
		for i := range w {
			c := 0.0
			if b.Center != nil {
				c = b.Center[i]
			}
			w[i] = c + (w[i]-c)/distance*radius
		}
	}
}

// Validate implements [Validator].
func (b Ball) Validate(dim int) error {
	if b.Center != nil && (len(b.Center) != dim || kernel.FirstNonFinite(b.Center) >= 0) {
		return fmt.Errorf("Ball.Center is %v; it must be a finite point of length %d", b.Center, dim)
	}
	return positive("Ball.Radius", cmp.Or(b.Radius, 1))
}

// Box is the set Lower ≤ w ≤ Upper. A bound of length 1 serves every coordinate.
type Box struct {
	Lower []float64 // −∞ if left out
	Upper []float64 // +∞ if left out
}

// Bounds implements [Bounded].
func (b Box) Bounds(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if len(b.Lower) > 0 {
		lower = b.Lower[min(i, len(b.Lower)-1)]
	}
	if len(b.Upper) > 0 {
		upper = b.Upper[min(i, len(b.Upper)-1)]
	}
	return lower, upper
}

// Project implements [Set].
func (b Box) Project(w []float64) {
	for i := range w {
		lower, upper := b.Bounds(i)
		w[i] = min(max(w[i], lower), upper)
	}
}

// Validate implements [Validator].
func (b Box) Validate(dim int) error {
	for _, bound := range [][]float64{b.Lower, b.Upper} {
		if len(bound) > 1 && len(bound) != dim {
			return fmt.Errorf("a bound of the Box has length %d, but the start has length %d", len(bound), dim)
		}
	}
	for i := range dim {
		lower, upper := b.Bounds(i)
		if !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("the Box is empty: coordinate %d must lie between %v and %v", i, lower, upper)
		}
	}
	return nil
}

// Simplex is the set of w ≥ 0 whose coordinates add up to Sum.
type Simplex struct {
	Sum float64 // 1 if left out
}

// Project implements [Set]. It lowers every coordinate by the one amount that
// leaves the positive parts with the right sum.
func (p Simplex) Project(w []float64) {
	sum := cmp.Or(p.Sum, 1)
	sorted := append(make([]float64, 0, 16), w...) // a short point stays on the stack
	slices.Sort(sorted)
	firstPositive, _ := slices.BinarySearch(sorted, 0)
	if math.Abs(floats.SumCompensated(sorted[firstPositive:])-sum) <= 4*kernel.Epsilon*sum {
		Box{Lower: []float64{0}}.Project(w) // the amount is 0, but for rounding
		return
	}
	offset := 0.0
	if largest := sorted[len(w)-1]; math.Abs(largest) > sum {
		offset = largest // or the sum would be rounded away beside huge coordinates
	}
	excess := -sum
	shift := 0.0
	for i, x := range slices.Backward(sorted) {
		x -= offset
		excess += x
		if candidate := excess / float64(len(w)-i); x > candidate {
			shift = candidate
		}
	}
	for i := range w {
		w[i] = max(w[i]-offset-shift, 0)
	}
	floats.Scale(sum/floats.SumCompensated(w), w) // the shift's rounding error is in every coordinate
}

// Validate implements [Validator].
func (p Simplex) Validate(int) error { return positive("Simplex.Sum", cmp.Or(p.Sum, 1)) }

// needBox returns the problem's bounds, for a method that can keep to no other set.
func needBox(method string, s *State) (Bounded, error) {
	box := s.Box()
	if box == nil {
		return nil, fmt.Errorf("%s can keep only to a Box; for this set use %s", method, projectingMethods)
	}
	return box, nil
}

// needNoSet is for a method that cannot keep to any set.
func needNoSet(method string, s *State) error {
	if s.Set() != nil {
		return fmt.Errorf("%s cannot keep to a set; use %s", method, projectingMethods)
	}
	return nil
}

const projectingMethods = "a method that projects, such as Descent or FISTA"

// boundAgainst returns the bound that coordinate i meets if it moves against this slope.
func boundAgainst(box Bounded, i int, slope float64) float64 {
	lower, upper := box.Bounds(i)
	if slope > 0 {
		return lower
	}
	return upper
}
