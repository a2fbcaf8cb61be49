package objective_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/known"
)

func TestWrappingGivesWhatTheMathematicsGives(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(4000) {
		m := maker{rand.New(rand.NewPCG(seed, 11))}
		letters := [][]string{{"x"}, {"y"}, {"x", "y"}, {"y", "w"}, {"x", "y", "z"}}[m.IntN(5)]
		s := m.wrapped(m.IntN(4), letters, false)
		e := exam{t, s, objective.From(s.f), m.vector(len(letters), 1), seen}
		if err := e.f.Validate(len(letters)); err != nil {
			t.Fatalf("seed %d, %s: %v", seed, s.recipe, err)
		}
		e.derivatives()
		e.facts(m)
		e.split(m)
		e.residuals()
		e.noise(m)
		if t.Failed() {
			t.Fatalf("seed %d, %s at %v", seed, s.recipe, e.w)
		}
	}
	for _, fact := range []string{"Hessian", "L", "ρ", "minimiser", "prox", "residuals", "terms", "samples"} {
		if seen[fact] < 200 {
			t.Errorf("%s came up only %d times", fact, seen[fact])
		}
	}
}

// An exam puts questions to one objective at one point.
type exam struct {
	*testing.T
	want subject
	f    *objective.Function
	w    vec
	seen map[string]int
}

func (e exam) near(what string, got, want vec, tolerance float64) {
	e.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		e.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// has requires a fact if the mathematics gives it. Where it is there all the same, it must still be true.
func (e exam) has(fact string, there, needed bool) bool {
	e.Helper()
	if needed && !there {
		e.Errorf("%s: lost", fact)
	} else if there {
		e.seen[fact]++
	}
	return there
}

func (e exam) vector(fill func(dst vec)) vec {
	dst := slices.Repeat(vec{99}, len(e.w)) // what was there must not matter
	fill(dst)
	return dst
}

func slopeOf(f scalarFunc, w vec) vec {
	return fd.Gradient(nil, f, w, &fd.Settings{Formula: fd.Central, Step: 1e-6})
}

func (e exam) derivatives() {
	value, slope := vec{e.want.value(e.w)}, slopeOf(e.want.value, e.w)
	e.near("value", vec{e.f.Value(e.w)}, value, 1e-12)
	e.near("gradient", e.vector(func(dst vec) { e.f.Grad(dst, e.w) }), slope, 1e-5)
	e.near("gradient to one side", e.vector(func(dst vec) { e.f.GradToward(dst, e.w, e.w) }), slope, 1e-5)
	e.near("gradient with the value", e.vector(func(dst vec) { e.near("value with the gradient", vec{e.f.ValueGrad(dst, e.w)}, value, 1e-12) }), slope, 1e-5)
	got, want := mat.NewSymDense(len(e.w), nil), mat.NewDense(len(e.w), len(e.w), nil)
	if e.has("Hessian", e.f.Hess(got, e.w), e.want.hessian) {
		fd.Jacobian(want, e.f.Grad, e.w, &fd.JacobianSettings{Formula: fd.Central})
		e.near("Hessian", mat.DenseCopyOf(got).RawMatrix().Data, want.RawMatrix().Data, 1e-5)
	}
}

func (e exam) facts(m maker) {
	if got := e.f.Variables(); !slices.Equal(got, e.want.variables) {
		e.Errorf("the variables are %v, want %v", got, e.want.variables)
	}
	if e.f.Convex() != e.want.convex {
		e.Errorf("convex: %v", e.f.Convex())
	}
	e.near("L and ρ", vec{e.f.Smoothness(), e.f.Lipschitz()}, vec{e.want.l, e.want.rho}, 1e-9)
	u := m.vector(len(e.w), 1)
	apart := 1.000001 * floats.Distance(u, e.w, 2)
	if e.has("L", e.want.l < inf, false) && floats.Distance(slopeOf(e.want.value, u), slopeOf(e.want.value, e.w), 2) > e.f.Smoothness()*apart+1e-6 {
		e.Error("L is too small")
	}
	if e.has("ρ", e.want.rho < inf, false) && math.Abs(e.want.value(u)-e.want.value(e.w)) > e.f.Lipschitz()*apart {
		e.Error("ρ is too small")
	}
	if least := e.f.Minimizer(); e.has("minimiser", least != nil, e.want.solved) {
		for _, other := range []vec{u, floats.AddScaledTo(slices.Clone(u), least, 1e-3, u), floats.AddScaledTo(slices.Clone(u), least, -1e-3, u)} {
			e.want.clip(other)
			if e.want.value(other) < e.want.value(least)-1e-8 {
				e.Errorf("%v is lower than the minimiser %v", other, least)
			}
		}
	}
}

func (e exam) split(m maker) {
	smooth, v, step := e.f.SmoothPart(), m.vector(len(e.w), 6), 2*m.Float64()
	got, want, rest := slices.Clone(v), v, e.want.value
	e.f.Prox(got, step)
	if e.has("prox", smooth != nil && e.want.penalty != nil, e.want.penalty != nil) {
		e.want.prox(want, step)
		rest = func(w vec) float64 { return e.want.value(w) - e.want.penalty(w) }
	}
	// In a box, the prox of a separable penalty is the free one, clipped.
	e.want.clip(want)
	e.has("prox", smooth != nil && e.want.boxed != nil, e.want.boxed != nil)
	e.near("prox", got, want, 1e-14)
	if smooth != nil {
		e.near("smooth part", vec{smooth.Value(e.w)}, vec{rest(e.w)}, 1e-12)
		e.near("its gradient", e.vector(func(dst vec) { smooth.Grad(dst, e.w) }), slopeOf(rest, e.w), 1e-5)
	}
}

func (e exam) residuals() {
	if n := e.f.NumResiduals(); e.has("residuals", n > 0, e.want.squares) {
		r, got, want := make(vec, n), mat.NewDense(n, len(e.w), nil), mat.NewDense(n, len(e.w), nil)
		e.f.Residuals(r, e.w)
		e.near("½‖r‖²", vec{floats.Dot(r, r) / 2}, vec{e.want.value(e.w)}, 1e-12)
		e.f.Jacobian(got, e.w)
		fd.Jacobian(want, e.f.Residuals, e.w, &fd.JacobianSettings{Formula: fd.Central})
		e.near("Jacobian", got.RawMatrix().Data, want.RawMatrix().Data, 1e-5)
	}
}

// noise checks that the stochastic gradients average to the gradient.
func (e exam) noise(m maker) {
	form, slope := known.Of[gdkit.Objective](e.f), slopeOf(e.want.value, e.w)
	moments := func(n int, draw func(dst vec, i int)) (mean vec, spread float64) {
		mean = make(vec, len(e.w))
		for i := range n {
			v := e.vector(func(dst vec) { draw(dst, i) })
			floats.AddScaled(mean, 1/float64(n), v)
			spread = max(spread, floats.Distance(v, slope, 2))
		}
		return mean, spread
	}
	if e.has("terms", form.Terms != nil, e.want.terms && !e.want.samples) {
		mean, _ := moments(form.Terms.Count, func(dst vec, i int) { form.Terms.Grad(dst, e.w, []int{i}) })
		e.near("mean of the terms", mean, slope, 1e-5)
	}
	if e.has("samples", form.Sample != nil, e.want.samples) {
		mean, spread := moments(900, func(dst vec, _ int) { form.Sample(dst, e.w, m.Rand) })
		e.near("mean of the samples", mean, slope, 1e-5+4*spread/30) // four standard errors at least
	}
}

func TestVariablesAreMatched(t *testing.T) {
	formula, sum := objective.Formula, objective.Sum
	fit := func(names ...string) *objective.Model { // ½(first + 2·second)²
		return objective.LeastSquares(mat.NewDense(1, 2, vec{1, 2}), vec{0}).WithNames(names)
	}
	for _, c := range []struct {
		f         *objective.Function
		variables string
		w         vec
		want      float64
	}{
		{sum(formula("(y-5)^2"), formula("(x-1)^2")), "x y", vec{2, 2}, 10},
		{objective.Max(formula("w"), formula("2z")), "z w", vec{3, 5}, 6},
		{sum(objective.Abs(), formula("x^2")), "w", vec{-3}, 12},
		{sum(sum(objective.Abs(), formula("x^2")), formula("y")), "x y", vec{-3, 1}, 13},
		{sum(objective.Rosenbrock(), formula("3y")), "x y", vec{1, 1}, 3},
		{sum(objective.Bowl(), formula("w1 + 2w2")), "x y", vec{-6, 8}, 10},
		{sum(formula("w1"), formula("w1 + 2w2")), "w1 w2", vec{1, 3}, 8},
		{sum(fit("a", "b"), formula("x + 2y")), "a b", vec{2, 0}, 4},
		{sum(fit("a", "b"), fit("b", "a")), "a b", vec{2, 0}, 10},
		{sum(fit("a", "a"), fit("a", "a")), "a a", vec{2, 0}, 4},
	} {
		if got := strings.Join(c.f.Variables(), " "); got != c.variables || c.f.Value(c.w) != c.want {
			t.Errorf("%v of (%s) is %v at %v; want %v of (%s)", c.f, got, c.f.Value(c.w), c.w, c.want, c.variables)
		}
	}
	if err := sum(fit("a", "b"), fit("b", "c")).Validate(2); err == nil || !strings.Contains(err.Error(), "b is coordinate 1") {
		t.Errorf("one name in two places: %v", err)
	}
	if err := sum(formula("x"), formula("y")).Validate(1); err == nil || !strings.Contains(err.Error(), "length 2") {
		t.Errorf("a start for x alone: %v", err)
	}
}

func TestWrappedDataKeepTheirGuardAndTheirErrors(t *testing.T) {
	x, y := make(vec, 50), make(vec, 50)
	for i := range x {
		x[i], y[i] = 1.7e9+float64(i), 3+0.01*float64(i) // a line, so the least loss is 0
	}
	line := objective.LeastSquares(mat.NewDense(50, 1, x), y).WithIntercept().WithNames([]string{"time"})
	broken := objective.LeastSquares(mat.NewDense(2, 1, vec{1, math.NaN()}), vec{1, 2}).WithIntercept()
	for _, wrap := range []func(f gdkit.Objective) gdkit.Objective{
		func(f gdkit.Objective) gdkit.Objective { return objective.From(f).WithName("fit").WithConvexity() },
		func(f gdkit.Objective) gdkit.Objective { return objective.Scale(0.5, objective.Sum(f)) },
		func(f gdkit.Objective) gdkit.Objective { return objective.Sum(f, f) },
		func(f gdkit.Objective) gdkit.Objective {
			return objective.Sum(objective.Scale(1e-20, objective.SquaredNorm(2)), f)
		},
		func(f gdkit.Objective) gdkit.Objective {
			return objective.Sum(f, objective.Scale(1e-12, objective.L1Norm(2)))
		},
		func(f gdkit.Objective) gdkit.Objective { return objective.Max(f, objective.Linear(vec{0, 0}, -1)) },
	} {
		for _, m := range []gdkit.Method{gdkit.Gonum{}, gdkit.Descent{}, gdkit.ConjugateGradient{}} {
			run := gdkit.Must(gdkit.Minimize(wrap(line), vec{0, 0}, m, gdkit.UntilConverged(), gdkit.MaxSteps(300)))
			if run.Converged() && run.Value() > 1e-3 || !run.Converged() && !strings.Contains(run.Reason(), `"time" has mean`) {
				t.Errorf("%v, %s: %v, at the value %v", run.Objective(), run.Name(), run, run.Value())
			}
		}
		if _, err := gdkit.Minimize(wrap(broken), vec{0, 0}, gdkit.Descent{}); err == nil || !strings.Contains(err.Error(), "NaN in row 1") {
			t.Errorf("%v: %v", wrap(broken), err)
		}
	}
}

func TestTheGuardLetsATrueMinimiserOfASumPass(t *testing.T) {
	// The columns differ in size by 1e6. The minimiser of ½(1e6·u − 1)² + ½(v − 3)² + |u| + |v| is (1e-6 − 1e-12, 2).
	f := objective.Sum(objective.LeastSquares(mat.NewDense(2, 2, vec{1e6, 0, 0, 1}), vec{1, 3}), objective.L1Norm(2))
	if run := gdkit.Must(gdkit.Minimize(f, vec{0, 0}, gdkit.CoordinateDescent{})); !run.Converged() || !floats.EqualApprox(run.Last(), vec{1e-6 - 1e-12, 2}, 1e-13) {
		t.Errorf("%v, at %v", run, run.Last())
	}
	// With ½ in place of 3 the minimiser has v = 0. The data would move it, and only the values show that |v| costs more.
	f = objective.Sum(objective.LeastSquares(mat.NewDense(2, 2, vec{1e6, 0, 0, 1}), vec{1, 0.5}), objective.L1Norm(2))
	if run := gdkit.Must(gdkit.Minimize(f, vec{0, 0}, gdkit.ProximalGradient{})); !run.Converged() || !floats.EqualApprox(run.Last(), vec{1e-6 - 1e-12, 0}, 1e-13) {
		t.Errorf("%v, at %v", run, run.Last())
	}
}

func TestMethodsFindWhatAWrappedModelHas(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	lasso, ridge := objective.Lasso(d.X, d.Y, 2000), objective.SquaredLoss(d.X, d.Y).WithRidge(1)
	byParts := objective.Sum(objective.Scale(0.5, objective.SquaredNorm(10)), objective.SquaredLoss(d.X, d.Y))
	for _, c := range []struct {
		f    gdkit.Objective
		m    gdkit.Method
		want vec
	}{
		{objective.Scale(2, lasso), gdkit.FISTA{Restart: true}, lasso.Minimizer()},
		{objective.Scale(1e-3, objective.From(lasso)), gdkit.CoordinateDescent{}, lasso.Minimizer()},
		{objective.Sum(ridge, objective.Scale(3, ridge)), gdkit.LevenbergMarquardt{}, ridge.Minimizer()},
		{byParts, gdkit.SAG{}, ridge.Minimizer()},
	} {
		run := gdkit.Must(gdkit.Minimize(c.f, lasso.Zero(), c.m))
		if !run.Converged() || !floats.EqualApprox(run.Last(), c.want, 1e-6) {
			t.Errorf("%v, %s: %v", c.f, run.Name(), run)
		}
	}
	if run := gdkit.Must(gdkit.Minimize(objective.Scale(2, lasso), lasso.Zero(), gdkit.FISTA{}, gdkit.MaxSteps(5))); math.Abs(run.Gap()/lasso.Gap(run.Last())-2) > 1e-9 {
		t.Errorf("twice a LASSO has the gap %v, and the LASSO %v", run.Gap(), lasso.Gap(run.Last()))
	}
}

func TestANewJacobianReplacesTheWholeGradient(t *testing.T) {
	model := objective.LeastSquares(mat.NewDense(1, 1, vec{1}), vec{0})
	f := objective.From(model).WithJacobian(func(dst *mat.Dense, _ vec) { dst.Set(0, 0, 5) })
	slopes := make(vec, 3)
	f.Grad(slopes[:1], vec{2})
	f.ValueGrad(slopes[1:2], vec{2})
	if f.GradToward(slopes[2:], vec{2}, vec{1}); !slices.Equal(slopes, vec{10, 10, 10}) {
		t.Errorf("Jᵀr is 10, but the three gradients are %v", slopes)
	}
	if objective.Scale(2, f).WithJacobian(f.Jacobian).Validate(1) == nil {
		t.Error("a Jacobian of r was taken for that of √2·r")
	}
}
