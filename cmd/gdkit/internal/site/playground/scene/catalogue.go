// Package scene computes what the playground draws. It is compiled to
// WebAssembly for the page, and natively for the tests.
package scene

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

// Links that people have saved hold the keys below, the order of each method's
// settings, and rely on the defaults. Add to them, but change none.

// firstScene is what the bare address opens. Both methods take the same step, so
// momentum alone is what calms the zigzag.
const firstScene = "v=1&f=valley&start=-4,1.5&view=-1.8,0,2.8&steps=60&m=descent,0.19&m=heavy-ball,0.19,0.3"

// A Function is one that can be picked from the list, or is typed.
type Function struct {
	Key, Label string
	start      []float64
	view       View
	f          *objective.Function
	strong     float64          // the m of strong convexity, or 0
	formula    *formula.Formula // nil unless f is typed
}

var functions = []Function{
	{
		Key:    "valley",
		Label:  "A narrow valley, (x² + 10y²)/2",
		start:  []float64{-4, 1.5},
		view:   View{X: 0, Y: 0, Radius: 5},
		f:      objective.Quadratic(mat.NewDiagDense(2, []float64{1, 10}), nil),
		strong: 1,
	},
	{
		Key:    "square",
		Label:  "x² + y²",
		start:  []float64{-2, 1.5},
		view:   View{X: 0, Y: 0, Radius: 3},
		f:      objective.SquaredNorm(2),
		strong: 2,
	},
	{
		Key:    "bowl",
		Label:  "Xambó's 1.25(x + 6)² + (y − 8)²",
		start:  []float64{-7, 10},
		view:   View{X: -6, Y: 8, Radius: 3},
		f:      objective.Bowl(),
		strong: 2,
	},
	{
		Key:   "rosenbrock",
		Label: "Rosenbrock's function",
		start: []float64{-1.2, 1},
		view:  View{X: 0, Y: 0.6, Radius: 2},
		f:     objective.Rosenbrock(),
	},
	{
		Key:   "l1",
		Label: "|x| + |y|",
		start: []float64{-2.33, 1.27},
		view:  View{X: 0, Y: 0, Radius: 3},
		f:     objective.L1Norm(2),
	},
	{
		Key:   "smooth-norm",
		Label: "√(x² + y² + 1)",
		start: []float64{-2, 1.5},
		view:  View{X: 0, Y: 0, Radius: 3},
		f:     objective.SmoothNorm(2, 1),
	},
	{
		Key:   "abs",
		Label: "|x|",
		start: []float64{1.57},
		view:  View{X: 0, Y: 0, Radius: 2},
		f:     objective.Abs(),
	},
	{
		Key:   "kink",
		Label: "A kink with slopes −1/2 and 2",
		start: []float64{-1.57},
		view:  View{X: 0, Y: 0, Radius: 2},
		f:     objective.Kink(0.5, 2),
	},
	{
		Key:    "plq",
		Label:  "plq",
		start:  []float64{2},
		view:   View{X: 0, Y: 0, Radius: 3},
		f:      objective.PLQ(),
		strong: 1.5,
	},
	{
		Key:   "bell",
		Label: "exp(−x²)",
		start: []float64{0.5},
		view:  View{X: 0, Y: 0, Radius: 4},
		f:     objective.Bell(),
	},
	{
		Key:   "neg-sqrt",
		Label: "−√x",
		start: []float64{0.5},
		view:  View{X: 4, Y: 0, Radius: 5},
		f:     objective.NegSqrt(),
	},
	{
		Key:    "trap",
		Label:  "The heavy ball's trap",
		start:  []float64{3.3},
		view:   View{X: 0.5, Y: 0, Radius: 3.5},
		f:      objective.HeavyBallTrap(),
		strong: 1,
	},
}

// A Method is one that can be picked from the list.
type Method struct {
	Key, Label string
	Settings   []Setting
	build      func(settings []float64) gdkit.Method
}

// A Setting is a number that has a slider. A link may go beyond the slider's range.
type Setting struct {
	Label, Name string // beside the slider, and for a screen reader
	Default     float64
	Min, Max    float64
	Logarithmic bool
}

var (
	stepSize = Setting{
		Label: "η", Name: "Step size η",
		Default: 0.1, Min: 1e-3, Max: 10, Logarithmic: true,
	}
	momentum = Setting{
		Label: "μ", Name: "Momentum μ",
		Default: 0.5, Min: 0, Max: 0.99,
	}
	decay = Setting{
		Label: "C", Name: "Scale C",
		Default: 0.1, Min: 1e-4, Max: 10, Logarithmic: true,
	}
	stepCount = Setting{
		Label: "Steps", Name: "Steps",
		Default: 100, Min: 1, Max: maxSteps, Logarithmic: true,
	}
)

// fixed returns the constructor of a method that has no settings.
func fixed(m gdkit.Method) func([]float64) gdkit.Method {
	return func([]float64) gdkit.Method { return m }
}

var methods = []Method{
	{"descent", "Descent, constant step", []Setting{stepSize}, func(s []float64) gdkit.Method {
		return gdkit.Descent{Step: gdkit.Constant(s[0])}
	}},
	{"decay", "Descent, step √(C/t)", []Setting{decay}, func(s []float64) gdkit.Method {
		return gdkit.Descent{Step: gdkit.Decay{C: s[0]}}
	}},
	{"armijo", "Descent, Armijo", nil, fixed(gdkit.Descent{Step: gdkit.Armijo{}})},
	{"exact", "Descent, exact search", nil, fixed(gdkit.Descent{Step: gdkit.Exact{}})},
	{"heavy-ball", "Heavy ball", []Setting{stepSize, momentum}, func(s []float64) gdkit.Method {
		return gdkit.HeavyBall{Step: gdkit.Constant(s[0]), Momentum: s[1]}
	}},
	{"nesterov", "Nesterov", []Setting{stepSize}, func(s []float64) gdkit.Method {
		return gdkit.Nesterov{Step: gdkit.Constant(s[0])}
	}},
	{"conjugate", "Conjugate gradient", nil, fixed(gdkit.ConjugateGradient{})},
	{"coordinate", "Coordinate descent", nil, fixed(gdkit.CoordinateDescent{})},
	{"adam", "Adam", []Setting{stepSize}, func(s []float64) gdkit.Method {
		return gdkit.Adam{Step: gdkit.Constant(s[0])}
	}},
	{"newton", "Newton", nil, fixed(gdkit.Newton{})},
	{"pure-newton", "Pure Newton", nil, fixed(gdkit.Newton{Pure: true})},
}
