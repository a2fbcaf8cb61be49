package formula

import (
	"math"
	"slices"
	"sync"
	"testing"
)

func grad(f *Formula, w vector) vector {
	dst := make(vector, len(w))
	f.Grad(dst, w)
	return dst
}

func hess(f *Formula, w vector) vector {
	dst := make(vector, len(w)*len(w))
	f.Hess(dst, w)
	return dst
}

func checkVector(t *testing.T, what string, got, want vector) {
	t.Helper()
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestDerivativesOfEachFunction(t *testing.T) {
	const x = 0.6 // so that √(1 − x²) is 0.8
	sin, cos := math.Sincos(x)
	sinh, cosh := math.Sinh(x), math.Cosh(x)
	// Each has its value, and its first and second derivatives.
	cases := map[string]vector{
		"exp":   {math.Exp(x), math.Exp(x), math.Exp(x)},
		"log":   {math.Log(x), 1 / x, -1 / (x * x)},
		"ln":    {math.Log(x), 1 / x, -1 / (x * x)},
		"log2":  {math.Log2(x), 1 / (x * math.Ln2), -1 / (x * x * math.Ln2)},
		"log10": {math.Log10(x), 1 / (x * math.Ln10), -1 / (x * x * math.Ln10)},
		"sqrt":  {math.Sqrt(x), math.Pow(x, -0.5) / 2, -math.Pow(x, -1.5) / 4},
		"sin":   {sin, cos, -sin},
		"cos":   {cos, -sin, -cos},
		"tan":   {sin / cos, 1 / (cos * cos), 2 * sin / (cos * cos * cos)},
		"sinh":  {sinh, cosh, sinh},
		"cosh":  {cosh, sinh, cosh},
		"tanh":  {sinh / cosh, 1 / (cosh * cosh), -2 * sinh / (cosh * cosh * cosh)},
		"asin":  {math.Asin(x), 1 / 0.8, x / 0.512},
		"acos":  {math.Acos(x), -1 / 0.8, -x / 0.512},
		"atan":  {math.Atan(x), 1 / 1.36, -1.2 / (1.36 * 1.36)},
	}
	for name := range smoothFuncs {
		f := mustParse(t, name+"(x)")
		w := vector{x}
		checkVector(t, name, vector{f.Value(w), grad(f, w)[0], hess(f, w)[0]}, cases[name])
	}
}

func TestDerivativesOfCompositions(t *testing.T) {
	w := vector{2, 3}
	e6 := math.Exp(6)
	mixed := 4 + 12*math.Ln2 // of x^y
	for _, c := range []struct {
		source     string
		grad, hess vector
	}{
		{"3x - y + 7", vector{3, -1}, vector{0, 0, 0, 0}},
		{"x^3 y^2", vector{108, 48}, vector{108, 72, 72, 16}},
		{"x/y", vector{1.0 / 3, -2.0 / 9}, vector{0, -1.0 / 9, -1.0 / 9, 4.0 / 27}},
		{"(1 - x)^2 + 100(y - x^2)^2", vector{802, -200}, vector{3602, -800, -800, 200}},
		{"e^(xy)", vector{3 * e6, 2 * e6}, vector{9 * e6, 7 * e6, 7 * e6, 4 * e6}},
		{"x^y", vector{12, 8 * math.Ln2}, vector{12, mixed, mixed, 8 * math.Ln2 * math.Ln2}},
		{"|x - y^2|", vector{-1, 6}, vector{0, 0, 0, 2}},
		{"max(x^2, y)", vector{4, 0}, vector{2, 0, 0, 0}},
		{"min(x^2, y)", vector{0, 1}, vector{0, 0, 0, 0}},
	} {
		f := mustParse(t, c.source)
		checkVector(t, "the gradient of "+c.source, grad(f, w), c.grad)
		checkVector(t, "the Hessian of "+c.source, hess(f, w), c.hess)
	}
}

// At 0 these multiply an infinite derivative by a factor of 0.
func TestAZeroFactorGivesNoNaN(t *testing.T) {
	origin := vector{0, 0}
	f := mustParse(t, "x^0 + x^1 + y^2")
	checkVector(t, "the gradient", grad(f, origin), vector{1, 0})
	checkVector(t, "the Hessian", hess(f, origin), vector{0, 0, 0, 2})

	f = mustParse(t, "sqrt(x) + y")
	checkVector(t, "the gradient with a root", grad(f, origin), vector{math.Inf(1), 1})
}

func TestGradAtAKinkIsTheMeanOfTwoSides(t *testing.T) {
	for source, want := range map[string]vector{
		"|x| + |y|":                  {0, 0},
		"|x| + 3y":                   {0, 3},
		"max(x, y)":                  {0.5, 0.5},
		"max(x, 3x) + min(y, 0)":     {2, 0.5},
		"max(0, x) - max(0, -x) + y": {1, 1}, // the kinks cancel
		"sqrt(x^2 + y^2)":            {0, 0},
	} {
		checkVector(t, "the gradient of "+source, grad(mustParse(t, source), vector{0, 0}), want)
	}
}

func TestGradTowardTakesOneSideOfAKink(t *testing.T) {
	for _, c := range []struct {
		source          string
		direction, want vector
	}{
		{"|x| + 2|y|", vector{1, -1}, vector{1, -2}},
		{"|x| + 2|y|", vector{-1, 1}, vector{-1, 2}},
		{"max(x, y)", vector{2, 1}, vector{1, 0}},
		{"max(x, y)", vector{1, 2}, vector{0, 1}},
		{"min(x, y)", vector{2, 1}, vector{0, 1}},
		{"||x| - |y||", vector{1, -2}, vector{-1, -1}},
		{"sqrt(x^2 + y^2)", vector{3, -4}, vector{0.6, -0.8}},
		{"|x - 1| + y", vector{1, 0}, vector{-1, 1}}, // the kink is elsewhere
	} {
		got := make(vector, 2)
		mustParse(t, c.source).GradToward(got, vector{0, 0}, c.direction)
		if !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s toward %v: got %v, want %v", c.source, c.direction, got, c.want)
		}
	}
}

func TestHessAtAKinkIsThatOfOneSide(t *testing.T) {
	got := hess(mustParse(t, "max(x^2, 2x^3 - 1)"), vector{1})
	if got[0] != 2 && got[0] != 12 {
		t.Errorf("got %v, want 2 or 12", got)
	}
}

func TestConcurrentEvaluation(t *testing.T) {
	f := mustParse(t, "x^2 y")
	var group sync.WaitGroup
	for y := 1.0; y <= 4; y++ {
		group.Go(func() {
			for x := 1.0; x <= 200; x++ {
				w := vector{x, y}
				checkVector(t, "the gradient", grad(f, w), vector{2 * x * y, x * x})
				checkVector(t, "the Hessian", hess(f, w), vector{2 * y, 2 * x, 2 * x, 0})
			}
		})
	}
	group.Wait()
}
