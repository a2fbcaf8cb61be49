package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// SmoothRate checks the O(1/k) theorem of DSAI5104 at each recorded step. With
// step 1/L on a convex, L-smooth f,
//
//	f(w) − f(w*) ≤ L‖w₀ − w*‖²/(2t)    after t steps
//
// The objective must know its minimiser and its L.
func SmoothRate(run *gdkit.Run) Check {
	c := statement("O(1/k) theorem", "f(w) − f(w*)", "L‖w₀ − w*‖²/(2t)")
	d, complaint := examineSolved(run)
	if complaint != "" {
		return c.unless(complaint)
	}
	l := d.f.Smoothness()
	return d.alongRun(c, func(step gdkit.Step) trial {
		return d.excessTrial(step.W, step.Value, l*d.distance*d.distance/float64(2*step.T))
	}).unless(d.notSmooth(), d.notDescent(), d.notStep("1/L", 1/l), d.notConvex())
}

func (d *examined) notStableDescent() string {
	edge := 2 / d.f.Smoothness()
	return cmp.Or(d.notSmooth(), d.projected(), d.notDescent(), complainIf(d.eta >= edge, "the step %v is not below 2/L = %v", d.eta, edge))
}

// Theorem32 checks the inequality behind Katselis's Theorem 3.2. With a constant
// step below 2/L on an L-smooth f that never goes below fMin,
//
//	Σ‖∇f(wₜ)‖² ≤ (f(w₀) − fMin) / (η(1 − Lη/2))
//
// The sum is bounded, so the gradient tends to 0. f need not be convex.
func Theorem32(run *gdkit.Run, fMin float64) Check {
	c := statement("Theorem 3.2", "Σ‖∇f(wₜ)‖²", "(f(w₀) − f_min) / (η(1 − Lη/2))")
	if run == nil {
		return c.unless("the run is nil")
	}
	d, complaint := examine(run, run.Start())
	if complaint != "" {
		return c.unless(complaint)
	}
	gain := d.eta * (1 - d.f.Smoothness()*d.eta/2)
	sum, sums := 0.0, map[int]float64{}
	for _, step := range d.history {
		sums[step.T] = 0
	}
	for step := range run.All() {
		if _, recorded := sums[step.T]; recorded {
			sums[step.T] = sum
		}
		sum += step.GradNorm * step.GradNorm
	}
	lowest, bound := d.f.Value(run.Best()), (d.history[0].Value-fMin)/gain
	ofValues := valueDoubt(d.f, run.Best()) + d.leastDoubt + rounding.OfSum(fMin)
	return d.alongRun(c, func(step gdkit.Step) trial {
		sum, steps := sums[step.T], float64(step.T)
		return trial{left: sum, right: bound, scale: bound, points: [][]float64{step.W}, doubt: func() float64 {
			unsure := d.slopeDoubt + rounding.OfSum(floats.Norm(step.W, 2)/d.eta) // a step is rounded, as if its gradient were
			return ofValues/gain + (steps*rounding.OfSum(sum)+unsure*(2*math.Sqrt(steps*sum)+steps*unsure))*d.eta/gain
		}}
	}).unless(d.notStableDescent(), complainIf(!(fMin-lowest <= ofValues), "the run reaches %v, below f_min = %v", lowest, fMin))
}

// Theorem33 checks the rate 1/k that Katselis's Theorem 3.3 gives for a convex,
// L-smooth f and any constant step below 2/L. The lecture leaves the constant
// open; this one follows from its (3.9) and convexity:
//
//	f(w) − f(w*) ≤ ‖w₀ − w*‖² / (η(1 − Lη/2)t)    after t steps
func Theorem33(run *gdkit.Run) Check {
	c := statement("Theorem 3.3", "f(w) − f(w*)", "‖w₀ − w*‖² / (η(1 − Lη/2)t)")
	d, complaint := examineSolved(run)
	if complaint != "" {
		return c.unless(complaint)
	}
	gain := d.eta * (1 - d.f.Smoothness()*d.eta/2)
	return d.alongRun(c, func(step gdkit.Step) trial {
		return d.excessTrial(step.W, step.Value, d.distance*d.distance/(gain*float64(step.T)))
	}).unless(d.notStableDescent(), d.notConvex())
}

// QuadraticConvergence checks Xambó's fact about Newton's method: each error is at
// most c times the square of the one before. Left is the largest such ratio, so
// it is the least c that fits. Errors that are down to rounding are left out.
// The objective must know its minimiser.
func QuadraticConvergence(run *gdkit.Run, c float64) Check {
	check := statement("Quadratic convergence", "‖wₜ₊₁ − w*‖ / ‖wₜ − w*‖²", "C")
	d, complaint := examineSolved(run)
	if complaint = cmp.Or(complaint, needPositive("C", c)); complaint != "" {
		return check.unless(complaint)
	}
	// w* is known no better than the run's end agrees with it, if that end is the more stationary.
	doubt := rounding.OfSum(floats.Norm(d.wStar, 2), min(1, d.distance))
	if last := run.Last(); floats.Norm(gradient(d.f, last), 2) <= floats.Norm(gradient(d.f, d.wStar), 2)+gradientDoubt(d.f, d.wStar) {
		doubt += floats.Distance(last, d.wStar, 2)
	}
	var worst gdkit.Step
	before, ratio, ratioDoubt, sharp := 0.0, -1.0, 0.0, false
	for step := range run.All() {
		distance := floats.Distance(step.W, d.wStar, 2)
		if step.T > 0 && before > 100*doubt {
			seen := 0.0
			if distance > 100*doubt {
				seen = distance / (before * before)
			}
			unsure := seen * (doubt/max(distance, doubt) + 2*doubt/before)
			sharp = sharp || c*before*before > 100*doubt
			if check.Trace = append(check.Trace, Sides{step.T, seen, c}); seen-unsure > ratio-ratioDoubt {
				worst, ratio, ratioDoubt = step, seen, unsure
			}
		}
		before = distance
	}
	if worst.W == nil {
		return check.unless("the run starts at the minimiser")
	}
	check = check.judge(ratio, c, ratioDoubt, c).at("largest at step "+text.Int(worst.T), worst.W)
	return check.unless(complainIf(before >= d.distance, "the run does not approach w*, so its start is not close enough"),
		complainIf(check.Holds() && !sharp, "the run starts so near w* that rounding hides the next error"))
}
