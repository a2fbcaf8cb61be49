package objective

import (
	"errors"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
)

// A PathPoint is the solution for one L1 penalty.
type PathPoint struct {
	Lambda float64
	Run    *gdkit.Run
}

// LassoPath solves the model by coordinate descent for each L1 penalty, from the
// largest down, starting each run where the one before ended. With nil lambdas it
// takes 100, from [Model.LambdaMax] to a thousandth of it. opts apply to each run.
func (m *Model) LassoPath(lambdas []float64, opts ...gdkit.Option) ([]PathPoint, error) {
	if err := m.Validate(len(m.Zero())); err != nil {
		return nil, err
	}
	if m.p.SmoothLoss() == nil {
		return nil, errors.New("a LASSO path needs a smooth loss, such as the squared or the logistic one")
	}
	var path []PathPoint
	solver := m.pathSolver()
	defer solver.end()
	for _, lambda := range m.lambdas(lambdas, false) {
		run, err := solver.solve(solver.WithL1(lambda), opts)
		if err != nil {
			return nil, err
		}
		path = append(path, PathPoint{lambda, run})
	}
	return path, nil
}

// A pathSolver solves models that differ from its own in their penalties. Each is warm-started
// from the last one's solution, and from what its solver had worked out.
type pathSolver struct {
	*Model
	w []float64
}

func (m *Model) pathSolver() *pathSolver {
	return &pathSolver{m.with(func(p *glm.Problem) { p.WarmStart = &glm.WarmStart{} }), m.Zero()}
}

func (s *pathSolver) solve(f *Model, opts []gdkit.Option) (*gdkit.Run, error) {
	run, err := gdkit.Minimize(f, s.w, gdkit.CoordinateDescent{}, opts...)
	if err != nil {
		return nil, err
	}
	s.w = run.Last()
	return run, nil
}

func (s *pathSolver) end() { s.p.WarmStart.End() }
