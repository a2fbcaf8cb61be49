package gdkit

import (
	"iter"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
)

// A Step is one point of a run. Its slices belong to the caller.
type Step struct {
	T        int       // the steps taken to get here: 0 at the start
	W        []float64 // the point
	Value    float64   // f(W)
	Grad     []float64 // the gradient at W, or a subgradient
	GradNorm float64   // ‖Grad‖
	Size     float64   // the size of the step that led here
	Average  []float64 // what [Run.Average] would be had the run ended here
}

func (s Step) pending() bool { return math.IsNaN(s.Value) && s.Grad == nil }

func (s *Step) evaluate(f *known.Properties) {
	s.Grad = make([]float64, len(s.W))
	s.Value = f.ValueGrad(s.Grad, s.W)
	s.GradNorm = floats.Norm(s.Grad, 2)
}

// A Run is the result of [Minimize]. It never changes, every slice that it
// returns is a copy, and it may be read from several goroutines. The zero Run
// has no points, and has not converged.
type Run struct {
	objective             Objective
	f                     *known.Properties // the objective, with every constraint
	method                Method
	start, best           []float64
	startValue, bestValue float64
	last                  Step
	burnIn                int
	firstSize             float64
	constant              bool
	maxGradSquared        float64
	gap                   func() float64
	values, grads         int
	status                Status
	leftSet               bool
	reason                func() string
	record                record
	evaluated             sync.Once
}

// Objective returns the function that was minimised.
func (r *Run) Objective() Objective { return r.objective }

// Set returns the problem's constraint, whether the objective or the method gave it, or nil.
func (r *Run) Set() Set {
	if r.f == nil {
		return nil
	}
	return r.f.Set
}

// Method returns the method that made the run.
func (r *Run) Method() Method { return r.method }

// Name returns the method's name with its main settings, as a legend shows it.
func (r *Run) Name() string { return nameOf(r.method) }

// Start returns the first point.
func (r *Run) Start() []float64 { return slices.Clone(r.start) }

// Last returns the final point. After a divergence it is the last at which all was finite.
func (r *Run) Last() []float64 { return slices.Clone(r.last.W) }

// Value returns f at [Run.Last].
func (r *Run) Value() float64 { return r.last.Value }

// Best returns the first point with the lowest value. A method that draws
// batches of a data set computes the value only once in each pass over the
// data, so there it is the best of those points.
func (r *Run) Best() []float64 { return slices.Clone(r.best) }

// Average returns the mean of the points from which steps were taken: the start
// is first and [Run.Last] is left out. If [BurnIn] leaves no such point, or no
// step was taken, it is the last point.
func (r *Run) Average() []float64 { return slices.Clone(r.last.Average) }

// BurnIn returns the number given to the [BurnIn] option, or 0.
func (r *Run) BurnIn() int { return r.burnIn }

// Steps returns the number of steps from the start to [Run.Last].
func (r *Run) Steps() int { return r.last.T }

// Evaluations returns how many values and full gradients the run computed, with those of the
// convergence test.
func (r *Run) Evaluations() (values, grads int) { return r.values, r.grads }

// ConstantStep returns the step size, if steps were taken and all had the same one.
func (r *Run) ConstantStep() (size float64, ok bool) {
	return r.firstSize, r.constant && r.firstSize > 0
}

// MaxGradNorm returns the length of the longest gradient at the run's points.
func (r *Run) MaxGradNorm() float64 { return math.Sqrt(r.maxGradSquared) }

// Gap returns the duality gap at the last point, an upper bound on f(w) − min f.
//
// Every objective.Model has one, in any [Box] too. In a [Ball] or a [Simplex], a model with no kink
// has the Frank-Wolfe gap. For other problems it is +Inf, unless the method has a [Hooks].Gap.
func (r *Run) Gap() float64 {
	if r.gap == nil {
		return math.Inf(1)
	}
	return r.gap()
}

// Status says how the run ended.
func (r *Run) Status() Status { return r.status }

// Converged reports whether the last point passed the convergence test, and so is at least a local
// minimum, or a stopping tolerance that the user gave was met. Taking the steps that [MaxSteps]
// asked for is not convergence.
func (r *Run) Converged() bool { return r.status == Converged }

// Reason says in a sentence why the run ended, and what might help.
func (r *Run) Reason() string {
	if r.reason == nil {
		return "this Run is empty; Minimize makes one"
	}
	return r.status.String() + ": " + r.reason()
}

// String is [Run.Reason].
func (r *Run) String() string { return r.Reason() }

// History returns the recorded steps in order, from the start to the last.
//
// Up to 2,048 steps all are there; a longer run is thinned to about 4,000, more
// densely at its beginning. A stochastic run on thousands of rows is thinned
// sooner. The vectors of a large problem are thinned further,
// to 16 MB, and are nil where they were dropped.
func (r *Run) History() []Step {
	r.evaluated.Do(func() { r.record.evaluate(r.f) })
	steps := slices.Clone(r.record.steps)
	for i := range steps {
		s := &steps[i]
		s.W = slices.Clone(s.W)
		s.Grad = slices.Clone(s.Grad)
		s.Average = slices.Clone(s.Average)
	}
	return steps
}

// All yields every step, from the start to the last. Where the record was
// thinned it runs the method again, which gives the same steps unless the
// method or the objective has hidden state.
func (r *Run) All() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		thinned := len(r.record.steps) <= r.Steps() || r.record.withVectors < r.Steps()
		if !thinned {
			slices.Values(r.History())(yield)
			return
		}
		again := Iterate(r.objective, r.start, r.method, MaxSteps(r.Steps()), BurnIn(r.burnIn))
		for step, err := range again {
			if err != nil || !yield(step) {
				return
			}
		}
	}
}
