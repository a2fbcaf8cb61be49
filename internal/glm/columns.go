package glm

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A column of a dense X is centred if there is a free intercept, so that a large mean does not
// cost it digits.
type column struct {
	sparse.Vector
	shift float64 // what was taken from each entry
}

func (p *Problem) hasFreeIntercept() bool { return p.Intercept && p.interceptBounds == nil }

// fetch returns the chosen columns. It keeps those of a dense X, which are slow to gather from
// its rows.
func (s *descent) fetch(chosen []int) []column {
	columns := make([]column, len(chosen))
	if s.sparse != nil {
		for k, v := range s.gather(chosen) {
			columns[k].Vector = v
		}
		return columns
	}
	if s.primal.columns == nil {
		s.primal.columns = make([]column, s.Cols)
	}
	kept := s.primal.columns
	missing := slices.DeleteFunc(slices.Clone(chosen), func(j int) bool { return kept[j].Values != nil })
	for k, v := range s.gather(missing) {
		c := &kept[missing[k]]
		c.Vector = v
		if s.hasFreeIntercept() {
			c.shift = floats.Sum(v.Values) / float64(s.Rows)
			floats.AddConst(-c.shift, v.Values)
		}
	}
	for k, j := range chosen {
		columns[k] = kept[j]
	}
	return columns
}
