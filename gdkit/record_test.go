package gdkit_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize/functions"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestAThinnedRecordKeepsExactOutputs(t *testing.T) {
	const steps, burnIn = 3_000_000, 1_000_000
	// The gradient is always −1, so w = t.
	f := gdkit.Func(
		func(w vec) float64 { return math.Abs(w[0] - 1_234_567) },
		func(dst, _ vec) { dst[0] = -1 },
	)
	run := minimize(t, f, vec{0}, constant(1), gdkit.MaxSteps(steps), gdkit.BurnIn(burnIn))
	near(t, "last", run.Last(), vec{steps}, 0)
	near(t, "best", run.Best(), vec{1_234_567}, 0)
	near(t, "average", run.Average(), vec{(burnIn + steps - 1) / 2.0}, 0)
	history := run.History()
	if len(history) > 4097 || history[0].T != 0 || history[len(history)-1].T != steps {
		t.Errorf("%d steps recorded", len(history))
	}
	for _, step := range history {
		near(t, "a recorded point", step.W, vec{float64(step.T)}, 0)
	}
}

func TestAllReplaysWhatWasThinned(t *testing.T) {
	run := minimize(t, objective.Linear(vec{-1}, 0), vec{0}, constant(1), gdkit.MaxSteps(10_000))
	if xs := firstCoordinates(run); len(xs) != 10_001 || xs[7777] != 7777 {
		t.Errorf("%d steps", len(xs))
	}
}

func TestAMillionDimensionsFitInMemory(t *testing.T) {
	start := make(vec, 1_000_000)
	start[0] = 1
	run := minimize(t, objective.SquaredNorm(len(start)), start, constant(0.01), gdkit.MaxSteps(60))
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	if memory.HeapAlloc > 150<<20 || len(run.History()) != 61 {
		t.Errorf("%d MB for %d recorded steps", memory.HeapAlloc>>20, len(run.History()))
	}
}

func TestNothingIsAliased(t *testing.T) {
	start := vec{8}
	run := minimize(t, objective.SquaredNorm(1), start, constant(0.25), gdkit.MaxSteps(2))
	near(t, "the caller's start", start, vec{8}, 0)
	for _, w := range []vec{
		start, run.Last(), run.Best(), run.Average(), run.Start(), run.History()[1].W,
	} {
		w[0] = 0
	}
	near(t, "the points", firstCoordinates(run), vec{8, 4, 2}, 0)
	near(t, "the last point", run.Last(), vec{2}, 0)
	near(t, "the best point", run.Best(), vec{2}, 0)
	near(t, "the average", run.Average(), vec{6}, 0)
	near(t, "the start", run.Start(), vec{8}, 0)
}

func TestADivergedRunsAverageStopsAtItsLastPoint(t *testing.T) {
	// Each step adds 1, and f is undefined past 10.5. SGD looks at f only at every fourth step.
	f := ramp{4}
	for _, c := range []struct {
		m      gdkit.Method
		burnIn int
		want   vec // the last point and the average
	}{
		{constant(1), 0, vec{10, 4.5}},
		{constant(1), 4, vec{10, 6.5}},
		{constant(1), 10, vec{10, 10}},
		{gdkit.SGD{Step: gdkit.Constant(1)}, 0, vec{8, 3.5}},
		{gdkit.SGD{Step: gdkit.Constant(1)}, 9, vec{8, 8}},
	} {
		run := minimize(t, f, vec{0}, c.m, gdkit.MaxSteps(100), gdkit.BurnIn(c.burnIn))
		ends(t, run, gdkit.Diverged, "domain")
		near(t, run.Name(), append(run.Last(), run.Average()...), c.want, 0)
	}
}

type ramp struct{ terms int }

func (ramp) Value(w vec) float64        { return -w[0] + 0*math.Sqrt(10.5-w[0]) }
func (ramp) Grad(dst, _ vec)            { dst[0] = -1 }
func (r ramp) Terms() int               { return r.terms }
func (ramp) TermGrad(dst, _ vec, _ int) { dst[0] = -1 }

func TestTheAverageOfManyPointsLosesNoDigits(t *testing.T) {
	still := minimize(t, objective.Linear(vec{0}, 0), vec{0.1}, constant(1), gdkit.MaxSteps(3_000_000))
	near(t, "the average", still.Average(), vec{0.1}, 2e-17) // a plain sum is out by 1e-12
}

func TestAStepAllocatesNothing(t *testing.T) {
	const steps = 2000 // all of them are recorded, many to an allocation
	short := gdkit.Constant(1e-4)
	for _, m := range []gdkit.Method{
		gdkit.Descent{Step: gdkit.Armijo{}},
		gdkit.Descent{Step: short},
		gdkit.Descent{Step: short, Within: gdkit.Ball{Radius: 5}},
		gdkit.Descent{Step: gdkit.Constant(1e-7), Within: gdkit.Simplex{Sum: 3}},
		gdkit.HeavyBall{Step: short},
		gdkit.Nesterov{Step: short, Momentum: 0.1},
		gdkit.Adam{},
	} {
		for _, options := range [][]gdkit.Option{
			{gdkit.MaxSteps(steps)},
			{gdkit.MaxSteps(steps), gdkit.UntilConverged(), gdkit.Context(t.Context())},
		} {
			var run *gdkit.Run
			n := testing.AllocsPerRun(1, func() {
				run = minimize(t, objective.Rosenbrock(), vec{-1.2, 1}, m, options...)
			})
			if run.Steps() != steps || n > steps/10 {
				t.Errorf("%s: %d steps cost %v allocations", run.Name(), run.Steps(), n)
			}
		}
	}
}

func TestAStepOfALongRunAllocatesNothing(t *testing.T) {
	for name, m := range map[string]gdkit.Method{
		"default":    gdkit.Descent{},
		"Armijo":     gdkit.Descent{Step: gdkit.Armijo{}},
		"constant":   constant(1e-4),
		"heavy ball": gdkit.HeavyBall{Step: gdkit.Constant(1e-4)},
	} {
		allocations := func(steps int) float64 {
			return testing.AllocsPerRun(1, func() {
				minimize(t, objective.Rosenbrock(), vec{-1.2, 1}, m, gdkit.MaxSteps(steps))
			})
		}
		if extra := allocations(20_000) - allocations(10_000); extra > 10_000/4 {
			t.Errorf("%s: 10,000 more steps cost %v allocations, more than the record needs", name, extra)
		}
	}
}

// It takes more than two variables, since Go keeps a very short slice on the stack.
func TestAnExactSearchAllocatesNothing(t *testing.T) {
	rosenbrock := functions.ExtendedRosenbrock{}
	f := gdkit.Func(rosenbrock.Func, rosenbrock.Grad)
	start := slices.Repeat(vec{-1.2, 1}, 5)
	m := gdkit.Descent{Step: gdkit.Exact{}}
	allocations := func(steps int) float64 {
		return testing.AllocsPerRun(1, func() { minimize(t, f, start, m, gdkit.MaxSteps(steps)) })
	}
	if extra := allocations(2000) - allocations(1000); extra > 1000/4 {
		t.Errorf("1,000 more steps cost %v allocations, more than the record needs", extra)
	}
}

func TestAStochasticStepAllocatesNothing(t *testing.T) {
	d := regression(5000, 20, 1)
	f := objective.LeastSquares(d.X, d.Y)
	n := testing.AllocsPerRun(1, func() {
		minimize(t, f, f.Zero(), gdkit.SGD{}, gdkit.MaxSteps(100_000))
	})
	if n > 2000 {
		t.Errorf("100,000 steps cost %v allocations", n)
	}
}
