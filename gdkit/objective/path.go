package objective

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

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

// lambdas returns the given penalties, or else the usual ones, from the largest down.
func (m *Model) lambdas(lambdas []float64, ridge bool) []float64 {
	const count = 100
	if lambdas == nil {
		top, span := 0.0, 1e3
		if ridge {
			top, span = 10*m.p.RidgeScale(), 1e5
		} else {
			top = m.LambdaMax()
		}
		top = cmp.Or(top, 1) // zero data have the same solution for every λ
		lambdas = floats.LogSpan(make([]float64, count), top/span, top)
		lambdas[count-1] = top
	}
	return slices.SortedFunc(slices.Values(lambdas), func(a, b float64) int { return cmp.Compare(b, a) })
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
