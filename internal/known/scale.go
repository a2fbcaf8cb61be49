package known

import (
	"math"
	"math/rand/v2"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Scale returns the properties of c·f, for a finite c. The constraint stays as it is.
func Scale(c float64, f *Properties) *Properties {
	name := f.String()
	if strings.ContainsAny(name, "+-−") {
		name = "(" + name + ")"
	}
	g := &Properties{
		Name:        text.Short(c) + "·" + name,
		Dim:         f.Dim,
		Variables:   f.Variables,
		Letters:     f.Letters,
		Err:         f.fault(),
		Check:       f.Check,
		Set:         f.Set,
		IsIndicator: f.IsIndicator,
		Differenced: f.Differenced,
		L:           scaleConstant(c, f.L),
		Rho:         scaleConstant(c, f.Rho),
		Penalty:     f.Penalty.scaled(c),
	}
	if g.Err != nil {
		return g
	}
	g.scaleDerivatives(c, f)
	g.Terms = scaleTerms(c, f.Terms)
	for _, data := range f.Data {
		data.Problem = data.Scaled(math.Abs(c))
		g.Data = append(g.Data, data)
	}
	if c >= 0 { // the rest does not survive a change of sign
		g.Convex = f.Convex
		g.Minimizer = f.Minimizer
		g.MinimizerSolves = f.MinimizerSolves
		g.Split = scaleSplit(c, f.Split)
		g.Squares = scaleSquares(c, f.Squares)
	}
	if c > 0 && f.Model != nil {
		g.Model = f.Model.Scaled(c)
	}
	return g
}

func (f *Properties) scaleDerivatives(c float64, of *Properties) {
	f.Value = func(w []float64) float64 { return c * of.Value(w) }
	f.Grad = func(dst, w []float64) {
		of.Grad(dst, w)
		floats.Scale(c, dst)
	}
	f.FusedValueGrad = func(dst, w []float64) float64 {
		value := of.ValueGrad(dst, w)
		floats.Scale(c, dst)
		return c * value
	}
	f.OneSidedGrad = func(dst, w, direction []float64) {
		of.GradToward(dst, w, direction)
		floats.Scale(c, dst)
	}
	f.Hessian = func(dst *mat.SymDense, w []float64) bool {
		ok := of.Hess(dst, w)
		dst.ScaleSym(c, dst)
		return ok
	}
	if of.Sample != nil {
		f.Sample = func(dst, w []float64, rng *rand.Rand) {
			of.Sample(dst, w, rng)
			floats.Scale(c, dst)
		}
	}
	if of.DifferencesIn != nil {
		f.DifferencesIn = func(set constraint.Set) *Properties { return Scale(c, of.differencesIn(set)) }
	}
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

func scaleTerms(c float64, terms *Terms) *Terms {
	if terms == nil {
		return nil
	}
	scaled := &Terms{Count: terms.Count, L: scaleConstant(c, terms.L), Prefetch: terms.Prefetch}
	scaled.Grad = func(dst, w []float64, batch []int) {
		terms.Grad(dst, w, batch)
		floats.Scale(c, dst)
	}
	if terms.Step != nil {
		scaled.Step = func(w []float64, batch []int, size float64) { terms.Step(w, batch, c*size) }
	}
	return scaled
}

func scaleSplit(c float64, split *Split) *Split {
	if split == nil || split.Prox == nil {
		return split
	}
	return &Split{
		Smooth:    sync.OnceValue(func() *Properties { return Scale(c, split.Smooth()) }),
		Prox:      func(w []float64, step float64) { split.Prox(w, c*step) },
		Separable: split.Separable,
	}
}

func scaleSquares(c float64, squares *Squares) *Squares {
	if squares == nil {
		return nil
	}
	root := math.Sqrt(c)
	return &Squares{
		Count:   squares.Count,
		Derived: true,
		Residuals: func(dst, w []float64) {
			squares.Residuals(dst, w)
			floats.Scale(root, dst)
		},
		Jacobian: func(dst *mat.Dense, w []float64) {
			squares.Jacobian(dst, w)
			dst.Scale(root, dst)
		},
	}
}
