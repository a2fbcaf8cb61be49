package known

import (
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// places says where each coordinate of a function stands in a longer point, or in one of another order.
type places []int

// pick returns those coordinates of w, in a vector that can be put back in spare.
func (p places) pick(w []float64) *[]float64 {
	picked := borrow(len(p))
	for i, place := range p {
		(*picked)[i] = w[place]
	}
	return picked
}

func (p places) put(dst, picked []float64) {
	for i, place := range p {
		dst[place] = picked[i]
	}
}

// spread stores in dst the gradient that grad finds for those coordinates of w, and 0 for the others.
func (p places) spread(dst, w []float64, grad func(dst, w []float64)) {
	picked, slopes := p.pick(w), borrow(len(p))
	grad(*slopes, *picked)
	clear(dst)
	p.put(dst, *slopes)
	spare.Put(picked)
	spare.Put(slopes)
}

// within returns f as a function of the variables, of which it uses those at p.
func (f *Form) within(variables []string, p places) *Form {
	g := &Form{
		Name: f.Name, Dim: len(variables), Variables: variables, Err: f.fault(),
		Check:       func(int) error { return f.check(len(p)) },
		Differenced: f.Differenced, Convex: f.Convex, L: f.L, Rho: f.Rho,
		Split: f.Split.within(variables, p), Squares: f.Squares.within(p),
	}
	g.Value = func(w []float64) float64 {
		picked := p.pick(w)
		defer spare.Put(picked)
		return f.Value(*picked)
	}
	g.Grad = func(dst, w []float64) { p.spread(dst, w, f.Grad) }
	g.Both = func(dst, w []float64) (value float64) {
		p.spread(dst, w, func(dst, w []float64) { value = f.ValueGrad(dst, w) })
		return value
	}
	g.Toward = func(dst, w, direction []float64) {
		p.spread(dst, w, func(dst, w []float64) { f.GradToward(dst, w, *p.pick(direction)) })
	}
	g.Hessian = func(dst *mat.SymDense, w []float64) bool {
		own := mat.NewSymDense(len(p), nil)
		ok := f.Hess(own, *p.pick(w))
		dst.Zero()
		for i := range p {
			for j := range i + 1 {
				dst.SetSym(p[j], p[i], own.At(j, i))
			}
		}
		return ok
	}
	if terms := f.Terms; terms != nil {
		g.Terms = &Terms{Count: terms.Count, L: terms.L, Grad: func(dst, w []float64, i int) {
			p.spread(dst, w, func(dst, w []float64) { terms.Grad(dst, w, i) })
		}}
	}
	if f.Sample != nil {
		g.Sample = func(dst, w []float64, rng *rand.Rand) {
			p.spread(dst, w, func(dst, w []float64) { f.Sample(dst, w, rng) })
		}
	}
	for _, fit := range f.Fits {
		moved := make(places, fit.Dim())
		for i, place := range fit.where() {
			moved[i] = p[place]
		}
		g.Fits = append(g.Fits, Fit{fit.Problem, moved})
	}
	return g
}

func (s *Split) within(variables []string, p places) *Split {
	if s == nil || s.Prox == nil {
		return s
	}
	return &Split{
		Smooth: sync.OnceValue(func() *Form { return s.Smooth().within(variables, p) }),
		Prox: func(w []float64, step float64) {
			picked := p.pick(w)
			s.Prox(*picked, step)
			p.put(w, *picked)
			spare.Put(picked)
		},
	}
}

func (s *Squares) within(p places) *Squares {
	if s == nil {
		return nil
	}
	return &Squares{
		Count: s.Count, Derived: true,
		Residuals: func(dst, w []float64) { s.Residuals(dst, *p.pick(w)) },
		Jacobian: func(dst *mat.Dense, w []float64) {
			own := mat.NewDense(s.Count, len(p), nil)
			s.Jacobian(own, *p.pick(w))
			dst.Zero()
			for i := range s.Count {
				p.put(dst.RawRowView(i), own.RawRowView(i))
			}
		},
	}
}
