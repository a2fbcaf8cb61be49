package quadratic

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// newton moves to the least point of the face. Where an edge is in the way it holds that
// coordinate there, and goes on with the rest: the inner loop of an active-set method.
func (p *Problem) newton(f face) {
	factor := p.Factor
	f = p.factorise(f)
	slopes, move, u := p.termSlopes(f), make([]float64, len(f)), make([]float64, len(f))
	for k, c := range f {
		u[k], slopes[k] = c.U, slopes[k]+p.dot(c.Coordinate, &p.Residual)
	}
	remaining, left := slices.Clone(slopes), kernel.Indices(len(f))
	for len(left) > 0 {
		p.Pause()
		uphill := factor.solve(slices.Clone(remaining))
		share, blocked, edge := 1.0, -1, 0.0
		for i, k := range left {
			if reached := u[k] - share*uphill[i]; reached < f[k].low || reached > f[k].high {
				blocked, edge = i, clamp(reached, f[k].low, f[k].high)
				share = (u[k] - edge) / uphill[i]
			}
		}
		for i, k := range left {
			u[k], move[k] = clamp(u[k]-share*uphill[i], f[k].low, f[k].high), move[k]-share*uphill[i]
		}
		if blocked < 0 {
			break
		}
		u[left[blocked]] = edge
		kernel.Scale(remaining, 1-share, remaining)
		remaining, left = slices.Delete(remaining, blocked, blocked+1), slices.Delete(left, blocked, blocked+1)
		factor.remove(blocked)
	}
	effect := p.newResidual()
	if change := kernel.Dot(slopes, move) + p.curvature(effect, f, move)/2; change > 0 || math.IsNaN(change) {
		*factor = Factor{} // rounding has spoilt it
		return
	}
	for k, c := range f {
		c.U = u[k]
	}
	p.Residual.addSum(p.weigh(effect), 1)
}
