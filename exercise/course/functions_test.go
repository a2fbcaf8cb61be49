package course_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/exercise/course"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// Each answer is written as a student might, with a slip that a name switches on. Where
// the library has the method, it is the second right answer.

type (
	vector   = []float64
	gradient = func(vector) vector
	scalar   = func(float64) float64
)

const inPlace = "in place"

// slips makes an answer for each of the words, and the right one.
func slips[F any](write func(slip string) F, words ...string) map[string]F {
	answers := map[string]F{correct: write("")}
	for _, slip := range words {
		answers[slip] = write(slip)
	}
	return answers
}

func pick[T any](slipped bool, wrong, right T) T {
	if slipped {
		return wrong
	}
	return right
}

func TestChordSearch(t *testing.T) {
	type search = func(f scalar, low, high float64) (u, w float64, found bool)
	answers := slips(func(slip string) search {
		return func(f scalar, low, high float64) (u, w float64, found bool) {
			rng := rand.New(rand.NewPCG(1, 2))
			for range 2000 {
				u, w = low+(high-low)*rng.Float64(), low+(high-low)*rng.Float64()
				dip := f(0.3*u+0.7*w) - 0.3*f(u) - 0.7*f(w)
				if pick(slip == "wrong way round", -dip, dip) > pick(slip == "rounding blurs", 0, 1e-9) {
					return u, w, true
				}
			}
			return 0, 0, false
		}
	}, "wrong way round", "rounding blurs")
	answers["finds no failing chord"] = func(scalar, float64, float64) (u, w float64, found bool) { return }
	answers["stays above"] = func(scalar, float64, float64) (u, w float64, found bool) { return -1, 1, true }
	answers["leaves the interval"] = func(scalar, float64, float64) (u, w float64, found bool) { return -9, 9, true }
	told(t, course.CheckChordSearch, answers)
}

func TestHinge(t *testing.T) {
	told(t, course.CheckHinge, slips(func(slip string) func(w, x vector, y float64) vector {
		return func(w, x vector, y float64) vector {
			v, margin := pick(slip == inPlace, x, slices.Clone(x)), pick(slip == "missing from the margin", 1, y)*floats.Dot(w, x)
			switch {
			case margin == 1:
				floats.Scale(pick(slip == "not between", y, -y/3), v)
			case margin < pick(slip == "kink is at a margin of 0", 0.0, 1):
				floats.Scale(pick(slip == "wrong sign", y, pick(slip == "missing from the subgradient", -1, -y)), v)
			default:
				clear(v)
			}
			return v
		}
	}, inPlace, "missing from the margin", "not between", "kink is at a margin of 0", "wrong sign", "missing from the subgradient"))
}

// byLibrary runs one of gdkit's methods, which needs no values for a constant step.
func byLibrary(grad gradient, start vector, method gdkit.Method, steps int) (path []vector) {
	f := gdkit.Func(func(vector) float64 { return 0 }, func(dst, w vector) { copy(dst, grad(w)) })
	for step := range gdkit.Must(gdkit.Minimize(f, start, method, gdkit.MaxSteps(steps))).All() {
		path = append(path, slices.Clone(step.W))
	}
	return path
}

func TestDescent(t *testing.T) {
	answers := slips(func(slip string) func(gradient, vector, float64, int) []vector {
		return func(grad gradient, start vector, eta float64, steps int) (path []vector) {
			path = make([]vector, pick(slip == "empty points", steps+1, 0))
			w := pick(slip == "argument number 2 in place", start, slices.Clone(start))
			keep := func() { path = append(path, pick(slip == "all one slice", w, slices.Clone(w))) }
			if slip != "start is missing" {
				keep()
			}
			for range steps - pick(slip == "count them", 1, 0) {
				g := grad(pick(slip == "always at the start", start, w))
				for j := range w {
					g = pick(slip == "after some coordinates", grad(w), g)
					w[j] -= pick(slip == "sign is wrong", -eta, pick(slip == "η is missing", 1, pick(slip == "2 times", 2*eta, eta))) * g[j]
				}
				keep()
			}
			return path
		}
	}, "argument number 2 in place", "all one slice", "start is missing", "count them", "always at the start", "after some coordinates", "sign is wrong", "η is missing", "2 times", "empty points")
	answers[correct+"#library"] = func(grad gradient, start vector, eta float64, steps int) []vector {
		return byLibrary(grad, start, gdkit.Descent{Step: gdkit.Constant(eta)}, steps)
	}
	answers["yours has 0 points; descent's has 11"] = func(gradient, vector, float64, int) []vector { return nil }
	told(t, course.CheckDescent, answers)
}

func TestArmijo(t *testing.T) {
	answers := slips(func(slip string) func(phi scalar, slope, s, beta, sigma float64) float64 {
		return func(phi scalar, slope, s, beta, sigma float64) float64 {
			for l := pick(slip == "never try s itself", 1.0, 0); ; l++ {
				eta := s * math.Pow(pick(slip == "always halve", 0.5, pick(slip == "never ends", 1, beta)), l)
				promised := -slope * eta * pick(slip == "sign of the slope", -sigma, pick(slip == "any fall", 0, pick(slip == "shrinks to nothing", 1, sigma)))
				if phi(0)-phi(eta) >= promised {
					return eta
				}
			}
		}
	}, "never try s itself", "always halve", "never ends", "sign of the slope", "any fall", "shrinks to nothing")
	answers["at t = "] = func(scalar, float64, float64, float64, float64) float64 { return 0.1 }
	told(t, course.CheckArmijo, answers)
}

func TestFormulas(t *testing.T) {
	type pair = func(a, b float64) float64
	told(t, course.CheckExactStep, map[string]pair{
		correct:         func(gx, gy float64) float64 { return 1 / (1 + 4*math.Pow(gy/math.Hypot(gx, gy), 2)) },
		"one over it":   func(gx, gy float64) float64 { return 1 + 4*math.Pow(gy/math.Hypot(gx, gy), 2) },
		"at t = 1 your": func(_, _ float64) float64 { return 0.2 },
	})
	sign := func(z float64) float64 { return math.Copysign(1, z) }
	told(t, course.CheckSoftThreshold, map[string]pair{
		correct:             func(z, a float64) float64 { return sign(z) * max(math.Abs(z)-a, 0) },
		"sign of z is lost": func(z, a float64) float64 { return max(math.Abs(z)-a, 0) },
		"negative z":        func(z, a float64) float64 { return max(z-a, 0) },
		"hard threshold":    func(z, a float64) float64 { return pick(math.Abs(z) > a, z, 0) },
		"overshoots":        func(z, a float64) float64 { return sign(z) * (math.Abs(z) - a) },
		"sign of the push":  func(z, a float64) float64 { return pick(math.Abs(z) > a, z-a, 0) },
	})
	told(t, course.CheckRidgeProx, map[string]pair{
		correct:       func(z, a float64) float64 { return z - a*z/(a+1) },
		"taken at z":  func(z, a float64) float64 { return z - a*z },
		"no factor 2": func(z, a float64) float64 { return z / (2*a + 1) },
	})
	told(t, course.CheckRunningMean, map[string]scalar{
		correct: func(t float64) float64 { return 1 - (t-1)/t }, "counts the start": func(t float64) float64 { return 1 / (1 + t) },
	})
	told(t, course.CheckPenalty, slips(func(slip string) func(w, g vector) vector {
		return func(w, g vector) vector {
			g = pick(slip == inPlace, g, slices.Clone(g))
			g[1] += pick(slip == "factor of 2", 1.0, 2) * 3 * w[1]
			return g
		}
	}, inPlace, "factor of 2"))
	told(t, course.CheckGradient, slips(func(slip string) func(x, y float64) (float64, float64) {
		return func(x, y float64) (float64, float64) {
			g := vector{0, 0}
			objective.Formula("x^2 y + sin(x y)").Grad(g, vector{x, y})
			return g[0], pick(slip == "sine depends on y", x*x, g[1])
		}
	}, "sine depends on y"))
}

func dense(rows []vector) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func TestRegression(t *testing.T) {
	told(t, course.CheckRisk, slips(func(slip string) func(vector, []vector, vector) float64 {
		return func(w vector, rows []vector, y vector) float64 {
			return objective.SquaredLoss(dense(rows), y).Value(w) * pick(slip == "1/n is missing", float64(len(y)), pick(slip == "0.5 times", 0.5, 1))
		}
	}, "1/n is missing", "0.5 times"))
	told(t, course.CheckRiskGradient, slips(func(slip string) func(vector, []vector, vector) vector {
		return func(w vector, rows []vector, y vector) vector {
			g := make(vector, len(w))
			objective.SquaredLoss(dense(rows), y).Grad(g, w)
			floats.Scale(pick(slip == "factor 2 from", 0.5, pick(slip == "sign is wrong", -1, pick(slip == "1/n is missing", float64(len(y)), 1))), g)
			if slip == inPlace {
				floats.Scale(2, rows[0])
			}
			return pick(slip == "cannot be used", g[:2], g)
		}
	}, "factor 2 from", "sign is wrong", "1/n is missing", inPlace, "cannot be used"))
}

func TestLemma17(t *testing.T) {
	answers := slips(func(slip string) func([]vector, vector, float64) (float64, float64) {
		return func(v []vector, wStar vector, eta float64) (left, right float64) {
			offset := pick(slip == inPlace, wStar, slices.Clone(wStar))
			right = floats.Dot(wStar, wStar) * pick(slip == "multiplies by eta", eta/2, 0.5/eta)
			floats.Scale(-1, offset)
			for _, vt := range v {
				before := floats.Dot(offset, vt)
				floats.AddScaled(offset, pick(slip == "sign of your step", eta, -eta), vt)
				left += pick(slip == "after the step", floats.Dot(offset, vt), before)
				right += pick(slip == "second term", eta, eta/2) * floats.Dot(vt, vt)
			}
			return left, right
		}
	}, inPlace, "multiplies by eta", "sign of your step", "after the step", "second term")
	answers[correct+"#library"] = func(v []vector, wStar vector, eta float64) (left, right float64) {
		c := theory.Lemma17(v, eta, wStar)
		return c.Left, c.Right
	}
	told(t, course.CheckLemma17, answers)
}

func TestPlan(t *testing.T) {
	told(t, course.CheckPlan, slips(func(slip string) func(l, m, b, eps float64) (float64, int) {
		return func(l, m, b, eps float64) (eta float64, steps int) {
			eta = pick(slip == "1/L is safe", 1/l, 2/(m+l))
			for bound := l * b * b / 2; bound > eps; steps++ {
				bound *= math.Pow(1-eta*m, pick(slip == "factor 2 is missing", 1.0, 2))
			}
			return eta, steps - pick(slip == "one step short", 1, 0)
		}
	}, "1/L is safe", "factor 2 is missing", "one step short"))
}

func TestStepsToZero(t *testing.T) {
	told(t, course.CheckStepsToZero, slips(func(slip string) func(x, eta float64) int {
		return func(x, eta float64) int {
			steps := 0
			for x = math.Abs(x); x > pick(slip == "no tolerance", 1e-9, 0); steps++ {
				if steps == pick(slip == "at k = 39", 39, 40) {
					return -1
				}
				x = math.Abs(pick(x <= 1 || slip == "middle piece", (1-2*eta)*x, (1-1.5*eta)*x-eta/2))
			}
			return steps + pick(slip == "one too high", 1, 0)
		}
	}, "no tolerance", "middle piece", "one too high", "at k = 39"))
}

func TestProximalStep(t *testing.T) {
	told(t, course.CheckProximalStep, slips(func(slip string) func(w, grad vector, eta, lambda float64) vector {
		return func(w, grad vector, eta, lambda float64) vector {
			next := pick(slip == inPlace, w, slices.Clone(w))
			floats.AddScaled(next, pick(slip == "sign of the gradient", eta, -eta), grad)
			objective.Lasso(mat.NewDense(1, len(w), nil), vector{0}, lambda).Prox(next, pick(slip == "factor η is missing", 1, eta))
			return next
		}
	}, inPlace, "sign of the gradient", "factor η is missing"))
}

func TestHeavyBall(t *testing.T) {
	const lineByLine = "at step 2 yours is 0.729; the heavy ball's is 0.72.\n\nYou update p with the gradient at the wrong point"
	answers := slips(func(slip string) func(gradient, vector, float64, float64, int) []vector {
		return func(grad gradient, start vector, eta, mu float64, steps int) []vector {
			path, p := []vector{start}, make(vector, len(start))
			mu = pick(slip == "sign of the momentum", -mu, pick(slip == "plain descent", 0, mu))
			for k := range steps {
				w := slices.Clone(path[k])
				g := grad(pick(slip == "Nesterov's", floats.AddScaledTo(slices.Clone(w), w, mu, p), w))
				for j := range w {
					w[j] += mu*p[j] - eta*g[j]
				}
				for j, slope := range pick(slip == lineByLine, grad(w), g) {
					p[j] = mu*p[j] - eta*slope
				}
				path = append(path, w)
			}
			return path
		}
	}, lineByLine, "sign of the momentum", "plain descent", "Nesterov's")
	answers[correct+"#library"] = func(grad gradient, start vector, eta, mu float64, steps int) []vector {
		return byLibrary(grad, start, gdkit.HeavyBall{Step: gdkit.Constant(eta), Momentum: mu}, steps)
	}
	told(t, course.CheckHeavyBall, answers)
}

func TestNesterov(t *testing.T) {
	told(t, course.CheckNesterov, slips(func(slip string) func(gradient, vector, float64, int) []vector {
		return func(grad gradient, start vector, eta float64, steps int) []vector {
			path, coasted, u := []vector{start}, []vector{start}, start
			for k := range steps {
				w := floats.AddScaledTo(slices.Clone(u), u, -eta, grad(pick(slip == "That is the heavy ball", path[k], u)))
				k1 := k + pick(slip == "one step early", 1, 0)
				mu := pick(slip == "whole numbers", float64(k1/(k1+3)), float64(k1)/float64(k1+3))
				coasted, path = append(coasted, u), append(path, w)
				u = floats.AddScaledTo(slices.Clone(w), w, mu, floats.SubTo(slices.Clone(w), w, path[k]))
			}
			return pick(slip == "holds the points u", coasted, path)
		}
	}, "That is the heavy ball", "one step early", "whole numbers", "holds the points u"))
}

func TestSGDStep(t *testing.T) {
	told(t, course.CheckSGDStep, slips(func(slip string) func(vector, []vector, vector, float64) vector {
		return func(w vector, rows []vector, y vector, eta float64) vector {
			next, g := pick(slip == inPlace, w, slices.Clone(w)), slices.Clone(w)
			eta /= pick(slip == "1/b is missing", 1, float64(len(y))*pick(slip == "sign is wrong", -1.0, 1))
			for i := range rows {
				objective.LogisticLoss(dense(rows), y).TermGrad(g, pick(slip == "after each row", next, w), i)
				floats.AddScaled(next, -eta, g)
			}
			return next
		}
	}, inPlace, "1/b is missing", "sign is wrong", "after each row"))
}

func TestNewtonStep(t *testing.T) {
	told(t, course.CheckNewtonStep, slips(func(slip string) func(w, grad vector, hess *mat.SymDense) vector {
		return func(w, grad vector, hess *mat.SymDense) vector {
			var inverse mat.Dense
			if err := inverse.Inverse(hess); err != nil {
				panic(err)
			}
			next := pick(slip == inPlace, w, pick(slip == "the move Δ", make(vector, len(w)), slices.Clone(w)))
			for j := range next {
				row := pick(slip == "multiply by the Hessian", mat.Row(nil, j, hess), inverse.RawRowView(j))
				next[j] -= pick(slip == "sign is wrong", -1.0, 1) * pick(slip == "only the diagonal", grad[j]/hess.At(j, j), floats.Dot(row, grad))
			}
			return next
		}
	}, inPlace, "the move Δ", "multiply by the Hessian", "sign is wrong", "only the diagonal"))
}
