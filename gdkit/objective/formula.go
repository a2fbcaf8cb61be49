package objective

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

// Formula reads a function such as "1.25(x+6)^2 + (y-8)^2". Its first and second
// derivatives are exact, and at a kink of a convex formula Grad gives a subgradient.
//
// The coordinates are those of x, y, z and w that occur, in that order, or else
// x1, x2, … or w1, w2, …. A head, as in "f(y, x) = x - y", lists them in an order of
// your own. An index such as w[0] is refused.
//
// Powers are written ^, ** or ². A product needs no sign, and binds like *: 1/2x is
// (1/2)·x. There are e and pi, |x| and √x, and the functions abs, max, min, sqrt,
// exp, log (or ln), log2, log10, sin, cos, tan, asin, acos, atan, sinh, cosh and tanh.
//
// Only a result can overflow or underflow, and not a step on the way to it. So
// log(1 + exp(x)) is 800 at x = 800, with the slope 1, while exp(x) is +Inf there.
//
// A formula has at most 1,000 characters, 50 levels and 20 variables. The error
// for a mistake points to its position.
func Formula(source string) *Function {
	parsed, err := formula.Parse(source)
	if err != nil {
		return function(known.Properties{Name: source, Err: err})
	}
	var letters []string
	if len(parsed.Variables[0]) == 1 { // a numbered variable stands for a position
		letters = parsed.Variables
	}
	return function(known.Properties{
		Name: source, Variables: parsed.Variables, Letters: letters, Dim: len(parsed.Variables),
		Value: parsed.Value, Grad: parsed.Grad, OneSidedGrad: parsed.GradToward,
		Hessian: func(dst *mat.SymDense, w []float64) bool {
			entries := make([]float64, len(w)*len(w))
			parsed.Hess(entries, w)
			dst.CopySym(mat.NewSymDense(len(w), entries))
			return true
		},
	})
}
