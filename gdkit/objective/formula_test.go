package objective_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

func TestFormulasAsStudentsTypeThem(t *testing.T) {
	x, y := 0.7, 1.3
	for _, c := range []struct {
		source string
		want   float64
	}{
		{"1.25(x+6)^2 + (y-8)^2", 1.25*(x+6)*(x+6) + (y-8)*(y-8)},
		{"-x**2 y", -x * x * y},
		{"2^-x^y", math.Pow(2, -math.Pow(x, y))},
		{"xy + 3x²", x*y + 3*x*x},
		{"(x+1)(y−1)/2x", (x + 1) * (y - 1) / 2 * x},
		{"|x - |y|| + 2|x|", math.Abs(x-y) + 2*x},
		{"max(x, y, 1) min(x, y)", y * x},
		{"e^(x y) + 1e-1 + 2pi", math.Exp(x*y) + 0.1 + 2*math.Pi},
		{"√x + ln(y) - log10(x)·log2(y)", math.Sqrt(x) + math.Log(y) - math.Log10(x)*math.Log2(y)},
		{"sin(x)cos(y) + tan(x)", math.Sin(x)*math.Cos(y) + math.Tan(x)},
		{"asin(x) + acos(x/y) + atan(y)", math.Asin(x) + math.Acos(x/y) + math.Atan(y)},
		{"sinh(x) cosh(y) / tanh(x)", math.Sinh(x) * math.Cosh(y) / math.Tanh(x)},
		{"w1^w2 + abs(w1-w2)^3", math.Pow(x, y) + (y-x)*(y-x)*(y-x)},
	} {
		f := objective.Formula(c.source)
		if got := f.Value(vec{x, y}); !(math.Abs(got-c.want) < 1e-13) {
			t.Errorf("%s = %v, want %v (%v)", c.source, got, c.want, f.Validate(2))
		}
		agreesWithDifferences(t, f, vec{x, y})
	}
}

func TestAFormulaHasASubgradientAtItsKinks(t *testing.T) {
	for _, source := range []string{
		"|x| + |y|", "max(x, y)", "max(x, -x) + max(y, 2y)", "sqrt(x^2 + y^2)",
		"max(0, x) - min(0, x) + y", "|x| + max(0, x) - max(0, -x) + y^2",
		"2max(0, x) - max(x, 0) + |x + y|", "|x|^2 + |y|^1.5", "||x| + |y||", "x^0 + x^1 + y^2",
	} {
		f := objective.Formula(source)
		grad := vec{9, 9}
		f.Grad(grad, vec{0, 0})
		if c := theory.Subgradient(f, vec{0, 0}, grad, theory.Cube(2, -1, 1)); !c.Holds() {
			t.Errorf("%s gives %v: %v", source, grad, c)
		}
	}
}

func TestAMistakeIsPointedTo(t *testing.T) {
	for source, position := range map[string]int{
		"x + * 2": 5, "(x + 1": 1, "x + 1)": 6, "2 + foo(x)": 5, "x² $": 4, "max(x)": 1, "x +": 4,
	} {
		err := objective.Formula(source).Validate(1)
		if !mentions(err, "position "+strconv.Itoa(position)) {
			t.Errorf("%s: got %v, want position %d", source, err, position)
		}
	}
	for _, source := range []string{
		"",
		"3",
		strings.Repeat("(", 400) + "x" + strings.Repeat(")", 400),
		strings.Repeat("x+", 1e6) + "x",
		strings.Repeat("-", 900) + "x",
	} {
		if objective.Formula(source).Validate(1) == nil {
			t.Errorf("%.20s… was accepted", source)
		}
	}
}

func TestAHeadListsTheVariablesInOrder(t *testing.T) {
	for _, c := range []struct {
		f         *objective.Function
		variables string
		want      float64 // at (1, 5)
	}{
		{objective.Formula("f(y,x) = x - y"), "y x", 4},
		{objective.Formula("g(w_2, w₁) = w1/w2"), "w2 w1", 5},
		{objective.Formula("f(x, y) = y^2"), "x y", 25},
		{objective.Formula("f(w) = x - y"), "x y", -4},
		{objective.Formula("f(w) = w1 - w2"), "w1 w2", -4},
		{objective.Formula("f(x1, ..., xn) = x1 - x2"), "x1 x2", -4},
		{objective.Formula("z = x[y + 1]"), "x y", 6},
		{objective.Sum(objective.Formula("x^2"), objective.Formula("f(y, x) = x - y")), "y x", 29},
	} {
		variables := strings.Join(c.f.Variables(), " ")
		value := c.f.Value(vec{1, 5})
		if variables != c.variables || value != c.want {
			t.Errorf("%v has the variables %q and the value %v (%v)",
				c.f, variables, value, c.f.Validate(2))
		}
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	for source, words := range map[string]string{
		"(w[0]-3)^2":      "index",
		"x(1)^2 + x(2)^2": "index",
		"W [ 1 ]":         "index",
		"2½x":             "sum or a product",
		"x²^3":            "brackets",
		"f(x) = x + y":    "y is not among",
		"f(x, x) = x":     "different variables",
		"f(x, a) = x":     "different variables",
		"y = x + y":       "equation",
	} {
		err := objective.Formula(source).Validate(1)
		if !mentions(err, words) {
			t.Errorf("%s: got %v, want an error with %q", source, err, words)
		}
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		"1.25(x+6)^2 + (y-8)^2", "|x|**2|y|", "max(w1,√w2,1e-3)/sin(x)²", "((", "x^-^",
	} {
		f.Add(seed, 0.5)
	}
	f.Fuzz(func(t *testing.T, source string, at float64) {
		formula := objective.Formula(source)
		w := make(vec, max(1, len(formula.Variables())))
		w[0] = at
		if formula.Validate(len(w)) != nil {
			if !math.IsNaN(formula.Value(w)) {
				t.Fatal("a malformed formula has a value")
			}
			return
		}
		formula.Grad(make(vec, len(w)), w)
		formula.Hess(mat.NewSymDense(len(w), nil), w)
		got := formula.Value(w)
		bracketed := objective.Formula("(" + source + ")")
		if bracketed.Validate(len(w)) == nil && !math.IsNaN(got) && bracketed.Value(w) != got {
			t.Fatalf("brackets change %v to %v", got, bracketed.Value(w))
		}
	})
}
