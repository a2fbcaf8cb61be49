package numdiff

import (
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A difference is what three values of a vector function on a line say of its derivative.
// The sizes are those of the largest component.
type difference struct {
	step     float64
	slope    []float64 // NaN if neither side is in the domain
	first    float64   // the size of r(step) − r(−step)
	second   float64   // the size of r(step) − 2r(0) + r(−step)
	rounding float64   // that of r(0), which no choice of step avoids
	side     float64   // 1 or −1 if the difference is one-sided, and otherwise 0
}

// A line takes a difference with the given step.
type line func(step float64) difference

func (d difference) change() float64 { return d.first + d.second }

func (d difference) finite() bool { return kernel.Finite(d.change()) }

func (d difference) constant() bool { return d.change() == 0 }

// extrapolate removes the leading truncation error from d.slope by Richardson's rule, given a
// difference of the same kind with a shorter step.
func (d difference) extrapolate(short difference) {
	ratio := d.step / short.step
	if ratio < 1.5 || short.side != d.side || !short.finite() {
		return
	}
	for i, slope := range short.slope {
		d.slope[i] = slope + (slope-d.slope[i])/(ratio*ratio-1)
	}
}

// A point is where a function's differences are taken.
type point struct {
	r       func(dst, w []float64)
	project func(w []float64) // nil if every point is feasible
	centre  []float64
	here    []float64 // r at the centre

	x, nearest, atA, atB []float64 // scratch; x is the centre between evaluations
}

// newPoint takes the feasible point nearest to w, since a method with momentum asks for gradients
// a little outside the set.
func newPoint(r func(dst, w []float64), rows int, w []float64, project func([]float64)) *point {
	p := &point{
		r:       r,
		project: project,
		centre:  slices.Clone(w),
		here:    make([]float64, rows),
		nearest: make([]float64, len(w)),
		atA:     make([]float64, rows),
		atB:     make([]float64, rows),
	}
	if project != nil {
		project(p.centre)
	}
	p.x = slices.Clone(p.centre)
	r(p.here, p.x)
	return p
}

// feasible reports whether x is in the set.
func (p *point) feasible() bool {
	if p.project == nil {
		return true
	}
	copy(p.nearest, p.x)
	p.project(p.nearest)
	return slices.Equal(p.x, p.nearest)
}

// A mover sets x to the point at t on a line through the centre. It returns t as rounding has left
// it, and whether the function may be evaluated there.
type mover func(t float64) (actual float64, allowed bool)

func (p *point) alongAxis(j int) line {
	centre := p.centre[j]
	move := func(t float64) (float64, bool) {
		p.x[j] = centre + t
		return p.x[j] - centre, p.feasible()
	}
	return func(step float64) difference {
		// Two last digits leave room for the middle of a one-sided difference.
		return p.difference(move, max(step, 2*kernel.Epsilon*math.Abs(centre)))
	}
}

// difference fits a parabola to the values at the centre and at two more points, a and b. Those are
// a step to either side if they can be, and otherwise a step and half a step to one side.
func (p *point) difference(move mover, step float64) difference {
	defer copy(p.x, p.centre)
	evaluate := func(dst []float64, t float64) (actual float64, inside bool) {
		actual, allowed := move(t)
		if !allowed {
			return actual, false
		}
		p.r(dst, p.x)
		return actual, kernel.FirstNonFinite(dst) < 0
	}
	d := difference{step: step, slope: make([]float64, len(p.here))}
	a, aInside := evaluate(p.atA, step)
	b, bInside := evaluate(p.atB, -step)
	switch {
	case aInside && !bInside:
		d.side = 1
		b, bInside = evaluate(p.atB, step/2)
	case bInside && !aInside:
		d.side = -1
		a, aInside = evaluate(p.atA, -step/2)
	}
	if !aInside || !bInside {
		a = math.NaN()
	}
	for i, here := range p.here {
		slopeToA := (p.atA[i] - here) / a
		slopeToB := (p.atB[i] - here) / b
		d.slope[i] = slopeToA*(b/(b-a)) + slopeToB*(a/(a-b))
		d.first = max(d.first, 2*step*math.Abs(d.slope[i]))
		d.second = max(d.second, 2*step*math.Abs((slopeToA-slopeToB)*(step/(a-b))))
		d.rounding = max(d.rounding, kernel.Epsilon*math.Abs(here))
	}
	if d.side != 0 {
		d.rounding *= 8 // its formula gives the values larger weights
	}
	return d
}
