package gdkit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// driver repeats a method's update, and keeps the books around it.
type driver struct {
	*State
	settings
	run    *Run
	update Update
	visit  func(Step) bool

	t            int       // steps taken
	previous     []float64 // the point evaluated before W
	previousSize float64
	goal         bool
	done         <-chan struct{}
	mean         average
	test         convergence
	cycle        cycleFinder
	clock        progressClock
}

func newDriver(s *State, m Method, update Update, set settings, visit func(Step) bool) *driver {
	if !set.capped {
		set.maxSteps = cmp.Or(s.stepCap, max(100_000, 50*s.stride))
	}
	if visit != nil {
		s.stride = 1
	}
	d := &driver{
		State: s, settings: set, update: update, visit: visit, goal: set.hasGoal(),
		previous: s.vector(),
		mean:     newAverage(len(s.W), set.burnIn),
		run: &Run{
			objective: s.Objective, method: m, burnIn: set.burnIn, constant: true,
			start: slices.Clone(s.W), startValue: s.Value,
			best: s.vector(), bestValue: math.Inf(1),
			record: newRecord(len(s.W), s.stride),
		},
	}
	d.test = newConvergence(s, d.run)
	if set.ctx != nil {
		d.done = set.ctx.Done()
	}
	return d
}

func (d *driver) drive() (*Run, error) {
	if d.gap.set && !d.test.hasGap() {
		return nil, lacks("GapBelow", "a duality gap, such as objective.Lasso")
	}
	for gradSquared := kernel.Dot(d.Grad, d.Grad); d.arrive(gradSquared) && !d.stop(); {
		before := d.t
		if d.stride == 1 {
			gradSquared = d.sprint(d.nextHalt())
			before = d.t - 1
		} else {
			gradSquared = d.pass()
		}
		if d.err != nil {
			return nil, d.err
		}
		if !kernel.Finite(d.Value+gradSquared+kernel.Dot(d.W, d.W)) && d.diverged() {
			d.retreat(before)
			break
		}
		if d.stride == 1 {
			d.mean.add(d.previous)
		}
	}
	d.finish()
	return d.run, nil
}

// arrive books the point just evaluated, and reports whether anyone wants more.
func (d *driver) arrive(gradSquared float64) bool {
	run := d.run
	if d.Value < run.bestValue {
		run.bestValue = d.Value
		copy(run.best, d.W)
	}
	if gradSquared > run.maxGradSquared {
		run.maxGradSquared = gradSquared
	}
	if d.visit != nil {
		return d.visit(d.snapshot())
	}
	if run.record.wants(d.t) {
		run.record.add(d.scalars(), d.W, d.Grad, &d.mean)
	}
	if d.progress != nil && d.clock.due(d.t) {
		d.progress(d.snapshot())
	}
	return true
}

// retreat returns from NaN or infinity to the last point at which all was finite.
func (d *driver) retreat(t int) {
	d.t, d.Size = t, d.previousSize
	copy(d.W, d.previous)
	d.Value = d.valueGradAt(d.Grad, d.W)
	if d.stride > 1 {
		d.mean.restore()
	}
}

func (d *driver) finish() {
	run := d.run
	run.last = d.snapshot()
	run.record.close(run.last)
	run.values, run.grads = d.values, d.grads
	run.gap = d.test.gap()
	if d.clock.reported {
		d.progress(d.snapshot())
	}
}

func (d *driver) scalars() Step {
	return Step{T: d.t, Value: d.Value, Size: d.Size, GradNorm: floats.Norm(d.Grad, 2)}
}

func (d *driver) snapshot() Step {
	step := d.scalars()
	step.W, step.Grad, step.Average = slices.Clone(d.W), slices.Clone(d.Grad), d.mean.overwrite(slices.Clone(d.W))
	return step
}

func (d *driver) cancelled() bool {
	if d.done == nil {
		return false
	}
	select {
	case <-d.done:
		return true
	default:
		return false
	}
}
