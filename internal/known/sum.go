package known

import (
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// Sum returns the properties of the sum. An indicator adds only its set, so a function that it
// constrains keeps all its facts.
func Sum(parts ...*Properties) *Properties {
	var sets []constraint.Set
	var functions []*Properties
	for _, part := range parts {
		if part.IsIndicator && part.Err == nil && len(sets) < len(parts)-1 {
			sets = append(sets, part.Set)
		} else {
			functions = append(functions, part)
		}
	}
	sum := combine(joinNames(parts, " + "), functions, sumOf)
	for _, set := range sets {
		sum = sum.Within(set)
	}
	return sum
}

func sumOf(parts []*Properties) *Properties {
	f := shared(parts)
	f.Value = func(w []float64) float64 {
		return total(parts, func(p *Properties) float64 { return p.Value(w) })
	}
	f.Grad = func(dst, w []float64) {
		addVectors(dst, parts, func(p *Properties, dst []float64) { p.Grad(dst, w) })
	}
	f.FusedValueGrad = func(dst, w []float64) (value float64) {
		addVectors(dst, parts, func(p *Properties, dst []float64) { value += p.ValueGrad(dst, w) })
		return value
	}
	f.OneSidedGrad = func(dst, w, direction []float64) {
		addVectors(dst, parts, func(p *Properties, dst []float64) { p.GradToward(dst, w, direction) })
	}
	f.Hessian = func(dst *mat.SymDense, w []float64) bool {
		dst.Zero()
		one := mat.NewSymDense(len(w), nil)
		for _, part := range parts {
			one.Zero()
			if !part.Hess(one, w) {
				return false
			}
			dst.AddSym(dst, one)
		}
		return true
	}
	f.L = func() float64 { return total(parts, (*Properties).Smoothness) }
	f.Rho = func() float64 { return total(parts, (*Properties).Lipschitz) }
	f.Split = addSplits(parts)
	f.Squares = addSquares(parts)
	f.Terms = addTerms(parts)
	f.Sample = addSamples(parts)
	f.Penalty, f.Model = foldPenalties(parts)
	return f
}

func total(parts []*Properties, of func(*Properties) float64) (sum float64) {
	for _, part := range parts {
		sum += of(part)
	}
	return sum
}

func addVectors(dst []float64, parts []*Properties, of func(part *Properties, dst []float64)) {
	clear(dst)
	for _, part := range parts {
		one := scratch.Get(len(dst))
		of(part, *one)
		floats.Add(dst, *one)
		scratch.Put(one)
	}
}

// addSplits allows one penalty, since two proxes do not make the prox of their sum.
// The other parts go to the smooth side, as does a penalty that is smooth itself.
func addSplits(parts []*Properties) *Split {
	if all(parts, func(p *Properties) bool { return p.Split != nil && !p.Penalised() }) {
		return &Split{}
	}
	penalised := slices.DeleteFunc(kernel.Indices(len(parts)), func(i int) bool {
		return !parts[i].Penalised()
	})
	if len(penalised) > 1 {
		penalised = slices.DeleteFunc(penalised, func(i int) bool {
			return kernel.Finite(parts[i].Smoothness())
		})
	}
	if len(penalised) != 1 {
		return nil
	}
	split := parts[penalised[0]].Split
	smoothPart := func() *Properties {
		smooth := slices.Clone(parts)
		smooth[penalised[0]] = split.Smooth()
		return Sum(smooth...)
	}
	return &Split{Smooth: sync.OnceValue(smoothPart), Prox: split.Prox, Separable: split.Separable}
}

// addSquares stacks the residuals.
func addSquares(parts []*Properties) *Squares {
	if !all(parts, func(p *Properties) bool { return p.Squares != nil }) {
		return nil
	}
	first := []int{0} // the row at which each part begins
	for i, part := range parts {
		first = append(first, first[i]+part.Squares.Count)
	}
	return &Squares{
		Count:   first[len(parts)],
		Derived: true,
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
func addTerms(parts []*Properties) *Terms {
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
	divided := func(p *Properties) bool { return p.Terms != nil && p.Terms.Count == count }
	terms := &Terms{Count: count, Prefetch: parts[slices.IndexFunc(parts, divided)].Terms.Prefetch}
	terms.Grad = func(dst, w []float64, batch []int) {
		addVectors(dst, parts, func(p *Properties, dst []float64) {
			if divided(p) {
				p.Terms.Grad(dst, w, batch)
			} else {
				p.Grad(dst, w)
			}
		})
	}
	if all(parts, func(p *Properties) bool { return !divided(p) || p.Terms.L != nil }) {
		terms.L = func() float64 { return total(parts, (*Properties).termSmoothness) }
	}
	return terms
}

// termSmoothness is what a part is known to add to the curvature of one term.
func (f *Properties) termSmoothness() float64 {
	if f.Terms != nil && f.Terms.L != nil {
		return f.Terms.L()
	}
	if l := f.Smoothness(); kernel.Finite(l) {
		return l
	}
	return 0
}

func addSamples(parts []*Properties) func(dst, w []float64, rng *rand.Rand) {
	if all(parts, func(p *Properties) bool { return p.Sample == nil }) {
		return nil
	}
	return func(dst, w []float64, rng *rand.Rand) {
		addVectors(dst, parts, func(p *Properties, dst []float64) {
			switch {
			case p.Sample != nil:
				p.Sample(dst, w, rng)
			case p.Terms != nil && p.Terms.Count > 0:
				p.Terms.Grad(dst, w, []int{rng.IntN(p.Terms.Count)})
			default:
				p.Grad(dst, w)
			}
		})
	}
}
