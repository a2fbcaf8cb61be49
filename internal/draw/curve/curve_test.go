package curve

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

type (
	vec      = []float64
	function = func(float64) float64
)

const points = 721

func everyJump(_, _ float64) bool { return true }

func sample(f function, low, high float64) Graph {
	grid := make(vec, points)
	for i := range grid {
		// Unlike floats.Span, this gives exactly 0 in the middle of ±3 on every architecture.
		grid[i] = low + (high-low)*float64(i)/(points-1)
	}
	grid[points-1] = high
	return Sample(f, grid, everyJump)
}

// gapsOf returns the middle of each gap that has a part of the graph on both sides.
func gapsOf(g Graph) (middles vec) {
	last := -1
	for i, y := range g.Y {
		if !kernel.Finite(y) {
			continue
		}
		if last >= 0 && last < i-1 {
			middles = append(middles, g.X[last]/2+g.X[i]/2)
		}
		last = i
	}
	return middles
}

func extent(values vec) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, y := range values {
		if kernel.Finite(y) {
			low, high = min(low, y), max(high, y)
		}
	}
	return low, high
}

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}

// Each function is given with its gaps between −3 and 3.
var shapes = map[string]struct {
	f    function
	gaps vec
}{
	"tan":              {math.Tan, vec{-math.Pi / 2, math.Pi / 2}},
	"1/x":              {func(x float64) float64 { return 1 / x }, vec{0}},
	"1/x²":             {func(x float64) float64 { return 1 / (x * x) }, vec{0}},
	"1/x⁵":             {func(x float64) float64 { return math.Pow(x, -5) }, vec{0}},
	"1/√|x|":           {func(x float64) float64 { return 1 / math.Sqrt(math.Abs(x)) }, vec{0}},
	"log|x|":           {func(x float64) float64 { return math.Log(math.Abs(x)) }, vec{0}},
	"a weak pole":      {func(x float64) float64 { return x + 1e-4/x }, vec{0}},
	"a raised pole":    {func(x float64) float64 { return 1e9 + 1/x }, vec{0}},
	"a double root":    {func(x float64) float64 { return 1 / (x*x - 2*x + 1) }, vec{1}},
	"1/(x² − 2)":       {func(x float64) float64 { return 1 / (x*x - 2) }, vec{-math.Sqrt2, math.Sqrt2}},
	"exp(1/x)":         {func(x float64) float64 { return math.Exp(1 / x) }, vec{0}},
	"Γ":                {func(x float64) float64 { return math.Gamma(x/2 + 0.25) }, vec{-2.5, -0.5}},
	"sign":             {sign, vec{0}},
	"floor":            {func(x float64) float64 { return math.Floor(x / 2) }, vec{-2, 0, 2}},
	"a jump on a rise": {func(x float64) float64 { return math.Exp(5*x) + sign(x)/10 }, vec{0}},
	"atan(1/x)":        {func(x float64) float64 { return math.Atan(1 / x) }, vec{0}},

	"x²":             {func(x float64) float64 { return x * x }, nil},
	"|x|":            {math.Abs, nil},
	"a constant":     {func(float64) float64 { return 7 }, nil},
	"tanh(1000x)":    {func(x float64) float64 { return math.Tanh(1000 * x) }, nil},
	"atan(10⁵x)":     {func(x float64) float64 { return math.Atan(1e5 * x) }, nil},
	"the cube root":  {math.Cbrt, nil},
	"the ninth root": {func(x float64) float64 { return math.Cbrt(math.Cbrt(x)) }, nil},
	"a cusp":         {func(x float64) float64 { return math.Sqrt(math.Abs(x)) }, nil},
	"a narrow peak":  {func(x float64) float64 { return 1 / (x*x + 1e-8) }, nil},
	"a resonance":    {func(x float64) float64 { return x / (x*x + 1e-8) }, nil},
	"sin(300x)":      {func(x float64) float64 { return math.Sin(300 * x) }, nil},
	"a semicircle":   {func(x float64) float64 { return math.Sqrt(4 - x*x) }, nil},
}

func TestGapsAreAtThePolesAndJumpsAndNowhereElse(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, shape := range shapes {
		for _, c := range []struct{ offset, xUnit, yUnit float64 }{
			{0, 1, 1}, {0.3, 1, -1}, {0, 1e-12, 1e12}, {5e12, 1e12, 1e-12}, {1.7e9, 60, 1}, {-1e6, 1, 1},
		} {
			f := func(x float64) float64 { return c.yUnit * shape.f((x-c.offset)/c.xUnit) }
			for trial := range 40 {
				low, high := -3.0, 3.0 // at first the singularities fall on the grid
				if trial > 0 {
					low, high = low+rng.Float64()/3, high-rng.Float64()/3
				}
				got := gapsOf(sample(f, c.offset+low*c.xUnit, c.offset+high*c.xUnit))
				for i := range got {
					got[i] = (got[i] - c.offset) / c.xUnit
				}
				within := func(a, b float64) bool { return math.Abs(a-b) < 6.0/points }
				if !floats.EqualFunc(got, shape.gaps, within) {
					t.Errorf("%s, %+v, from %v to %v: gaps at %v, want %v",
						name, c, low, high, got, shape.gaps)
					break
				}
			}
		}
	}
}

func TestAPoleIsFoundWhereFewNumbersLieBetweenTheSamples(t *testing.T) {
	for _, offset := range (vec{1e9, 1e11, 1e12}) {
		pole := offset + 0.123
		got := gapsOf(sample(func(x float64) float64 { return 1 / (x - pole) }, offset-3, offset+3))
		if len(got) != 1 || math.Abs(got[0]-pole) > 0.01 {
			t.Errorf("the gaps are at %v, want %v", got, pole)
		}
		if got := gapsOf(sample(math.Sin, offset-3, offset+3)); got != nil {
			t.Errorf("near %v the sine has gaps at %v", offset, got)
		}
	}
}

func TestEveryPoleOfManyIsFound(t *testing.T) {
	// The poles are at π/2 + kπ, for k from −32 to 31.
	g := sample(math.Tan, -100, 100)
	if got := gapsOf(g); len(got) != 64 {
		t.Errorf("there are %d gaps", len(got))
	}
	for i := 1; i < len(g.X); i++ {
		if g.X[i] < g.X[i-1] || g.Y[i] < g.Y[i-1] {
			t.Fatalf("the graph goes from (%v, %v) to (%v, %v)", g.X[i-1], g.Y[i-1], g.X[i], g.Y[i])
		}
	}
}

func TestTheFittedValuesLeaveOutOnlyWhatLeadsUpToAPole(t *testing.T) {
	peakAndPole := func(x float64) float64 { return 1/x + 500*math.Exp(-100*(x-2)*(x-2)) }
	// The bounds are the function's values a tenth and a hundredth of the width from its pole.
	for name, c := range map[string]struct {
		f           function
		low, high   float64
		least, most float64 // for the highest fitted value
	}{
		"1/x":              {shapes["1/x"].f, -3, 3, 1 / 0.6, 1 / 0.06},
		"1/x off the grid": {shapes["1/x"].f, -2.9, 3.1001, 1 / 0.6, 1 / 0.06},
		"1/x at an end":    {shapes["1/x"].f, 0, 6, 1 / 0.61, 1 / 0.06},
		"1/x²":             {shapes["1/x²"].f, -3, 3, 1 / 0.36, 1 / 0.0036},
		"tan":              {math.Tan, -3, 3, 1 / math.Tan(0.6), 1 / math.Tan(0.06)},
		"tan to its poles": {math.Tan, -math.Pi / 2, math.Pi / 2, 1 / math.Tan(0.32), 1 / math.Tan(0.031)},
		"1/x² barely in":   {shapes["1/x²"].f, -1e-4, 6, 1 / 0.37, 1 / 0.0036},
		"a barrier":        {func(x float64) float64 { return 1 / math.Sqrt(x) }, -3, 3, 1.29, 4.09},
		"exp(1/x)":         {shapes["exp(1/x)"].f, -3, 3, math.Exp(1 / 0.61), math.Exp(1 / 0.06)},
		"a peak elsewhere": {peakAndPole, -3, 3, 500, 501},
		"no pole in view":  {shapes["1/x"].f, 0.001, 6, 1000, 1000},
	} {
		if _, high := extent(sample(c.f, c.low, c.high).Fitted); high < c.least || high > c.most {
			t.Errorf("%s: the highest is %v, want from %v to %v", name, high, c.least, c.most)
		}
	}
}

func TestAJumpEndsAtItsLimitsUnlessItIsNotToBeShown(t *testing.T) {
	sawtooth := func(x float64) float64 { return x - math.Floor(x) }
	if low, high := extent(sample(sawtooth, 0.31, 1.7).Fitted); low > 1e-9 || high < 1-1e-9 {
		t.Errorf("the values are from %v to %v", low, high)
	}
	grid := floats.Span(make(vec, points), 0.31, 1.7)
	if got := gapsOf(Sample(sawtooth, grid, NoJumps)); got != nil {
		t.Errorf("there are gaps at %v", got)
	}
}

func TestAJumpAtAnEndOfTheGridIsAGap(t *testing.T) {
	for name, c := range map[string]struct {
		f    function
		want vec
	}{"floor": {math.Floor, vec{1, 2}}, "ceil": {math.Ceil, vec{0, 1}}} {
		if got := gapsOf(sample(c.f, 0, 2)); !floats.EqualApprox(got, c.want, 1e-9) {
			t.Errorf("%s has gaps at %v, want %v", name, got, c.want)
		}
	}
}

func TestRoundingBesideARemovableSingularityIsNotDrawn(t *testing.T) {
	// The function falls from ½ at 0 to (1 − cos 3)/9 = 0.221, but rounds to 0 within 10⁻⁸ of 0.
	f := func(x float64) float64 { return (1 - math.Cos(x)) / (x * x) }
	if low, high := extent(sample(f, -3, 3).Y); low < 0.22 || high > 0.501 {
		t.Errorf("the values are from %v to %v", low, high)
	}
}

func TestTheSearchCostsLittleAndStaysWithinTheGrid(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		f             function
		callsPerPoint float64
		gaps          int
	}{
		"a line":          {func(x float64) float64 { return 3*x + 1 }, 1, 0},
		"a parabola":      {shapes["x²"].f, 2, 0},
		"tan":             {math.Tan, 4, 2},
		"poles at an end": {func(x float64) float64 { return 1 / (9 - x*x) }, 4, 0},
		"noise":           {func(float64) float64 { return rng.Float64() }, 40, 0},
	} {
		calls := 0.0
		g := sample(func(x float64) float64 {
			calls++
			if !(math.Abs(x) <= 3) {
				t.Errorf("%s is evaluated at %v", name, x)
			}
			return c.f(x)
		}, -3, 3)
		if calls > c.callsPerPoint*points || len(gapsOf(g)) != c.gaps {
			t.Errorf("%s takes %v calls, and has gaps at %v", name, calls, gapsOf(g))
		}
	}
}
