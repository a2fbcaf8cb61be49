package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

type vector = []float64

func mustParse(t *testing.T, source string) *Formula {
	t.Helper()
	f, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// near is false if either number is NaN.
func near(got, want float64) bool {
	return got == want || math.Abs(got-want) <= 1e-13*math.Abs(want)
}

// checkValues evaluates each formula at x = 2 and y = 3.
func checkValues(t *testing.T, cases map[string]float64) {
	t.Helper()
	for source, want := range cases {
		f := mustParse(t, "f(x, y) = "+source)
		if got := f.Value(vector{2, 3}); !near(got, want) {
			t.Errorf("%s = %v, want %v", source, got, want)
		}
	}
}

func TestPrecedence(t *testing.T) {
	checkValues(t, map[string]float64{
		"1 + x*y":      7,
		"(1 + x)*y":    9,
		"10 - x - y":   5,
		"12/x/y":       2,
		"12/x*y":       18,
		"12/2x":        12, // a product without a * binds no tighter than one with it
		"5x^y":         40,
		"-x^2":         -4,
		"x^y^2":        512,
		"x^-1 y":       1.5,
		"x - -y":       5,
		"+x * -y":      -6,
		"√x^2 y":       6,
		"√4x":          4,
		"sin(x)^2":     math.Sin(2) * math.Sin(2),
		"(-x)^3":       -8,
		"|x - y| y":    3,
		"x|x - y|":     2,
		"||x| - |y||":  1,
		"|(x|y|) - 7|": 1,
	})
}

func TestSpellings(t *testing.T) {
	checkValues(t, map[string]float64{
		"xy":                    6,
		"X Y":                   6,
		"(x)(y)":                6,
		"x × y · x ⋅ y ÷ 4":     9,
		"x − y – 1":             -2,
		"{[x + 1] y}":           9,
		"x**3":                  8,
		"x² + x¹⁰":              1028,
		"½y":                    1.5,
		".5x + 1.x + 1.5e1 x":   33,
		"1e-1x":                 0.2,
		"2e x":                  4 * math.E,
		"e^x":                   math.Exp(2),
		"pi x + π":              3 * math.Pi,
		"abs(x - y)":            1,
		"max(x, 1, y)":          3,
		"min(y, 4, x)":          2,
		"x + max(1, 2)sqrt(16)": 10,
	})
}

func TestVariablesAreInCoordinateOrder(t *testing.T) {
	for _, c := range []struct {
		source, variables string
		value             float64 // at (1, 10, 100, 1000), cut to length
	}{
		{"y", "y", 1},
		{"y - x", "x y", 9},
		{"w - z + y - x", "x y z w", 909},
		{"w2 - w1", "w1 w2", 9},
		{"x_2 - x₁ + x2", "x1 x2", 19},
		{"f(y, x) = y - x", "y x", -9},
		{"f(x, y, z) = y", "x y z", 10},
		{"f(w) = y - x", "x y", 9},
		{"f(x1, …, xn) = x2 - x1", "x1 x2", 9},
		{"z = y - x", "x y", 9},
	} {
		f := mustParse(t, c.source)
		variables := strings.Join(f.Variables, " ")
		value := f.Value(vector{1, 10, 100, 1000}[:len(f.Variables)])
		if variables != c.variables || value != c.value {
			t.Errorf("%s has the variables %q and the value %v, want %q and %v",
				c.source, variables, value, c.variables, c.value)
		}
	}
}

func TestCompareVariables(t *testing.T) {
	for _, want := range [][]string{{"x", "y", "z", "w"}, {"x1", "x2", "x10"}} {
		got := slices.Clone(want)
		slices.Reverse(got)
		slices.SortFunc(got, CompareVariables)
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		source   string
		position int
		problem  string
	}{
		{"", 1, "missing at the end"},
		{"x +", 4, "missing at the end"},
		{"x + * 2", 5, `missing before "*"`},
		{"x 2", 3, "an operator is missing before 2"},
		{"2(x + 1", 2, "bracket is never closed"},
		{"1 + |x", 5, "| is never closed"},
		{"x + 1)", 6, `")" was not expected`},
		{"sin(x, y)", 6, `"," was not expected`},
		{"1 + sin x", 5, "sin needs brackets"},
		{"max(x)", 1, "at least two arguments"},
		{"2 + foo(x)", 5, `"foo" is not known`},
		{"2 + expo(x)", 5, `"expo" is not known`},
		{"π² × x $", 8, "'$' has no meaning"},
		{"x + 1e999", 5, "too large"},
		{"w[0]", 1, "looks like an index"},
		{"2½x", 1, "a sum or a product"},
		{"x²^3", 2, "a power of a power"},
		{"3", 1, "no variable"},
		{"x + x2", 5, "x2 cannot be used beside x"},
		{"x1 + w2", 6, "w2 cannot be used beside x1"},
		{"x1 + x3", 6, "x3 is used but x2 is not"},
		{"f(x) = x + y", 12, "y is not among the variables (x)"},
		{"f(x, x) = x", 1, "not a list of different variables"},
		{"y = x + y", 9, "both sides of the ="},
	} {
		_, err := Parse(c.source)
		e, ok := errors.AsType[*Error](err)
		if !ok || e.Position != c.position || !strings.Contains(e.Problem, c.problem) {
			t.Errorf("%q: got %v, want %q at position %d", c.source, err, c.problem, c.position)
		}
	}
}

func TestAnErrorHasACaretUnderTheMistake(t *testing.T) {
	_, err := Parse("x²\t+ $")
	want := "formula, position 6: '$' has no meaning here\n" +
		"    x² + $\n" +
		"         ^"
	if fmt.Sprint(err) != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}

	// A long formula is cut on both sides.
	_, err = Parse(strings.Repeat("x+", 100) + "$" + strings.Repeat("+x", 100))
	lines := strings.Split(fmt.Sprint(err), "\n")
	if len(lines) != 3 || len(lines[1]) > 80 {
		t.Fatal(err)
	}
	if strings.Index(lines[1], "$") != strings.Index(lines[2], "^") {
		t.Error(err)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		limit   int
		source  func(size int) string
		problem string
	}{
		{MaxLength, paddedTo, "longer than"},
		{MaxDepth, nested, "nested more than"},
		{MaxVariables, sumOfVariables, "more than 20 variables"},
	} {
		mustParse(t, c.source(c.limit))
		if _, err := Parse(c.source(c.limit + 1)); !strings.Contains(fmt.Sprint(err), c.problem) {
			t.Errorf("got %v, want %q", err, c.problem)
		}
	}
}

func paddedTo(length int) string { return "x" + strings.Repeat(" ", length-1) }

func nested(depth int) string {
	return strings.Repeat("(", depth-1) + "x" + strings.Repeat(")", depth-1)
}

func sumOfVariables(count int) string {
	terms := make([]string, count)
	for i := range terms {
		terms[i] = fmt.Sprint("x", i+1)
	}
	return strings.Join(terms, " + ")
}
