package gdkit

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// CoordinateDescent minimises over one coordinate at a time:
//
//	for each j:  wⱼ ← argmin over u of f(w₁, …, u, …, wₙ)
//
// One step is one sweep. For the LASSO the argmin is a soft threshold, which gives exact zeros.
// It can keep to a [Box].
//
// An objective.Model, dense or sparse, gets solvers of its own, which may take 1,000 steps. So does
// the objective.Sum of a model and multiples of objective.L1Norm or objective.SquaredNorm.
//
//   - With a smooth loss, a step is the proximal Newton method on a working set of columns, with
//     many sweeps inside. A small L1 penalty is reached through larger ones.
//   - With a hinge or absolute loss, a step is one of the proximal point method, by coordinate
//     ascent on its dual over a working set of rows. An L1 penalty or a bound is one more row.
//
// Between sweeps, the coordinates that are not held at 0 or at a bound move together, by conjugate
// gradients or a factorisation. These runs end on a duality gap, which certifies the answer.
type CoordinateDescent struct {
	// Textbook makes each step one plain sweep on a model too, so that sweeps can be counted.
	Textbook bool
}

// Start implements [Method].
func (m CoordinateDescent) Start(s *State) (Update, error) {
	box, err := needBox("CoordinateDescent", s)
	if err != nil {
		return nil, err
	}
	model := problemOf(s).ModelInSet()
	switch {
	case model != nil && !m.Textbook && model.HasSolver():
		return workingSetSteps(s, newSolver(s)), nil
	case model != nil && m.Textbook && model.SmoothLoss() != nil:
		solver := newSolver(s)
		return func() { solver.Sweep(s.W) }, nil
	}
	return sweepWithLineSearches(s, box), nil
}

func sweepWithLineSearches(s *State, box Bounded) Update {
	const firstTry = 1 / math.Phi // from a round start, a round step may land exactly on a pole
	axis := vectorLike(s.W)
	sizes := vectorLike(s.W)
	return func() {
		for j := range s.W {
			if j > 0 {
				s.Value = s.ValueGradAt(s.Grad, s.W)
			}
			slope := math.Abs(s.Grad[j])
			bound := boundAgainst(box, j, s.Grad[j])
			room := math.Abs(bound - s.W[j])
			if !(slope > 0 && room > 0) {
				continue
			}
			axis[j] = -kernel.Sign(s.Grad[j])
			sizes[j] = lineMinimum(s, axis, -slope, cmp.Or(sizes[j], firstTry), room)
			s.W[j] = s.Trial(axis, sizes[j])[j]
			if sizes[j] == room {
				s.W[j] = bound
			}
			axis[j] = 0
		}
	}
}

// newSolver returns a model's solver, which evaluates the run's points too.
func newSolver(s *State) known.Solver {
	f := problemOf(s)
	model := f.ModelInSet()
	goal := cmp.Or(s.GapGoal(), model.GapForPoint(converge.ValueTolerance))
	solver := f.NewSolver(goal, func() { s.Count(0, 0) })
	s.Hooks.ValueGrad = solver.ValueGrad
	if model.GapIsDirect() {
		s.Hooks.Gap = solver.Gap
	}
	return solver
}

func workingSetSteps(s *State, solver known.Solver) Update {
	s.Hooks.MaxSteps = 1000
	s.Hooks.Gap = solver.Gap
	return func() {
		gained := solver.Step(s.W)
		if !gained {
			s.Stuck = "rounding leaves nothing to gain"
		}
	}
}

// String implements [fmt.Stringer].
func (CoordinateDescent) String() string { return "coordinate descent" }
