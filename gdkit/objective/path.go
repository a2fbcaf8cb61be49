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
	if !m.p.Loss.Smooth() {
		return nil, errors.New("a LASSO path needs a squared or a logistic loss")
	}
	var path []PathPoint
	walk := m.walker()
	defer walk.end()
	for _, lambda := range m.penalties(lambdas, false) {
		run, err := walk.solve(walk.WithL1(lambda), opts)
		if err != nil {
			return nil, err
		}
		path = append(path, PathPoint{lambda, run})
	}
	return path, nil
}

// penalties returns the given ones, or else the usual ones, from the largest down.
func (m *Model) penalties(lambdas []float64, ridge bool) []float64 {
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

// A walker solves models that differ from its own in their penalties, each from where the last ended, and with what that had worked out.
type walker struct {
	*Model
	w []float64
}

func (m *Model) walker() *walker {
	return &walker{m.with(func(p *glm.Problem) { p.Relay = &glm.Relay{} }), m.Zero()}
}

func (walk *walker) solve(f *Model, opts []gdkit.Option) (*gdkit.Run, error) {
	run, err := gdkit.Minimize(f, walk.w, gdkit.CoordinateDescent{}, opts...)
	if err == nil {
		walk.w = run.Last()
	}
	return run, err
}

func (walk *walker) end() { walk.p.Relay.End() }
