// Package quadratic solves the problem to which every model of package linear comes down:
//
//	minimise  ½ Σ Weightᵢ·rᵢ² + Σ (Linearₖ·uₖ + L1·|uₖ| + Ridge/2·uₖ²)  over  Lowₖ ≤ uₖ ≤ Highₖ
//
// where moving uₖ by 1 adds its vector to the residual r. For a smooth loss the vectors are
// columns of the data, and for the dual of a kinked one they are rows.
//
// Sweeps of coordinate descent find which coordinates are held at 0 or at a bound. In the others
// the problem is smooth, and sweeps are slow when their vectors are nearly dependent. So between sweeps
// those move together: by conjugate gradients, or by a factorisation once that has become the cheaper way.
package quadratic

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A Coordinate is one of the unknowns uₖ.
type Coordinate struct {
	ID int // by which a [Factor] knows it
	sparse.Vector
	Lead              float64 // see [Problem.LeadSign]
	Norm              float64 // the vector's weighted sum of squares, its lead included; 0 if it has no effect
	U                 float64
	Linear, Low, High float64
}

// A Residual is a sum of vectors, and of their leads.
type Residual struct {
	Values []float64
	Lead   float64
}

func (r *Residual) add(c *Coordinate, times float64) {
	c.AddTo(r.Values, times)
	r.Lead += times * c.Lead
}

func (r *Residual) addSum(other *Residual, times float64) {
	kernel.Axpy(r.Values, times, other.Values)
	r.Lead += times * other.Lead
}

func (r *Residual) scale(by float64) {
	kernel.Scale(r.Values, by, r.Values)
	r.Lead *= by
}

func (r *Residual) clear() {
	clear(r.Values)
	r.Lead = 0
}

// A Problem is solved in place.
type Problem struct {
	Coordinates []Coordinate
	L1, Ridge   float64
	Weights     []float64 // nil if all are 1
	Residual    Residual  // times the weights
	// LeadSign serves an intercept without filling in sparse vectors. With 1 a lead is one more
	// entry of its vector. With −1 it is the vector's part along a unit vector, which is thereby taken out.
	LeadSign float64
	Shuffle  *rand.Rand // if not nil, it orders each sweep
	Factor   *Factor    // it may come from an earlier problem that had the same vectors, weights and ridge
	Pause    func()     // called often; it may panic to end the work

	order   []int
	weighed *Residual // scratch
	changed bool      // the last sweep freed a coordinate, or held one
}

func (p *Problem) newResidual() *Residual {
	return &Residual{Values: make([]float64, len(p.Residual.Values))}
}

// dot takes a residual that has been weighted.
func (p *Problem) dot(c *Coordinate, r *Residual) float64 {
	return c.Dot(r.Values) + p.LeadSign*c.Lead*r.Lead
}

func (p *Problem) addWeighted(r *Residual, c *Coordinate, times float64) {
	if p.Weights == nil {
		r.add(c, times)
		return
	}
	c.AddWeightedTo(r.Values, times, p.Weights)
	r.Lead += times * c.Lead
}

// weigh returns r times the weights. The next call overwrites it.
func (p *Problem) weigh(r *Residual) *Residual {
	if p.Weights == nil {
		return r
	}
	if p.weighed == nil {
		p.weighed = p.newResidual()
	}
	p.weighed.clear()
	p.addWeighted(p.weighed, &Coordinate{Vector: sparse.Vector{Values: r.Values}, Lead: r.Lead}, 1)
	return p.weighed
}

func (p *Problem) squares(v sparse.Vector) float64 {
	if p.Weights == nil {
		return kernel.Dot(v.Values, v.Values)
	}
	return v.Squares(p.Weights)
}

// squared takes a residual that has not been weighted.
func (p *Problem) squared(r *Residual) float64 {
	return p.squares(sparse.Vector{Values: r.Values}) + p.LeadSign*r.Lead*r.Lead
}

// Measure sets the norm of a coordinate from its vector and its lead.
func (p *Problem) Measure(c *Coordinate) {
	whole := p.squares(c.Vector)
	if c.Norm = whole + p.LeadSign*c.Lead*c.Lead; c.Norm <= damping*whole {
		c.Norm = 0
	}
}

// Rounding returns how far the rounding of the residual may move so many coordinates.
func (p *Problem) Rounding(coordinates int) float64 {
	r, total := p.Residual, float64(len(p.Residual.Values))
	if p.Weights != nil {
		total = max(floats.Sum(p.Weights), 1e-300)
	}
	return 4 * kernel.Epsilon * math.Sqrt(float64(coordinates)*(kernel.Dot(r.Values, r.Values)/total+r.Lead*r.Lead))
}

// Sweep minimises over each coordinate in turn. It returns how far they moved, in the units
// of the residual, which is a measure of how far the problem was from solved.
func (p *Problem) Sweep() float64 {
	p.Pause()
	if len(p.order) != len(p.Coordinates) {
		p.order = kernel.Indices(len(p.Coordinates))
	}
	if p.Shuffle != nil {
		p.Shuffle.Shuffle(len(p.order), func(a, b int) { p.order[a], p.order[b] = p.order[b], p.order[a] })
	}
	moved := 0.0
	p.changed = false
	for turn, k := range p.order {
		c := &p.Coordinates[k]
		if p.Shuffle != nil && turn+2 < len(p.order) { // the processor cannot foresee this order
			p.Coordinates[p.order[turn+2]].Prefetch()
		}
		p.Factor.credit += c.Cost()
		if u, change := p.best(c); change != 0 {
			wasFree := p.isFree(c)
			p.addWeighted(&p.Residual, c, change)
			moved, c.U = moved+(c.Norm+p.Ridge)*change*change, u
			p.changed = p.changed || wasFree != p.isFree(c)
		}
	}
	return math.Sqrt(moved)
}

// best is the soft threshold, kept within the bounds. The change has digits that the new u has no room for.
func (p *Problem) best(c *Coordinate) (u, change float64) {
	slope, curvature := c.Linear+p.Ridge*c.U, c.Norm+p.Ridge
	if c.Norm > 0 {
		slope += p.dot(c, &p.Residual)
	}
	pull := curvature*c.U - slope
	if change = -c.U; math.Abs(pull) > p.L1*(1+16*kernel.Epsilon) { // rounding alone must not select a column
		change = -(slope + math.Copysign(p.L1, pull)) / curvature
	}
	if u = clamp(c.U+change, c.Low, c.High); u == c.Low || u == c.High {
		change = u - c.U
	}
	return u, change
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

// Solve goes on from a sweep that moved so far, until one moves by no more than goal.
func (p *Problem) Solve(moved, goal float64) {
	const rounds = 200 // it must end, whatever rounding does
	for range rounds {
		f := p.face()
		switch goal := max(goal, p.Rounding(len(f))); {
		case moved <= goal:
			return
		case p.Factor.affordable(f):
			p.newton(f)
		case p.changed:
			p.conjugate(f, max(goal/2, moved/10))
		default:
			p.conjugate(f, goal/2)
		}
		moved = p.Sweep()
	}
}
