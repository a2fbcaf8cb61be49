package quadratic

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// conjugate moves the free coordinates by conjugate gradients, until the gradient is as small as
// goal. The iteration ignores the edges of the face, and goes on while its point, put back inside them, gets lower.
func (p *Problem) conjugate(f face, goal float64) {
	g, cost := p.newGradient(f), f.cost()
	u, low, high := make([]float64, len(f)), make([]float64, len(f)), make([]float64, len(f))
	for k, c := range f {
		u[k], low[k], high[k] = c.U, c.low, c.high
	}
	best, direction, back := slices.Clone(u), make([]float64, len(f)), make([]float64, len(f))
	effect, total, inside, bestTotal := p.newResidual(), p.newResidual(), p.newResidual(), p.newResidual()
	gain, bestGain, before := 0.0, 0.0, math.Inf(1)
	for range 2*len(f) + 10 {
		p.Pause()
		size := -kernel.Dot(g.slopes, g.downhill)
		if size <= goal*goal || p.Factor.affordable(f) {
			break
		}
		kernel.Mix(direction, size/before, direction, 1, g.downhill)
		effect.scale(size / before)
		effect.addSum(g.effect(), 1)
		curvature := p.squared(effect) + p.Ridge*kernel.Dot(direction, direction)
		if !(curvature > damping*size) { // the vectors cancel, and what is left is rounding
			break
		}
		step := size / curvature
		kernel.Axpy(u, step, direction)
		total.addSum(effect, step)
		kernel.Axpy(g.slopes, step*p.Ridge, direction)
		g.add(p.weigh(effect), step)
		p.Factor.credit += cost
		gain, before = gain+step*size/2, size

		for k := range u {
			back[k] = clamp(u[k], low[k], high[k]) - u[k]
		}
		lost := kernel.Dot(g.slopes, back) + p.curvature(inside, f, back)/2
		if !(gain-lost >= max(bestGain, gain/100)) { // far outside the face, the difference would be rounding
			break
		}
		inside.addSum(total, 1)
		copy(best, u)
		bestGain, inside, bestTotal = gain-lost, bestTotal, inside
	}
	for k, c := range f {
		c.U = clamp(best[k], c.low, c.high)
	}
	p.Residual.addSum(p.weigh(bestTotal), 1)
}

// A gradient is that in the free coordinates, with the way downhill if each moved as though it were alone.
type gradient struct {
	p                *Problem
	f                face
	slopes, downhill []float64
	effects          []*Residual // of downhill, in parts
}

func (p *Problem) newGradient(f face) *gradient {
	const mostParts = 4 // each has a residual to clear and to add up
	g := &gradient{p: p, f: f, slopes: p.termSlopes(f), downhill: make([]float64, len(f))}
	for range min(kernel.Parts(len(f), f.cost()), mostParts) {
		g.effects = append(g.effects, p.newResidual())
	}
	g.add(&p.Residual, 1)
	return g
}

// add follows a change in the weighted residual. Each vector serves both its products while it is in the cache.
func (g *gradient) add(change *Residual, times float64) {
	kernel.InParallel(len(g.effects), func(part int) {
		effect := Residual{Values: g.effects[part].Values}
		clear(effect.Values)
		for k, end := part*len(g.f)/len(g.effects), (part+1)*len(g.f)/len(g.effects); k < end; k++ {
			c := g.f[k].Coordinate
			g.slopes[k] += times * g.p.dot(c, change)
			g.downhill[k] = -g.slopes[k] / (c.Norm + g.p.Ridge)
			effect.add(c, g.downhill[k])
		}
		g.effects[part].Lead = effect.Lead
	})
	for _, part := range g.effects[1:] {
		g.effects[0].addSum(part, 1)
	}
}

func (g *gradient) effect() *Residual { return g.effects[0] }
