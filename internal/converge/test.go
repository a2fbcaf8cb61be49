package converge

import (
	"cmp"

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
	Values, Grads   int            // the evaluations so far
	Noisy           bool           // the method's steps are random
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
	Sentence  string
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
	spent    int // the calls that examinations have made

	history History
}

// New returns the test for one run.
func New(problem Problem, criteria Criteria) Test {
	return &test{Problem: problem, criteria: criteria, schedule: newSchedule(problem.Certificate != nil)}
}

// Check implements [Test].
func (t *test) Check(x *Iterate) *Outcome {
	t.history.observe(x, x.Steps >= t.schedule.checkpoint && t.criteria.Minimum)
	if sentence := t.toleranceMet(x); sentence != "" {
		return &Outcome{true, NotExamined, sentence}
	}
	if !t.criteria.Minimum {
		return nil
	}
	occasion := t.schedule.due(x, t.remaining(x), t.history.StartValue)
	if occasion == notNow || !t.affordable(x, occasion) {
		return nil
	}
	// A method that is not random has no way off a start at which the gradient is 0.
	resting := !x.Noisy && (occasion != nearEnd || x.Steps == 0 && isZero(x.Grad))
	candidate := t.candidate(x)
	switch {
	case x.Steps == 1:
		candidate.precision = afterOneStep
	case occasion != idle && !x.Stuck:
		candidate.precision = whileGaining
	}
	candidate.Thorough = resting
	evidence := candidate.Examine()
	switch {
	case evidence.Minimum():
		return t.converged(x, evidence, occasion == nearEnd && !x.Stuck && x.Remaining == nil)
	case evidence.Finding >= Separable, resting && evidence.leadsNowhere():
		return &Outcome{false, evidence.Finding, After(x.Steps, evidence.sentence(x.Value))}
	}
	return nil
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
	if evidence.Minimum() && (t.criteria.Minimum || t.criteria.Move != nil) {
		return t.converged(x, evidence, false)
	}
	sentence := evidence.sentence(x.Value)
	if !evidence.leadsNowhere() { // else that is the cause, whatever the method made of it
		sentence = cmp.Or(why, "the steps no longer move the point") + "; " + sentence
	}
	return &Outcome{false, evidence.Finding, After(x.Steps, sentence)}
}

// whileMoving ends a run that was still moving, unless it proves to have converged.
func (t *test) whileMoving(x *Iterate, sentence string) *Outcome {
	if !t.criteria.Minimum {
		return &Outcome{false, NotExamined, sentence}
	}
	candidate := t.candidate(x)
	candidate.Thorough = true
	evidence := candidate.Examine()
	if evidence.Minimum() {
		return t.converged(x, evidence, false)
	}
	if evidence.leadsNowhere() {
		sentence += "; " + evidence.sentence(x.Value)
	}
	return &Outcome{false, evidence.Finding, sentence}
}

func (t *test) candidate(x *Iterate) Candidate {
	c := Candidate{Problem: t.Problem, History: t.history, W: x.W, Grad: x.Grad, Value: x.Value}
	c.Budget = t.budget(x) - t.spent
	c.Count = func(values, grads int) {
		t.spent += t.cost(values, grads, len(x.W))
		if t.Count != nil {
			t.Count(values, grads)
		}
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
	e := newEvaluator(t.candidate(x))
	return "the projected gradient norm", floats.Norm(e.reducedGradient(x.W), 2)
}

// hasProx reports whether there is a set or a penalty, so that the gradient need not vanish at
// a minimiser.
func (p Problem) hasProx() bool { return p.F.Set != nil || p.F.Penalised() }
