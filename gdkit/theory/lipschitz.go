package theory

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
)

// averageBound tests f(w̄) − f(w*) ≤ B²/(2ηt) + ηρ²/2 along the run.
func (d *runData) averageBound(c Check, b, rho float64) Check {
	return d.alongRun(c, func(step gdkit.Step) trial {
		bound := b*b/(2*d.eta*float64(step.T)) + d.eta*rho*rho/2
		return d.excessTrial(step.Average, d.f.Value(step.Average), bound)
	})
}

// notLipschitzDescent tests the assumptions that the theorems of this file share.
func (d *runData) notLipschitzDescent(rho float64) string {
	return cmp.Or(
		notPositive("ρ", rho),
		d.notDescent(),
		d.notConvex(),
		d.notFullAverage(),
		notAtMost("the longest subgradient of the run", d.run.MaxGradNorm()-d.gradError, "ρ", rho),
	)
}

// notLipschitzStep requires the step B/(ρ√T), and a start within B of w*.
func (d *runData) notLipschitzStep(b, rho float64) string {
	return cmp.Or(
		notAtMost("the distance from the start to w*", d.distance, "B", b),
		d.notStep("B/(ρ√T)", float64(gdkit.LipschitzStep(b, rho, d.run.Steps()))),
	)
}

// Note23 checks the bound on the average w̄ of descent with any constant step, on
// a convex f whose subgradients along the run are no longer than ρ (Karagiannis):
//
//	f(w̄) − f(w*) ≤ ‖w*‖²/(2ηT) + ηρ²/2
func Note23(run *gdkit.Run, wStar []float64, rho float64) Check {
	d, reason := newRunData(run, wStar)
	if reason != "" {
		return statement("Note 23", "", "").unless(reason)
	}
	c := statement("Note 23", "f(w̄) − f(w*)", d.distanceLabel()+"/(2ηT) + ηρ²/2")
	return d.averageBound(c, d.distance, rho).unless(d.notLipschitzDescent(rho))
}

// Note25 checks that T steps of size [gdkit.LipschitzStep] leave the average
// within Bρ/√T of f(wStar), where wStar is within B of the start (Karagiannis).
// Before step T, the right side of its trace is B²/(2ηt) + ηρ²/2, which falls to Bρ/√T.
func Note25(run *gdkit.Run, wStar []float64, b, rho float64) Check {
	c := statement("Note 25", "f(w̄) − f(w*)", "Bρ/√T")
	d, reason := newRunData(run, wStar)
	reason = cmp.Or(reason, notPositive("B", b))
	if reason != "" {
		return c.unless(reason)
	}
	bound := b * rho / math.Sqrt(float64(run.Steps()))
	c = d.atEnd(c, b, rho, bound)
	return c.unless(d.notLipschitzDescent(rho), d.notLipschitzStep(b, rho))
}

// atEnd compares the final average's error with bound, and keeps the general bound as the trace.
func (d *runData) atEnd(c Check, b, rho, bound float64) Check {
	c.Trace = d.averageBound(c, b, rho).Trace
	average := d.run.Average()
	t := d.excessTrial(average, d.f.Value(average), bound)
	return t.compare(c).at("", average)
}

// LipschitzRate checks the O(1/ε²) theorem of DSAI5104: with the step
// [gdkit.AccuracyStep] and at least [LipschitzSteps] steps, the average is within
// eps of the minimum. The objective must know its minimiser and its ρ.
func LipschitzRate(run *gdkit.Run, eps float64) Check {
	c := statement("O(1/ε²) theorem", "f(w̄) − f(w*)", "ε")
	d, reason := newRunDataAtMinimizer(run)
	reason = cmp.Or(reason, notPositive("ε", eps))
	if reason != "" {
		return c.unless(reason)
	}
	rho := d.f.Lipschitz()
	needed := LipschitzSteps(d.distance, rho, eps)
	return d.atEnd(c, d.distance, rho, eps).unless(
		d.notLipschitzDescent(rho),
		d.notStep("ε/ρ²", float64(gdkit.AccuracyStep(eps, rho))),
		reasonIf(run.Steps() < needed,
			"the run has %v steps, and the theorem asks for %v", run.Steps(), needed),
	)
}

// LipschitzSteps returns ⌈B²ρ²/ε²⌉, the steps after which the average is within
// eps of the minimum of a convex, ρ-Lipschitz function whose minimiser is within B
// of the start. It is math.MaxInt if no number of steps will do.
func LipschitzSteps(b, rho, eps float64) int { return wholeSteps(b*rho/eps*b*rho/eps, eps) }

// SmoothSteps returns ⌈LB²/(2ε)⌉, the same promise for the last point, on a
// convex, L-smooth function with step 1/L.
func SmoothSteps(b, l, eps float64) int { return wholeSteps(l*b*b/(2*eps), eps) }

func wholeSteps(steps, eps float64) int {
	if !(eps > 0 && steps >= 0 && steps < math.MaxInt/2) {
		return math.MaxInt
	}
	return int(math.Ceil(steps * (1 - 1e-14))) // 1/0.1² must not round up to 101
}
