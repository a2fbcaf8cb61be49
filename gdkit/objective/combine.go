package objective

import (
	"errors"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// combination starts a function built from others, and returns them wrapped, with their names.
func combination(objectives []gdkit.Objective) (f *Function, terms []*Function, names []string) {
	f = &Function{convex: true}
	if len(objectives) == 0 {
		f.err = errors.New("a sum or a maximum needs at least one objective")
	}
	for _, objective := range objectives {
		term := From(objective)
		terms, names = append(terms, term), append(names, term.String())
		f.parts, f.err = append(f.parts, term), errors.Join(f.err, term.err)
		f.convex = f.convex && term.convex
		f.mark = numdiff.MarkIf(numdiff.Differenced(f) || numdiff.Differenced(term))
		if f.variables == nil {
			f.variables = term.variables
		}
	}
	return f, terms, names
}

// Sum adds objectives. Their constants add too. If just one of them has a kink
// and a prox, the sum suits the proximal methods.
func Sum(objectives ...gdkit.Objective) *Function {
	f, terms, names := combination(objectives)
	total := func(of func(*Function) float64) (sum float64) {
		for _, term := range terms {
			sum += of(term)
		}
		return sum
	}
	addUp := func(dst []float64, of func(term *Function, dst []float64)) {
		clear(dst)
		one := make([]float64, len(dst))
		for _, term := range terms {
			of(term, one)
			floats.Add(dst, one)
		}
	}
	f.name = strings.Join(names, " + ")
	f.value = func(w []float64) float64 { return total(func(t *Function) float64 { return t.Value(w) }) }
	f.grad = func(dst, w []float64) { addUp(dst, func(t *Function, dst []float64) { t.Grad(dst, w) }) }
	f.toward = func(dst, w, direction []float64) {
		addUp(dst, func(t *Function, dst []float64) { t.GradToward(dst, w, direction) })
	}
	f.smooth = func() float64 { return total((*Function).Smoothness) }
	f.steep = func() float64 { return total((*Function).Lipschitz) }
	f.hess = func(dst *mat.SymDense, w []float64) bool {
		dst.Zero()
		one := mat.NewSymDense(len(w), nil)
		for _, term := range terms {
			if !term.Hess(one, w) {
				return false
			}
			dst.AddSym(dst, one)
		}
		return true
	}
	f.splitSum(terms)
	return f
}

func (f *Function) splitSum(terms []*Function) {
	var simple []*Function
	smooth := make([]gdkit.Objective, len(terms))
	for i, term := range terms {
		if smooth[i] = term; term.smoothPart != nil && !kernel.Finite(term.Smoothness()) {
			simple, smooth[i] = append(simple, term), term.smoothPart
		}
	}
	if len(simple) == 1 && f.err == nil {
		f.smoothPart, f.prox = Sum(smooth...), simple[0].Prox
	}
}

// Scale multiplies an objective by factor. A negative factor turns it upside
// down, so that minimising it maximises the original.
func Scale(factor float64, objective gdkit.Objective) *Function {
	if !kernel.Finite(factor) {
		return malformed("the factor is %v; it must be finite", factor)
	}
	f, terms, names := combination([]gdkit.Objective{objective})
	term := terms[0]
	f.name, f.dim, f.convex = text.Short(factor)+"·"+names[0], term.dim, f.convex && factor >= 0
	if strings.ContainsAny(names[0], "+-−") {
		f.name = text.Short(factor) + "·(" + names[0] + ")"
	}
	f.value = func(w []float64) float64 { return factor * term.Value(w) }
	f.grad = func(dst, w []float64) { term.Grad(dst, w); floats.Scale(factor, dst) }
	f.toward = func(dst, w, direction []float64) { term.GradToward(dst, w, direction); floats.Scale(factor, dst) }
	f.hess = func(dst *mat.SymDense, w []float64) bool {
		ok := term.Hess(dst, w)
		dst.ScaleSym(factor, dst)
		return ok
	}
	scaled := func(constant func() float64) func() float64 {
		if factor == 0 {
			return known(0.0)
		}
		return func() float64 { return math.Abs(factor) * constant() }
	}
	f.smooth, f.steep = scaled(term.Smoothness), scaled(term.Lipschitz)
	if factor >= 0 {
		f.minimizer = term.minimizer
		if term.smoothPart != nil {
			f.smoothPart = Scale(factor, term.smoothPart)
			f.prox = func(w []float64, step float64) { term.Prox(w, factor*step) }
		}
	}
	return f
}

// Max is the pointwise maximum. Its Grad is that of the first objective to attain
// it, which is a subgradient when they are all convex (Xambó).
func Max(objectives ...gdkit.Objective) *Function {
	f, terms, names := combination(objectives)
	f.name = "max(" + strings.Join(names, ", ") + ")"
	highest := func(w []float64) (winner *Function, top float64) {
		winner, top = terms[0], terms[0].Value(w)
		for _, term := range terms[1:] {
			if value := term.Value(w); value > top || math.IsNaN(value) {
				winner, top = term, value
			}
		}
		return winner, top
	}
	f.value = func(w []float64) float64 { _, top := highest(w); return top }
	f.grad = func(dst, w []float64) { winner, _ := highest(w); winner.Grad(dst, w) }
	f.toward = func(dst, w, direction []float64) {
		winner, top := highest(w)
		winner.GradToward(dst, w, direction)
		one := make([]float64, len(w))
		for _, term := range terms {
			if top-term.Value(w) <= 1e-14*max(1, math.Abs(top)) {
				if term.GradToward(one, w, direction); kernel.Dot(one, direction) > kernel.Dot(dst, direction) {
					copy(dst, one)
				}
			}
		}
	}
	f.steep = func() (rho float64) {
		for _, term := range terms {
			rho = max(rho, term.Lipschitz())
		}
		return rho
	}
	return f
}
