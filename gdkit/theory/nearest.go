package theory

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/hull"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Nearest returns the member closest to v, or nil if v is not a finite vector of
// the set's length.
func (s Set) Nearest(v []float64) []float64 {
	if s.Err() != nil || len(v) != s.dim || kernel.FirstNonFinite(v) >= 0 {
		return nil
	}
	// The set is moved so that v is the origin. Each round takes in the member that lies furthest toward 0.
	against := func(x []float64) []float64 {
		member := s.furthest(floats.ScaleTo(make([]float64, s.dim), -1, x))
		floats.Sub(member, v)
		return member
	}
	var members hull.Hull
	members.Add(against(s.outline()[0].direction))
	near := 1e-4 * s.tolerance()
	for range 200 + 50*s.dim {
		x := members.Shortest
		length := floats.Norm(x, 2)
		if length <= near {
			break
		}
		if member := against(x); length-kernel.Dot(x, member)/length <= near || !members.Add(member) {
			break
		}
	}
	return floats.AddTo(make([]float64, s.dim), members.Shortest, v)
}
