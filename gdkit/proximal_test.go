package gdkit_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var proximalMethods = []gdkit.Method{
	gdkit.ProximalGradient{}, gdkit.FISTA{}, gdkit.FISTA{Restart: true},
}

// penalisedExp is factor·(Σ exp(xᵢ) − cᵢxᵢ + ‖x‖₁) for x = w/unit, which has no L. Its minimiser
// has exp(xᵢ) = cᵢ − 1 if cᵢ > 2, and xᵢ = 0 if 0 ≤ cᵢ ≤ 2.
func penalisedExp(factor, unit float64) (f gdkit.Objective, minimiser vec) {
	const format = "exp(x/%[1]g) + exp(y/%[1]g) + exp(z/%[1]g) - (4x + 1.5y + 31z)/%[1]g"
	source := fmt.Sprintf(format, unit)
	sum := objective.Sum(objective.Formula(source), objective.Scale(1/unit, objective.L1Norm(3)))
	return objective.Scale(factor, sum), vec{math.Log(3), 0, math.Log(30)}
}

// From 40 the curvature falls by a factor of 1e17, so the step must lengthen again.
func TestTheProximalSearchArrivesInAnyUnits(t *testing.T) {
	for _, factor := range []float64{1e-12, 1, 1e12} {
		for _, unit := range []float64{1e-12, 1, 1e12} {
			f, want := penalisedExp(factor, unit)
			for _, start := range []vec{{0, 0, 0}, {40 * unit, -5 * unit, unit}} {
				for _, m := range proximalMethods {
					w := minimize(t, f, start, m, gdkit.MaxSteps(700)).Last()
					floats.Scale(1/unit, w)
					near(t, fmt.Sprintf("%v from %v, times %g", m, start, factor), w, want, 1e-10)
				}
			}
		}
	}
}

func TestTheProximalSearchKeepsToTheDomain(t *testing.T) {
	nonNegative := objective.Indicator(gdkit.Box{Lower: vec{0}})
	for _, c := range []struct {
		source string
		h      gdkit.Objective
		want   float64
	}{
		{"99x - log(x)", objective.L1Norm(1), 0.01},
		{"4x - sqrt(x)", objective.L1Norm(1), 0.01},
		{"5x - sqrt(x)", nonNegative, 0.01},
		{"3sqrt(x)", nonNegative, 0},
	} {
		f := objective.Sum(objective.Formula(c.source), c.h)
		for _, m := range proximalMethods {
			for _, start := range []float64{1e-6, 1, 1000} {
				run := minimizeUpTo(t, 1000, f, vec{start}, m)
				arrives(t, fmt.Sprint(c.source, " from ", start), run, vec{c.want}, 1e-7)
			}
		}
	}
}

// Every η of the search is at least 1/(2L) once it has lengthened, so Theorem 4.4 of Beck and
// Teboulle bounds the error by 4L‖w₀ − w*‖²/k². Without momentum the error is far above that.
func TestFISTAKeepsItsRateWithASearch(t *testing.T) {
	const n, steps = 200, 1000
	curvature := func(i int) float64 { return math.Pow(1e-6, float64(i)/(n-1)) }
	g := gdkit.Func(func(w vec) (sum float64) {
		for i, x := range w {
			sum += curvature(i) * x * x / 2
		}
		return sum
	}, func(dst, w vec) {
		for i, x := range w {
			dst[i] = curvature(i) * x
		}
	})
	f := objective.Sum(g, objective.Scale(1e-9, objective.L1Norm(n)))
	start := make(vec, n)
	floats.AddConst(1/math.Sqrt(n), start)
	bound := 4.0 / (steps * steps)
	fast := f.Value(minimize(t, f, start, gdkit.FISTA{}, gdkit.MaxSteps(steps)).Last())
	slow := f.Value(minimize(t, f, start, gdkit.ProximalGradient{}, gdkit.MaxSteps(steps)).Last())
	if !(fast <= bound && bound < slow) {
		t.Errorf("FISTA's error is %g and ISTA's is %g; want %g between them", fast, slow, bound)
	}
}

func TestAProximalMethodSearchesOnlyWithoutLAndWithoutAStep(t *testing.T) {
	g := objective.Formula("2(x-3)^2")
	withL := objective.Sum(g.WithSmoothness(5), objective.L1Norm(1))
	for _, m := range proximalMethods {
		size, constant := minimize(t, withL, vec{0}, m, gdkit.MaxSteps(5)).ConstantStep()
		if !constant || size != 0.2 {
			t.Errorf("%v: the step is %v, constant %v; want 1/5 throughout", m, size, constant)
		}
	}
	withoutL, _ := penalisedExp(1, 1)
	inverse := gdkit.InverseL{}
	for _, m := range []gdkit.Method{gdkit.ProximalGradient{Step: inverse}, gdkit.FISTA{Step: inverse}} {
		_, err := gdkit.Minimize(withoutL, vec{0, 0, 0}, m)
		errorMentions(t, err, "gdkit.Smooth")
	}
}
