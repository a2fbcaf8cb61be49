package gdkit_test

import (
	"context"
	"iter"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func gonumMethods() []gdkit.Method {
	return []gdkit.Method{
		gdkit.Gonum{},
		gdkit.Gonum{Method: &optimize.CG{}},
		gdkit.Gonum{Method: &optimize.BFGS{}},
		gdkit.Gonum{Method: &optimize.NelderMead{}},
		gdkit.Gonum{Method: &optimize.GradientDescent{Linesearcher: &optimize.MoreThuente{}}},
		gdkit.Gonum{Method: &optimize.CmaEsChol{}},
	}
}

// watched is Rosenbrock's function, and calls back at each evaluation.
func watched(evaluated func()) gdkit.Objective {
	f := objective.Rosenbrock()
	value := func(w vec) float64 {
		evaluated()
		return f.Value(w)
	}
	return gdkit.Func(value, f.Grad)
}

// endless is a user's method whose step never ends.
type endless struct{}

func (endless) Start(s *gdkit.State) (gdkit.Update, error) {
	return func() {
		s.W[0]++
		for s.ValueAt(s.W) >= 0 {
			s.W[1]++
		}
	}, nil
}

func TestAContextEndsAStepOrTheConvergenceTestAtOnce(t *testing.T) {
	methods := append(gonumMethods(),
		gdkit.Descent{}, gdkit.ConjugateGradient{}, gdkit.CoordinateDescent{}, endless{})
	for _, m := range methods {
		// The second start is the minimiser, so there the convergence test does the evaluating.
		for _, start := range []vec{{-1.2, 1}, {1, 1}} {
			ctx, cancel := context.WithCancel(t.Context())
			calls := 0
			f := watched(func() {
				calls++
				if calls == 20 {
					cancel()
				}
			})
			run := minimize(t, f, start, m, gdkit.Context(ctx))
			ends(t, run, gdkit.Cancelled, "context canceled")
			if calls > 21 {
				t.Errorf("%s: %d evaluations for %v", run.Name(), calls, run)
			}
			history := run.History()
			if len(history) != run.Steps()+1 || !slices.Equal(history[run.Steps()].W, run.Last()) {
				t.Errorf("%s: %d points on record for %v", run.Name(), len(history), run)
			}
			if run.Value() != f.Value(run.Last()) {
				t.Errorf("%s: %v is not the value at the last point", run.Name(), run.Value())
			}
			cancel()
		}
	}
}

// cancelling ends the context as a step of its method begins.
type cancelling struct {
	gdkit.Method
	cancel, finished func()
}

func (m cancelling) Start(s *gdkit.State) (gdkit.Update, error) {
	update, err := m.Method.Start(s)
	return func() {
		m.cancel()
		update()
		m.finished()
	}, err
}

func TestAContextEndsASweepOverData(t *testing.T) {
	for _, cols := range []int{10, 100} {
		d := regression(30, cols, 1)
		f := objective.Lasso(d.X, d.Y, 0.1)
		ctx, cancel := context.WithCancel(t.Context())
		m := cancelling{
			Method:   gdkit.CoordinateDescent{},
			cancel:   cancel,
			finished: func() { t.Errorf("the sweep over %d columns ran to its end", cols) },
		}
		run := minimize(t, f, f.Zero(), m, gdkit.Context(ctx))
		ends(t, run, gdkit.Cancelled, "after 0 steps")
		near(t, "the last point", run.Last(), f.Zero(), 0)
	}
}

func TestAPanicReachesTheCallerAndLeavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, m := range append(gonumMethods(), gdkit.Descent{}) {
		calls := 0
		f := watched(func() {
			calls++
			if calls > 20 {
				panic("mine")
			}
		})
		func() {
			defer func() {
				if cause := recover(); cause != "mine" {
					t.Errorf("%v: recovered %v", m, cause)
				}
			}()
			minimize(t, f, vec{-1.2, 1}, m, gdkit.Context(t.Context()))
		}()
		minimize(t, objective.Rosenbrock(), vec{-1.2, 1}, m, gdkit.MaxSteps(0))
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		time.Sleep(time.Millisecond)
		if wait > 5000 {
			t.Fatalf("%d goroutines are left over", runtime.NumGoroutine()-before)
		}
	}
}

func TestGonumsSearchesEnd(t *testing.T) {
	for _, m := range gonumMethods() {
		for source, start := range map[string]float64{"x - log(x)": 10, "x": 0, "|x|": 0.3} {
			run := minimize(t, objective.Formula(source), vec{start}, m, gdkit.MaxSteps(50))
			if run.Steps() != 50 && run.Status() != gdkit.Diverged {
				t.Errorf("%s on %s: %v", run.Name(), source, run)
			}
		}
	}
	run := minimize(t, objective.Formula("x - log(x)"), vec{10}, gdkit.Gonum{Method: &optimize.CG{}})
	ends(t, run, gdkit.Stalled, "its search does not end")
}

func TestReadersShareARunOfGonum(t *testing.T) {
	m := gdkit.Gonum{Method: &optimize.GradientDescent{
		Linesearcher: &optimize.Backtracking{},
		StepSizer:    &optimize.QuadraticStepSize{},
	}}
	run := minimize(t, objective.Rosenbrock(), vec{-1.2, 1}, m, gdkit.MaxSteps(2500))
	ahead, stop := iter.Pull(run.All())
	defer stop()
	ahead()
	var last gdkit.Step
	for last = range run.All() {
		ahead()
	}
	near(t, "the end, beside a second reader", last.W, run.Last(), 0)
}
