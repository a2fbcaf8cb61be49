package gdkit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// rosenbrockIn is Rosenbrock's function as residuals times factor, of variables in these units.
// Its minimiser is the units themselves.
func rosenbrockIn(factor float64, units vec) *objective.Function {
	return objective.Residuals(2, func(r, w vec) {
		x, y := w[0]/units[0], w[1]/units[1]
		r[0], r[1] = factor*10*(y-x*x), factor*(1-x)
	}).WithJacobian(func(j *mat.Dense, w vec) {
		j.SetRow(0, vec{-20 * factor * w[0] / units[0] / units[0], 10 * factor / units[1]})
		j.SetRow(1, vec{-factor / units[0], 0})
	})
}

func TestTheDefaultsArriveInAnyUnits(t *testing.T) {
	alike := []vec{{1, 1}, {1e12, 1e12}, {1e-12, 1e-12}}
	unlike := append([]vec{{1e12, 1}, {1, 1e12}, {1e-12, 1}, {1e12, 1e-12}}, alike...)
	for _, c := range []struct {
		m     gdkit.Method
		units []vec
		steps int
	}{
		{gdkit.Descent{}, alike, 300},
		{gdkit.ConjugateGradient{}, alike, 100},
		{gdkit.Gonum{}, unlike, 100},
		{gdkit.LevenbergMarquardt{}, unlike, 50},
	} {
		for _, units := range c.units {
			for _, factor := range []float64{1e-12, 1, 1e12} {
				for _, start := range []vec{{-1.2 * units[0], units[1]}, {0, 0}} {
					run := minimize(t, rosenbrockIn(factor, units), start, c.m, gdkit.MaxSteps(c.steps))
					what := fmt.Sprintf("%s from %v, times %g in the units %v", run.Name(), start, factor, units)
					near(t, what, floats.DivTo(vec{0, 0}, run.Last(), units), vec{1, 1}, 1e-8)
				}
			}
		}
	}
}

// At the start f has no curvature in x.
func TestNewtonArrivesInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1e-30, 1e-12, 1, 1e12, 1e30} {
		f := objective.Formula(fmt.Sprintf("(x/%[1]g)^4/4 - x/%[1]g + (y-2)^2", unit))
		for _, factor := range []float64{1e-24, 1, 1e24} {
			w := minimize(t, objective.Scale(factor, f), vec{0, 0}, gdkit.Newton{}, gdkit.MaxSteps(15)).Last()
			near(t, fmt.Sprintf("times %g in the unit %g", factor, unit), vec{w[0] / unit, w[1]}, vec{1, 2}, 1e-9)
		}
	}
}

func TestTheDefaultSearchLengthensItsStep(t *testing.T) {
	f := objective.Formula("(x/1000-3)^2 + (y/1000-2)^2")
	run := minimize(t, f, vec{0, 0}, gdkit.Descent{})
	arrives(t, "a gentle bowl", run, vec{3000, 2000}, 1e-6)
	if run.Steps() > 8 {
		t.Error(run)
	}
}

func TestTheDefaultSearchNeverGoesUphill(t *testing.T) {
	scaledDirection := func(dst vec, s *gdkit.State) { copy(dst, vec{-1e-6 * s.Grad[0], -5e-6 * s.Grad[1]}) }
	for _, c := range []struct {
		m    gdkit.Descent
		want vec
	}{
		{gdkit.Descent{}, vec{1, 1}},
		{gdkit.Descent{Direction: scaledDirection}, vec{1, 1}},
		{gdkit.Descent{Within: gdkit.Box{Upper: vec{0.5}}}, vec{0.5, 0.25}},
		{gdkit.Descent{Within: gdkit.Ball{}}, vec{0.7864, 0.6177}}, // by a fine grid on the circle
	} {
		run := minimizeUpTo(t, 1000, objective.Rosenbrock(), vec{-1.2, 1}, c.m)
		arrives(t, "Rosenbrock's function", run, c.want, 1e-4)
		steps := run.History()
		for i, step := range steps[1:] {
			if step.Value > steps[i].Value*(1+1e-13) {
				t.Errorf("%s: step %d raises the value to %v", run.Name(), step.T, step.Value)
			}
		}
	}
}

func TestTheDefaultsStayInTheValleyWhereTheyStart(t *testing.T) {
	for _, c := range []struct {
		source string
		starts vec
		want   float64
	}{
		{"x + 1/x", vec{0.01, 3, 10, 100, 1e4}, 1},       // beyond the pole f falls for ever
		{"1/x^12 - 2/x^6", vec{0.3, 0.7, 0.9, 2, 3}, 1},  // Lennard-Jones
		{"(1 - exp(2-x))^2", vec{-8, -1, 0, 1, 5, 9}, 2}, // Morse
	} {
		for _, start := range c.starts {
			for _, m := range []gdkit.Method{gdkit.Descent{}, gdkit.Gonum{}, gdkit.Newton{}} {
				run := minimize(t, objective.Formula(c.source), vec{start}, m)
				arrives(t, fmt.Sprint(c.source, " from ", start), run, vec{c.want}, 1e-6)
			}
		}
	}
}

func TestASearchAndTheLoopShareOneGradient(t *testing.T) {
	rosenbrock := functions.ExtendedRosenbrock{}
	f := gdkit.Func(rosenbrock.Func, rosenbrock.Grad)
	for _, n := range []int{2, 50} { // long vectors are rounded by other instructions
		for _, m := range backtrackingMethods {
			run := minimize(t, f, slices.Repeat(vec{-1.2, 1}, n/2), m, gdkit.MaxSteps(15))
			if _, gradients := run.Evaluations(); gradients != 16 {
				t.Errorf("%s in %d variables: 15 steps cost %d gradients", run.Name(), n, gradients)
			}
		}
	}
}

func TestGonumStopsOnlyOnAThresholdThatTheUserSet(t *testing.T) {
	f := objective.Scale(1e-15, objective.Formula("(x-1)^4 + (y-2)^2"))
	for _, method := range []optimize.Method{nil, &optimize.LBFGS{}, &optimize.BFGS{}} {
		run := minimize(t, f, vec{0, 0}, gdkit.Gonum{Method: method}, gdkit.MaxSteps(300))
		near(t, run.Name(), run.Last(), vec{1, 2}, 1e-5)
	}
	early := gdkit.Gonum{Method: &optimize.LBFGS{GradStopThreshold: 1e-16}}
	ends(t, minimize(t, f, vec{0, 0}, early), gdkit.Stalled, "GradStopThreshold")
}

// No point meets the stopping option, so only the method can end these runs.
func TestAMethodStopsSoonWhenRoundingLeavesNothingToGain(t *testing.T) {
	d := regression(30, 6, 3)
	exact := objective.LeastSquares(d.X, d.Y)
	for _, f := range []gdkit.Objective{exact, objective.Residuals(30, exact.Residuals)} {
		for _, m := range []gdkit.Method{gdkit.Gonum{}, gdkit.LevenbergMarquardt{}, gdkit.ConjugateGradient{}} {
			run := minimize(t, f, exact.Zero(), m, gdkit.ValueBelow(-1), gdkit.MaxSteps(150))
			ends(t, run, gdkit.Stalled, "")
			near(t, run.Name(), run.Last(), ridgeByQR(t, d, 0), 1e-7)
		}
	}
}

func TestLevenbergMarquardtFitsALineToUnixTimes(t *testing.T) {
	const first, intercept, slope = 1.7e9, 5, 0.25
	f := objective.Residuals(20, func(r, w vec) {
		for i := range r {
			r[i] = w[0] + w[1]*(first+float64(i)) - (intercept + slope*float64(i))
		}
	}).WithJacobian(func(j *mat.Dense, _ vec) {
		for i := range 20 {
			j.SetRow(i, vec{1, first + float64(i)})
		}
	})
	for _, start := range []vec{{0, 0}, {1, 1}} {
		run := minimize(t, f, start, gdkit.LevenbergMarquardt{}, gdkit.MaxSteps(60))
		near(t, "the slope", run.Last()[1:], vec{slope}, 1e-6)
	}
}

// Each subject has two parameters and a few rows, so most of the Jacobian's columns end in zeros.
func TestLevenbergMarquardtFitsManySubjectsAtOnce(t *testing.T) {
	const subjects, rows = 70, 350
	rng := rand.New(rand.NewPCG(1, 2))
	order := rng.Perm(rows)
	truth := gaussian(rng, 2*subjects, 0.2)
	floats.AddConst(1.5, truth)
	curve := func(w vec, row int) float64 {
		subject, time := row%subjects, float64(row/subjects)/2
		return w[subject] * math.Exp(-w[subjects+subject]*time)
	}
	f := objective.Residuals(rows, func(r, w vec) {
		for i, row := range order {
			r[i] = curve(w, row) - curve(truth, row)
		}
	})
	run := minimize(t, f, slices.Repeat(vec{1}, 2*subjects), gdkit.LevenbergMarquardt{}, gdkit.MaxSteps(10))
	near(t, "the parameters", run.Last(), truth, 1e-8)
}

// From 0 this loss is linear in almost every place that a run visits. Each row comes twice, with
// opposite errors, so the line that the data were made from is a minimiser.
func TestTheDefaultsFitAHuberLossFarFromItsData(t *testing.T) {
	const pairs, columns, offset = 15, 3, 1.7e9
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		sizes := vec{1, oneOf(rng, 1e-3, 1, 1e3), oneOf(rng, 1e-2, 1e2)}
		slopes := floats.DivTo(make(vec, columns), gaussian(rng, columns, 1), sizes)
		x := mat.NewDense(2*pairs, columns, nil)
		y := make(vec, 2*pairs)
		for i := range pairs {
			row := floats.MulTo(make(vec, columns), gaussian(rng, columns, 1), sizes)
			onLine := offset + floats.Dot(row, slopes)
			misfit := rng.NormFloat64()
			x.SetRow(2*i, row)
			x.SetRow(2*i+1, row)
			y[2*i], y[2*i+1] = onLine+misfit, onLine-misfit
		}
		f := objective.HuberLoss(x, y, 1e-3).WithIntercept()
		least := f.Value(append(vec{offset}, slopes...))
		for _, m := range []gdkit.Method{gdkit.Gonum{}, gdkit.Newton{}} {
			run := minimizeUpTo(t, 500, f, f.Zero(), m)
			if f.Value(run.Last()) > least*(1+1e-5) {
				t.Errorf("seed %d: the minimum is %g, but %v", seed, least, run)
			}
		}
	}
}
