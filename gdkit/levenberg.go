package gdkit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// LevenbergMarquardt minimises a [SumOfSquares] ½‖r(w)‖² with Jacobian J:
//
//	solve (JᵀJ + λ D²) d = −Jᵀr
//	w ← w + d
//
// D holds the sizes of J's columns. A small λ gives nearly the Gauss-Newton
// step and a large one a short step of descent; λ falls after a step that lowers
// f and rises until one does. Each step is bent to follow the valley (the
// geodesic acceleration of Transtrum and Sethna). The recorded step size is 1/λ.
type LevenbergMarquardt struct {
	Damping float64 // the first λ; 100 if left out, since a bold first step can strand a parameter on a plateau
}

// Start implements [Method].
func (m LevenbergMarquardt) Start(s *State) (Update, error) {
	f, ok := s.Objective.(SumOfSquares)
	if !ok || f.NumResiduals() < 1 {
		return nil, lacks("LevenbergMarquardt", "residuals (gdkit.SumOfSquares), such as objective.Residuals")
	}
	if err := known.Of(s.Objective).RoomFor("LevenbergMarquardt", f.NumResiduals()+len(s.W), len(s.W)); err != nil {
		return nil, err
	}
	lambda := cmp.Or(m.Damping, 100)
	local := newLinearisation(f, s)
	s.ownMeasure = local.remains
	direction, bend := s.vector(), s.vector()
	return func() {
		for ; local.update() && lambda < 1e100; lambda *= 2 {
			local.solve(direction, local.residuals, lambda)
			if slices.Equal(s.along(direction, 1), s.W) {
				break
			}
			local.solve(bend, local.curvature(direction), lambda)
			if !(local.length(bend) <= 0.375*local.length(direction)) {
				continue // the linear model does not reach that far
			}
			floats.AddScaled(direction, 0.5, bend)
			if value := s.ValueAt(s.along(direction, 1)); value < s.Value {
				kernel.Axpy(s.W, 1, direction)
				s.Size, lambda = 1/lambda, math.Max(lambda/3, 1e-40)
				return
			}
		}
		s.stuck = "no damping gives a step that lowers the value"
	}, positive("LevenbergMarquardt.Damping", lambda)
}

// String implements [fmt.Stringer].
func (LevenbergMarquardt) String() string { return "Levenberg-Marquardt" }
