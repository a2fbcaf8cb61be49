// Package constraint computes with convex sets that are known by their projections:
// membership, intersections, and the prox of a penalty within a set.
//
// A nil Set is the whole space.
package constraint

import (
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// A Set is a gdkit.Set.
type Set interface {
	Project(w []float64)
}

// Bounded is gdkit.Bounded: a set that is a box.
type Bounded interface {
	Bounds(i int) (lower, upper float64)
}

// Validator is gdkit.Validator.
type Validator interface {
	Validate(dim int) error
}

// Validate says what is wrong with the set, or with points of this length.
func Validate(set Set, dim int) error {
	if validator, ok := set.(Validator); ok {
		return validator.Validate(dim)
	}
	return nil
}

// AsBox returns the set's bounds, or nil if it is not a box.
func AsBox(set Set) Bounded {
	if combined, ok := set.(interface{ asBox() Bounded }); ok {
		return combined.asBox()
	}
	box, ok := set.(Bounded)
	if !ok || reflection.Embeds[Bounded](set) { // a type that embeds a box may project on less
		return nil
	}
	return box
}

// boundsFunc is a box that is given by a function.
type boundsFunc func(i int) (lower, upper float64)

func (f boundsFunc) Bounds(i int) (lower, upper float64) { return f(i) }
