package gdkit

import (
	"fmt"
	"math/rand/v2"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// batchGradient returns a function that stores in its argument the mean of size
// random gradients at s.W, times sign.
func batchGradient(method string, s *State, sign float64, size int, seed uint64, shuffle bool) (func(dst []float64), error) {
	if size < 1 {
		return nil, fmt.Errorf("%s.Batch is %d; it must be at least 1", method, size)
	}
	var draw func(dst []float64)
	switch f := known.Of(s.Objective); {
	case f.Terms != nil:
		if size >= f.Terms.Count {
			return func(dst []float64) { kernel.Scale(dst, sign, s.Grad) }, nil
		}
		next := termPicker(s, f, size, seed, shuffle)
		if data := f.Model; data != nil && size == 1 {
			return func(dst []float64) { data.TermGrad(dst, s.W, next(), sign) }, nil
		}
		draw = func(dst []float64) { f.Terms.Grad(dst, s.W, next()) }
	case f.Sample != nil:
		s.noisy = true
		rng := rand.New(rand.NewPCG(seed, 0))
		draw = func(dst []float64) { f.Sample(dst, s.W, rng) }
	default:
		return nil, lacks(method, "terms or samples to draw (gdkit.FiniteSum or gdkit.Sampler)")
	}
	one := s.vector()
	return func(dst []float64) {
		clear(dst)
		for range size {
			draw(one)
			kernel.Axpy(dst, sign/float64(size), one)
		}
	}, nil
}

// termPicker returns a source of random term numbers, and tells the driver to
// evaluate the whole objective only once in each pass over the terms.
func termPicker(s *State, f *known.Form, batch int, seed uint64, shuffle bool) func() int {
	terms, data := f.Terms.Count, f.Model
	s.noisy, s.stride = true, (terms+batch-1)/batch
	rng := rand.New(rand.NewPCG(seed, 0))
	order := kernel.Indices(terms)
	used := terms
	return func() int {
		if used == terms {
			used = 0
			if shuffle {
				rng.Shuffle(terms, func(i, j int) { order[i], order[j] = order[j], order[i] })
			} else {
				for i := range order {
					order[i] = rng.IntN(terms)
				}
			}
		}
		if data != nil {
			data.Prefetch(order, used)
		}
		used++
		return order[used-1]
	}
}

// safeTermStep is 1/L for the most curved term of a loss on data, and 0.01 elsewhere.
func safeTermStep(f Objective) float64 {
	if terms := known.Of(f).Terms; terms != nil && terms.L != nil {
		if l := terms.L(); l > 0 {
			return 1 / l
		}
	}
	return 0.01
}
