package gdkit_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func TestANarrowWellFarFromZeroNeedsNoGradient(t *testing.T) {
	for _, centre := range []float64{0, 1e7, 1.7e9, 1.7e12} {
		well := func(w vec) float64 { return -math.Exp(-(w[0] - centre) * (w[0] - centre) / 2) }
		run := minimize(t, gdkit.Func(well, nil), vec{centre + 1}, gdkit.Descent{})
		if !run.Converged() || math.Abs(run.Last()[0]-centre) > 1e-3 {
			t.Errorf("the well at %g: %v", centre, run)
		}
	}
}

type namedFunc struct{ gdkit.Objective }

func (namedFunc) Variables() []string { return []string{"y"} }

type wrappedResiduals struct{ *objective.Function }

// ownGradient replaces the differences of the objective that it embeds.
type ownGradient struct {
	gdkit.Objective
	calls int
}

func (f *ownGradient) Grad(dst, w vec) {
	f.calls++
	dst[0] = 2 * (w[0] + 1)
}

func TestDifferencesOfAnEmbeddedFunctionStayInsideTheSet(t *testing.T) {
	residual := func(y float64) float64 {
		if y < 0 {
			t.Errorf("f was evaluated at %v", y)
		}
		return y + 1
	}
	bare := gdkit.Func(func(w vec) float64 { return residual(w[0]) * residual(w[0]) }, nil)
	squares := objective.Residuals(1, func(dst, w vec) { dst[0] = residual(w[0]) })
	inMore := objective.Sum(namedFunc{bare}, objective.Formula("(x-2)^2 + y"))
	own := &ownGradient{Objective: bare}
	nonNegative := gdkit.Box{Lower: vec{0}}
	for name, c := range map[string]struct {
		f           gdkit.Objective
		m           gdkit.Method
		start, want vec
	}{
		"in a struct":           {namedFunc{bare}, gdkit.Descent{}, vec{1}, vec{0}},
		"residuals in a struct": {wrappedResiduals{squares}, gdkit.LevenbergMarquardt{}, vec{1}, vec{0}},
		"in more variables":     {inMore, gdkit.Descent{}, vec{1, 1}, vec{2, 0}},
		"with its own gradient": {own, gdkit.Descent{}, vec{1}, vec{0}},
	} {
		run := minimize(t, within(c.f, nonNegative), c.start, c.m)
		near(t, name, run.Last(), c.want, 1e-6)
	}
	if own.calls == 0 {
		t.Error("differences took the place of the type's own Grad")
	}
}

// A projection on a simplex can move a vertex by its last digit.
func TestDifferencesAtAVertexOfASimplex(t *testing.T) {
	const sum = 1e12
	simplex := gdkit.Simplex{Sum: sum}
	f := within(gdkit.Func(func(w vec) float64 { return 5 + 2*w[0]/sum }, nil), simplex)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		w, grad := vec{sum * (rng.NormFloat64() - 2), sum * rng.NormFloat64()}, vec{0, 0}
		simplex.Project(w)
		f.Grad(grad, w)
		near(t, "the rise along the edge", vec{(grad[0] - grad[1]) * sum}, vec{2}, 1e-6)
	}
}
