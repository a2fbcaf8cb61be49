package gdkit

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/known"
)

// CoordinateDescent minimises over one coordinate at a time:
//
//	for each j:  wⱼ ← argmin over u of f(w₁, …, u, …, wₙ)
//
// One step is one sweep. For the LASSO the argmin is a soft threshold, which
// gives exact zeros. On a LASSO of more than 64 columns a step is instead many
// sweeps over the columns that can matter, which is far quicker, and the cap is
// 1,000 steps. If λ is tiny and the columns depend on one another, [FISTA] does better.
type CoordinateDescent struct{}

// Start implements [Method].
func (CoordinateDescent) Start(s *State) (Update, error) {
	if data := known.Of(s.Objective).Model; data != nil && data.Loss.Smooth() {
		if data.UsesWorkingSets() {
			s.stepCap = 1000
		}
		sweep := data.Sweeper(s.gapGoal, s.pause)
		return func() { sweep(s.W, s.Value, s.Grad) }, nil
	}
	const firstTry = 1 / math.Phi // from a round start, a round step may land exactly on a pole
	axis, sizes := s.vector(), s.vector()
	return func() {
		for j := range s.W {
			if j > 0 {
				s.Value = s.valueGradAt(s.Grad, s.W)
			}
			if slope := math.Abs(s.Grad[j]); slope > 0 {
				axis[j] = -kernel.Sign(s.Grad[j])
				sizes[j] = lineMinimum(s, axis, -slope, cmp.Or(sizes[j], firstTry))
				s.W[j] += sizes[j] * axis[j]
				axis[j] = 0
			}
		}
	}, nil
}

// String implements [fmt.Stringer].
func (CoordinateDescent) String() string { return "coordinate descent" }
