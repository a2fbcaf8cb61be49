// Package scene computes what the playground draws. It is compiled to
// WebAssembly for the page, and natively for the tests.
package scene

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// Links that people have saved hold the keys below, the order of each method's
// settings, and rely on the defaults. Add to them, but change none.

// A Function is one that can be picked from the list.
type Function struct {
	Key, Label string
	start      []float64
	view       View
	f          *objective.Function
}

var functions = []Function{
	{"valley", "A narrow valley, (w₁² + 10w₂²)/2", []float64{-4, 1.5}, View{0, 0, 5}, objective.Quadratic(mat.NewDiagDense(2, []float64{1, 10}), nil)},
	{"square", "‖w‖²", []float64{-2, 1.5}, View{0, 0, 3}, objective.SquaredNorm(2)},
	{"bowl", "Xambó's 1.25(x + 6)² + (y − 8)²", []float64{-7, 10}, View{-6, 8, 3}, objective.Bowl()},
	{"rosenbrock", "Rosenbrock's function", []float64{-1.2, 1}, View{0, 0.6, 2}, objective.Rosenbrock()},
	{"l1", "‖w‖₁", []float64{-2.33, 1.27}, View{0, 0, 3}, objective.L1Norm(2)},
	{"smooth-norm", "√(‖w‖² + 1)", []float64{-2, 1.5}, View{0, 0, 3}, objective.SmoothNorm(2, 1)},
	{"abs", "|w|", []float64{1.57}, View{0, 0, 2}, objective.Abs()},
	{"kink", "A kink with slopes −1/2 and 2", []float64{-1.57}, View{0, 0, 2}, objective.Kink(0.5, 2)},
	{"plq", "plq", []float64{2}, View{0, 0, 3}, objective.PLQ()},
	{"bell", "exp(−x²)", []float64{0.5}, View{0, 0, 4}, objective.Bell()},
	{"neg-sqrt", "−√x", []float64{0.5}, View{4, 0, 5}, objective.NegSqrt()},
	{"trap", "The heavy ball's trap", []float64{3.3}, View{0.5, 0, 3.5}, objective.HeavyBallTrap()},
}

// A Method is one that can be entered in the race.
type Method struct {
	Key, Label string
	Settings   []Setting
	make       func(settings []float64) gdkit.Method
}

// A Setting is a number that a method takes.
type Setting struct {
	Label   string
	Default float64
}

func fixed(m gdkit.Method) func([]float64) gdkit.Method {
	return func([]float64) gdkit.Method { return m }
}

var methods = []Method{
	{"descent", "Descent, constant step", []Setting{{"η", 0.1}}, func(s []float64) gdkit.Method { return gdkit.Descent{Step: gdkit.Constant(s[0])} }},
	{"decay", "Descent, step √(C/t)", []Setting{{"C", 0.1}}, func(s []float64) gdkit.Method { return gdkit.Descent{Step: gdkit.Decay{C: s[0]}} }},
	{"armijo", "Descent, Armijo", nil, fixed(gdkit.Descent{Step: gdkit.Armijo{}})},
	{"exact", "Descent, exact search", nil, fixed(gdkit.Descent{Step: gdkit.Exact{}})},
	{"heavy-ball", "Heavy ball", []Setting{{"η", 0.1}, {"μ", 0.5}}, func(s []float64) gdkit.Method {
		return gdkit.HeavyBall{Step: gdkit.Constant(s[0]), Momentum: s[1]}
	}},
	{"nesterov", "Nesterov", []Setting{{"η", 0.1}}, func(s []float64) gdkit.Method { return gdkit.Nesterov{Step: gdkit.Constant(s[0])} }},
	{"conjugate", "Conjugate gradient", nil, fixed(gdkit.ConjugateGradient{})},
	{"coordinate", "Coordinate descent", nil, fixed(gdkit.CoordinateDescent{})},
	{"adam", "Adam", []Setting{{"η", 0.1}}, func(s []float64) gdkit.Method { return gdkit.Adam{Step: gdkit.Constant(s[0])} }},
	{"newton", "Newton", nil, fixed(gdkit.Newton{})},
	{"pure-newton", "Pure Newton", nil, fixed(gdkit.Newton{Pure: true})},
}
