package theory

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
)

// averageBound judges f(w̄) − f(w*) ≤ B²/(2ηt) + ηρ²/2 along the run.
func (d *examined) averageBound(c Check, b, rho float64) Check {
	return d.alongRun(c, func(step gdkit.Step) trial {
		return d.excessTrial(step.Average, d.f.Value(step.Average), b*b/(2*d.eta*float64(step.T))+d.eta*rho*rho/2)
	})
}

func (d *examined) notLipschitzDescent(rho float64) string {
	return cmp.Or(needPositive("ρ", rho), d.notDescent(), d.notConvex(), d.burntIn(),
		above("the longest subgradient of the run", d.run.MaxGradNorm()-d.slopeDoubt, "ρ", rho))
}

// Note23 checks the bound on the average w̄ of descent with any constant step, on
// a convex f whose subgradients along the run are no longer than ρ (Karagiannis):
//
//	f(w̄) − f(w*) ≤ ‖w*‖²/(2ηT) + ηρ²/2
func Note23(run *gdkit.Run, wStar []float64, rho float64) Check {
	d, complaint := examine(run, wStar)
	if complaint != "" {
		return statement("Note 23", "", "").unless(complaint)
	}
	c := statement("Note 23", "f(w̄) − f(w*)", d.opening()+"/(2ηT) + ηρ²/2")
	return d.averageBound(c, d.distance, rho).unless(d.notLipschitzDescent(rho))
}

// Note25 checks that T steps of size [gdkit.LipschitzStep] leave the average
// within Bρ/√T of f(wStar), where wStar is within B of the start (Karagiannis).
// Before step T, the right side of its trace is B²/(2ηt) + ηρ²/2, which falls to Bρ/√T.
func Note25(run *gdkit.Run, wStar []float64, b, rho float64) Check {
	c := statement("Note 25", "f(w̄) − f(w*)", "Bρ/√T")
	d, complaint := examine(run, wStar)
	if complaint = cmp.Or(complaint, needPositive("B", b)); complaint != "" {
		return c.unless(complaint)
	}
	return d.atEnd(c, b, rho, b*rho/math.Sqrt(float64(run.Steps()))).unless(d.notLipschitzDescent(rho),
		above("the distance from the start to w*", d.distance, "B", b),
		d.notStep("B/(ρ√T)", float64(gdkit.LipschitzStep(b, rho, run.Steps()))))
}

// atEnd judges the final average against right, and keeps the general bound as the trace.
func (d *examined) atEnd(c Check, b, rho, right float64) Check {
	c.Trace = d.averageBound(c, b, rho).Trace
	return d.excessTrial(d.run.Average(), d.f.Value(d.run.Average()), right).judge(c).at("", d.run.Average())
}

// LipschitzRate checks the O(1/ε²) theorem of DSAI5104: with the step
// [gdkit.AccuracyStep] and at least [LipschitzSteps] steps, the average is within
// eps of the minimum. The objective must know its minimiser and its ρ.
func LipschitzRate(run *gdkit.Run, eps float64) Check {
	c := statement("O(1/ε²) theorem", "f(w̄) − f(w*)", "ε")
	d, complaint := examineSolved(run)
	if complaint = cmp.Or(complaint, needPositive("ε", eps)); complaint != "" {
		return c.unless(complaint)
	}
	rho := d.f.Lipschitz()
	needed := LipschitzSteps(d.distance, rho, eps)
	return d.atEnd(c, d.distance, rho, eps).unless(d.notLipschitzDescent(rho),
		d.notStep("ε/ρ²", float64(gdkit.AccuracyStep(eps, rho))),
		complainIf(run.Steps() < needed, "the run has %v steps, and the theorem asks for %v", run.Steps(), needed))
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
