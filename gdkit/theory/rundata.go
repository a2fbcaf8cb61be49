package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/problem"
)

// runData is what the checks need of a run, and of the point w* that it is measured against.
type runData struct {
	run        *gdkit.Run
	f          *objective.Function // without the run's set, so that it has its own L and ρ
	history    []gdkit.Step
	wStar      []float64
	fStar      float64 // f(w*)
	distance   float64 // ‖w⁽¹⁾ − w*‖
	eta        float64 // the step size, if it is constant
	fStarError float64 // bounds the error of fStar
	gradError  float64 // bounds the error of a gradient that comes from finite differences
}

// newRunData measures a run against wStar, or returns the reason why it cannot.
func newRunData(run *gdkit.Run, wStar []float64) (*runData, string) {
	if run == nil {
		return nil, "the run is nil"
	}
	dim := len(run.Start())
	reason := cmp.Or(
		reasonIf(run.Steps() == 0, "the run took no step"),
		reasonIf(len(wStar) != dim,
			"w* has length %v, but the run's points have length %v", len(wStar), dim),
		cannotEvaluate(run.Objective(), wStar),
	)
	if reason != "" {
		return nil, reason
	}
	f := problem.WithoutSet(problem.Of(run))
	d := &runData{
		run:        run,
		f:          f,
		history:    run.History(),
		wStar:      wStar,
		fStar:      f.Value(wStar),
		distance:   floats.Distance(run.Start(), wStar, 2),
		fStarError: valueError(f, wStar),
	}
	d.eta, _ = run.ConstantStep()
	if known.Of(f).Differenced {
		// The error of finite differences is erratic, so it is measured at every recorded point.
		for _, step := range d.history {
			if step.W != nil {
				d.gradError = max(d.gradError, gradientError(f, step.W))
			}
		}
	}
	return d, ""
}

// newRunDataAtMinimizer measures a run against the known minimiser within its set.
func newRunDataAtMinimizer(run *gdkit.Run) (*runData, string) {
	if run == nil {
		return newRunData(nil, nil)
	}
	wStar := problem.Minimizer(run)
	if wStar == nil && run.Set() != nil {
		return nil, noMinimizerInSet
	}
	if wStar == nil {
		return nil, noMinimizer
	}
	d, reason := newRunData(run, wStar)
	if reason != "" {
		return nil, reason
	}
	initialGap := math.Abs(d.history[0].Value - d.fStar)
	return d, notMinimizer(decreaseFound(problem.Of(run), wStar, run.Best()), initialGap)
}

// distanceLabel returns the formula for the squared distance from the start to w*.
func (d *runData) distanceLabel() string {
	if floats.Norm(d.run.Start(), 1) == 0 {
		return "‖w*‖²"
	}
	return "‖w⁽¹⁾ − w*‖²"
}

// excessTrial is the case f(point) − f(w*) ≤ bound.
func (d *runData) excessTrial(point []float64, value, bound float64) trial {
	return trial{
		left:   value - d.fStar,
		right:  bound,
		scale:  bound,
		points: [][]float64{point},
		errorBound: func() float64 {
			ofValues := valueError(d.f, point) + d.fStarError
			return ofValues + d.gradError*d.distance + 4*assumptionTolerance*bound
		},
	}
}

// alongRun tests c at every recorded step after the start. It keeps the sides of
// the first violation, or else those of the last step that was precise enough to tell.
func (d *runData) alongRun(c Check, trialAt func(gdkit.Step) trial) Check {
	return d.alongRunBy(decide, c, trialAt)
}

// alongRunBy is alongRun with another rule for the verdict on all the steps.
func (d *runData) alongRunBy(rule verdictRule, c Check, trialAt func(gdkit.Step) trial) Check {
	var trace []Sides
	var counts verdictCounts
	var last [numVerdicts]gdkit.Step // the last step that had each verdict
	for i := range last {
		last[i] = d.history[0]
	}
	for _, step := range d.history[1:] {
		if step.W == nil {
			continue
		}
		t := trialAt(step)
		trace = append(trace, Sides{step.T, t.left, t.right})
		if counts[Violated] == 0 {
			verdict := t.verdict()
			counts[verdict]++
			last[verdict] = step
		}
	}
	step := last[rule(counts)]
	t := trialAt(step)
	c = t.compare(c).at("after "+text.Count(step.T, "step"), t.points...)
	c.Trace = trace
	if c.Holds() && len(trace) > 1 {
		c.Note += ", and at each recorded step before"
	}
	return c
}
