package numdiff

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestGradientAtALargeCoordinateAndAtTheEdgeOfTheDomain(t *testing.T) {
	got := make([]float64, 2)
	f := func(w []float64) float64 { return 1e9*math.Log(w[0]/1e9) + 3*math.Pow(math.Sqrt(w[1]), 2) }
	Gradient(got, f, []float64{1e9, 0}, nil)
	if !floats.EqualApprox(got, []float64{1, 3}, 1e-8) {
		t.Errorf("got %v, want [1 3]", got)
	}
}

func TestJacobianFollowsTheSizeOfEachCoordinate(t *testing.T) {
	got := mat.NewDense(2, 2, nil)
	r := func(dst, w []float64) { dst[0], dst[1] = math.Exp(1e7*w[0]), w[0]*w[1] }
	Jacobian(got, r, []float64{1e-7, 1e7}, nil)
	want := []float64{1e7 * math.E, 0, 1e7, 1e-7}
	if !floats.EqualApprox(got.RawMatrix().Data, want, 1e-9) {
		t.Errorf("got %v, want %v", got.RawMatrix().Data, want)
	}
}

// best returns the estimate with the least error.
func best(line func(t float64) float64, noise float64) Estimate {
	estimates := slices.Collect(Estimates(line, 0, noise))
	return slices.MinFunc(estimates, func(a, b Estimate) int { return cmp.Compare(a.Error, b.Error) })
}

func TestASlopeIsWithinItsErrorBoundAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1e-12, 1e-9, 1, 1e6, 1e12} {
		for _, constant := range []float64{0, 1e4} {
			line := func(t float64) float64 { return constant + math.Sin(0.7+t/unit) }
			e := best(line, 1e-15*(1+constant))
			if want := math.Cos(0.7) / unit; math.Abs(e.Slope-want) > e.Error || e.Error > 1e-7*want {
				t.Errorf("unit %g, constant %g: %+v, want %v", unit, constant, e, want)
			}
		}
	}
	e := best(func(t float64) float64 { return max(t, 3*t) }, 0)
	if e.Slope-e.Error > 1 || e.Slope+e.Error < 3 {
		t.Errorf("at a kink with slopes 1 and 3: %+v", e)
	}
}

func TestAGradientAtAVertexDoesNotDependOnTheUnits(t *testing.T) {
	for _, sum := range []float64{1, 1e3, 1e9} {
		// The segment from (sum, 0) to (0, sum), along which f rises by 2.
		segment := func(w []float64) {
			w[0] = min(max((w[0]-w[1]+sum)/2, 0), sum)
			w[1] = sum - w[0]
		}
		f := func(w []float64) float64 { return 5 + 2*w[1]/sum }
		got := make([]float64, 2)
		Gradient(got, f, []float64{sum, 0}, segment)
		if rise := (got[1] - got[0]) * sum; math.Abs(rise-2) > 1e-7 {
			t.Errorf("with the sum %g the gradient %v gives a rise of %v", sum, got, rise)
		}
	}
}

func TestAGradientOnTheBoundaryUsesOnlyFeasiblePoints(t *testing.T) {
	// The gradient of f is (exp(x), 3, 2z). On the plane x + y + z = 1 only the part along the plane
	// can be seen, which is the gradient less its mean.
	f := func(w []float64) float64 { return math.Exp(w[0]) + 3*w[1] + w[2]*w[2] }
	orthant := func(w []float64) {
		for i, x := range w {
			w[i] = max(x, 0)
		}
	}
	ball := func(w []float64) { floats.Scale(1/max(1, floats.Norm(w, 2)), w) }
	plane := func(w []float64) { floats.AddConst((1-floats.Sum(w))/3, w) }
	for name, c := range map[string]struct {
		project func([]float64)
		want    []float64
	}{
		"orthant": {orthant, []float64{1, 3, 2}},
		"ball":    {ball, []float64{1, 3, 2}},
		"plane":   {plane, []float64{-1, 1, 0}},
	} {
		guarded := func(w []float64) float64 {
			nearest := slices.Clone(w)
			c.project(nearest)
			if floats.Distance(w, nearest, 2) > 1e-15 {
				t.Errorf("%s: f was evaluated at %v", name, w)
			}
			return f(w)
		}
		got := make([]float64, 3)
		Gradient(got, guarded, []float64{0, 0, 1}, c.project)
		if !floats.EqualApprox(got, c.want, 1e-7) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// A plain central difference is wrong by about 1e-8 at these minimisers.
func TestTheGradientVanishesAtAMinimumOfZero(t *testing.T) {
	square := func(x float64) float64 { return x * x }
	for name, c := range map[string]struct {
		f         func(x, y float64) float64
		minimizer []float64
	}{
		"Rosenbrock": {
			func(x, y float64) float64 { return square(1-x) + 100*square(y-x*x) },
			[]float64{1, 1},
		},
		"Himmelblau": {
			func(x, y float64) float64 { return square(x*x+y-11) + square(x+y*y-7) },
			[]float64{3, 2},
		},
		"a ring": {
			func(x, y float64) float64 { return square(x*x + y*y - 1) },
			[]float64{0.6, 0.8},
		},
	} {
		grad := make([]float64, 2)
		Gradient(grad, func(w []float64) float64 { return c.f(w[0], w[1]) }, c.minimizer, nil)
		if !(math.Hypot(grad[0], grad[1]) < 1e-12) {
			t.Errorf("%s: the gradient is %v", name, grad)
		}
	}
}
