package gdkit_test

import (
	"context"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestValuesFromTheLectures(t *testing.T) {
	plq := minimize(t, objective.PLQ(), vec{2}, constant(0.5))
	near(t, "plq", firstCoordinates(plq), vec{2, 0.25, 0}, 0)
	near(t, "its average", plq.Average(), vec{1.125}, 0)
	ends(t, plq, gdkit.Converged, "after 2 steps")

	bowl := minimize(t, objective.Bowl(), vec{-7, 10}, constant(0.1), gdkit.MaxSteps(15))
	near(t, "Xambó's example", bowl.Last(), vec{-6.013363461010158, 8.070368744177664}, 1e-14)

	bell := minimize(t, objective.Bell(), vec{0.5}, constant(0.5), gdkit.MaxSteps(10))
	near(t, "the bell", bell.Last(), vec{2.0411787583537833}, 1e-14)

	heavyBall := gdkit.HeavyBall{Step: gdkit.Constant(0.1), Momentum: 0.9}
	parabola := minimize(t, objective.Formula("x^2/2"), vec{1}, heavyBall, gdkit.MaxSteps(3))
	near(t, "heavy ball", firstCoordinates(parabola), vec{1, 0.9, 0.72, 0.486}, 1e-15)
}

func TestWorstCasesAreAttained(t *testing.T) {
	descent := gdkit.Descent{Step: gdkit.InverseL{}}
	smooth := minimize(t, objective.Huber(3, 1.0/9), vec{1}, descent, gdkit.MaxSteps(4))
	near(t, "Drori and Teboulle", vec{smooth.Value()}, vec{1.0 / 6}, 1e-15)

	f := objective.WorstLipschitz(1, 2, 7)
	subgradient := gdkit.Descent{Step: gdkit.LipschitzStep(1, 2, 7)}
	kinked := minimize(t, f, make(vec, 7), subgradient, gdkit.MaxSteps(6))
	near(t, "subgradient", vec{f.Value(kinked.Best()) - f.Value(f.Minimizer())}, vec{0.755929}, 1e-6)

	const n = 5
	huber := objective.Huber(1, 4.0/(n*n+5*n+6))
	fast := minimize(t, huber, vec{1}, gdkit.Nesterov{}, gdkit.MaxSteps(n))
	near(t, "Nesterov", vec{fast.Value()}, vec{2.0 / (n*n + 5*n + 6)}, 1e-14)

	heavyBall := gdkit.HeavyBall{Step: gdkit.Constant(1.0 / 9), Momentum: 4.0 / 9}
	trapped := minimize(t, objective.HeavyBallTrap(), vec{3.3}, heavyBall)
	ends(t, trapped, gdkit.Cycling, "every 3 steps")
	if x := math.Round(trapped.Last()[0] * 1225); x != 792 && x != -2208 && x != 2592 {
		t.Errorf("the cycle visits %v/1225", x)
	}
}

func TestARunSaysWhyItEnded(t *testing.T) {
	square := objective.SquaredNorm(1)
	ends(t, minimize(t, square, vec{1}, constant(3)), gdkit.Diverged, "the step 3 is above 2/L = 1")
	ends(t, minimize(t, square, vec{1}, constant(3), gdkit.MaxSteps(40)), gdkit.Diverged, "above 2/L")
	ends(t, minimize(t, square, vec{1}, constant(1)), gdkit.Cycling, "every 2 steps")
	ends(t, minimize(t, square, vec{1}, constant(1e-30)), gdkit.Stalled, "no longer move")
	ends(t, minimize(t, square, vec{1}, constant(1e-9)), gdkit.OutOfSteps, "100,000 steps")
	ends(t, minimize(t, square, vec{0}, gdkit.Descent{}), gdkit.Converged, "at the start")
	ends(t, minimize(t, objective.Bell(), vec{0}, constant(0.5)), gdkit.Saddle, "maximum or a saddle")

	barrier := objective.Formula("x - log(x)")
	ends(t, minimize(t, barrier, vec{3}, constant(10)), gdkit.Diverged, "domain")

	wrongWay := gdkit.Func(square.Value, func(dst, w vec) { dst[0] = -2 * w[0] })
	ends(t, minimize(t, wrongWay, vec{1}, gdkit.Descent{}), gdkit.Stalled, "wrong gradient")
}

func TestNothingConvergesWithoutAMinimum(t *testing.T) {
	for _, source := range []string{"x", "-x^2", "-sqrt(x)", "-log(x)", "x^3"} {
		for _, m := range []gdkit.Method{
			gdkit.Descent{}, gdkit.Descent{Step: gdkit.Exact{}}, gdkit.ConjugateGradient{},
			gdkit.CoordinateDescent{}, gdkit.Newton{}, gdkit.Gonum{},
		} {
			start := vec{2}
			if source == "x^3" {
				start = vec{-2}
			}
			run := minimizeUpTo(t, 2000, objective.Formula(source), start, m)
			if run.Converged() {
				t.Errorf("%s on %s: %v, at %v", run.Name(), source, run, run.Last())
			}
		}
	}
}

func TestStops(t *testing.T) {
	halving := func(opts ...gdkit.Option) *gdkit.Run { // w = 2⁻ᵗ
		return minimize(t, objective.SquaredNorm(1), vec{1}, constant(0.25), opts...)
	}
	for name, c := range map[string]struct {
		run       *gdkit.Run
		steps     int
		converged bool
	}{
		"gradient":        {halving(gdkit.GradientBelow(0.25)), 3, true},
		"value":           {halving(gdkit.ValueBelow(0.1)), 2, true},
		"move":            {halving(gdkit.MoveBelow(0.5)), 1, true},
		"the first met":   {halving(gdkit.ValueBelow(0.1), gdkit.MaxSteps(1)), 1, false},
		"exactly n steps": {halving(gdkit.MaxSteps(5000)), 5000, false},
		"no steps":        {halving(gdkit.MaxSteps(0)), 0, false},
	} {
		if c.run.Steps() != c.steps || c.run.Converged() != c.converged {
			t.Errorf("%s: %v", name, c.run)
		}
	}
}

func TestAContextCancelsARunThatReportsProgress(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var reported []int
	report := func(s gdkit.Step) {
		reported = append(reported, s.T)
		cancel()
	}
	run := minimize(t, objective.Abs(), vec{1}, gdkit.Descent{Step: gdkit.Decay{}},
		gdkit.MaxSteps(math.MaxInt), gdkit.Context(ctx), gdkit.Progress(report))
	ends(t, run, gdkit.Cancelled, "context canceled")
	if len(reported) != 2 || reported[1] != run.Steps() {
		t.Errorf("reports at %v of %d steps", reported, run.Steps())
	}
}

func TestMalformedInputIsNamed(t *testing.T) {
	x := mat.NewDense(2, 1, vec{1, 2})
	nan := math.NaN()
	xWithNaN := mat.NewDense(2, 1, vec{1, nan})
	f := objective.SquaredNorm(1)
	one := vec{1}
	descent := gdkit.Descent{}
	negative := gdkit.Schedule(func(int) float64 { return -1 })
	model := objective.LeastSquares(x, vec{1, 2})
	for _, c := range []struct {
		words string
		f     gdkit.Objective
		w0    vec
		m     gdkit.Method
		opts  []gdkit.Option
	}{
		{"objective is nil", nil, one, descent, nil},
		{"objective is nil", (*objective.Model)(nil), one, descent, nil},
		{"Func is nil", gdkit.Func(nil, nil), one, descent, nil},
		{"method is nil", f, one, nil, nil},
		{"empty", f, nil, descent, nil},
		{"w0[0] = NaN", f, vec{nan}, descent, nil},
		{"length 2", f, vec{1, 2}, descent, nil},
		{"length 1", gdkit.Func(func(w vec) float64 { return w[1] }, nil), one, descent, nil},
		{"domain", objective.NegSqrt(), vec{-1}, descent, nil},
		{"step is -1", f, one, constant(-1), nil},
		{"step is 0", f, one, constant(0), nil},
		{"step is NaN", f, one, constant(nan), nil},
		{"gave -1 at step 1", f, one, gdkit.Descent{Step: negative}, nil},
		{"Shrink is 2", f, one, gdkit.Descent{Step: gdkit.Armijo{Shrink: 2}}, nil},
		{"momentum is 1", f, one, gdkit.HeavyBall{Momentum: 1}, nil},
		{"gdkit.Smooth", objective.Abs(), one, gdkit.Nesterov{}, nil},
		{"gdkit.Hessian", gdkit.Func(f.Value, nil), one, gdkit.Newton{}, nil},
		{"gdkit.SumOfSquares", f, one, gdkit.LevenbergMarquardt{}, nil},
		{"gdkit.Composite", gdkit.Func(f.Value, nil), one, gdkit.FISTA{}, nil},
		{"gdkit.FiniteSum", f, one, gdkit.SAG{}, nil},
		{"Batch is -1", model, one, gdkit.SGD{Batch: -1}, nil},
		{"2 rows but y has length 1", objective.LeastSquares(x, one), one, descent, nil},
		{"X is nil", objective.LeastSquares(nil, one), one, descent, nil},
		{"y[1] = NaN", objective.LeastSquares(x, vec{1, nan}), one, descent, nil},
		{"NaN in row 1", objective.LeastSquares(xWithNaN, vec{1, 2}), one, descent, nil},
		{"(λ) is -1", model.WithL1(-1), one, gdkit.CoordinateDescent{}, nil},
		{"labels -1 and +1", objective.HingeLoss(x, vec{0, 1}), one, descent, nil},
		{"MaxSteps(-1)", f, one, descent, []gdkit.Option{gdkit.MaxSteps(-1)}},
		{"option 1 is nil", f, one, descent, []gdkit.Option{nil}},
		{"duality gap", f, one, descent, []gdkit.Option{gdkit.GapBelow(1)}},
	} {
		run, err := gdkit.Minimize(c.f, c.w0, c.m, c.opts...)
		errorMentions(t, err, c.words)
		if run != nil {
			t.Errorf("there is a run beside the error with %q", c.words)
		}
	}
}

func TestIterateYieldsTheRunAndCanBeLeft(t *testing.T) {
	var xs vec
	for step, err := range gdkit.Iterate(objective.SquaredNorm(1), vec{8}, constant(0.25)) {
		xs = append(xs, step.W...)
		if err != nil || step.T == 3 {
			break
		}
		step.W[0] = 99 // the loop's own copy
	}
	near(t, "steps", xs, vec{8, 4, 2, 1}, 0)
}

type shifted struct{ *objective.Function }

func (s shifted) Value(w vec) float64 { return s.Function.Value(w) + 1 }

func TestAnObjectiveThatEmbedsOursKeepsItsOwnValue(t *testing.T) {
	run := minimize(t, shifted{objective.PLQ()}, vec{2}, constant(0.5))
	near(t, "the minimum", vec{run.Value()}, vec{0}, 0)
}
