package hull

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

type vec = []float64

func shortest(members ...vec) vec {
	var h Hull
	for _, member := range members {
		h.Add(member)
	}
	return h.Shortest
}

func TestShortestVectors(t *testing.T) {
	for name, c := range map[string]struct{ got, want vec }{
		"a corner":           {shortest(vec{3, 3}, vec{1, 1}, vec{2, 5}), vec{1, 1}},
		"an edge":            {shortest(vec{2, 0}, vec{5, 5}, vec{0, 2}), vec{1, 1}},
		"a member is let go": {shortest(vec{-1, 3}, vec{4, 1}, vec{-4, 1}), vec{0, 1}},
		"around the origin":  {shortest(vec{1, 1}, vec{-2, 1}, vec{0, -1}), vec{0, 0}},
		"the same twice":     {shortest(vec{1, 2}, vec{1, 2}), vec{1, 2}},
	} {
		if !floats.EqualApprox(c.got, c.want, 1e-14) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestAShortResultKeepsItsDirection(t *testing.T) {
	const slope = 1e-12 // along (1, −2), between sides that fall along ±(2, 1)
	got := shortest(vec{2 + slope, 1 - 2*slope}, vec{-6 + slope, -3 - 2*slope})
	if across := math.Abs(2*got[0] + got[1]); across > 1e-10*slope || math.Abs(got[0]/slope-1) > 1e-3 {
		t.Errorf("got %v", got)
	}
}
