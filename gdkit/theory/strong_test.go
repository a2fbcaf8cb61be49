package theory_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// ellipse has the curvatures m = 1 and L = 4.
var ellipse = objective.Formula("x^2/2 + 2y^2").WithSmoothness(4).WithMinimizer(vec{0, 0})

func TestTheLinearRateIsAttainedAlongTheSteepestAxis(t *testing.T) {
	c := theory.LinearRate(descend(ellipse, vec{0, 3}, gdkit.Constant(0.45), 20), 1)
	if !c.Holds() || len(c.Trace) != 20 {
		t.Fatal(c, c.Trace)
	}
	for _, s := range c.Trace {
		want := 18 * math.Pow(0.64, float64(s.T))
		if math.Abs(s.Left/want-1) > 1e-12 || math.Abs(s.Right/want-1) > 1e-12 {
			t.Errorf("each step multiplies y by −0.8, so both sides are %v: %+v", want, s)
		}
	}
}

func TestAShortStepHasTheFactorOfTheFlattestAxis(t *testing.T) {
	c := theory.LinearRate(descend(ellipse, vec{3, 0}, gdkit.Constant(0.1), 10), 1)
	want := 18 * math.Pow(0.81, 10)
	if !c.Holds() || math.Abs(c.Right/want-1) > 1e-12 || math.Abs(4*c.Left/want-1) > 1e-12 {
		t.Errorf("the bound is %v, and the error is m/L of it: %v", want, c)
	}
}

func TestTheLinearRateHoldsOnARunThatEndsInRounding(t *testing.T) {
	for _, source := range []string{
		"(x - 0.1)^2/2 + 2(y - 1/3)^2",
		"(x - 0.1)^2/2 + 2(y - 1/3)^2 + 7",
		"x^2/2 - 0.1x + 2y^2 - 4y/3",
	} {
		f := objective.Formula(source).WithSmoothness(4).WithMinimizer(vec{0.1, 1.0 / 3})
		for _, eta := range []float64{0.05, 0.4, 0.45} {
			c := theory.LinearRate(descend(f, vec{5, 5}, gdkit.Constant(eta), 5000), 1)
			if !c.Holds() || c.Left > c.Right*(1+1e-5) || c.Right == 0 {
				t.Errorf("%s with the step %v: %v", source, eta, c)
			}
		}
	}
}

func TestTheLinearRateAllowsForANearlyRightMinimiser(t *testing.T) {
	run := descend(square.WithMinimizer(vec{1e-5}), vec{1}, gdkit.Constant(0.1), 20)
	if c := theory.LinearRate(run, 2); c.Verdict == theory.Violated {
		t.Error(c)
	}
}

func TestStrongConvexityNamesItsUnmetAssumptions(t *testing.T) {
	run := descend(ellipse, vec{-4, 1.5}, gdkit.Constant(0.25), 30)
	heavyBall := gdkit.HeavyBall{Step: gdkit.Constant(0.25), Momentum: 0.5}
	ball := minimize(ellipse, vec{-4, 1.5}, heavyBall, 9)
	// Its smallest curvature is 1.
	quadratic := objective.Quadratic(gdkit.Must(datasets.ConditionedMatrix(30, 100, 1)), nil)
	illConditioned := descend(quadratic, slices.Repeat(vec{1}, 30), gdkit.InverseL{}, 500)
	wrongMinimizer := descend(ellipse.WithMinimizer(vec{1, 1}), vec{3, 3}, gdkit.InverseL{}, 9)
	for want, c := range map[string]theory.Check{
		"m is 0, but":          theory.LinearRate(run, 0),
		"m is -1, but":         theory.StrongConvexity(square, -1, line),
		"m is NaN, but":        theory.StrongConvexity(square, math.NaN(), line),
		"the objective is nil": theory.StrongConvexity(nil, 1, line),
		"the run is nil":       theory.LinearRate(nil, 1),
		"m is 5, above L = 4":  theory.LinearRate(run, 5),
		"with m = 1.1: it":     theory.LinearRate(run, 1.1),
		"with m = 1.5, or":     theory.LinearRate(illConditioned, 1.5),
		"not below 2/L":        theory.LinearRate(descend(ellipse, vec{1, 1}, gdkit.Constant(0.5), 9), 1),
		"not constant":         theory.LinearRate(descend(ellipse, vec{1, 1}, gdkit.Armijo{}, 9), 1),
		"is not w − η∇f(w)":    theory.LinearRate(ball, 1),
		"no known smoothness":  theory.LinearRate(descend(abs, vec{1}, gdkit.Constant(0.3), 9), 1),
		"is not a minimiser":   theory.LinearRate(wrongMinimizer, 1),
	} {
		if c.Verdict != theory.Unmet || !strings.Contains(c.Note, want) {
			t.Errorf("want %q: %v", want, c)
		}
	}
}
