package theory_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// A setting turns a curve c into factor·(c((x − centre)/unit) + constant).
type setting struct {
	factor, unit, centre, constant float64
	valuesOnly                     bool // no derivative is given
}

func randomSetting(rng *rand.Rand) setting {
	pick := func(from ...float64) float64 { return from[rng.IntN(len(from))] }
	s := setting{
		factor:     pick(1, 1, 1e-12, 1e-9, 1e9, 1e12) * (1 + rng.Float64()),
		unit:       pick(1, 1, 1e-3, 1e4, 1e-12, 1e12),
		constant:   pick(0, 0, 0, 7, 1e5, 1e9, 1e15),
		valuesOnly: rng.IntN(3) == 0,
	}
	s.centre = s.unit * pick(0, 0, 0.3, 1e3)
	if s.constant < 100 && rng.IntN(4) == 0 {
		s.centre = s.unit * 1.7e9 // a Unix time
	}
	return s
}

// wellScaled reports whether the arithmetic is precise enough for every check to decide.
func (s setting) wellScaled() bool {
	return !s.valuesOnly && s.constant <= 100 && math.Abs(s.centre) <= 10*s.unit
}

type curve func(t float64) (value, slope float64)

func (s setting) of(c curve) gdkit.Objective {
	value := func(w vec) float64 {
		v, _ := c((w[0] - s.centre) / s.unit)
		return s.factor * (v + s.constant)
	}
	if s.valuesOnly {
		return gdkit.Func(value, nil)
	}
	return gdkit.Func(value, func(dst, w vec) {
		_, slope := c((w[0] - s.centre) / s.unit)
		dst[0] = slope * s.slope()
	})
}

func (s setting) at(t float64) vec { return vec{s.centre + s.unit*t} }

func (s setting) slope() float64 { return s.factor / s.unit }

func (s setting) curvature() float64 { return s.slope() / s.unit }

func (s setting) region() theory.Region {
	return theory.Region{Lower: s.at(-2), Upper: s.at(2), Samples: 100}
}

// parabola is linear if k is 0, and concave if k is negative.
func parabola(k, slope float64) curve {
	return func(t float64) (_, _ float64) { return k*t*t/2 + slope*t, k*t + slope }
}

func absCurve(t float64) (_, _ float64) { return math.Abs(t), math.Copysign(1, t) }

// statements make a check that is true if off is 0, most of them with equality, and is false by
// about that fraction otherwise.
var statements = map[string]func(s setting, off float64) theory.Check{
	"Convexity": func(s setting, off float64) theory.Check {
		return theory.Convexity(s.of(parabola(-off, 1)), s.region())
	},
	"FirstOrder": func(s setting, off float64) theory.Check {
		return theory.FirstOrder(s.of(parabola(-off, 1)), s.region())
	},
	"Jensen": func(s setting, off float64) theory.Check {
		return theory.Jensen(s.of(parabola(-off, 1)), []vec{s.at(-1), s.at(0.1), s.at(2)}, nil)
	},
	"ConvexSet": func(s setting, off float64) theory.Check {
		r := theory.Cube(2, s.at(-0.7)[0], s.at(0.7)[0])
		return theory.ConvexSet(func(w vec) bool {
			x, y := (w[0]-s.centre)/s.unit, (w[1]-s.centre)/s.unit
			// This is a half-plane with a notch.
			// Rounding must not take the notch's ends out of the set.
			inHalfPlane := w[0]+w[1] <= 2*s.centre || off > 0 && x+y < off/10
			return inHalfPlane && (off == 0 || math.Abs(x) > 0.1 || x+y < -off)
		}, r)
	},
	"Subgradient": func(s setting, off float64) theory.Check {
		return theory.Subgradient(s.of(absCurve), s.at(0), vec{s.slope() * (1 + off)}, s.region())
	},
	"Lipschitz": func(s setting, off float64) theory.Check {
		return theory.Lipschitz(s.of(absCurve), s.slope()*(1-off), s.region())
	},
	"Lemma21": func(s setting, off float64) theory.Check {
		return theory.Lemma21(s.of(absCurve), s.slope()*(1-off), s.region())
	},
	"Smoothness": func(s setting, off float64) theory.Check {
		return theory.Smoothness(s.of(parabola(1, 1)), s.curvature()*(1-off), s.region())
	},
	"DescentLemma": func(s setting, off float64) theory.Check {
		return theory.DescentLemma(s.of(parabola(1, 1)), s.curvature()*(1-off), s.region())
	},
	"StrongConvexity": func(s setting, off float64) theory.Check {
		return theory.StrongConvexity(s.of(parabola(1, 1)), s.curvature()*(1+off), s.region())
	},
	"StrongConvexity with a kink": func(s setting, off float64) theory.Check {
		kinked := func(t float64) (_, _ float64) {
			value, slope := absCurve(t)
			return value + t*t/2, slope + t
		}
		return theory.StrongConvexity(s.of(kinked), s.curvature()*(1+off), s.region())
	},
	"LinearRate": func(s setting, off float64) theory.Check {
		// A parabola attains the bound, and 200 steps end in rounding.
		l := s.curvature() * (1 - off)
		f := objective.From(s.of(parabola(1, 0))).WithSmoothness(l).WithMinimizer(s.at(0))
		return theory.LinearRate(descend(f, s.at(1), gdkit.Constant(1.5/s.curvature()), 200), l)
	},
	"Gradient": func(s setting, off float64) theory.Check {
		return theory.Gradient(s.wrongGradient(off), s.at(0.7))
	},
	"SteepestDirection": func(s setting, off float64) theory.Check {
		return theory.SteepestDirection(s.wrongGradient(off), s.at(0.7))
	},
	"Optimal": func(s setting, off float64) theory.Check {
		return theory.Optimal(s.of(parabola(1, off)), s.at(0))
	},
	"Optimal at a kink": func(s setting, off float64) theory.Check {
		tilted := func(t float64) (_, _ float64) {
			value, slope := absCurve(t)
			return value + (1+off)*t, slope + 1 + off
		}
		return theory.Optimal(s.of(tilted), s.at(0))
	},
	"EpsilonOptimal": func(s setting, off float64) theory.Check {
		f := objective.From(s.of(parabola(2, 0))).WithMinimizer(s.at(0))
		return theory.EpsilonOptimal(f, s.at(1), s.factor*(1-off))
	},
	"Unbiased": func(s setting, off float64) theory.Check {
		f := objective.Sampled(s.of(parabola(1, 0)), func(dst, _ vec, rng *rand.Rand) {
			dst[0] = s.slope() * (1 + off + 1e-3*rng.NormFloat64())
		})
		return theory.Unbiased(f, s.at(1))
	},
	"AtMost": func(s setting, off float64) theory.Check {
		return theory.AtMost("mine", s.factor*0.1*3, s.factor*0.3*(1-off))
	},
	"Theorem32": func(s setting, off float64) theory.Check {
		// On a parabola the sum tends to the bound.
		f := objective.From(s.of(parabola(1, 0))).WithSmoothness(s.curvature() * (1 - off))
		run := descend(f, s.at(1), gdkit.Constant(0.7/s.curvature()), 60)
		return theory.Theorem32(run, s.factor*s.constant)
	},
	"QuadraticConvergence": func(s setting, off float64) theory.Check {
		// Each step squares t.
		direction := func(dst vec, state *gdkit.State) {
			t := (state.W[0] - s.centre) / s.unit
			dst[0] = s.unit * (t*t - t)
		}
		squaring := gdkit.Descent{Step: gdkit.Constant(1), Direction: direction}
		f := objective.From(s.of(parabola(1, 0))).WithMinimizer(s.at(0))
		return theory.QuadraticConvergence(minimize(f, s.at(0.5), squaring, 8), (1-off)/s.unit)
	},

	// A theorem can be false only of an objective that declares what is not so. These take
	// one step, where their bounds are met exactly.
	"Note19": func(s setting, off float64) theory.Check {
		run, _ := s.understatedRun(off)
		return theory.Note19(run, s.at(0))
	},
	"Note23": func(s setting, off float64) theory.Check {
		run, rho := s.understatedRun(off)
		return theory.Note23(run, s.at(0), rho)
	},
	"Note25": func(s setting, off float64) theory.Check {
		run, rho := s.understatedRun(off)
		return theory.Note25(run, s.at(0), s.unit, rho)
	},
	"LipschitzRate": func(s setting, off float64) theory.Check {
		run, rho := s.understatedRun(off)
		return theory.LipschitzRate(run, s.unit*rho*(1+1e-12))
	},
	"SmoothRate": func(s setting, off float64) theory.Check {
		return theory.SmoothRate(s.zeroGradientRun(off, 0.5))
	},
	"Theorem33": func(s setting, off float64) theory.Check {
		return theory.Theorem33(s.zeroGradientRun(off, 2))
	},
	"SGDRate": func(s setting, off float64) theory.Check {
		run, rho := s.understatedRun(off)
		f := objective.Sampled(run.Objective(), func(dst, w vec, _ *rand.Rand) {
			run.Objective().Grad(dst, w)
		})
		one := minimize(f, s.at(1), gdkit.SGD{Step: gdkit.LipschitzStep(s.unit, rho, 1)}, 1)
		return theory.SGDRate([]*gdkit.Run{one, one}, s.at(0), s.unit, rho)
	},
}

// wrongGradient is a sine whose gradient is too long by the fraction off.
func (s setting) wrongGradient(off float64) gdkit.Objective {
	s.valuesOnly = false
	return s.of(func(t float64) (_, _ float64) { return math.Sin(t), (1 + off) * math.Cos(t) })
}

// understatedRun takes one step on |t|, whose gradient and ρ are too small by the fraction off.
func (s setting) understatedRun(off float64) (run *gdkit.Run, rho float64) {
	s.valuesOnly = false
	rho = s.slope() * (1 - off)
	understated := s.of(func(t float64) (_, _ float64) {
		value, slope := absCurve(t)
		return value, slope * (1 - off)
	})
	f := objective.From(understated).WithConvexity().WithLipschitz(rho).WithMinimizer(s.at(0))
	return descend(f, s.at(1), gdkit.LipschitzStep(s.unit, rho, 1), 1), rho
}

// zeroGradientRun takes one step on a parabola whose gradient is given as 0.
func (s setting) zeroGradientRun(off, value float64) *gdkit.Run {
	s.valuesOnly = false
	wrong := s.of(func(t float64) (_, _ float64) { return value * (1 + off) * t * t, 0 })
	f := objective.From(wrong).WithConvexity().WithSmoothness(s.curvature()).WithMinimizer(s.at(0))
	return descend(f, s.at(1), gdkit.InverseL{}, 1)
}

func TestTrueAndSlightlyFalseStatementsAtManyScales(t *testing.T) {
	verdicts := map[float64]theory.Verdict{
		0:    theory.Holds,
		1e-4: theory.Violated,
		0.03: theory.Violated,
	}
	for name, statement := range statements {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 2))
			undecided := 0
			for range settingsTried() {
				s := randomSetting(rng)
				for off, want := range verdicts {
					c := statement(s, off)
					if c.Verdict == theory.Unmet && !s.wellScaled() && c.Note != "" {
						undecided++
					} else if c.Verdict != want {
						t.Errorf("%+v, off by %g: %v", s, off, c)
					}
				}
			}
			t.Log(undecided, "undecided")
		})
	}
}

func settingsTried() int {
	if testing.Short() {
		return 8
	}
	return 120
}

// These are theorems, so they can only hold or be undecided.
func TestNoTheoremIsViolatedAtAnyScale(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 2 * settingsTried() {
		s := randomSetting(rng)
		kinked := objective.From(s.of(absCurve)).WithLipschitz(s.slope()).WithMinimizer(s.at(0))
		smooth := objective.From(s.of(parabola(1, 0))).
			WithSmoothness(s.curvature()).WithMinimizer(s.at(0))
		// Its steps end on w*, where Lemma 17 is an equality.
		onto := descend(kinked, s.at(1), gdkit.Constant(s.unit/s.slope()/10), 10)
		steps := 1 + rng.IntN(2)*24 // with one step, Note 25 is an equality
		tuned := descend(kinked, s.at(1), gdkit.LipschitzStep(s.unit, s.slope(), steps), steps)
		for _, c := range []theory.Check{
			theory.Lemma17Run(onto, s.at(0)),
			theory.Note19(onto, s.at(0)),
			theory.Note23(onto, s.at(0), s.slope()),
			theory.Note25(tuned, s.at(0), s.unit, s.slope()),
			theory.LipschitzRate(tuned, s.factor/math.Sqrt(float64(steps))*(1+1e-12)),
			theory.Lemma17([]vec{{s.slope()}, {s.slope()}}, s.unit/s.slope(), vec{-2 * s.unit}),
			theory.Lemma17Mean([]vec{{s.slope()}}, vec{-s.unit}, s.unit, s.slope()),
			theory.SmoothRate(descend(smooth, s.at(1), gdkit.InverseL{}, 9)),
			theory.Theorem33(descend(smooth, s.at(1), gdkit.Constant(0.3/s.curvature()), 9)),
			theory.LinearRate(descend(smooth, s.at(1), gdkit.InverseL{}, 9), s.curvature()),
			theory.LinearRate(descend(smooth, s.at(1), gdkit.Constant(0.3/s.curvature()), 400), s.curvature()),
		} {
			for _, part := range append(c.Links, c) {
				violated := part.Verdict == theory.Violated && c.Verdict != theory.Unmet
				needlesslyUndecided := part.Verdict == theory.Unmet && s.wellScaled()
				if violated || needlesslyUndecided {
					t.Errorf("%+v: %v", s, c)
				}
			}
		}
	}
}

func TestAssumptionsAreTestedFirst(t *testing.T) {
	bowl := objective.Bowl()
	origin := vec{0, 0}
	within := func(ball gdkit.Ball) *gdkit.Run {
		return minimize(bowl, origin, gdkit.Descent{Step: gdkit.InverseL{}, Within: ball}, 100)
	}
	onBall := within(gdkit.Ball{})
	insideBall := within(gdkit.Ball{Radius: 99})
	misnamed := bowl.WithMinimizer(vec{5, 5})
	nearly := bowl.WithMinimizer(vec{-6.00001, 8})
	expect(t, theory.Holds,
		theory.Theorem32(insideBall, 0),
		theory.Theorem33(onBall),
		theory.SmoothRate(onBall),
		theory.SmoothRate(descend(nearly, origin, gdkit.InverseL{}, 20)),
		theory.Gradient(objective.Rosenbrock(), vec{1, 1}),
		theory.Optimal(objective.Rosenbrock(), vec{1, 1}),
	)
	expect(t, theory.Unmet,
		theory.Theorem32(onBall, 0),
		theory.LinearRate(onBall, 2),
		theory.EpsilonOptimal(misnamed, origin, 1e-6),
		theory.EpsilonOptimal(misnamed, vec{5, 5.001}, 1),
		theory.SmoothRate(descend(misnamed, origin, gdkit.InverseL{}, 20)),
		theory.Optimal(objective.Formula("-x^2"), zero),
		theory.Optimal(objective.Formula("x^3"), zero),
		theory.Optimal(objective.Formula("x y"), origin),
		theory.Optimal(objective.Formula("x^2 - x^4/4"), zero),
		theory.Gradient(abs, zero),
		theory.SteepestDirection(abs, zero),
	)
}

func TestSubdifferentialsFromValuesAlone(t *testing.T) {
	for source, want := range map[string]string{
		"|x|":            "[-1, 1]",
		"max(x, 3x) + 5": "[1, 3]",
		"(x+1)^2":        "{2}",
		"|x| + |y|/2":    "[-1, 1] × [-0.5, 0.5]",
	} {
		f := objective.Formula(source)
		set := theory.Subdifferential(gdkit.Func(f.Value, nil), make(vec, len(f.Variables())))
		if got := fmt.Sprint(set); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
	shifted := gdkit.Func(objective.Formula("1e12 + |x|").Value, nil)
	if set := theory.Subdifferential(shifted, zero); set.Err() == nil {
		t.Errorf("differences cannot see this kink, yet give %v", set)
	}
}

// ln(1+exp(x)) − x is convex, but near 30 its values are a few multiples of the last digit of x.
func TestWideRoundingStepsRefuteNothing(t *testing.T) {
	for _, factor := range (vec{1e-12, 1, 1e12}) {
		f := objective.Scale(factor, objective.Formula("ln(1+exp(x)) - x"))
		region := theory.Cube(1, 29, 35)
		for _, c := range []theory.Check{theory.Convexity(f, region), theory.FirstOrder(f, region)} {
			if c.Verdict == theory.Violated {
				t.Errorf("times %g: %v", factor, c)
			}
		}
		stairs := gdkit.Func(func(w vec) float64 { return factor * math.Floor(w[0]) }, nil)
		expect(t, theory.Violated, theory.Convexity(stairs, region))
	}
}
