package known

import (
	"math"
	"math/rand/v2"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Scale returns the form of c·f, for a finite c.
func Scale(c float64, f *Form) *Form {
	name := f.String()
	if strings.ContainsAny(name, "+-−") {
		name = "(" + name + ")"
	}
	g := &Form{Name: text.Short(c) + "·" + name, Dim: f.Dim, Variables: f.Variables, Letters: f.Letters, Err: f.fault(), Check: f.Check}
	if g.Err != nil {
		return g
	}
	g.Value = func(w []float64) float64 { return c * f.Value(w) }
	g.Grad = func(dst, w []float64) { f.Grad(dst, w); floats.Scale(c, dst) }
	g.Both = func(dst, w []float64) float64 {
		value := f.ValueGrad(dst, w)
		floats.Scale(c, dst)
		return c * value
	}
	g.Toward = func(dst, w, direction []float64) { f.GradToward(dst, w, direction); floats.Scale(c, dst) }
	g.Hessian = func(dst *mat.SymDense, w []float64) bool {
		ok := f.Hess(dst, w)
		dst.ScaleSym(c, dst)
		return ok
	}
	g.Differenced, g.L, g.Rho = f.Differenced, scaleConstant(c, f.L), scaleConstant(c, f.Rho)
	if terms := f.Terms; terms != nil {
		g.Terms = &Terms{terms.Count, func(dst, w []float64, i int) { terms.Grad(dst, w, i); floats.Scale(c, dst) }, scaleConstant(c, terms.L)}
	}
	if f.Sample != nil {
		g.Sample = func(dst, w []float64, rng *rand.Rand) { f.Sample(dst, w, rng); floats.Scale(c, dst) }
	}
	for _, fit := range f.Fits {
		g.Fits = append(g.Fits, Fit{fit.Scaled(math.Abs(c)), fit.places})
	}
	if c >= 0 { // the rest does not survive being turned upside down
		g.Convex, g.Least, g.Solves = f.Convex, f.Least, f.Solves
		g.Split, g.Squares = scaleSplit(c, f.Split), scaleSquares(c, f.Squares)
	}
	if c > 0 && f.Model != nil {
		g.Model = f.Model.Scaled(c)
	}
	return g
}

func scaleConstant(c float64, constant func() float64) func() float64 {
	switch {
	case c == 0:
		return Always(0.0)
	case constant == nil:
		return nil
	}
	return func() float64 { return math.Abs(c) * constant() }
}

func scaleSplit(c float64, split *Split) *Split {
	if split == nil || split.Prox == nil {
		return split
	}
	return &Split{
		Smooth: sync.OnceValue(func() *Form { return Scale(c, split.Smooth()) }),
		Prox:   func(w []float64, step float64) { split.Prox(w, c*step) },
	}
}

func scaleSquares(c float64, squares *Squares) *Squares {
	if squares == nil {
		return nil
	}
	root := math.Sqrt(c)
	return &Squares{
		Count: squares.Count, Derived: true,
		Residuals: func(dst, w []float64) { squares.Residuals(dst, w); floats.Scale(root, dst) },
		Jacobian:  func(dst *mat.Dense, w []float64) { squares.Jacobian(dst, w); dst.Scale(root, dst) },
	}
}
