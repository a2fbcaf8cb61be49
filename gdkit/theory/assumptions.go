package theory

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// This file tests the assumptions that several theorems make of a run. Each test returns
// the reason why its assumption is unmet, or "" if it is met.

func (d *runData) notConstant() string {
	_, constant := d.run.ConstantStep()
	return reasonIf(!constant, "the step is not constant")
}

// notStep requires the step size that a theorem prescribes.
func (d *runData) notStep(formula string, wanted float64) string {
	matches := math.Abs(d.eta-wanted) <= assumptionTolerance*wanted
	return reasonIf(!matches, "the step is %v, not %v = %v", d.eta, formula, wanted)
}

func (d *runData) notSmooth() string {
	return reasonIf(math.IsInf(d.f.Smoothness(), 1),
		"f has no known smoothness constant L; if it has one, declare it with WithSmoothness")
}

func (d *runData) notFullAverage() string {
	return reasonIf(d.run.BurnIn() > 0,
		"the average must include every point, but the run has a burn-in")
}

// notDescent requires descent with a constant step, which may be projected on a set that
// holds w*. Any other method passes too if its steps are those of descent.
func (d *runData) notDescent() string {
	if reason := cmp.Or(d.notConstant(), d.notFeasible()); reason != "" {
		return reason
	}
	if descent, builtIn := d.run.Method().(gdkit.Descent); builtIn && descent.Direction == nil {
		return ""
	}
	return d.notGradientSteps(d.run.Set())
}

// notFeasible requires w* to be in the run's set. Only then does a projection never lead away
// from w*, which is all that the proofs need of it.
func (d *runData) notFeasible() string {
	tolerance := rounding.OfUnknown(floats.Norm(d.wStar, 2), d.distance)
	outside := floats.Distance(projection(d.run.Set(), d.wStar), d.wStar, 2) > tolerance
	return reasonIf(outside, "w* lies outside the set that the run stays within")
}

// changedByProjection is for a statement that is false of projected descent.
func (d *runData) changedByProjection() string {
	if d.run.Set() == nil || d.notDescent() != "" {
		return ""
	}
	reason := d.notGradientSteps(nil)
	return reasonIf(reason != "", "the run is projected on a set, so %v", reason)
}

// activeConstraint is for a statement that needs ∇f(w*) = 0. It returns a reason if the set is
// what keeps a step from leaving w*.
func (d *runData) activeConstraint() string {
	if d.run.Set() == nil {
		return ""
	}
	grad := gradient(d.f, d.wStar)
	free := moved(d.wStar, -d.eta, grad)
	tolerance := rounding.OfUnknown(floats.Norm(free, 2), d.distance)
	tolerance += d.eta * gradientError(d.f, d.wStar)
	active := floats.Distance(projection(d.run.Set(), free), free, 2) > tolerance
	return reasonIf(active, "w* is on the boundary of the set, where ‖∇f(w*)‖ is %v and not 0",
		floats.Norm(grad, 2))
}

// notGradientSteps compares each step of the run with w − η∇f(w), projected on the set if
// there is one.
func (d *runData) notGradientSteps(set gdkit.Set) string {
	formula := "w − η∇f(w)"
	if set != nil {
		formula = "the projection of " + formula
	}
	var previous gdkit.Step
	for step := range d.run.All() {
		if step.T > 0 {
			expected := projection(set, moved(previous.W, -d.eta, previous.Grad))
			pointError := rounding.OfSum(floats.Norm(step.W, 2))
			if set != nil {
				pointError = rounding.OfUnknown(floats.Norm(step.W, 2))
			}
			stepError := rounding.OfUnknown(d.eta * previous.GradNorm)
			if floats.Distance(expected, step.W, 2) > pointError+stepError {
				return "step " + text.Int(step.T) + " is not " + formula
			}
		}
		previous = step
	}
	return ""
}

// notConvex looks for a chord below f in the box around the run and w*, and for a tangent of the
// run that passes above f(w*).
func (d *runData) notConvex() string {
	if d.f.Convex() {
		return ""
	}
	if reason := notConvexOn(d.f, d.boundingBox()); reason != "" {
		return reason
	}
	if w := d.tangentAboveFStar(0); w != nil {
		return "f is not convex, or its gradient is wrong: the tangent at " + text.Vector(w) +
			" passes above f(w*)"
	}
	return ""
}

// boundingBox is the smallest region that holds the run and w*.
func (d *runData) boundingBox() Region {
	box := Region{Lower: slices.Clone(d.wStar), Upper: slices.Clone(d.wStar)}
	for _, step := range d.history {
		for i, x := range step.W {
			box.Lower[i] = min(box.Lower[i], x)
			box.Upper[i] = max(box.Upper[i], x)
		}
	}
	return box
}

// tangentAboveFStar returns a point of the run whose tangent, plus a parabola of this curvature,
// passes above f(w*). It returns nil if there is none.
func (d *runData) tangentAboveFStar(curvature float64) []float64 {
	var tangents trials
	for _, step := range d.history {
		if step.W == nil {
			continue
		}
		t := ownTangentTrial(d.f, step.W, d.wStar)
		if curvature != 0 {
			t.left += curvature / 2 * squaredDistance(step.W, d.wStar)
		}
		tangents.add(t)
	}
	if worst := tangents.deciding(); worst.compare(Check{}).Verdict == Violated {
		return worst.points[1]
	}
	return nil
}
