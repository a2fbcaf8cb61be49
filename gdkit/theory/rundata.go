package theory

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// examined is a run beside the point that it is measured against. Its methods
// whose names begin with "not" say how an assumption fails, or return nothing.
type examined struct {
	run             *gdkit.Run
	f               *objective.Function
	history         []gdkit.Step
	wStar           []float64
	least, distance float64 // f(w*) and ‖w⁽¹⁾ − w*‖
	eta             float64
	// Bounds on errors: of f(w*), and of a gradient that comes from differences.
	leastDoubt, slopeDoubt float64
}

func examine(run *gdkit.Run, wStar []float64) (*examined, string) {
	if run == nil {
		return nil, "the run is nil"
	}
	if complaint := cmp.Or(
		complainIf(run.Steps() == 0, "the run took no step"),
		complainIf(len(wStar) != len(run.Start()), "w* has length %v, but the run's points have length %v", len(wStar), len(run.Start())),
		unusable(run.Objective(), wStar)); complaint != "" {
		return nil, complaint
	}
	d := &examined{run: run, f: objective.From(run.Objective()), history: run.History(), wStar: wStar}
	d.least, d.distance = d.f.Value(wStar), floats.Distance(run.Start(), wStar, 2)
	d.eta, _ = run.ConstantStep()
	d.leastDoubt = valueDoubt(d.f, wStar)
	for k := len(d.history) - 1; k > 0 && known.Of(d.f).Differenced; k /= 2 {
		if w := d.history[k-1].W; w != nil {
			d.slopeDoubt = max(d.slopeDoubt, gradientDoubt(d.f, w))
		}
	}
	return d, ""
}

// examineSolved measures a run against the minimiser that its objective knows.
func examineSolved(run *gdkit.Run) (*examined, string) {
	if run == nil {
		return examine(nil, nil)
	}
	wStar := objective.From(run.Objective()).Minimizer()
	if wStar == nil {
		return nil, noMinimizer
	}
	d, complaint := examine(run, wStar)
	if complaint != "" {
		return nil, complaint
	}
	return d, notMinimizer(shortfall(d.f, wStar, run.Best()), math.Abs(d.history[0].Value-d.least))
}

// opening names the squared distance from the start to w*.
func (d *examined) opening() string {
	if floats.Norm(d.run.Start(), 1) == 0 {
		return "‖w*‖²"
	}
	return "‖w⁽¹⁾ − w*‖²"
}

// walk adds up Lemma 17, and f(w⁽ᵗ⁾) − f(w*), over every step.
func (d *examined) walk() (r *regret, excessSum float64) {
	r = &regret{wStar: d.wStar, eta: d.eta}
	for step := range d.run.All() {
		if step.T < d.run.Steps() {
			r.add(step.W, step.Grad)
			excessSum += step.Value - d.least
		}
	}
	return r, excessSum
}

func (d *examined) notConstant() string {
	_, constant := d.run.ConstantStep()
	return complainIf(!constant, "the step is not constant")
}

// notDescent compares each recorded step with w − ηv, so that it judges a method by what it does.
func (d *examined) notDescent() string {
	if complaint := d.notConstant(); complaint != "" {
		return complaint
	}
	descent, builtIn := d.run.Method().(gdkit.Descent)
	if descent.Within != nil {
		inside := slices.Clone(d.wStar)
		descent.Within.Project(inside)
		if floats.Distance(inside, d.wStar, 2) > rounding.OfUnknown(floats.Norm(d.wStar, 2), d.distance) {
			return "w* lies outside the set that the run stays within"
		}
	}
	if builtIn && descent.Direction == nil {
		return ""
	}
	return d.strays()
}

// projected is for a statement that does not survive a projection.
func (d *examined) projected() string {
	if descent, _ := d.run.Method().(gdkit.Descent); descent.Within == nil {
		return ""
	}
	stray := d.strays()
	return complainIf(stray != "", "the run is projected on a set, so %v", stray)
}

func (d *examined) strays() string {
	var before gdkit.Step
	for step := range d.run.All() {
		if step.T > 0 {
			floats.AddScaled(before.W, -d.eta, before.Grad)
			if floats.Distance(before.W, step.W, 2) > rounding.OfSum(floats.Norm(step.W, 2))+rounding.OfUnknown(d.eta*before.GradNorm) {
				return "step " + text.Int(step.T) + " is not w − η∇f(w)"
			}
		}
		before = step
	}
	return ""
}

// notConvex looks for a chord below f in the box around the run and w*, and for a tangent of the run that passes above f(w*).
func (d *examined) notConvex() string {
	if d.f.Convex() {
		return ""
	}
	if complaint := notConvexOn(d.f, d.box()); complaint != "" {
		return complaint
	}
	if w := d.passesAbove(0); w != nil {
		return "f is not convex, or its gradient is wrong: the tangent at " + text.Vector(w) + " passes above f(w*)"
	}
	return ""
}

// box is the least region that holds the run and w*.
func (d *examined) box() Region {
	box := Region{Lower: slices.Clone(d.wStar), Upper: slices.Clone(d.wStar)}
	for _, step := range d.history {
		for i, x := range step.W {
			box.Lower[i], box.Upper[i] = min(box.Lower[i], x), max(box.Upper[i], x)
		}
	}
	return box
}

// passesAbove returns a point of the run whose tangent, bent up with this curvature, passes above f(w*), or nil.
func (d *examined) passesAbove(curvature float64) []float64 {
	var tangents trials
	for _, step := range d.history {
		if step.W != nil {
			t := ownTangentTrial(d.f, step.W, d.wStar)
			if curvature != 0 {
				t.left += curvature / 2 * squaredDistance(step.W, d.wStar)
			}
			tangents.add(t)
		}
	}
	if c, worst := tangents.judge(Check{}); c.Verdict == Violated {
		return worst.points[1]
	}
	return nil
}

func (d *examined) notSmooth() string {
	return complainIf(math.IsInf(d.f.Smoothness(), 1), "f has no known smoothness constant L; if it has one, declare it with WithSmoothness")
}

func (d *examined) notStep(formula string, wanted float64) string {
	return complainIf(!(math.Abs(d.eta-wanted) <= assumptionShare*wanted), "the step is %v, not %v = %v", d.eta, formula, wanted)
}

func (d *examined) burntIn() string {
	return complainIf(d.run.BurnIn() > 0, "the average must include every point, but the run has a burn-in")
}

// assumptionShare is by how much a step or a constant may miss what a theorem asks for.
const assumptionShare = 1e-9

// excessTrial is the case f(point) − f(w*) ≤ bound.
func (d *examined) excessTrial(point []float64, value, bound float64) trial {
	return trial{left: value - d.least, right: bound, scale: bound, points: [][]float64{point}, doubt: func() float64 {
		return valueDoubt(d.f, point) + d.leastDoubt + d.slopeDoubt*d.distance + 4*assumptionShare*bound
	}}
}

// alongRun judges c at every recorded step after the start. It keeps the sides of
// the first violation, or else those of the last step that was sharp enough to tell.
func (d *examined) alongRun(c Check, at func(step gdkit.Step) trial) Check {
	return d.alongRunBy(decide, c, at)
}

// alongRunBy is alongRun with another rule for the verdict on all the steps.
func (d *examined) alongRunBy(rule func([Violated + 1]int) Verdict, c Check, at func(step gdkit.Step) trial) Check {
	var trace []Sides
	var counts, last [Violated + 1]int
	for k, step := range d.history {
		if k == 0 || step.W == nil {
			continue
		}
		t := at(step)
		if trace = append(trace, Sides{step.T, t.left, t.right}); counts[Violated] == 0 {
			verdict := t.verdict()
			counts[verdict], last[verdict] = counts[verdict]+1, k
		}
	}
	step := d.history[last[rule(counts)]]
	t := at(step)
	c = t.judge(c).at("after "+text.Count(step.T, "step"), t.points...)
	if c.Trace = trace; c.Holds() && len(trace) > 1 {
		c.Note += ", and at each recorded step before"
	}
	return c
}
