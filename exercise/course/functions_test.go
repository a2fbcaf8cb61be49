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

// Each answer is written as a student might, with a mistake that a name switches on. Where
// the library has the method, it is the second right answer.

type (
	vector   = []float64
	gradient = func(vector) vector
	scalar   = func(float64) float64
)

const inPlace = "in place"

// withMistakes makes an answer for each of the words, and the right one.
func withMistakes[F any](write func(mistake string) F, words ...string) map[string]F {
	answers := map[string]F{correct: write("")}
	for _, mistake := range words {
		answers[mistake] = write(mistake)
	}
	return answers
}

func pick[T any](mistaken bool, wrong, right T) T {
	if mistaken {
		return wrong
	}
	return right
}

func TestChordSearch(t *testing.T) {
	type search = func(f scalar, low, high float64) (u, w float64, found bool)
	answers := withMistakes(func(mistake string) search {
		sign := pick(mistake == "wrong way round", -1.0, 1)
		tolerance := pick(mistake == "rounding can hide", 0, 1e-9)
		return func(f scalar, low, high float64) (u, w float64, found bool) {
			rng := rand.New(rand.NewPCG(1, 2))
			for range 2000 {
				u = low + (high-low)*rng.Float64()
				w = low + (high-low)*rng.Float64()
				excess := f(0.3*u+0.7*w) - 0.3*f(u) - 0.7*f(w)
				if sign*excess > tolerance {
					return u, w, true
				}
			}
			return 0, 0, false
		}
	}, "wrong way round", "rounding can hide")
	always := func(u, w float64, found bool) search {
		return func(scalar, float64, float64) (float64, float64, bool) { return u, w, found }
	}
	answers["finds no failing chord"] = always(0, 0, false)
	answers["stays above"] = always(-1, 1, true)
	answers["leaves the interval"] = always(-9, 9, true)
	expectFeedback(t, course.CheckChordSearch, answers)
}

func TestHinge(t *testing.T) {
	write := func(mistake string) func(w, x vector, y float64) vector {
		return func(w, x vector, y float64) vector {
			v := pick(mistake == inPlace, x, slices.Clone(x))
			margin := pick(mistake == "missing from the margin", 1, y) * floats.Dot(w, x)
			multiple := -y
			switch mistake {
			case "wrong sign":
				multiple = y
			case "missing from the subgradient":
				multiple = -1
			}
			switch {
			case margin == 1:
				floats.Scale(pick(mistake == "not between", y, -y/3), v)
			case margin < pick(mistake == "kink is at a margin of 0", 0.0, 1):
				floats.Scale(multiple, v)
			default:
				clear(v)
			}
			return v
		}
	}
	expectFeedback(t, course.CheckHinge, withMistakes(write,
		inPlace, "missing from the margin", "not between", "kink is at a margin of 0",
		"wrong sign", "missing from the subgradient"))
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
	write := func(mistake string) func(gradient, vector, float64, int) []vector {
		return func(grad gradient, start vector, eta float64, steps int) (path []vector) {
			switch mistake {
			case "sign is wrong":
				eta = -eta
			case "η is missing":
				eta = 1
			case "2 times":
				eta *= 2
			case "count them":
				steps--
			case "empty points":
				path = make([]vector, steps+1)
			}
			w := pick(mistake == "argument number 2 in place", start, slices.Clone(start))
			keep := func() { path = append(path, pick(mistake == "all one slice", w, slices.Clone(w))) }
			if mistake != "start is missing" {
				keep()
			}
			for range steps {
				g := grad(pick(mistake == "always at the start", start, w))
				for j := range w {
					g = pick(mistake == "after some coordinates", grad(w), g)
					w[j] -= eta * g[j]
				}
				keep()
			}
			return path
		}
	}
	answers := withMistakes(write,
		"argument number 2 in place", "all one slice", "start is missing", "count them",
		"always at the start", "after some coordinates", "sign is wrong", "η is missing",
		"2 times", "empty points")
	answers[correct+"#library"] = func(grad gradient, start vector, eta float64, steps int) []vector {
		return byLibrary(grad, start, gdkit.Descent{Step: gdkit.Constant(eta)}, steps)
	}
	answers["yours has 0 points; descent's has 11"] = func(gradient, vector, float64, int) []vector {
		return nil
	}
	expectFeedback(t, course.CheckDescent, answers)
}

func TestArmijo(t *testing.T) {
	write := func(mistake string) func(phi scalar, slope, s, beta, sigma float64) float64 {
		return func(phi scalar, slope, s, beta, sigma float64) float64 {
			switch mistake {
			case "always halve":
				beta = 0.5
			case "never ends":
				beta = 1
			case "sign of the slope":
				sigma = -sigma
			case "any fall":
				sigma = 0
			case "shrinks to nothing":
				sigma = 1
			}
			for l := pick(mistake == "never try s itself", 1.0, 0); ; l++ {
				eta := s * math.Pow(beta, l)
				if phi(0)-phi(eta) >= -slope*eta*sigma {
					return eta
				}
			}
		}
	}
	answers := withMistakes(write,
		"never try s itself", "always halve", "never ends", "sign of the slope", "any fall",
		"shrinks to nothing")
	answers["at t = "] = func(scalar, float64, float64, float64, float64) float64 { return 0.1 }
	expectFeedback(t, course.CheckArmijo, answers)
}

func TestFormulas(t *testing.T) {
	type pair = func(a, b float64) float64
	expectFeedback(t, course.CheckExactStep, map[string]pair{
		correct: func(gx, gy float64) float64 {
			return 1 / (1 + 4*math.Pow(gy/math.Hypot(gx, gy), 2))
		},
		"one over it": func(gx, gy float64) float64 {
			return 1 + 4*math.Pow(gy/math.Hypot(gx, gy), 2)
		},
		"at t = 1 your": func(_, _ float64) float64 { return 0.2 },
	})
	sign := func(z float64) float64 { return math.Copysign(1, z) }
	expectFeedback(t, course.CheckSoftThreshold, map[string]pair{
		correct:             func(z, a float64) float64 { return sign(z) * max(math.Abs(z)-a, 0) },
		"sign of z is lost": func(z, a float64) float64 { return max(math.Abs(z)-a, 0) },
		"negative z":        func(z, a float64) float64 { return max(z-a, 0) },
		"hard threshold":    func(z, a float64) float64 { return pick(math.Abs(z) > a, z, 0) },
		"overshoots":        func(z, a float64) float64 { return sign(z) * (math.Abs(z) - a) },
		"sign of the push":  func(z, a float64) float64 { return pick(math.Abs(z) > a, z-a, 0) },
	})
	expectFeedback(t, course.CheckRidgeProx, map[string]pair{
		correct:       func(z, a float64) float64 { return z - a*z/(a+1) },
		"taken at z":  func(z, a float64) float64 { return z - a*z },
		"no factor 2": func(z, a float64) float64 { return z / (2*a + 1) },
	})
	expectFeedback(t, course.CheckRunningMean, map[string]scalar{
		correct:            func(t float64) float64 { return 1 - (t-1)/t },
		"counts the start": func(t float64) float64 { return 1 / (1 + t) },
	})
	writePenalty := func(mistake string) func(w, g vector) vector {
		return func(w, g vector) vector {
			g = pick(mistake == inPlace, g, slices.Clone(g))
			g[1] += pick(mistake == "factor of 2", 1.0, 2) * 3 * w[1]
			return g
		}
	}
	expectFeedback(t, course.CheckPenalty, withMistakes(writePenalty, inPlace, "factor of 2"))
	writeGradient := func(mistake string) func(x, y float64) (float64, float64) {
		return func(x, y float64) (float64, float64) {
			g := vector{0, 0}
			objective.Formula("x^2 y + sin(x y)").Grad(g, vector{x, y})
			return g[0], pick(mistake == "sine depends on y", x*x, g[1])
		}
	}
	expectFeedback(t, course.CheckGradient, withMistakes(writeGradient, "sine depends on y"))
}

func dense(rows []vector) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func TestRegression(t *testing.T) {
	// factor is how many times too large an answer is, on n rows.
	factor := func(mistake string, n int) float64 {
		switch mistake {
		case "1/n is missing":
			return float64(n)
		case "0.5 times", "factor 2 from":
			return 0.5
		case "sign is wrong":
			return -1
		}
		return 1
	}
	writeRisk := func(mistake string) func(vector, []vector, vector) float64 {
		return func(w vector, rows []vector, y vector) float64 {
			return objective.SquaredLoss(dense(rows), y).Value(w) * factor(mistake, len(y))
		}
	}
	expectFeedback(t, course.CheckRisk, withMistakes(writeRisk, "1/n is missing", "0.5 times"))

	writeGradient := func(mistake string) func(vector, []vector, vector) vector {
		return func(w vector, rows []vector, y vector) vector {
			g := make(vector, len(w))
			objective.SquaredLoss(dense(rows), y).Grad(g, w)
			floats.Scale(factor(mistake, len(y)), g)
			if mistake == inPlace {
				floats.Scale(2, rows[0])
			}
			return pick(mistake == "cannot be used", g[:2], g)
		}
	}
	expectFeedback(t, course.CheckRiskGradient, withMistakes(writeGradient,
		"factor 2 from", "sign is wrong", "1/n is missing", inPlace, "cannot be used"))
}

func TestLemma17(t *testing.T) {
	answers := withMistakes(func(mistake string) func([]vector, vector, float64) (float64, float64) {
		return func(v []vector, wStar vector, eta float64) (left, right float64) {
			offset := pick(mistake == inPlace, wStar, slices.Clone(wStar))
			right = floats.Dot(wStar, wStar) * pick(mistake == "multiplies by eta", eta/2, 0.5/eta)
			floats.Scale(-1, offset)
			for _, vt := range v {
				before := floats.Dot(offset, vt)
				floats.AddScaled(offset, pick(mistake == "sign of your step", eta, -eta), vt)
				left += pick(mistake == "after the step", floats.Dot(offset, vt), before)
				right += pick(mistake == "second term", eta, eta/2) * floats.Dot(vt, vt)
			}
			return left, right
		}
	}, inPlace, "multiplies by eta", "sign of your step", "after the step", "second term")
	answers[correct+"#library"] = func(v []vector, wStar vector, eta float64) (left, right float64) {
		c := theory.Lemma17(v, eta, wStar)
		return c.Left, c.Right
	}
	expectFeedback(t, course.CheckLemma17, answers)
}

func TestPlan(t *testing.T) {
	write := func(mistake string) func(l, m, b, eps float64) (float64, int) {
		return func(l, m, b, eps float64) (eta float64, steps int) {
			eta = pick(mistake == "1/L is safe", 1/l, 2/(m+l))
			for bound := l * b * b / 2; bound > eps; steps++ {
				bound *= math.Pow(1-eta*m, pick(mistake == "factor 2 is missing", 1.0, 2))
			}
			return eta, steps - pick(mistake == "one step short", 1, 0)
		}
	}
	expectFeedback(t, course.CheckPlan, withMistakes(write,
		"1/L is safe", "factor 2 is missing", "one step short"))
}

func TestStepsToZero(t *testing.T) {
	write := func(mistake string) func(x, eta float64) int {
		return func(x, eta float64) int {
			steps := 0
			for x = math.Abs(x); x > pick(mistake == "no tolerance", 1e-9, 0); steps++ {
				if steps == pick(mistake == "at k = 39", 39, 40) {
					return -1
				}
				inMiddle := x <= 1 || mistake == "middle piece"
				x = math.Abs(pick(inMiddle, (1-2*eta)*x, (1-1.5*eta)*x-eta/2))
			}
			return steps + pick(mistake == "one too high", 1, 0)
		}
	}
	expectFeedback(t, course.CheckStepsToZero, withMistakes(write,
		"no tolerance", "middle piece", "one too high", "at k = 39"))
}

func TestProximalStep(t *testing.T) {
	write := func(mistake string) func(w, grad vector, eta, lambda float64) vector {
		return func(w, grad vector, eta, lambda float64) vector {
			next := pick(mistake == inPlace, w, slices.Clone(w))
			floats.AddScaled(next, pick(mistake == "sign of the gradient", eta, -eta), grad)
			lasso := objective.Lasso(mat.NewDense(1, len(w), nil), vector{0}, lambda)
			lasso.Prox(next, pick(mistake == "factor η is missing", 1, eta))
			return next
		}
	}
	expectFeedback(t, course.CheckProximalStep, withMistakes(write,
		inPlace, "sign of the gradient", "factor η is missing"))
}

func TestHeavyBall(t *testing.T) {
	type loop = func(grad gradient, start vector, eta, mu float64, steps int) []vector
	const lineByLine = "at step 2 yours is 0.729; the heavy ball's is 0.72.\n\n" +
		"You update p with the gradient at the wrong point"
	answers := withMistakes(func(mistake string) loop {
		return func(grad gradient, start vector, eta, mu float64, steps int) []vector {
			switch mistake {
			case "sign of the momentum":
				mu = -mu
			case "plain descent":
				mu = 0
			}
			path := []vector{start}
			p := make(vector, len(start))
			for k := range steps {
				w := slices.Clone(path[k])
				extrapolated := floats.AddScaledTo(slices.Clone(w), w, mu, p)
				g := grad(pick(mistake == "Nesterov's", extrapolated, w))
				for j := range w {
					w[j] += mu*p[j] - eta*g[j]
				}
				for j, slope := range pick(mistake == lineByLine, grad(w), g) {
					p[j] = mu*p[j] - eta*slope
				}
				path = append(path, w)
			}
			return path
		}
	}, lineByLine, "sign of the momentum", "plain descent", "Nesterov's")
	library := func(grad gradient, start vector, eta, mu float64, steps int) []vector {
		method := gdkit.HeavyBall{Step: gdkit.Constant(eta), Momentum: mu}
		return byLibrary(grad, start, method, steps)
	}
	answers[correct+"#library"] = library
	expectFeedback(t, course.CheckHeavyBall, answers)
}

func TestNesterov(t *testing.T) {
	write := func(mistake string) func(gradient, vector, float64, int) []vector {
		return func(grad gradient, start vector, eta float64, steps int) []vector {
			path, extrapolated := []vector{start}, []vector{start}
			u := start
			for k := range steps {
				g := grad(pick(mistake == "That is the heavy ball", path[k], u))
				w := floats.AddScaledTo(slices.Clone(u), u, -eta, g)
				k1 := k + pick(mistake == "one step early", 1, 0)
				mu := pick(mistake == "whole numbers", float64(k1/(k1+3)), float64(k1)/float64(k1+3))
				extrapolated = append(extrapolated, u)
				path = append(path, w)
				move := floats.SubTo(slices.Clone(w), w, path[k])
				u = floats.AddScaledTo(slices.Clone(w), w, mu, move)
			}
			return pick(mistake == "holds the points u", extrapolated, path)
		}
	}
	expectFeedback(t, course.CheckNesterov, withMistakes(write,
		"That is the heavy ball", "one step early", "whole numbers", "holds the points u"))
}

func TestSGDStep(t *testing.T) {
	write := func(mistake string) func(vector, []vector, vector, float64) vector {
		return func(w vector, rows []vector, y vector, eta float64) vector {
			next := pick(mistake == inPlace, w, slices.Clone(w))
			g := slices.Clone(w)
			eta /= pick(mistake == "1/b is missing", 1, float64(len(y)))
			eta *= pick(mistake == "sign is wrong", -1.0, 1)
			for i := range rows {
				loss := objective.LogisticLoss(dense(rows), y)
				loss.TermGrad(g, pick(mistake == "after each row", next, w), i)
				floats.AddScaled(next, -eta, g)
			}
			return next
		}
	}
	expectFeedback(t, course.CheckSGDStep, withMistakes(write,
		inPlace, "1/b is missing", "sign is wrong", "after each row"))
}

func TestNewtonStep(t *testing.T) {
	write := func(mistake string) func(w, grad vector, hess *mat.SymDense) vector {
		return func(w, grad vector, hess *mat.SymDense) vector {
			var inverse mat.Dense
			if err := inverse.Inverse(hess); err != nil {
				panic(err)
			}
			next := pick(mistake == inPlace, w, slices.Clone(w))
			if mistake == "the move Δ" {
				clear(next)
			}
			for j := range next {
				move := -floats.Dot(inverse.RawRowView(j), grad)
				switch mistake {
				case "multiply by the Hessian":
					move = -floats.Dot(mat.Row(nil, j, hess), grad)
				case "only the diagonal":
					move = -grad[j] / hess.At(j, j)
				case "sign is wrong":
					move = -move
				}
				next[j] += move
			}
			return next
		}
	}
	expectFeedback(t, course.CheckNewtonStep, withMistakes(write,
		inPlace, "the move Δ", "multiply by the Hessian", "sign is wrong", "only the diagonal"))
}
