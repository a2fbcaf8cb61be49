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
		g := generator{rand.New(rand.NewPCG(seed, 11))}
		letters := [][]string{{"x"}, {"y"}, {"x", "y"}, {"y", "w"}, {"x", "y", "z"}}[g.IntN(5)]
		s := g.wrapped(g.IntN(4), letters, false)
		c := checker{T: t, want: s, f: objective.From(s.f), w: g.vector(len(letters), 1), seen: seen}
		if err := c.f.Validate(len(letters)); err != nil {
			t.Fatalf("seed %d, %s: %v", seed, s.description, err)
		}
		c.derivatives()
		c.properties(g)
		c.proximalSplit(g)
		c.residuals()
		c.stochasticGradients(g)
		if t.Failed() {
			t.Fatalf("seed %d, %s at %v", seed, s.description, c.w)
		}
	}
	for _, property := range []string{
		"Hessian", "L", "ρ", "minimiser", "prox", "residuals", "terms", "samples",
	} {
		if seen[property] < 200 {
			t.Errorf("%s came up only %d times", property, seen[property])
		}
	}
}

// A checker compares one objective with its reference, at one point.
type checker struct {
	*testing.T
	want reference
	f    *objective.Function
	w    vec
	seen map[string]int // how often each property has been checked
}

func (c checker) near(what string, got, want vec, tolerance float64) {
	c.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		c.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// has requires a property if the mathematics gives it, and reports whether it is present. One that
// is present without being required must still be true.
func (c checker) has(property string, present, required bool) bool {
	c.Helper()
	if required && !present {
		c.Errorf("%s: lost", property)
	} else if present {
		c.seen[property]++
	}
	return present
}

// output returns a destination for a gradient. What it holds must not matter.
func (c checker) output() vec { return slices.Repeat(vec{99}, len(c.w)) }

func numericalGrad(f scalarFunc, w vec) vec {
	return fd.Gradient(nil, f, w, &fd.Settings{Formula: fd.Central, Step: 1e-6})
}

func (c checker) derivatives() {
	wantValue := vec{c.want.value(c.w)}
	wantGrad := numericalGrad(c.want.value, c.w)
	c.near("value", vec{c.f.Value(c.w)}, wantValue, 1e-12)

	grad := c.output()
	c.f.Grad(grad, c.w)
	c.near("gradient", grad, wantGrad, 1e-5)

	grad = c.output()
	c.f.GradToward(grad, c.w, c.w)
	c.near("gradient to one side", grad, wantGrad, 1e-5)

	grad = c.output()
	value := c.f.ValueGrad(grad, c.w)
	c.near("value with the gradient", vec{value}, wantValue, 1e-12)
	c.near("gradient with the value", grad, wantGrad, 1e-5)

	hess := mat.NewSymDense(len(c.w), nil)
	hasHessian := c.f.Hess(hess, c.w)
	if c.has("Hessian", hasHessian, c.want.hessian) {
		want := mat.NewDense(len(c.w), len(c.w), nil)
		fd.Jacobian(want, c.f.Grad, c.w, &fd.JacobianSettings{Formula: fd.Central})
		c.near("Hessian", mat.DenseCopyOf(hess).RawMatrix().Data, want.RawMatrix().Data, 1e-5)
	}
}

func (c checker) properties(g generator) {
	if got := c.f.Variables(); !slices.Equal(got, c.want.variables) {
		c.Errorf("the variables are %v, want %v", got, c.want.variables)
	}
	if c.f.Convex() != c.want.convex {
		c.Errorf("convex: %v", c.f.Convex())
	}
	c.near("L and ρ", vec{c.f.Smoothness(), c.f.Lipschitz()}, vec{c.want.l, c.want.rho}, 1e-9)

	value := c.want.value
	u := g.vector(len(c.w), 1)
	distance := 1.000001 * floats.Distance(u, c.w, 2)
	gradChange := floats.Distance(numericalGrad(value, u), numericalGrad(value, c.w), 2)
	if c.has("L", c.want.l < inf, false) && gradChange > c.f.Smoothness()*distance+1e-6 {
		c.Error("L is too small")
	}
	valueChange := math.Abs(value(u) - value(c.w))
	if c.has("ρ", c.want.rho < inf, false) && valueChange > c.f.Lipschitz()*distance {
		c.Error("ρ is too small")
	}

	minimizer := c.f.Minimizer()
	if !c.has("minimiser", minimizer != nil, c.want.solved) {
		return
	}
	ahead := floats.AddScaledTo(c.output(), minimizer, 1e-3, u)
	behind := floats.AddScaledTo(c.output(), minimizer, -1e-3, u)
	for _, other := range []vec{u, ahead, behind} {
		c.want.clip(other)
		if value(other) < value(minimizer)-1e-8 {
			c.Errorf("%v is lower than the minimiser %v", other, minimizer)
		}
	}
}

func (c checker) proximalSplit(g generator) {
	smooth := c.f.SmoothPart()
	want := g.vector(len(c.w), 6)
	step := 2 * g.Float64()
	got := slices.Clone(want)
	c.f.Prox(got, step)

	wantSmooth := c.want.value
	if c.has("prox", smooth != nil && c.want.penalty != nil, c.want.penalty != nil) {
		c.want.prox(want, step)
		wantSmooth = func(w vec) float64 { return c.want.value(w) - c.want.penalty(w) }
	}
	// In a box, the prox of a separable penalty is the free one, clipped.
	c.want.clip(want)
	c.has("prox", smooth != nil && c.want.boxed != nil, c.want.boxed != nil)
	c.near("prox", got, want, 1e-14)

	if smooth != nil {
		c.near("smooth part", vec{smooth.Value(c.w)}, vec{wantSmooth(c.w)}, 1e-12)
		grad := c.output()
		smooth.Grad(grad, c.w)
		c.near("its gradient", grad, numericalGrad(wantSmooth, c.w), 1e-5)
	}
}

func (c checker) residuals() {
	n := c.f.NumResiduals()
	if !c.has("residuals", n > 0, c.want.squares) {
		return
	}
	r := make(vec, n)
	c.f.Residuals(r, c.w)
	c.near("½‖r‖²", vec{floats.Dot(r, r) / 2}, vec{c.want.value(c.w)}, 1e-12)

	got, want := mat.NewDense(n, len(c.w), nil), mat.NewDense(n, len(c.w), nil)
	c.f.Jacobian(got, c.w)
	fd.Jacobian(want, c.f.Residuals, c.w, &fd.JacobianSettings{Formula: fd.Central})
	c.near("Jacobian", got.RawMatrix().Data, want.RawMatrix().Data, 1e-5)
}

// stochasticGradients checks that they average to the gradient.
func (c checker) stochasticGradients(g generator) {
	properties := known.Of[gdkit.Objective](c.f)
	want := numericalGrad(c.want.value, c.w)
	moments := func(n int, draw func(dst vec, i int)) (mean vec, spread float64) {
		mean = make(vec, len(c.w))
		for i := range n {
			grad := c.output()
			draw(grad, i)
			floats.AddScaled(mean, 1/float64(n), grad)
			spread = max(spread, floats.Distance(grad, want, 2))
		}
		return mean, spread
	}
	if terms := properties.Terms; c.has("terms", terms != nil, c.want.terms && !c.want.samples) {
		mean, _ := moments(terms.Count, func(dst vec, i int) { terms.Grad(dst, c.w, []int{i}) })
		c.near("mean of the terms", mean, want, 1e-5)
	}
	if c.has("samples", properties.Sample != nil, c.want.samples) {
		mean, spread := moments(900, func(dst vec, _ int) { properties.Sample(dst, c.w, g.Rand) })
		c.near("mean of the samples", mean, want, 1e-5+4*spread/30) // four standard errors at least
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
		variables := strings.Join(c.f.Variables(), " ")
		value := c.f.Value(c.w)
		if variables != c.variables || value != c.want {
			t.Errorf("%v of (%s) is %v at %v; want %v of (%s)",
				c.f, variables, value, c.w, c.want, c.variables)
		}
	}
	if err := sum(fit("a", "b"), fit("b", "c")).Validate(2); !mentions(err, "b is coordinate 1") {
		t.Errorf("one name in two places: %v", err)
	}
	if err := sum(formula("x"), formula("y")).Validate(1); !mentions(err, "length 2") {
		t.Errorf("a start for x alone: %v", err)
	}
}

func TestWrappedDataKeepTheirScalingCheckAndTheirErrors(t *testing.T) {
	x, y := make(vec, 50), make(vec, 50)
	for i := range x {
		x[i] = 1.7e9 + float64(i)
		y[i] = 3 + 0.01*float64(i) // a line, so the least loss is 0
	}
	line := objective.LeastSquares(mat.NewDense(50, 1, x), y).WithIntercept()
	line = line.WithNames([]string{"time"})
	broken := objective.LeastSquares(mat.NewDense(2, 1, vec{1, math.NaN()}), vec{1, 2}).WithIntercept()
	tinyRidge := objective.Scale(1e-20, objective.SquaredNorm(2))
	tinyL1 := objective.Scale(1e-12, objective.L1Norm(2))
	wrappings := func(f gdkit.Objective) []gdkit.Objective {
		return []gdkit.Objective{
			objective.From(f).WithName("fit").WithConvexity(),
			objective.Scale(0.5, objective.Sum(f)),
			objective.Sum(f, f),
			objective.Sum(tinyRidge, f),
			objective.Sum(f, tinyL1),
			objective.Max(f, objective.Linear(vec{0, 0}, -1)),
		}
	}
	for _, f := range wrappings(line) {
		for _, m := range []gdkit.Method{gdkit.Gonum{}, gdkit.Descent{}, gdkit.ConjugateGradient{}} {
			run := gdkit.Must(gdkit.Minimize(f, vec{0, 0}, m, gdkit.UntilConverged(), gdkit.MaxSteps(300)))
			wrong := run.Converged() && run.Value() > 1e-3
			unexplained := !run.Converged() && !strings.Contains(run.Reason(), `"time" has mean`)
			if wrong || unexplained {
				t.Errorf("%v, %s: %v, at the value %v", f, run.Name(), run, run.Value())
			}
		}
	}
	for _, f := range wrappings(broken) {
		_, err := gdkit.Minimize(f, vec{0, 0}, gdkit.Descent{})
		if !mentions(err, "NaN in row 1") {
			t.Errorf("%v: %v", f, err)
		}
	}
}

func TestTheScalingCheckLetsATrueMinimiserOfASumPass(t *testing.T) {
	x := mat.NewDense(2, 2, vec{1e6, 0, 0, 1}) // the columns differ in size by 1e6
	for _, c := range []struct {
		y    vec
		m    gdkit.Method
		want vec
	}{
		// This is ½(1e6·u − 1)² + ½(v − 3)² + |u| + |v|.
		{vec{1, 3}, gdkit.CoordinateDescent{}, vec{1e-6 - 1e-12, 2}},
		// Here the data alone would move v from 0, and only the values show that |v| costs more.
		{vec{1, 0.5}, gdkit.ProximalGradient{}, vec{1e-6 - 1e-12, 0}},
	} {
		f := objective.Sum(objective.LeastSquares(x, c.y), objective.L1Norm(2))
		run := gdkit.Must(gdkit.Minimize(f, vec{0, 0}, c.m))
		if !run.Converged() || !floats.EqualApprox(run.Last(), c.want, 1e-13) {
			t.Errorf("%v, at %v", run, run.Last())
		}
	}
}

func TestMethodsFindWhatAWrappedModelHas(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	lasso := objective.Lasso(d.X, d.Y, 2000)
	loss := objective.SquaredLoss(d.X, d.Y)
	ridge := loss.WithRidge(1)
	byParts := objective.Sum(objective.Scale(0.5, objective.SquaredNorm(10)), loss)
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
	twice := objective.Scale(2, lasso)
	run := gdkit.Must(gdkit.Minimize(twice, lasso.Zero(), gdkit.FISTA{}, gdkit.MaxSteps(5)))
	if math.Abs(run.Gap()/lasso.Gap(run.Last())-2) > 1e-9 {
		t.Errorf("twice a LASSO has the gap %v, and the LASSO %v", run.Gap(), lasso.Gap(run.Last()))
	}
}

func TestANewJacobianReplacesTheWholeGradient(t *testing.T) {
	model := objective.LeastSquares(mat.NewDense(1, 1, vec{1}), vec{0})
	f := objective.From(model).WithJacobian(func(dst *mat.Dense, _ vec) { dst.Set(0, 0, 5) })
	slopes := make(vec, 3)
	f.Grad(slopes[:1], vec{2})
	f.ValueGrad(slopes[1:2], vec{2})
	f.GradToward(slopes[2:], vec{2}, vec{1})
	if !slices.Equal(slopes, vec{10, 10, 10}) {
		t.Errorf("Jᵀr is 10, but the three gradients are %v", slopes)
	}
	if objective.Scale(2, f).WithJacobian(f.Jacobian).Validate(1) == nil {
		t.Error("a Jacobian of r was taken for that of √2·r")
	}
}
