package numdiff

import (
	"math"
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

func TestASlopeIsWithinItsErrorBoundAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1e-9, 1, 1e6} {
		for _, constant := range []float64{0, 1e4} {
			line := func(t float64) float64 { return constant + math.Sin(0.7+t/unit) }
			slope, bound := Slope(line, 1e-20, 1e-15*(1+constant))
			if want := math.Cos(0.7) / unit; math.Abs(slope-want) > bound || bound > 1e-7*want {
				t.Errorf("unit %g, constant %g: %v ± %v, want %v", unit, constant, slope, bound, want)
			}
		}
	}
	slope, bound := Slope(func(t float64) float64 { return max(t, 3*t) }, 1e-20, 0)
	if slope-bound > 1 || slope+bound < 3 {
		t.Errorf("at a kink with slopes 1 and 3: %v ± %v", slope, bound)
	}
}
