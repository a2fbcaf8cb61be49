package gdkit

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// Sampling says how to draw batches.
type Sampling struct {
	Size    int    // the gradients in a batch; 1 if left out
	Shuffle bool   // use each term once in a pass, in place of independent draws
	Seed    uint64 // the same seed gives the same batches
}

// A Batch is some random terms of a [FiniteSum], or fresh draws from a [Sampler].
type Batch struct {
	s        *State
	sampling Sampling
	source   rand.PCG
	rng      *rand.Rand
	grad     []float64 // scratch

	// Of a finite sum.
	sum   *known.Terms
	order []int // the terms of this pass
	used  int   // how many of those have been drawn
	terms []int

	sampleSource rand.PCG // the source as it was before a Sampler's draws
}

// Batches returns a batch to draw again and again. Call it from the method's Start.
//
// The run then evaluates the whole objective only once in each pass over the terms, so a step costs
// only its batch. In between, [State].Value and Grad are those of the start of the pass. A batch
// of all the terms is the whole gradient.
func (s *State) Batches(sampling Sampling) (*Batch, error) {
	sampling.Size = cmp.Or(sampling.Size, 1)
	if sampling.Size < 1 {
		const format = "for %s, the Batch is %d; it must be at least 1"
		return nil, fmt.Errorf(format, typeName(s.method), sampling.Size)
	}
	b := &Batch{s: s, sampling: sampling, sum: s.f.Terms, grad: vectorLike(s.W)}
	b.source.Seed(sampling.Seed, 0)
	b.rng = rand.New(&b.source)
	switch {
	case b.sum != nil && b.whole():
		b.terms = kernel.Indices(b.sum.Count)
	case b.sum != nil:
		b.order = kernel.Indices(b.sum.Count)
		b.used = len(b.order)
		b.terms = make([]int, sampling.Size)
		s.stepsPerPass = (b.sum.Count + sampling.Size - 1) / sampling.Size
		s.Noisy = true
	case s.f.Sample != nil:
		b.sampleSource = b.source
		s.Noisy = true
	default:
		return nil, lacks(typeName(s.method), "terms or samples to draw (gdkit.FiniteSum or gdkit.Sampler)")
	}
	return b, nil
}

func (b *Batch) whole() bool { return b.sampling.Size >= b.sum.Count }

// NumTerms returns how many terms the objective has, or 0 if it is a [Sampler].
func (b *Batch) NumTerms() int {
	if b.sum == nil {
		return 0
	}
	return b.sum.Count
}

// Next draws a new batch. It returns the numbers of its terms, which the next call overwrites,
// or nil for a [Sampler].
func (b *Batch) Next() []int {
	if b.sum == nil {
		b.sampleSource = b.source
		return nil
	}
	if b.whole() {
		return b.terms
	}
	for k := range b.terms {
		if b.used == len(b.order) {
			b.startPass()
		}
		if b.sum.Prefetch != nil {
			b.sum.Prefetch(b.order, b.used)
		}
		b.terms[k] = b.order[b.used]
		b.used++
	}
	return b.terms
}

func (b *Batch) startPass() {
	b.used = 0
	order := b.order
	if b.sampling.Shuffle {
		b.rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		return
	}
	for i := range order {
		order[i] = b.rng.IntN(len(order))
	}
}

// Grad stores in dst the batch's mean gradient at w. The same batch may be taken at several points.
func (b *Batch) Grad(dst, w []float64) {
	s := b.s
	switch {
	case b.sum == nil:
		b.sampleMean(dst, w)
	case !b.whole():
		b.sum.Grad(dst, w, b.terms)
	case s.T > 0 && slices.Equal(w, s.previous):
		copy(dst, s.Grad)
	default:
		s.GradAt(dst, w)
	}
}

func (b *Batch) sampleMean(dst, w []float64) {
	b.source = b.sampleSource
	clear(dst)
	one := scratch.Get(len(dst))
	for range b.sampling.Size {
		b.s.f.Sample(*one, w, b.rng)
		kernel.Axpy(dst, 1/float64(b.sampling.Size), *one)
	}
	scratch.Put(one)
}

// Step subtracts size times [Batch.Grad] from w. On a model it never stores the gradient, which
// saves much of the time.
func (b *Batch) Step(w []float64, size float64) {
	if b.sum != nil && b.sum.Step != nil && !b.whole() {
		b.sum.Step(w, b.terms, size)
		return
	}
	b.Grad(b.grad, w)
	kernel.Axpy(w, -size, b.grad)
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
