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

// firstScene is what the bare address opens. Both methods take the same step, so
// momentum alone is what calms the zigzag.
const firstScene = "v=1&f=valley&start=-4,1.5&view=-1.8,0,2.8&steps=60&m=descent,0.19&m=heavy-ball,0.19,0.3"

// A Function is one that can be picked from the list.
type Function struct {
	Key, Label string
	start      []float64
	view       View
	f          *objective.Function
	strong     float64 // the m of strong convexity, or 0
}

var functions = []Function{
	{"valley", "A narrow valley, (x² + 10y²)/2", []float64{-4, 1.5}, View{0, 0, 5}, objective.Quadratic(mat.NewDiagDense(2, []float64{1, 10}), nil), 1},
	{"square", "x² + y²", []float64{-2, 1.5}, View{0, 0, 3}, objective.SquaredNorm(2), 2},
	{"bowl", "Xambó's 1.25(x + 6)² + (y − 8)²", []float64{-7, 10}, View{-6, 8, 3}, objective.Bowl(), 2},
	{"rosenbrock", "Rosenbrock's function", []float64{-1.2, 1}, View{0, 0.6, 2}, objective.Rosenbrock(), 0},
	{"l1", "|x| + |y|", []float64{-2.33, 1.27}, View{0, 0, 3}, objective.L1Norm(2), 0},
	{"smooth-norm", "√(x² + y² + 1)", []float64{-2, 1.5}, View{0, 0, 3}, objective.SmoothNorm(2, 1), 0},
	{"abs", "|x|", []float64{1.57}, View{0, 0, 2}, objective.Abs(), 0},
	{"kink", "A kink with slopes −1/2 and 2", []float64{-1.57}, View{0, 0, 2}, objective.Kink(0.5, 2), 0},
	{"plq", "plq", []float64{2}, View{0, 0, 3}, objective.PLQ(), 1.5},
	{"bell", "exp(−x²)", []float64{0.5}, View{0, 0, 4}, objective.Bell(), 0},
	{"neg-sqrt", "−√x", []float64{0.5}, View{4, 0, 5}, objective.NegSqrt(), 0},
	{"trap", "The heavy ball's trap", []float64{3.3}, View{0.5, 0, 3.5}, objective.HeavyBallTrap(), 1},
}

// A Method is one that can be entered in the race.
type Method struct {
	Key, Label string
	Settings   []Setting
	make       func(settings []float64) gdkit.Method
}

// A Setting is a number that has a slider. A link may go beyond the slider's range.
type Setting struct {
	Label, Name string // beside the slider, and for a screen reader
	Default     float64
	Min, Max    float64
	Logarithmic bool
}

var (
	stepSize  = Setting{"η", "Step size η", 0.1, 1e-3, 10, true}
	momentum  = Setting{"μ", "Momentum μ", 0.5, 0, 0.99, false}
	decay     = Setting{"C", "Scale C", 0.1, 1e-4, 10, true}
	stepCount = Setting{"Steps", "Steps", 100, 1, maxSteps, true}
)

func fixed(m gdkit.Method) func([]float64) gdkit.Method {
	return func([]float64) gdkit.Method { return m }
}

var methods = []Method{
	{"descent", "Descent, constant step", []Setting{stepSize}, func(s []float64) gdkit.Method { return gdkit.Descent{Step: gdkit.Constant(s[0])} }},
	{"decay", "Descent, step √(C/t)", []Setting{decay}, func(s []float64) gdkit.Method { return gdkit.Descent{Step: gdkit.Decay{C: s[0]}} }},
	{"armijo", "Descent, Armijo", nil, fixed(gdkit.Descent{Step: gdkit.Armijo{}})},
	{"exact", "Descent, exact search", nil, fixed(gdkit.Descent{Step: gdkit.Exact{}})},
	{"heavy-ball", "Heavy ball", []Setting{stepSize, momentum}, func(s []float64) gdkit.Method {
		return gdkit.HeavyBall{Step: gdkit.Constant(s[0]), Momentum: s[1]}
	}},
	{"nesterov", "Nesterov", []Setting{stepSize}, func(s []float64) gdkit.Method { return gdkit.Nesterov{Step: gdkit.Constant(s[0])} }},
	{"conjugate", "Conjugate gradient", nil, fixed(gdkit.ConjugateGradient{})},
	{"coordinate", "Coordinate descent", nil, fixed(gdkit.CoordinateDescent{})},
	{"adam", "Adam", []Setting{stepSize}, func(s []float64) gdkit.Method { return gdkit.Adam{Step: gdkit.Constant(s[0])} }},
	{"newton", "Newton", nil, fixed(gdkit.Newton{})},
	{"pure-newton", "Pure Newton", nil, fixed(gdkit.Newton{Pure: true})},
}
