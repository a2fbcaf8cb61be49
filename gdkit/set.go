package gdkit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Set is a closed convex set that [Descent] can stay within. It may also be a [Validator].
type Set interface {
	// Project replaces w by the nearest point of the set.
	Project(w []float64)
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
	if radius := cmp.Or(b.Radius, 1); distance > radius {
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

func (b Box) bounds(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if len(b.Lower) > 0 {
		lower = b.Lower[i%len(b.Lower)]
	}
	if len(b.Upper) > 0 {
		upper = b.Upper[i%len(b.Upper)]
	}
	return lower, upper
}

// Project implements [Set].
func (b Box) Project(w []float64) {
	for i := range w {
		lower, upper := b.bounds(i)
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
		if lower, upper := b.bounds(i); !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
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
	floats.AddConst(-floats.Max(w), w)             // keeps Sum from being rounded away beside huge coordinates
	sorted := append(make([]float64, 0, 16), w...) // a short point stays on the stack
	slices.Sort(sorted)
	excess, shift := -cmp.Or(p.Sum, 1), 0.0
	for i, x := range slices.Backward(sorted) {
		excess += x
		if candidate := excess / float64(len(w)-i); x > candidate {
			shift = candidate
		}
	}
	for i := range w {
		w[i] = max(w[i]-shift, 0)
	}
}

// Validate implements [Validator].
func (p Simplex) Validate(int) error { return positive("Simplex.Sum", cmp.Or(p.Sum, 1)) }

// confine keeps the run inside set, if there is one.
func (s *State) confine(set Set, step StepRule) error {
	if set == nil {
		return nil
	}
	if _, exact := step.(Exact); exact {
		return errors.New("an Exact search follows a straight line, so it cannot stay Within a set; use Armijo")
	}
	if v, ok := set.(Validator); ok {
		if err := v.Validate(len(s.W)); err != nil {
			return err
		}
	}
	s.within = set
	set.Project(s.W)
	return nil
}
