package problems

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
)

// checkGradient compares f's gradient with gonum's central differences, in the problem's own units.
func checkGradient(t *testing.T, name fmt.Stringer, f gdkit.Objective, u Units, w vec) {
	t.Helper()
	value := func(w vec) float64 { return f.Value(u.toSolver(w)) }
	want := fd.Gradient(nil, value, w, &fd.Settings{Formula: fd.Central, Step: 1e-6})
	got := make(vec, len(w))
	f.Grad(got, u.toSolver(w))
	floats.Mul(got, u.Scale)
	tolerance := 1e-6 * (floats.Norm(want, 2) + math.Abs(value(w)))
	if !(floats.Distance(got, want, 2) <= tolerance) {
		t.Errorf("%v: the gradient is %v, and differences give %v", name, got, want)
	}
}

func TestTheGradientsOfTheSeededProblems(t *testing.T) {
	units := Transformation{factor: 1e12, scale: 1e-12}
	for seed := range uint64(36) {
		p := Random(seed, FewVariables, units)
		checkGradient(t, p, p, p.Units, p.start)

		for _, r := range []Rotated{Misleading(seed, units), Degenerate(seed, units)} {
			w := r.fromSolver(r.centre)
			floats.AddConst(0.3, w)
			checkGradient(t, r, gdkit.Func(r.value, r.grad), r.Units, w)
		}

		fit := PerfectFit(seed)
		if !fit.noJacobian {
			checkGradient(t, fit, fit.Objective(), fit.units, fit.start)
		}
	}
}

func TestDistanceAllowsForOneSpacingAtAUnixTime(t *testing.T) {
	const spacing = 1.0 / (1 << 22) // 1.7e9 is between 2³⁰ and 2³¹, and float64 has 52 bits of fraction
	u := Transformation{origin: unixTime}.units(2, false)
	for _, c := range []struct {
		x    vec
		want float64
	}{
		{vec{unixTime + spacing, 0}, 0},
		{vec{unixTime - 3*spacing, 0}, 2 * spacing},
		{vec{unixTime, spacing}, spacing},
	} {
		if got := u.distance(c.x, vec{0, 0}); got != c.want {
			t.Errorf("the distance of %v is %g, want %g", c.x, got, c.want)
		}
	}
}
