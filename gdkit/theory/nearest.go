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
	// The set is shifted so that v is the origin. Each iteration adds to the hull the
	// member that minimises ⟨x, member⟩, where x is the hull's shortest vector.
	minimizeDot := func(x []float64) []float64 {
		member := s.furthest(floats.ScaleTo(make([]float64, s.dim), -1, x))
		floats.Sub(member, v)
		return member
	}
	var members hull.Hull
	members.Add(minimizeDot(s.supportPoints()[0].direction))
	tolerance := 1e-4 * s.tolerance()
	for range 200 + 50*s.dim {
		x := members.Shortest
		length := floats.Norm(x, 2)
		if length <= tolerance {
			break
		}
		member := minimizeDot(x)
		if gap := length - kernel.Dot(x, member)/length; gap <= tolerance {
			break
		}
		shortened := members.Add(member)
		if !shortened {
			break
		}
	}
	return floats.AddTo(make([]float64, s.dim), members.Shortest, v)
}
