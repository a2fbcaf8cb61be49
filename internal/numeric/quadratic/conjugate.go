package quadratic

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// conjugate moves the free coordinates by conjugate gradients, until the gradient is as small as
// goal. The iteration ignores the edges of the face, and goes on while its point, put back inside them, gets lower.
func (p *Problem) conjugate(f face, goal float64) {
	n, cost := len(f), f.cost()
	slopes, direction, u, back, best := p.slopes(f), make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k, c := range f {
		u[k], best[k] = c.U, c.U
	}
	effect, total, bestTotal := p.newResidual(), p.newResidual(), p.newResidual()
	gain, bestGain, before := 0.0, 0.0, math.Inf(1)
	for range 2*n + 10 {
		p.Pause()
		size := 0.0
		for k, g := range slopes {
			size += g * g / (f[k].Norm + p.Ridge)
		}
		if size <= goal*goal || p.Factor.affordable(f) {
			break
		}
		apart := 0.0 // what the curvature would be if the vectors were at right angles
		for k, g := range slopes {
			direction[k] = size/before*direction[k] - g/(f[k].Norm+p.Ridge)
			apart += f[k].Norm * direction[k] * direction[k]
		}
		curvature := p.curvature(effect, f, direction)
		if !(curvature > damping*apart) { // they cancel, and what is left is rounding
			break
		}
		step := size / curvature
		total.addSum(effect, step)
		for k, c := range f {
			u[k] += step * direction[k]
			slopes[k] += step * (p.dot(c.Coordinate, effect) + p.Ridge*direction[k])
			back[k] = clamp(u[k], c.low, c.high) - u[k]
		}
		p.Factor.credit += 2 * cost
		gain, before = gain+step*size/2, size
		lost := kernel.Dot(slopes, back) + p.curvature(effect, f, back)/2
		if !(gain-lost >= max(bestGain, gain/100)) { // far outside the face, the difference would be rounding
			break
		}
		bestGain = gain - lost
		for k, c := range f {
			best[k] = clamp(u[k], c.low, c.high)
		}
		effect.addSum(total, 1)
		effect, bestTotal = bestTotal, effect
	}
	for k, c := range f {
		c.U = best[k]
	}
	p.Residual.addSum(bestTotal, 1)
}
