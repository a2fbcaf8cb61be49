package known

import (
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// indices say where each coordinate of a function stands in a longer point, or in one of
// another order.
type indices []int

// gather returns those coordinates of w, in a vector that can be given to scratch.Put.
func (at indices) gather(w []float64) *[]float64 {
	part := scratch.Get(len(at))
	for k, i := range at {
		(*part)[k] = w[i]
	}
	return part
}

func (at indices) scatter(dst, part []float64) {
	for k, i := range at {
		dst[i] = part[k]
	}
}

// gradient stores in dst what grad finds for those coordinates of w, and 0 for the others.
func (at indices) gradient(dst, w []float64, grad func(dst, w []float64)) {
	part := at.gather(w)
	slopes := scratch.Get(len(at))
	grad(*slopes, *part)
	clear(dst)
	at.scatter(dst, *slopes)
	scratch.Put(part)
	scratch.Put(slopes)
}

// embed returns f as a function of the variables, of which it uses those at these indices.
func (f *Properties) embed(variables []string, at indices) *Properties {
	g := &Properties{
		Name:        f.Name,
		Dim:         len(variables),
		Variables:   variables,
		Err:         f.fault(),
		Check:       func(int) error { return f.check(len(at)) },
		Set:         constraint.Embed(f.Set, at),
		IsIndicator: f.IsIndicator,
		Differenced: f.Differenced,
		Convex:      f.Convex,
		L:           f.L,
		Rho:         f.Rho,
		Split:       f.Split.embed(variables, at),
		Squares:     f.Squares.embed(at),
		Terms:       f.Terms.embed(at),
		Data:        f.Data,
	}
	g.embedDerivatives(f, at)
	if f.DifferencesIn != nil {
		g.DifferencesIn = g.differencedAnew
	}
	return g
}

func (f *Properties) embedDerivatives(of *Properties, at indices) {
	f.Value = func(w []float64) float64 {
		part := at.gather(w)
		defer scratch.Put(part)
		return of.Value(*part)
	}
	f.Grad = func(dst, w []float64) { at.gradient(dst, w, of.Grad) }
	f.FusedValueGrad = func(dst, w []float64) (value float64) {
		at.gradient(dst, w, func(dst, w []float64) { value = of.ValueGrad(dst, w) })
		return value
	}
	f.OneSidedGrad = func(dst, w, direction []float64) {
		at.gradient(dst, w, func(dst, w []float64) { of.GradToward(dst, w, *at.gather(direction)) })
	}
	f.Hessian = func(dst *mat.SymDense, w []float64) bool {
		own := mat.NewSymDense(len(at), nil)
		ok := of.Hess(own, *at.gather(w))
		dst.Zero()
		for i := range at {
			for j := range i + 1 {
				dst.SetSym(at[j], at[i], own.At(j, i))
			}
		}
		return ok
	}
	if of.Sample != nil {
		f.Sample = func(dst, w []float64, rng *rand.Rand) {
			at.gradient(dst, w, func(dst, w []float64) { of.Sample(dst, w, rng) })
		}
	}
}

func (t *Terms) embed(at indices) *Terms {
	if t == nil {
		return nil
	}
	grad := func(dst, w []float64, batch []int) {
		at.gradient(dst, w, func(dst, w []float64) { t.Grad(dst, w, batch) })
	}
	return &Terms{Count: t.Count, Grad: grad, L: t.L, Prefetch: t.Prefetch}
}

func (s *Split) embed(variables []string, at indices) *Split {
	if s == nil || s.Prox == nil {
		return s
	}
	return &Split{
		Smooth:    sync.OnceValue(func() *Properties { return s.Smooth().embed(variables, at) }),
		Separable: s.Separable,
		Prox: func(w []float64, step float64) {
			part := at.gather(w)
			s.Prox(*part, step)
			at.scatter(w, *part)
			scratch.Put(part)
		},
	}
}

func (s *Squares) embed(at indices) *Squares {
	if s == nil {
		return nil
	}
	return &Squares{
		Count:     s.Count,
		Derived:   true,
		Residuals: func(dst, w []float64) { s.Residuals(dst, *at.gather(w)) },
		Jacobian: func(dst *mat.Dense, w []float64) {
			own := mat.NewDense(s.Count, len(at), nil)
			s.Jacobian(own, *at.gather(w))
			dst.Zero()
			for i := range s.Count {
				at.scatter(dst.RawRowView(i), own.RawRowView(i))
			}
		},
	}
}
