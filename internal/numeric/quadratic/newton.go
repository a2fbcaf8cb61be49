package quadratic

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// newton moves to the least point of the face. Where a bound is in the way it holds that
// coordinate there, and goes on with the rest: the inner loop of an active-set method.
// The face is in the order of the factor.
func (p *Problem) newton(f face) {
	factor := p.Factor
	slopes := f.termSlopes()
	move := make([]float64, len(f))
	u := make([]float64, len(f))
	for k, c := range f {
		u[k] = c.U
		slopes[k] += p.dot(c.Coordinate, &p.Residual)
	}
	stillFree := kernel.Indices(len(f))
	freeSlopes := slices.Clone(slopes)
	for len(stillFree) > 0 {
		p.CheckContext()
		uphill := factor.solve(slices.Clone(freeSlopes))
		share := 1.0
		blocking := -1
		bound := 0.0
		for i, k := range stillFree {
			reached := u[k] - share*uphill[i]
			if reached < f[k].low || reached > f[k].high {
				blocking = i
				bound = kernel.Clamp(reached, f[k].low, f[k].high)
				share = (u[k] - bound) / uphill[i]
			}
		}
		for i, k := range stillFree {
			u[k] = kernel.Clamp(u[k]-share*uphill[i], f[k].low, f[k].high)
			move[k] -= share * uphill[i]
		}
		if blocking < 0 {
			break
		}
		u[stillFree[blocking]] = bound
		kernel.Scale(freeSlopes, 1-share, freeSlopes)
		freeSlopes = slices.Delete(freeSlopes, blocking, blocking+1)
		stillFree = slices.Delete(stillFree, blocking, blocking+1)
		factor.remove(blocking)
	}
	effect := p.newResidual()
	change := kernel.Dot(slopes, move) + p.curvature(effect, f, move)/2
	if change > 0 || math.IsNaN(change) {
		*factor = Factor{} // rounding has spoilt it
		return
	}
	for k, c := range f {
		c.U = u[k]
	}
	p.Residual.addSum(p.timesWeights(effect), 1)
}
