package quadratic

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// conjugate moves the free coordinates by conjugate gradients, until the gradient is as small as
// goal. The iteration ignores the bounds of the face, and goes on while the projection of its
// point on the face gets lower.
func (p *Problem) conjugate(f face, goal float64) {
	n := len(f)
	cost := f.cost()
	const mostParts = 4 // each has a residual to clear and to add up
	scratch := p.clearedResiduals(4 + min(kernel.Parts(n, cost), mostParts))
	g := p.newGradient(f, scratch[4:])
	u := make([]float64, n)
	low := make([]float64, n)
	high := make([]float64, n)
	curvatures := make([]float64, n)
	for k, c := range f {
		u[k], low[k], high[k], curvatures[k] = c.U, c.low, c.high, c.Curvature
	}
	best := slices.Clone(u)
	direction := make([]float64, n)
	toFace := make([]float64, n) // from u to its projection

	// What is added to the residual by the direction, and by the moves to u, its projection and best.
	ofDirection, ofU, ofProjection, ofBest := scratch[0], scratch[1], scratch[2], scratch[3]

	var decrease, bestDecrease float64
	lastSize := math.Inf(1)
	for range 2*n + 10 {
		p.CheckContext()
		size := -kernel.Dot(g.slopes, g.downhill)
		if size <= goal*goal || p.Factor.affordable(f) {
			break
		}
		kernel.Axpby(direction, size/lastSize, direction, 1, g.downhill)
		ofDirection.scale(size / lastSize)
		ofDirection.addSum(g.effect(), 1)
		curvature := p.squaredNorm(ofDirection) + kernel.Squares(direction, curvatures)
		if !(curvature > damping*size) { // the vectors cancel, and what is left is rounding
			break
		}
		step := size / curvature
		kernel.Axpy(u, step, direction)
		ofU.addSum(ofDirection, step)
		kernel.AxpyWeighted(g.slopes, step, direction, curvatures)
		g.add(p.timesWeights(ofDirection), step)
		p.Factor.workWithout += cost
		decrease += step * size / 2
		lastSize = size

		for k := range u {
			toFace[k] = kernel.Clamp(u[k], low[k], high[k]) - u[k]
		}
		lost := kernel.Dot(g.slopes, toFace) + p.curvature(ofProjection, f, toFace)/2
		// Far outside the face, the difference would be rounding.
		if !(decrease-lost >= max(bestDecrease, decrease/100)) {
			break
		}
		ofProjection.addSum(ofU, 1)
		copy(best, u)
		bestDecrease = decrease - lost
		ofProjection, ofBest = ofBest, ofProjection
	}
	for k, c := range f {
		c.U = kernel.Clamp(best[k], c.low, c.high)
	}
	p.Residual.addSum(p.timesWeights(ofBest), 1)
}

// A gradient is that in the free coordinates, with the direction that the diagonal
// preconditioner makes of it.
type gradient struct {
	p                *Problem
	f                face
	slopes, downhill []float64
	effects          []*Residual // of downhill, in parts
}

// newGradient divides the work into one part for each of the effects.
func (p *Problem) newGradient(f face, effects []*Residual) *gradient {
	g := &gradient{p: p, f: f, slopes: f.termSlopes(), effects: effects}
	g.downhill = make([]float64, len(f))
	g.add(&p.Residual, 1)
	return g
}

// add follows a change in the weighted residual. Each vector serves both its products while
// it is in the cache.
func (g *gradient) add(change *Residual, times float64) {
	kernel.InParallel(len(g.effects), func(part int) {
		effect := Residual{Values: g.effects[part].Values}
		clear(effect.Values)
		first := part * len(g.f) / len(g.effects)
		end := (part + 1) * len(g.f) / len(g.effects)
		for k := first; k < end; k++ {
			c := g.f[k].Coordinate
			g.slopes[k] += times * g.p.dot(c, change)
			g.downhill[k] = -g.slopes[k] / c.diagonal()
			effect.add(c, g.downhill[k])
		}
		g.effects[part].Extra = effect.Extra
	})
	for _, part := range g.effects[1:] {
		g.effects[0].addSum(part, 1)
	}
}

func (g *gradient) effect() *Residual { return g.effects[0] }
