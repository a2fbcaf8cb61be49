package known

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Sum returns the form of the sum.
func Sum(parts ...*Form) *Form {
	return combine(parts, func(names []string) string { return strings.Join(names, " + ") }, (*Form).addUp)
}

func (f *Form) addUp(parts []*Form) {
	f.Value = func(w []float64) float64 { return total(parts, func(p *Form) float64 { return p.Value(w) }) }
	f.Grad = func(dst, w []float64) { addVectors(dst, parts, func(p *Form, dst []float64) { p.Grad(dst, w) }) }
	f.Both = func(dst, w []float64) (value float64) {
		addVectors(dst, parts, func(p *Form, dst []float64) { value += p.ValueGrad(dst, w) })
		return value
	}
	f.Toward = func(dst, w, direction []float64) {
		addVectors(dst, parts, func(p *Form, dst []float64) { p.GradToward(dst, w, direction) })
	}
	f.Hessian = func(dst *mat.SymDense, w []float64) bool {
		dst.Zero()
		one := mat.NewSymDense(len(w), nil)
		for _, part := range parts {
			if one.Zero(); !part.Hess(one, w) {
				return false
			}
			dst.AddSym(dst, one)
		}
		return true
	}
	f.L = func() float64 { return total(parts, (*Form).Smoothness) }
	f.Rho = func() float64 { return total(parts, (*Form).Lipschitz) }
	f.Split, f.Squares, f.Terms, f.Sample = addSplits(parts), addSquares(parts), addTerms(parts), addSamples(parts)
}

func total(parts []*Form, of func(*Form) float64) (sum float64) {
	for _, part := range parts {
		sum += of(part)
	}
	return sum
}

func addVectors(dst []float64, parts []*Form, of func(part *Form, dst []float64)) {
	clear(dst)
	for _, part := range parts {
		one := borrow(len(dst))
		of(part, *one)
		floats.Add(dst, *one)
		spare.Put(one)
	}
}

// addSplits allows one penalty, since two proxes do not make the prox of their
// sum. The other parts go to the smooth side, as does a penalty that is smooth itself.
func addSplits(parts []*Form) *Split {
	if all(parts, func(p *Form) bool { return p.Split != nil && !p.Penalised() }) {
		return &Split{}
	}
	penalised := slices.DeleteFunc(kernel.Indices(len(parts)), func(i int) bool { return !parts[i].Penalised() })
	if len(penalised) > 1 {
		penalised = slices.DeleteFunc(penalised, func(i int) bool { return kernel.Finite(parts[i].Smoothness()) })
	}
	if len(penalised) != 1 {
		return nil
	}
	split := parts[penalised[0]].Split
	return &Split{Prox: split.Prox, Smooth: sync.OnceValue(func() *Form {
		smooth := slices.Clone(parts)
		smooth[penalised[0]] = split.Smooth()
		return Sum(smooth...)
	})}
}

// addSquares stacks the residuals.
func addSquares(parts []*Form) *Squares {
	if !all(parts, func(p *Form) bool { return p.Squares != nil }) {
		return nil
	}
	first := []int{0} // the row at which each part begins
	for i, part := range parts {
		first = append(first, first[i]+part.Squares.Count)
	}
	return &Squares{
		Count: first[len(parts)], Derived: true,
		Residuals: func(dst, w []float64) {
			for i, part := range parts {
				part.Squares.Residuals(dst[first[i]:first[i+1]:first[i+1]], w)
			}
		},
		Jacobian: func(dst *mat.Dense, w []float64) {
			for i, part := range parts {
				part.Squares.Jacobian(dst.Slice(first[i], first[i+1], 0, len(w)).(*mat.Dense), w)
			}
		},
	}
}

// addTerms follows the parts that have the most terms. Each term carries the other parts whole.
func addTerms(parts []*Form) *Terms {
	count := 0
	for _, part := range parts {
		if part.Terms != nil {
			count = max(count, part.Terms.Count)
		} else if part.Sample != nil {
			return nil // its exact gradient is not there to take steps with
		}
	}
	if count == 0 {
		return nil
	}
	divided := func(p *Form) bool { return p.Terms != nil && p.Terms.Count == count }
	terms := &Terms{Count: count, Grad: func(dst, w []float64, i int) {
		addVectors(dst, parts, func(p *Form, dst []float64) {
			if divided(p) {
				p.Terms.Grad(dst, w, i)
			} else {
				p.Grad(dst, w)
			}
		})
	}}
	if all(parts, func(p *Form) bool { return !divided(p) || p.Terms.L != nil }) {
		terms.L = func() float64 { return total(parts, (*Form).termSmoothness) }
	}
	return terms
}

// termSmoothness is what a part is known to add to the curvature of one term.
func (f *Form) termSmoothness() float64 {
	if f.Terms != nil && f.Terms.L != nil {
		return f.Terms.L()
	}
	if l := f.Smoothness(); kernel.Finite(l) {
		return l
	}
	return 0
}

func addSamples(parts []*Form) func(dst, w []float64, rng *rand.Rand) {
	if all(parts, func(p *Form) bool { return p.Sample == nil }) {
		return nil
	}
	return func(dst, w []float64, rng *rand.Rand) {
		addVectors(dst, parts, func(p *Form, dst []float64) {
			switch {
			case p.Sample != nil:
				p.Sample(dst, w, rng)
			case p.Terms != nil && p.Terms.Count > 0:
				p.Terms.Grad(dst, w, rng.IntN(p.Terms.Count))
			default:
				p.Grad(dst, w)
			}
		})
	}
}
