package gdkit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// driver keeps the books around the loop of steps.
type driver struct {
	*State
	settings
	run    *Run
	update Update
	visit  func(Step) bool

	t            int       // steps taken
	arrivedT     int       // steps to the last point that was evaluated
	previous     []float64 // the point evaluated before W
	previousT    int
	previousSize float64
	goal         bool
	mean         average
	form         *known.Form
	cue          cue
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
	return &driver{
		State: s, settings: set, update: update, visit: visit, goal: set.hasGoal(),
		previous: s.vector(), form: known.Of(s.Objective), cue: newCue(),
		mean: newAverage(len(s.W), set.burnIn),
		run: &Run{
			objective: s.Objective, method: m, burnIn: set.burnIn, constant: true,
			start: slices.Clone(s.W), startValue: s.Value,
			best: s.vector(), bestValue: math.Inf(1),
			record: newRecord(len(s.W), s.stride),
		},
	}
}

func (d *driver) drive() (*Run, error) {
	if d.gap.set && d.certifier == nil {
		return nil, lacks("GapBelow", "a duality gap (a squared or logistic loss with a penalty, or a hinge or absolute loss with a ridge alone)")
	}
	if err := d.interruptibly(); err != nil {
		return nil, err
	}
	d.finish()
	return d.run, nil
}

// step applies the method's update once.
func (d *driver) step() error {
	d.t++
	d.T = d.t
	d.update()
	if len(d.W) != len(d.previous) {
		return fmt.Errorf("at step %d the method changed the point's length from %d to %d", d.t, len(d.previous), len(d.W))
	}
	if d.t == 1 {
		d.run.firstSize = d.Size
	} else if d.Size != d.run.firstSize {
		d.run.constant = false
	}
	return d.err
}

// midPass reports whether the method takes another step before f is evaluated.
func (d *driver) midPass() bool {
	return d.t-d.previousT < d.stride && d.t < d.maxSteps && !d.cancelled()
}

// passBy books a point at which f is not evaluated.
func (d *driver) passBy() {
	if d.run.record.wants(d.t) {
		d.run.record.add(Step{T: d.t, Size: d.Size, Value: math.NaN()}, d.W, nil, &d.mean)
	}
}

// arrive books the point just evaluated, and reports whether the run is over.
func (d *driver) arrive() bool {
	run := d.run
	d.arrivedT = d.t
	d.mean.settle()
	if d.Value < run.bestValue {
		run.bestValue = d.Value
		copy(run.best, d.W)
	}
	if squared := kernel.Dot(d.Grad, d.Grad); squared > run.maxGradSquared {
		run.maxGradSquared = squared
	}
	if !d.report() || d.stop() {
		return true
	}
	d.previousT, d.previousSize = d.t, d.Size
	copy(d.previous, d.W)
	return false
}

// report tells of the point whoever is listening, and returns whether they want more.
func (d *driver) report() bool {
	if d.visit != nil {
		return d.visit(d.snapshot())
	}
	if d.run.record.wants(d.t) {
		d.run.record.add(d.scalars(), d.W, d.Grad, &d.mean)
	}
	if d.progress != nil && d.clock.due(d.t) {
		d.progress(d.snapshot())
	}
	return true
}

// retreat returns from NaN, infinity or an interruption to the last point at which all was well.
func (d *driver) retreat() {
	d.t, d.Size, d.done = d.previousT, d.previousSize, nil
	copy(d.W, d.previous)
	d.Value = d.valueGradAt(d.Grad, d.W)
	d.mean.discard()
}

func (d *driver) finish() {
	run := d.run
	run.last = d.snapshot()
	run.record.close(run.last)
	run.values, run.grads = d.values, d.grads
	switch data := d.form.Model; {
	case d.watchGap:
		run.gap = known.Always(d.dualityGap())
	case d.certifier != nil: // it costs passes over the data, so it waits for a reader
		run.gap = sync.OnceValue(func() float64 { return data.Certifier(func() {})(run.last.W, run.last.Value, run.last.Grad) })
	}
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
