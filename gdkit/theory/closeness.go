package theory

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A closeness says which points are taken to be the same as w. A minimiser's coordinate that is 0
// has no digits to compare with, so it needs an absolute size.
type closeness struct {
	share float64 // of its size, by which a coordinate may be wrong
	zero  float64 // a smaller coordinate may stand for 0
}

var (
	lastDigits  = closeness{share: 1e-13, zero: 1e-15} // a variable in units of 1e-12 keeps 3 digits
	eightDigits = closeness{share: 1e-8, zero: 1e-7}   // 1 + x² cannot tell a much smaller x from 0
)

// check tests 0 ∈ ∂f at w, and then with the small coordinates of w set to 0. It returns the point
// at which that holds, or else the check at w.
func (near closeness) check(c Check, f gdkit.Objective, w []float64) (_ Check, point []float64) {
	atW := stationaryTo(near.share, c, f, w)
	zeroed := zeroedBelow(near.zero, f, w)
	if atW.Holds() || slices.Equal(zeroed, w) || !kernel.Finite(f.Value(w)) {
		return atW, w
	}
	atZeroed := stationaryTo(near.share, c, f, zeroed)
	if !atZeroed.Holds() {
		return atW, w
	}
	atZeroed.Note += ", with w taken for " + text.Vector(zeroed)
	return atZeroed, zeroed
}

// stationaryTo tests 0 ∈ ∂f(w), where each coordinate of w may be wrong by this share of its size.
func stationaryTo(share float64, c Check, f gdkit.Objective, w []float64) Check {
	s, reason := newStationarity(f, w)
	if reason != "" {
		return c.unless(reason)
	}
	c = s.check(c, share)
	if !c.Holds() {
		return c
	}
	return c.unless(s.tooCoarse())
}

// zeroedBelow returns the feasible point nearest to w with its small coordinates set to 0.
func zeroedBelow(size float64, f gdkit.Objective, w []float64) []float64 {
	u := slices.Clone(w)
	for i, x := range u {
		if math.Abs(x) < size {
			u[i] = 0
		}
	}
	return projection(known.Of(f).Set, u)
}
