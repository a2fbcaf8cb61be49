package constraint

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// embedded is a set that constrains only some coordinates of a longer point.
type embedded struct {
	set     Set
	indices []int
}

// Embed returns the set of the points whose coordinates at these indices lie in set.
func Embed(set Set, indices []int) Set {
	if set == nil {
		return nil
	}
	return embedded{set, indices}
}

// Project implements [Set].
func (e embedded) Project(w []float64) {
	part := scratch.Get(len(e.indices))
	defer scratch.Put(part)
	for k, i := range e.indices {
		(*part)[k] = w[i]
	}
	e.set.Project(*part)
	for k, i := range e.indices {
		w[i] = (*part)[k]
	}
}

// Validate implements [Validator].
func (e embedded) Validate(int) error { return Validate(e.set, len(e.indices)) }

func (e embedded) asBox() Bounded {
	box := AsBox(e.set)
	if box == nil {
		return nil
	}
	return boundsFunc(func(i int) (lower, upper float64) {
		k := slices.Index(e.indices, i)
		if k < 0 {
			return math.Inf(-1), math.Inf(1)
		}
		return box.Bounds(k)
	})
}
