package gdkit

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// CoordinateDescent minimises over one coordinate at a time:
//
//	for each j:  wⱼ ← argmin over u of f(w₁, …, u, …, wₙ)
//
// One step is one sweep. For the LASSO the argmin is a soft threshold, which gives exact zeros.
//
// An objective.Model, dense or sparse, gets solvers of its own, which may take 1,000 steps:
//
//   - Squared or logistic loss: a step is the proximal Newton method on a working set of columns,
//     with many sweeps inside. A small L1 penalty is reached through larger ones. On a squared loss
//     of up to 64 columns, plain sweeps come first: 10,000, or as many as read 50 million numbers.
//   - Hinge or absolute loss with no L1 penalty: a step is coordinate ascent on the dual, over a working
//     set of rows. It adds a pull toward the last point, which is weaker at each step.
//
// Between sweeps, the coordinates that are not held at 0 or at a bound move together, by conjugate gradients or
// a factorisation. With any penalty, these runs end on a duality gap, which certifies the answer.
type CoordinateDescent struct{}

// Start implements [Method].
func (CoordinateDescent) Start(s *State) (Update, error) {
	if data := known.Of(s.Objective).Model; data != nil && data.HasSolver() {
		return solverOf(data, s), nil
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

// solverOf lets a model's solver take the steps, and evaluate the points too.
func solverOf(data *glm.Problem, s *State) Update {
	solver := data.NewSolver(s.gapGoal, s.pause)
	s.stepCap, s.fused = data.PlainSweeps()+1000, solver.ValueGrad
	if s.watchGap = data.HasGap(); s.watchGap {
		s.certifier = func(w []float64, _ float64, _ []float64) float64 { return solver.Gap(w) }
	}
	return func() {
		if !solver.Step(s.W) {
			s.stuck = "rounding leaves nothing to gain"
		}
	}
}

// String implements [fmt.Stringer].
func (CoordinateDescent) String() string { return "coordinate descent" }
