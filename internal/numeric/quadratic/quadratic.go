// Package quadratic solves the subproblem to which every model of package glm comes down:
//
//	minimise  ½ Σ Weightᵢ·rᵢ² + Σ (Linearₖ·uₖ + Kinkₖ·|uₖ| + Curvatureₖ/2·uₖ²)
//	over      Lowₖ ≤ uₖ ≤ Highₖ
//
// where moving uₖ by 1 adds its vector to the residual r. For a smooth loss the vectors are
// columns of the data, and for the dual of a kinked one they are rows.
//
// Sweeps of coordinate descent find which coordinates are held at 0 or at a bound. In the others
// the problem is smooth, and sweeps are slow when their vectors are nearly dependent. So between
// sweeps those move together: by conjugate gradients, or by a factorisation once that is cheaper.
package quadratic

import (
	"math"
	"math/rand/v2"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// A Coordinate is one of the unknowns uₖ.
type Coordinate struct {
	ID int // by which a [Factor] knows it
	sparse.Vector
	Extra float64 // see [Problem.ExtraSign]
	Norm  float64 // the vector's weighted sum of squares; 0 if it has no effect
	U     float64

	Linear, Kink, Curvature float64
	Low, High               float64
}

// diagonal returns the second derivative of the problem in this coordinate.
func (c *Coordinate) diagonal() float64 { return c.Norm + c.Curvature }

// isFree reports whether the coordinate is held neither at a bound nor at its kink.
func (c *Coordinate) isFree() bool {
	return c.Low < c.U && c.U < c.High && (c.U != 0 || c.Kink == 0) && c.Norm > 0
}

// A Problem is solved in place.
type Problem struct {
	Coordinates []Coordinate
	Weights     []float64 // nil if all are 1
	Residual    Residual  // times the weights

	// ExtraSign serves an intercept without filling in sparse vectors. With 1, a coordinate's
	// Extra is one more entry of its vector. With −1 it is the vector's component along the
	// vector of ones, which is thereby projected out.
	ExtraSign float64

	// ErrorFactor returns how many times the usual rounding error a coordinate's vector has, as
	// it does once a large mean has been taken from it. nil stands for 1.
	ErrorFactor func(id int) float64

	Shuffle      *rand.Rand // if not nil, it orders each sweep
	Factor       *Factor    // it may be that of a problem with the same vectors, weights and curvatures
	CheckContext func()     // called often; it may panic to end the work

	order       []int
	weighted    *Residual   // scratch
	spare       []*Residual // scratch
	faceChanged bool        // the last sweep freed a coordinate, or held one
}

// Sweep minimises over each coordinate in turn. It returns how far they moved, in the units
// of the residual, which is a measure of how far the problem was from solved.
func (p *Problem) Sweep() float64 {
	p.CheckContext()
	if len(p.order) != len(p.Coordinates) {
		p.order = kernel.Indices(len(p.Coordinates))
	}
	if p.Shuffle != nil {
		p.Shuffle.Shuffle(len(p.order), func(a, b int) {
			p.order[a], p.order[b] = p.order[b], p.order[a]
		})
	}
	moved := 0.0
	p.faceChanged = false
	for turn, k := range p.order {
		c := &p.Coordinates[k]
		if p.Shuffle != nil && turn+2 < len(p.order) { // the processor cannot foresee this order
			p.Coordinates[p.order[turn+2]].Prefetch()
		}
		p.Factor.workWithout += c.Cost()
		u, change := p.minimiseOver(c)
		if change == 0 {
			continue
		}
		wasFree := c.isFree()
		p.addWeighted(&p.Residual, c, change)
		c.U = u
		moved += c.diagonal() * change * change
		p.faceChanged = p.faceChanged || wasFree != c.isFree()
	}
	return math.Sqrt(moved)
}

// minimiseOver is the soft threshold, kept within the bounds. The change has digits that the
// new u has no room for.
func (p *Problem) minimiseOver(c *Coordinate) (u, change float64) {
	slope := c.Linear + c.Curvature*c.U
	if c.Norm > 0 {
		slope += p.dot(c, &p.Residual)
	}
	correlation := c.diagonal()*c.U - slope // minus the slope that there would be at u = 0
	change = -c.U
	if math.Abs(correlation) > c.Kink*(1+16*kernel.Epsilon) { // rounding must not select a column
		change = -(slope + math.Copysign(c.Kink, correlation)) / c.diagonal()
	}
	u = kernel.Clamp(c.U+change, c.Low, c.High)
	if u == c.Low || u == c.High {
		change = u - c.U
	}
	return u, change
}

// Solve goes on from a sweep that moved so far, until one moves by no more than goal.
func (p *Problem) Solve(moved, goal float64) {
	const (
		maxRounds    = 200 // it must end, whatever rounding does
		maxSlowSteps = 3
		fastGain     = 100 // of a Newton step on the right face, with an accurate factor
	)
	slowSteps := 0 // in a row
	for range maxRounds {
		f := p.face()
		attainable := max(goal, p.Rounding(len(f)))
		factored := p.Factor.affordable(f) || slowSteps > 0
		switch {
		case moved <= attainable:
			return
		case factored:
			p.newton(p.factorise(f, slowSteps > 0))
			if slowSteps == maxSlowSteps { // what is left is the rounding of the vectors
				return
			}
		case p.faceChanged:
			p.conjugate(f, max(attainable/2, moved/10))
		default:
			p.conjugate(f, attainable/2)
		}
		before := moved
		moved = p.Sweep()
		sameFace := factored && !p.faceChanged && len(p.Factor.ids) == len(f)
		if sameFace && moved > before/fastGain {
			slowSteps++
		} else {
			slowSteps = 0
		}
	}
}
