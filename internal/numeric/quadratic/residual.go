package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A Residual is a sum of vectors, and of their extra entries.
type Residual struct {
	Values []float64
	Extra  float64
}

func (r *Residual) add(c *Coordinate, times float64) {
	c.AddTo(r.Values, times)
	r.Extra += times * c.Extra
}

func (r *Residual) addSum(other *Residual, times float64) {
	kernel.Axpy(r.Values, times, other.Values)
	r.Extra += times * other.Extra
}

func (r *Residual) scale(by float64) {
	kernel.Scale(r.Values, by, r.Values)
	r.Extra *= by
}

func (r *Residual) clear() {
	clear(r.Values)
	r.Extra = 0
}

func (p *Problem) newResidual() *Residual {
	return &Residual{Values: make([]float64, len(p.Residual.Values))}
}

// clearedResiduals returns n residuals of 0. The next call uses the same ones again.
func (p *Problem) clearedResiduals(n int) []*Residual {
	for _, r := range p.spare[:min(n, len(p.spare))] {
		r.clear()
	}
	for len(p.spare) < n {
		p.spare = append(p.spare, p.newResidual())
	}
	return p.spare[:n]
}

// dot takes a residual that has been weighted.
func (p *Problem) dot(c *Coordinate, r *Residual) float64 {
	return c.Dot(r.Values) + p.ExtraSign*c.Extra*r.Extra
}

func (p *Problem) addWeighted(r *Residual, c *Coordinate, times float64) {
	if p.Weights == nil {
		r.add(c, times)
		return
	}
	c.AddWeightedTo(r.Values, times, p.Weights)
	r.Extra += times * c.Extra
}

// timesWeights returns r times the weights. The next call overwrites it.
func (p *Problem) timesWeights(r *Residual) *Residual {
	if p.Weights == nil {
		return r
	}
	if p.weighted == nil {
		p.weighted = p.newResidual()
	}
	p.weighted.clear()
	p.addWeighted(p.weighted, &Coordinate{Vector: sparse.Vector{Values: r.Values}, Extra: r.Extra}, 1)
	return p.weighted
}

func (p *Problem) squares(v sparse.Vector) float64 {
	if p.Weights == nil {
		return kernel.Dot(v.Values, v.Values)
	}
	return v.Squares(p.Weights)
}

// squaredNorm takes a residual that has not been weighted.
func (p *Problem) squaredNorm(r *Residual) float64 {
	return p.squares(sparse.Vector{Values: r.Values}) + p.ExtraSign*r.Extra*r.Extra
}

// Measure sets the norm of a coordinate from its vector and its extra entry.
func (p *Problem) Measure(c *Coordinate) {
	whole := p.squares(c.Vector)
	c.Norm = whole + p.ExtraSign*c.Extra*c.Extra
	if c.Norm <= damping*whole {
		c.Norm = 0
	}
}

// Rounding returns how far the rounding of the residual may move so many coordinates.
func (p *Problem) Rounding(coordinates int) float64 {
	r := p.Residual
	meanSquare := kernel.Dot(r.Values, r.Values)/p.totalWeight() + r.Extra*r.Extra
	return 4 * kernel.Epsilon * math.Sqrt(float64(coordinates)*meanSquare)
}

func (p *Problem) totalWeight() float64 {
	if p.Weights == nil {
		return float64(len(p.Residual.Values))
	}
	return max(floats.Sum(p.Weights), 1e-300)
}
