package converge

import (
	"cmp"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/known"
)

// A Test follows one run.
type Test interface {
	// Check is called at each point. It returns nil if the run should go on.
	Check(x *Iterate) *Outcome
	// Finish is called when the run must end for another cause. detail says more of that cause.
	Finish(x *Iterate, cause Cause, detail string) *Outcome
}

// An Iterate is where a run stands.
type Iterate struct {
	Steps           int
	W, Grad         []float64
	Value           float64
	Start, Previous []float64
	Best            float64        // the least value so far
	Stuck           bool           // the method can take no step
	Remaining       func() float64 // the method's own measure, or nil; see [test.remaining]
}

// A Cause is why a run must end, if not because it has converged.
type Cause int

// The causes.
const (
	Standstill Cause = iota // the point no longer moves
	Cycle                   // it keeps returning to the same points
	StepLimit               // it has taken all the steps that it may
)

// An Outcome is how a run ends.
type Outcome struct {
	Converged bool
	Finding   Finding
	Sentence  func() string // it may evaluate the function, so it waits for a reader
}

func outcome(converged bool, finding Finding, sentence string) *Outcome {
	return &Outcome{converged, finding, known.Always(sentence)}
}

// A Problem is what a run minimises.
type Problem struct {
	F           *known.Properties       // with its constraint
	Certificate *known.Certificate      // nil if there is none
	Count       func(values, grads int) // called before each evaluation, if not nil
}

type test struct {
	Problem
	criteria Criteria
	schedule schedule
}

// New returns the test for one run.
func New(problem Problem, criteria Criteria) Test {
	return &test{Problem: problem, criteria: criteria, schedule: newSchedule()}
}

// Check implements [Test].
func (t *test) Check(x *Iterate) *Outcome {
	if sentence := t.toleranceMet(x); sentence != "" {
		return t.metTolerance(x, sentence)
	}
	if !t.criteria.Minimum {
		return nil
	}
	due, nearEnd := t.schedule.due(x.Steps, t.remaining(x), x.Best)
	if !due {
		return nil
	}
	candidate := t.candidate(x)
	candidate.Strict = !nearEnd
	evidence := candidate.Examine()
	switch {
	case evidence.Stationary():
		return t.converged(x, evidence, nearEnd && !x.Stuck && x.Remaining == nil)
	case evidence.NoMinimum() && nearEnd: // a fast fall is left to show itself by diverging
		sentence := After(x.Steps, "the slope has faded, but "+evidence.sentence(x.Value))
		return outcome(false, evidence.Finding, sentence)
	}
	return nil
}

// metTolerance adds a warning where a saddle would have met the tolerance too.
func (t *test) metTolerance(x *Iterate, sentence string) *Outcome {
	if t.criteria.Gradient == nil && t.criteria.Move == nil {
		return outcome(true, NotExamined, sentence)
	}
	// It has no certificate, since a solver's copies of the data must not outlive the run.
	candidate := Candidate{Problem: Problem{F: t.F}, W: x.W, Grad: x.Grad, Value: x.Value}
	return &Outcome{Converged: true, Sentence: sync.OnceValue(func() string {
		if !candidate.curvesDown() {
			return sentence
		}
		return sentence + "; f curves down here, as at a maximum or a saddle, so the point is not a minimum"
	})}
}

// Finish implements [Test].
func (t *test) Finish(x *Iterate, cause Cause, detail string) *Outcome {
	switch cause {
	case Standstill:
		return t.atStandstill(x, detail)
	case Cycle:
		return t.whileMoving(x, detail)
	}
	name, measure := "the gradient norm", floats.Norm(x.Grad, 2)
	if t.watchesGap() {
		name, measure = "the duality gap", t.gap(x)
	} else if t.F.Set != nil {
		name, measure = t.gradientNorm(x)
	}
	sentence := After(x.Steps, "the value is %s and "+name+" %s", x.Value, measure)
	if detail != "" {
		sentence += "; " + detail
	}
	return t.whileMoving(x, sentence)
}

func (t *test) atStandstill(x *Iterate, why string) *Outcome {
	candidate := t.candidate(x)
	candidate.Thorough = true
	evidence := candidate.Examine()
	if evidence.Stationary() && (t.criteria.Minimum || t.criteria.Move != nil) {
		return t.converged(x, evidence, false)
	}
	why = cmp.Or(why, "the steps no longer move the point")
	if evidence.Finding > Lower { // that is the cause, whatever the method made of it
		why = "the run can go no further"
	}
	return outcome(false, evidence.Finding, After(x.Steps, why+"; "+evidence.sentence(x.Value)))
}

// whileMoving ends a run that was still moving, unless it proves to have converged.
func (t *test) whileMoving(x *Iterate, sentence string) *Outcome {
	if !t.criteria.Minimum {
		return outcome(false, NotExamined, sentence)
	}
	candidate := t.candidate(x)
	candidate.Strict = true
	candidate.Thorough = true
	evidence := candidate.Examine()
	if evidence.Stationary() {
		return t.converged(x, evidence, false)
	}
	if evidence.Finding > Lower {
		sentence += "; " + evidence.sentence(x.Value)
	}
	return outcome(false, evidence.Finding, sentence)
}

func (t *test) candidate(x *Iterate) Candidate {
	c := Candidate{Problem: t.Problem, W: x.W, Grad: x.Grad, Value: x.Value}
	if x.Steps > 0 {
		c.Earlier = [][]float64{x.Start, x.Previous}
	}
	return c
}

func (t *test) watchesGap() bool { return t.Certificate != nil && t.Certificate.Cheap }

func (t *test) gap(x *Iterate) float64 { return t.Certificate.Gap(x.W, x.Value, x.Grad) }

// gradientNorm returns the length of the gradient, less what a set or a penalty cancels, and what
// to call that.
func (t *test) gradientNorm(x *Iterate) (name string, length float64) {
	if !t.hasProx() {
		return "the gradient norm", floats.Norm(x.Grad, 2)
	}
	return "the projected gradient norm", floats.Norm(newEvaluator(t.candidate(x)).reducedGradient(x.W), 2)
}

// hasProx reports whether there is a set or a penalty, so that the gradient need not vanish at
// a minimiser.
func (p Problem) hasProx() bool { return p.F.Set != nil || p.F.Penalised() }
