package gdkit

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// nextHalt returns the next step at which anything but the books needs doing.
func (d *driver) nextHalt() int {
	if d.goal || d.visit != nil || d.done != nil {
		return d.t + 1
	}
	halt := min(d.run.record.next, d.maxSteps-cycleLookBack)
	if d.progress != nil {
		halt = min(halt, d.clock.nextLook)
	}
	return halt
}

// sprint takes at least one step, and goes on to step halt while all is finite. It
// returns ‖Grad‖², and leaves the last point for its caller to book. A step in few
// dimensions takes nanoseconds, so the books are kept here without a call.
func (d *driver) sprint(halt int) (gradSquared float64) {
	s, run := d.State, d.run
	w := s.W
	grad, previous, sum := s.Grad[:len(w)], d.previous[:len(w)], d.mean.block[:len(w)]
	for {
		d.previousSize = s.Size
		copyFew(previous, w)
		d.step()
		if len(s.W) != len(w) {
			s.err = fmt.Errorf("at step %d the method changed the point's length from %d to %d", d.t, len(w), len(s.W))
		}
		if w = s.W; s.err != nil {
			return 0
		}
		s.Value = s.valueGradAt(grad, w)
		if d.t >= halt || len(w) > fewDimensions {
			return kernel.Dot(grad, grad)
		}
		size := s.Value
		gradSquared = 0
		for i, g := range grad {
			gradSquared, size = gradSquared+g*g, size+w[i]*w[i]
		}
		if !kernel.Finite(size+gradSquared) || !d.mean.takesPlainly() {
			return gradSquared
		}
		d.mean.count++
		if gradSquared > run.maxGradSquared {
			run.maxGradSquared = gradSquared
		}
		for i, x := range previous {
			sum[i] += x
		}
		if s.Value < run.bestValue {
			run.bestValue = s.Value
			copyFew(run.best, w)
		}
	}
}

const fewDimensions = 8

// copyFew is copy, without its call for a single number.
func copyFew(dst, src []float64) {
	if len(src) == 1 {
		dst[0] = src[0]
	} else {
		copy(dst, src)
	}
}

// pass takes the steps of a stochastic method from one evaluation of the objective to the next, and returns ‖Grad‖².
func (d *driver) pass() float64 {
	copy(d.previous, d.W)
	d.previousSize = d.Size
	d.mean.save()
	for end := min(d.t+d.stride, d.maxSteps); ; {
		d.mean.add(d.W)
		d.step()
		if d.t == end || d.err != nil || d.cancelled() {
			d.Value = d.valueGradAt(d.Grad, d.W)
			return kernel.Dot(d.Grad, d.Grad)
		}
		if d.run.record.wants(d.t) {
			d.run.record.add(Step{T: d.t, Size: d.Size, Value: math.NaN()}, d.W, nil, &d.mean)
		}
	}
}

func (d *driver) step() {
	d.t++
	d.T = d.t
	d.update()
	if d.t == 1 {
		d.run.firstSize = d.Size
	} else if d.Size != d.run.firstSize {
		d.run.constant = false
	}
}
