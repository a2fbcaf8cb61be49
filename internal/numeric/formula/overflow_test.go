package formula

import (
	"math"
	"slices"
	"testing"
)

// derivatives returns the value, the gradient and the Hessian in one list.
func derivatives(f *Formula, w vector) vector {
	return slices.Concat(vector{f.Value(w)}, grad(f, w), hess(f, w))
}

// softplus returns log(1 + eˣ) and its derivatives, in forms that cannot overflow.
func softplus(x float64) (value, sigmoid, variance float64) {
	small := math.Exp(-math.Abs(x))
	value = max(x, 0) + math.Log1p(small)
	sigmoid = math.Exp(min(x, 0)) / (1 + small)
	return value, sigmoid, small / ((1 + small) * (1 + small))
}

func TestEverySpellingOfASigmoidSurvivesOverflow(t *testing.T) {
	for _, size := range []float64{1, 30, 40, 360, 400, 705, 800, 1e4, 1e9, 1e17, 1e100, 1e300} {
		for _, x := range []float64{size, -size} {
			soft, sigmoid, variance := softplus(x)
			ofDouble, doubleSigmoid, doubleVariance := softplus(-2 * x)
			logCosh := math.Abs(x) + math.Log1p(math.Exp(-2*size)) - math.Ln2
			tanh, sech2 := math.Tanh(x), 4*doubleVariance
			for source, want := range map[string]vector{
				"log(1 + exp(x))":          {soft, sigmoid, variance},
				"ln(e^x + 1)":              {soft, sigmoid, variance},
				"-log(1/(1 + exp(x)))":     {soft, sigmoid, variance},
				"log(1 + e^(-2x))":         {ofDouble, -2 * doubleSigmoid, sech2},
				"1/(1 + exp(-x))":          {sigmoid, variance, variance * (1 - 2*sigmoid)},
				"exp(x)/(1 + exp(x))":      {sigmoid, variance, variance * (1 - 2*sigmoid)},
				"log(cosh(x))":             {logCosh, tanh, sech2},
				"tanh(x)":                  {tanh, sech2, -2 * tanh * sech2},
				"sinh(x)/cosh(x)":          {tanh, sech2, -2 * tanh * sech2},
				"log(max(exp(x), e^-x))/2": {size / 2, math.Copysign(0.5, x), 0},
			} {
				got := derivatives(mustParse(t, source), vector{x})
				// A difference of terms of size 1, such as σ − σ², has their rounding error.
				agree := func(a, b float64) bool { return near(a, b) || math.Abs(a-b) < 2e-15 }
				if !slices.EqualFunc(got, want, agree) {
					t.Errorf("%s at %v gives %v, want %v", source, x, got, want)
				}
			}
		}
	}
}

func TestOnlyAResultOverflowsOrUnderflows(t *testing.T) {
	inf, e := math.Inf(1), math.E
	tiny := math.Exp(-360)
	softOne, p, variance := softplus(1)
	for _, c := range []struct {
		source  string
		w, want vector
	}{
		{"log(exp(-x^2))", vector{30}, vector{-900, -60, -2}},
		{"log(exp(-x^2))", vector{1e9}, vector{-1e18, -2e9, -2}},
		{"log(exp(-x^2))", vector{1e100}, vector{-1e200, -2e100, -2}},
		{"log10(x^400)", vector{1000}, vector{1200, 0.4 * math.Log10E, -4e-4 * math.Log10E}},
		{"log(log(1 + exp(x)))", vector{-800}, vector{-800, 1, 0}},
		{"log(sin(exp(x)))", vector{-800}, vector{-800, 1, 0}},
		{"x exp(-x)", vector{800}, vector{0, 0, 0}},
		{"x exp(-2x)/exp(-x)", vector{360}, vector{360 * tiny, -359 * tiny, 358 * tiny}},
		{"x exp(801)/exp(800)", vector{2}, vector{2 * e, e, 0}},
		{"atan(x^2) x", vector{1e200}, vector{math.Pi / 2 * 1e200, math.Pi / 2, 0}},
		{
			"ln(exp(x) + exp(y))", vector{801, 800},
			vector{800 + softOne, p, 1 - p, variance, -variance, -variance, variance},
		},
		{
			"ln(exp(x) + exp(y))", vector{-1e6 + 1, -1e6},
			vector{-1e6 + softOne, p, 1 - p, variance, -variance, -variance, variance},
		},
		{
			"sqrt(x^2 + y^2)", vector{3e200, 4e200},
			vector{5e200, 0.6, 0.8, 0.128e-200, -0.096e-200, -0.096e-200, 0.072e-200},
		},
		{
			"(x^2 + y^2)^0.5", vector{3e-200, 4e-200},
			vector{5e-200, 0.6, 0.8, 0.128e200, -0.096e200, -0.096e200, 0.072e200},
		},
		{"exp(x)", vector{710}, vector{inf, inf, inf}},
		{"exp(x) - exp(2x)", vector{800}, vector{-inf, -inf, -inf}},
		{"sinh(x)", vector{-800}, vector{-inf, inf, -inf}},
		{"x^2", vector{1e200}, vector{inf, 2e200, 2}},
		{"exp(exp(x))", vector{800}, vector{inf, inf, inf}},
		{"exp(-exp(x))", vector{800}, vector{0, 0, 0}},
	} {
		got := derivatives(mustParse(t, c.source), c.w)
		if !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s at %v gives %v, want %v", c.source, c.w, got, c.want)
		}
	}
}

func TestAHugePowerKeepsItsSizeAndSign(t *testing.T) {
	checkValues(t, map[string]float64{
		"log2(x^5000)":       5000,
		"log(-(-y)^5001)":    5001 * math.Log(3),
		"log((-y)^-5000)":    -5000 * math.Log(3),
		"(x^3000)^(1/1000)":  8,
		"max((-y)^5001, -x)": -2,
	})
}

func TestALogarithmNearOneKeepsItsDigits(t *testing.T) {
	for _, u := range []float64{1e-3, -1e-10, 1e-17, 1e-300} {
		for source, want := range map[string]float64{
			"log(1 + x)":       math.Log1p(u),
			"ln(x + 1 + 2x)":   math.Log1p(3 * u),
			"log(2 - (1 - x))": math.Log1p(u),
			"log2(1 - x)":      math.Log1p(-u) * math.Log2E,
		} {
			if got := mustParse(t, source).Value(vector{u}); !near(got, want) {
				t.Errorf("%s at %v is %v, want %v", source, u, got, want)
			}
		}
	}
}
