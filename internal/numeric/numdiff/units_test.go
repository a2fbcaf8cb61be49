package numdiff

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

var (
	seed   = flag.Uint64("seed", 1, "the seed of the random points")
	trials = flag.Int("trials", 20, "the number of random points in each case")
)

// A shape changes by about 1 over a distance of 1.
type shape struct{ value, slope func(u float64) float64 }

var shapes = map[string]shape{
	"square": {func(u float64) float64 { return u * u }, func(u float64) float64 { return 2 * u }},
	"quartic": {
		func(u float64) float64 { return u * u * u * u },
		func(u float64) float64 { return 4 * u * u * u },
	},
	"cosh": {math.Cosh, math.Sinh},
	"sine": {math.Sin, math.Cos},
	"tanh": {math.Tanh, func(u float64) float64 { return 1 - math.Pow(math.Tanh(u), 2) }},
	"expanded square": {
		func(u float64) float64 { return (u+1)*(u+1) - 2*(u+1) + 1 },
		func(u float64) float64 { return 2 * u },
	},
	"exp less 1": {func(u float64) float64 { return math.Exp(u) - 1 }, math.Exp},
	"hyperbola": {
		func(u float64) float64 { return math.Hypot(1, u) },
		func(u float64) float64 { return u / math.Hypot(1, u) },
	},
	"well": {
		func(u float64) float64 { return 1 - math.Exp(-u*u) },
		func(u float64) float64 { return 2 * u * math.Exp(-u*u) },
	},
	"rippled square": {
		func(u float64) float64 { return u*u + math.Sin(u) },
		func(u float64) float64 { return 2*u + math.Cos(u) },
	},
	"hinge": {
		func(u float64) float64 { return max(0, u-0.5) },
		func(u float64) float64 { return max(0, math.Copysign(1, u-0.5)) },
	},
	"squared excess": {
		func(u float64) float64 { return math.Pow(max(0, math.Abs(u)-0.5), 2) },
		func(u float64) float64 { return math.Copysign(2*max(0, math.Abs(u)-0.5), u) },
	},
}

// units make the function factor·(constant + shape((x − offset)/unit)).
type units struct{ factor, constant, unit, offset float64 }

func allUnits() (all []units) {
	variables := [][2]float64{{1, 0}, {1, 1}, {1e-12, 0}, {1e12, 0}, {1, 1.7e9}, {1, 1.7e12}, {1e-12, 1.7e-3}}
	for _, f := range [][2]float64{{1, 0}, {1e-12, 0}, {1e12, 1}, {1, 1e6}, {1, 1e9}} {
		for _, x := range variables {
			all = append(all, units{factor: f[0], constant: f[1], unit: x[0], offset: x[1]})
		}
	}
	return all
}

// allowedError is that of a slope of size 1. The values' and the coordinate's last digits limit it.
func (in units) allowedError() float64 {
	ofValues := math.Pow(kernel.Epsilon*in.constant, 2.0/3)
	lastDigit := kernel.Epsilon * in.offset / in.unit
	return 1e-5 + 100*ofValues + 1e3*lastDigit*lastDigit
}

// randomPlace is 0, close to 0, or of size 1.
func randomPlace(rng *rand.Rand, trial int) float64 {
	switch {
	case trial == 0:
		return 0
	case trial%2 == 0:
		return rng.NormFloat64() * math.Pow(10, -16*rng.Float64())
	}
	return rng.NormFloat64()
}

func TestAGradientIsRightInAnyUnits(t *testing.T) {
	for name, s := range shapes {
		rng := rand.New(rand.NewPCG(*seed, 0))
		for _, in := range allUnits() {
			for trial := range *trials {
				x := in.offset + in.unit*randomPlace(rng, trial)
				u := (x - in.offset) / in.unit
				if math.Abs(math.Abs(u)-0.5) < 0.05 {
					continue // some shapes have a kink there
				}
				// Every third trial has a second variable, in ordinary units.
				w := []float64{x, 0.7}[:1+trial%3/2]
				f := func(w []float64) float64 {
					value := s.value((w[0] - in.offset) / in.unit)
					if len(w) > 1 {
						value += math.Exp(w[1])
					}
					return in.factor * (in.constant + value)
				}
				got := make([]float64, len(w))
				Gradient(got, f, w, nil)
				got[0] *= in.unit
				floats.Scale(1/in.factor, got)
				want := []float64{s.slope(u), math.Exp(0.7)}[:len(w)]
				if !floats.EqualApprox(got, want, in.allowedError()) {
					t.Errorf("%s at %g in %+v: got %v, want %v", name, u, in, got, want)
				}
			}
		}
	}
}

func TestAJacobianOfAnExactFitIsRightInAnyUnits(t *testing.T) {
	times := floats.Span(make([]float64, 9), -2, 2)
	rng := rand.New(rand.NewPCG(*seed, 1))
	for _, in := range allUnits() {
		for trial := range *trials {
			w := []float64{2 * in.factor, in.offset + in.unit*randomPlace(rng, trial)}
			model := func(w []float64, time float64) float64 {
				return in.factor*in.constant + w[0]*math.Tanh(time-(w[1]-in.offset)/in.unit)
			}
			r := func(dst, x []float64) {
				for i, time := range times {
					dst[i] = model(x, time) - model(w, time)
				}
			}
			got := mat.NewDense(len(times), 2, nil)
			Jacobian(got, r, w, nil)
			for i, time := range times {
				tanh := math.Tanh(time - (w[1]-in.offset)/in.unit)
				row := []float64{got.At(i, 0), got.At(i, 1) * in.unit / w[0]}
				if want := []float64{tanh, tanh*tanh - 1}; !floats.EqualApprox(row, want, in.allowedError()) {
					t.Errorf("at %v in %+v row %d is %v, want %v", w, in, i, row, want)
					break
				}
			}
		}
	}
}

func TestAnOrdinaryGradientCostsTwoValuesACoordinate(t *testing.T) {
	const n = 50
	rng := rand.New(rand.NewPCG(*seed, 2))
	for _, unit := range []float64{1e-12, 1, 1e12} {
		for _, distance := range []float64{1, 1e-2, 1e-6, 0} {
			t.Run(fmt.Sprint(unit, distance), func(t *testing.T) {
				calls := 0
				f := func(w []float64) (sum float64) {
					calls++
					for _, x := range w {
						sum += math.Cosh(x/unit - 3)
					}
					return sum
				}
				w := make([]float64, n)
				for j := range w {
					w[j] = unit * (3 + distance*rng.Float64())
				}
				Gradient(make([]float64, n), f, w, nil)
				if calls > 2*n+9 {
					t.Errorf("%d coordinates took %d values", n, calls)
				}
			})
		}
	}
}

func TestAGradientInASetIsRightInAnyUnits(t *testing.T) {
	for _, in := range allUnits() {
		// Each set holds the points (u, 1 − u) for u from 0 to 1.
		box := func(w []float64) {
			for j, x := range w {
				w[j] = min(max(x, in.offset), in.offset+in.unit)
			}
		}
		segment := func(w []float64) {
			u := min(max((w[0]-w[1]+in.unit)/2, 0), in.unit)
			w[0], w[1] = in.offset+u, in.offset+(in.unit-u)
		}
		f := func(w []float64) float64 {
			u, v := (w[0]-in.offset)/in.unit, (w[1]-in.offset)/in.unit
			if min(u, v) < 0 || max(u, v) > 1+1e-6 {
				t.Errorf("in %+v f was evaluated at (%v, %v)", in, u, v)
			}
			return in.factor * (in.constant + math.Exp(u) + 3*v)
		}
		for name, project := range map[string]func([]float64){"box": box, "segment": segment} {
			for _, u := range []float64{0, 1e-20, 0.25, 1} {
				got := make([]float64, 2)
				Gradient(got, f, []float64{in.offset + in.unit*u, in.offset + in.unit*(1-u)}, project)
				slope := (got[0] - got[1]) * in.unit / in.factor
				if want := math.Exp(u) - 3; !(math.Abs(slope-want) <= 10*in.allowedError()) {
					t.Errorf("%s at %v in %+v: the slope is %v, want %v", name, u, in, slope, want)
				}
			}
		}
	}
}

// The residuals are small beside the terms that cancel in them, so the values are far noisier than
// their size suggests. The penalty is computed exactly, and a step that is too short sees only that.
func TestAGradientNearACloseFitWithSmallCoefficients(t *testing.T) {
	const rows, n = 12, 4
	rng := rand.New(rand.NewPCG(*seed, 3))
	for range 50 * *trials {
		misfit := math.Pow(10, -7*rng.Float64())
		x := mat.NewDense(rows, n, nil)
		x.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, x)
		w := []float64{1, -3, misfit * rng.NormFloat64(), misfit * math.Pow(10, -6*rng.Float64())}
		y := make([]float64, rows)
		want := []float64{0, 0, w[2], w[3]}
		for i := range y {
			residual := misfit * rng.NormFloat64()
			y[i] = floats.Dot(x.RawRowView(i), w) - residual
			floats.AddScaled(want, residual, x.RawRowView(i))
		}
		f := func(w []float64) float64 {
			sum := w[2]*w[2] + w[3]*w[3]
			for i := range y {
				sum += math.Pow(floats.Dot(x.RawRowView(i), w)-y[i], 2)
			}
			return sum / 2
		}
		got := make([]float64, n)
		Gradient(got, f, w, nil)
		if !(floats.Distance(got, want, 2) <= 1e-4*misfit) {
			t.Errorf("at %v: got %v, want %v", w, got, want)
		}
	}
}
