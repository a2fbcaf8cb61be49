package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Jacobian estimates the derivatives of the vector function r at w. project is nil if every
// point is feasible.
func Jacobian(dst *mat.Dense, r func(dst, w []float64), w []float64, project func([]float64)) {
	if project == nil {
		jacobianAlongAxes(dst, r, w)
		return
	}
	set := newFeasibleSet(project, w)
	onlyInside := func(dst, x []float64) {
		if set.contains(x) {
			r(dst, x)
		} else {
			floats.AddConst(math.NaN(), dst)
		}
	}
	jacobianAlongAxes(dst, onlyInside, set.centre)
	set.completeAlongChords(dst, r)
}

func jacobianAlongAxes(dst *mat.Dense, r func(dst, w []float64), w []float64) {
	c := newColumns(dst, r, w)
	// Rounding follows the residuals or, where those are all but 0, the terms that cancel in them.
	noise := 1e-8 * floats.Norm(c.here, math.Inf(1))
	first := make([]difference, len(w))
	for j, centre := range w {
		step := relativeStep * math.Abs(centre)
		if step < 1e-155 {
			step = relativeStep
		}
		first[j] = c.fill(j, step)
		if kernel.Finite(first[j].change) {
			noise = max(noise, 1e-11*first[j].change*math.Abs(centre)/step)
		}
	}
	for j, d := range first {
		tooLong := d.tooLong(noise)
		for tries := 0; max(d.change, d.secondDifference) <= noise && tries < maxGrowths; tries++ {
			// A coordinate that merely passes near 0 says nothing about its scale.
			shorter := d
			d = c.fill(j, max(d.step*growth, relativeStep))
			if d.oneSided && !shorter.oneSided { // the step has outgrown the domain
				d = c.fill(j, shorter.step)
				break
			}
		}
		for tries := 0; tooLong && tries < 3; tries++ {
			d = c.fill(j, d.step/growth)
			tooLong = d.tooLong(noise)
		}
	}
}

// A difference says how much the residuals vary within a step.
type difference struct {
	step             float64
	change           float64 // +Inf if neither side is in the domain
	secondDifference float64
	oneSided         bool
}

// tooLong reports whether the residuals are far from linear over the step.
func (d difference) tooLong(noise float64) bool {
	return d.secondDifference > 1e-3*d.change && d.secondDifference > 100*noise
}

// columns fills those of a Jacobian, one at a time.
type columns struct {
	dst                *mat.Dense
	r                  func(dst, w []float64)
	w, x               []float64
	here, above, below []float64
}

func newColumns(dst *mat.Dense, r func(dst, w []float64), w []float64) *columns {
	rows, _ := dst.Dims()
	c := &columns{
		dst:   dst,
		r:     r,
		w:     w,
		x:     slices.Clone(w),
		here:  make([]float64, rows),
		above: make([]float64, rows),
		below: make([]float64, rows),
	}
	r(c.here, w)
	return c
}

// evaluate stores the residuals with coordinate j changed, and reports whether they are finite.
func (c *columns) evaluate(dst []float64, j int, coordinate float64) bool {
	c.x[j] = coordinate
	c.r(dst, c.x)
	c.x[j] = c.w[j]
	return kernel.FirstNonFinite(dst) < 0
}

func (c *columns) fill(j int, step float64) difference {
	right, left := c.w[j]+step, c.w[j]-step
	rightInside := c.evaluate(c.above, j, right)
	leftInside := c.evaluate(c.below, j, left)
	if !rightInside {
		return c.fillOneSided(j, step, left, c.below, c.above)
	}
	if !leftInside {
		return c.fillOneSided(j, step, right, c.above, c.below)
	}
	d := difference{step: step}
	for i, here := range c.here {
		change := c.above[i] - c.below[i]
		c.dst.Set(i, j, change/(right-left))
		d.change = max(d.change, math.Abs(change))
		d.secondDifference = max(d.secondDifference, math.Abs(c.above[i]+c.below[i]-2*here))
	}
	return d
}

// fillOneSided is given the residuals at one end of the step, and room for those at its middle.
func (c *columns) fillOneSided(j int, step, end float64, atEnd, atMiddle []float64) difference {
	inside := c.evaluate(atMiddle, j, (c.w[j]+end)/2) && kernel.FirstNonFinite(atEnd) < 0
	d := difference{step: step, oneSided: true}
	for i, here := range c.here {
		c.dst.Set(i, j, oneSided(here, atMiddle[i], atEnd[i])/(end-c.w[j]))
		d.change = max(d.change, math.Abs(atEnd[i]-here))
		d.secondDifference = max(d.secondDifference, math.Abs(atEnd[i]+here-2*atMiddle[i]))
	}
	if !inside {
		return difference{step: step, change: math.Inf(1), oneSided: true}
	}
	return d
}
