package gdkit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A driver holds what the step loop needs besides the [State], and fills in the [Run].
type driver struct {
	*State
	settings
	run    *Run
	update Update
	visit  func(Step) bool // nil unless the run is that of [Iterate]
	ended  bool

	steps        int // taken so far
	recordedT    int // the steps to the last point that was evaluated and recorded
	previousT    int // the steps to State.previous
	previousSize float64

	certificate *known.Certificate // nil if there is none
	test        converge.Test
	iterate     converge.Iterate
	mean        average
	cycle       cycleFinder
	clock       progressClock
}

func newDriver(s *State, update Update, set settings, visit func(Step) bool) *driver {
	if !set.capped {
		set.maxSteps = cmp.Or(s.Hooks.MaxSteps, max(100_000, 50*s.stepsPerPass))
	}
	if visit != nil {
		s.stepsPerPass = 1
	}
	d := &driver{
		State:       s,
		settings:    set,
		update:      update,
		visit:       visit,
		certificate: s.certificate(),
		mean:        newAverage(len(s.W), set.burnIn),
	}
	problem := converge.Problem{F: s.f, Certificate: d.certificate, Count: s.Count}
	d.test = converge.New(problem, set.criteria)
	d.run = &Run{
		objective:  s.Objective,
		f:          s.f,
		method:     s.method,
		burnIn:     set.burnIn,
		constant:   true,
		start:      slices.Clone(s.W),
		startValue: s.Value,
		best:       make([]float64, len(s.W)),
		bestValue:  math.Inf(1),
		record:     newRecord(len(s.W), s.stepsPerPass),
	}
	return d
}

func (d *driver) drive() (*Run, error) {
	if d.criteria.Gap != nil && d.certificate == nil {
		return nil, lacks("GapBelow", "a duality gap (see Run.Gap)")
	}
	if err := d.loopUntilCancelled(); err != nil {
		return nil, err
	}
	d.finish()
	return d.run, nil
}

// step applies the method's update once.
func (d *driver) step() error {
	d.steps++
	d.T = d.steps
	d.update()
	if len(d.W) != len(d.previous) {
		const format = "at step %d the method changed the point's length from %d to %d"
		return fmt.Errorf(format, d.steps, len(d.previous), len(d.W))
	}
	if d.steps == 1 {
		d.run.firstSize = d.Size
	} else if d.Size != d.run.firstSize {
		d.run.constant = false
	}
	return d.Err
}

// midPass reports whether the method takes another step before f is evaluated.
func (d *driver) midPass() bool {
	return d.steps-d.previousT < d.stepsPerPass && d.steps < d.maxSteps && !d.cancelled()
}

// recordUnevaluated records a point at which f is not evaluated.
func (d *driver) recordUnevaluated() {
	if d.run.record.wants(d.steps) {
		d.run.record.add(Step{T: d.steps, Size: d.Size, Value: math.NaN()}, d.W, nil, &d.mean)
	}
}

// recordPoint records the point just evaluated, and reports it to whoever asked.
func (d *driver) recordPoint() {
	run := d.run
	d.recordedT = d.steps
	d.mean.commit()
	if d.Value < run.bestValue {
		run.bestValue = d.Value
		copy(run.best, d.W)
	}
	if squared := kernel.Dot(d.Grad, d.Grad); squared > run.maxGradSquared {
		run.maxGradSquared = squared
	}
	if d.visit != nil {
		d.ended = !d.visit(d.snapshot())
		return
	}
	if run.record.wants(d.steps) {
		run.record.add(d.scalars(), d.W, d.Grad, &d.mean)
	}
	if d.progress != nil && d.clock.due(d.steps) {
		d.progress(d.snapshot())
	}
}

// remember keeps the point for [driver.rollBack], and to compare the next one with.
func (d *driver) remember() {
	d.previousT = d.steps
	d.previousSize = d.Size
	copy(d.previous, d.W)
}

// rollBack returns from NaN, infinity or a cancellation to the last point at which all was well.
func (d *driver) rollBack() {
	d.steps = d.previousT
	d.Size = d.previousSize
	d.done = nil
	copy(d.W, d.previous)
	copy(d.projected, d.previous)
	d.Value = d.ValueGradAt(d.Grad, d.W)
	d.mean.discard()
}

func (d *driver) finish() {
	run := d.run
	run.last = d.snapshot()
	run.record.close(run.last)
	run.values, run.grads = d.values, d.grads
	gap := func(c *known.Certificate) float64 { return c.Gap(run.last.W, run.last.Value, run.last.Grad) }
	switch {
	case d.certificate == nil:
	case d.certificate.Cheap:
		run.gap = known.Always(gap(d.certificate))
	default: // it waits for a reader
		run.gap = sync.OnceValue(func() float64 { return gap(run.f.Certificate(func() {})) })
	}
	if d.clock.reported {
		d.progress(d.snapshot())
	}
}

func (d *driver) scalars() Step {
	return Step{T: d.steps, Value: d.Value, Size: d.Size, GradNorm: floats.Norm(d.Grad, 2)}
}

func (d *driver) snapshot() Step {
	step := d.scalars()
	step.W = slices.Clone(d.W)
	step.Grad = slices.Clone(d.Grad)
	step.Average = d.mean.overwrite(slices.Clone(d.W))
	return step
}
