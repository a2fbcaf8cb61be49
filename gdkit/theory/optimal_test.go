package theory_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// bowlsAround returns functions of two variables that are least at (√a, √b).
func bowlsAround(a, b float64) map[string]valueGrad {
	return map[string]valueGrad{
		"a bowl": func(dst, w vec) float64 {
			x, y := w[0]-math.Sqrt(a), w[1]-math.Sqrt(b)
			copy(dst, vec{2*x + y, x + 2*y})
			return x*x + x*y + y*y
		},
		"two wells": func(dst, w vec) float64 {
			x, y := w[0]*w[0], w[1]*w[1]
			copy(dst, vec{4 * w[0] * (x - a), 4 * w[1] * (y - b)})
			return x*x - 2*a*x + y*y - 2*b*y
		},
		"a kink": func(dst, w vec) float64 {
			x, y := w[0]*w[0]-a, w[1]-math.Sqrt(b)
			copy(dst, vec{math.Copysign(2*w[0], x), math.Sinh(y)})
			return math.Abs(x) + math.Cosh(y)
		},
	}
}

func TestTheNearestFloatIsOptimalAndAPointAwayIsNot(t *testing.T) {
	t.Parallel()
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		a, b := 1+3*rng.Float64(), 1+3*rng.Float64()
		u := unitsFor(seed, rng.IntN(2))
		minimizer := vec{math.Sqrt(a), math.Sqrt(b)}
		away := slices.Clone(minimizer)
		away[rng.IntN(2)] += 0.01
		for name, bowl := range bowlsAround(a, b) {
			f := u.of(bowl)
			if c := theory.Optimal(f, u.point(minimizer)); !c.Holds() {
				t.Errorf("seed %d, %s, %+v: %v", seed, name, u, c)
			}
			if c := theory.Optimal(f, u.point(away)); c.Verdict != theory.Violated {
				t.Errorf("seed %d, %s, %+v, away: %v", seed, name, u, c)
			}
			bare := gdkit.Func(f.Value, nil)
			if c := theory.Optimal(bare, u.point(minimizer)); c.Verdict == theory.Violated {
				t.Errorf("seed %d, %s with no gradient, %+v: %v", seed, name, u, c)
			}
			if c := theory.Optimal(bare, u.point(away)); c.Holds() {
				t.Errorf("seed %d, %s with no gradient, %+v, away: %v", seed, name, u, c)
			}
		}
	})
}

func TestAFormulaIsOptimalAtTheNearestFloat(t *testing.T) {
	for _, factor := range (vec{1e-12, 1, 1e13}) {
		for source, w := range map[string]vec{
			"x^4/4 - 3x":                      {math.Cbrt(3)},
			"|1e24 x^2 - 2|":                  {1e-12 * math.Sqrt2},
			"|x - sqrt(2) y| + |x + 3y - 1|":  {math.Sqrt2 / (3 + math.Sqrt2), 1 / (3 + math.Sqrt2)},
			"(x - 1.7e9 - 0.1)^2":             {1.7e9 + 0.1},
			"exp(x/1e12) - 3x/1e12 + (y-1)^2": {1e12 * math.Log(3), 1},
		} {
			f := objective.Scale(factor, objective.Formula(source))
			if c := theory.Optimal(f, w); c.Verdict == theory.Violated {
				t.Errorf("%g·(%s): %v", factor, source, c)
			}
			away := slices.Clone(w)
			away[0] += min(0.01*w[0], max(1, w[0]-1e11))
			expect(t, theory.Violated, theory.Optimal(f, away))
		}
	}
}

func TestEightDigitsAreOptimalOnlyIfNoValueIsLower(t *testing.T) {
	expect(t, theory.Holds, theory.Optimal(objective.Formula("5 + (x-3)^2"), vec{3 + 1e-8}))
	// A run may converge here, since f can fall by only 2e-13 of its value.
	expect(t, theory.Unmet, theory.Optimal(objective.Formula("5 + (x-3)^2"), vec{3 + 1e-6}))
	expect(t, theory.Violated,
		theory.Optimal(objective.Formula("5 + (x-3)^2"), vec{3 + 1e-5}),
		theory.Optimal(objective.Formula("5 + (x-1.7e9)^2"), vec{1.7e9 + 1e-3}),
		theory.Optimal(objective.Formula("5 + (x-1.7e12)^2"), vec{1.7e12 + 1}),
	)
}

// The point of a set that is nearest to a target minimises the distance to it.
func TestOptimalOnTheBoundaryOfASet(t *testing.T) {
	t.Parallel()
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		n := 2 + rng.IntN(4)
		factor, unit := vec{1, 1e-12, 1e12}[seed%3], vec{1, 1e-12, 1e12}[seed/3%3]
		target, other := normalVector(rng, n), normalVector(rng, n)
		target[0] += 5
		floats.Scale(unit, target)
		other[0] -= 2
		floats.Scale(unit, other)
		distance := gdkit.Func(
			func(w vec) float64 { return factor * math.Pow(floats.Distance(w, target, 2)/unit, 2) },
			func(dst, w vec) { floats.Scale(2*factor/unit/unit, floats.SubTo(dst, w, target)) })
		for _, set := range []gdkit.Set{
			gdkit.Box{Lower: vec{0}, Upper: vec{unit}},
			gdkit.Ball{Radius: unit},
			gdkit.Simplex{Sum: unit},
		} {
			nearest, elsewhere := slices.Clone(target), slices.Clone(other)
			set.Project(nearest)
			set.Project(elsewhere)
			for _, f := range []gdkit.Objective{distance, gdkit.Func(distance.Value, nil)} {
				expect(t, theory.Holds, theory.Optimal(constrained(f, set), nearest))
				if floats.Distance(nearest, elsewhere, 2) > unit/100 {
					expect(t, theory.Violated, theory.Optimal(constrained(f, set), elsewhere))
				}
			}
		}
	})
}

func TestSubgradientsDoNotDependOnTheUnits(t *testing.T) {
	for _, unit := range (vec{1e-12, 1, 1e12}) {
		for _, factor := range (vec{1e-15, 1, 1e12}) {
			slope := factor / unit
			lines := objective.Max(objective.Linear(vec{slope}, 0), objective.Linear(vec{-slope}, 0))
			for _, f := range []gdkit.Objective{lines, gdkit.Func(lines.Value, lines.Grad)} {
				atKink, beside := theory.Subdifferential(f, zero), theory.Subdifferential(f, vec{unit / 100})
				if !atKink.Contains(-slope) || !beside.Contains(slope) || beside.Contains(0.99*slope) {
					t.Errorf("%g·|x/%g| has the subdifferentials %v and %v", factor, unit, atKink, beside)
				}
				inBox := constrained(f, gdkit.Box{Lower: vec{-unit}, Upper: vec{unit}})
				expect(t, theory.Holds, theory.Lemma21(inBox, slope, theory.Cube(1, -unit/2, unit/2)))
			}
		}
	}
}
