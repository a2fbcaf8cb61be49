package theory

import (
	"cmp"
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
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
	return d.alongRun(c, func(step gdkit.Step) (float64, float64, []float64) {
		return step.Value - d.least, l * d.distance * d.distance / float64(2*step.T), step.W
	}).unless(d.notSmooth(), d.notDescent(), d.notStep("1/L", 1/l), d.notConvex())
}

func (d *examined) notStableDescent() string {
	edge := 2 / d.f.Smoothness()
	return cmp.Or(d.notSmooth(), d.notDescent(), complainIf(d.eta >= edge, "the step %v is not below 2/L = %v", d.eta, edge))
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
	lowest := d.f.Value(run.Best())
	return d.alongRun(c, func(step gdkit.Step) (float64, float64, []float64) {
		return sums[step.T], (d.history[0].Value - fMin) / gain, step.W
	}).unless(d.notStableDescent(), complainIf(!(excess(fMin, lowest, 1) <= 0), "the run reaches %v, below f_min = %v", lowest, fMin))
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
	return d.alongRun(c, func(step gdkit.Step) (float64, float64, []float64) {
		return step.Value - d.least, d.distance * d.distance / (gain * float64(step.T)), step.W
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
	rounding := 1e-13 * (1 + math.Sqrt(squaredDistance(d.wStar, make([]float64, len(d.wStar)))))
	worst, before := gdkit.Step{Value: -1}, 0.0
	for step := range run.All() {
		squared := squaredDistance(step.W, d.wStar)
		if step.T > 0 && before > rounding*rounding {
			if step.Value = 0; squared > rounding*rounding {
				step.Value = math.Sqrt(squared) / before
			}
			if check.Trace = append(check.Trace, Sides{step.T, step.Value, c}); step.Value > worst.Value {
				worst = step
			}
		}
		before = squared
	}
	if worst.W == nil {
		return check.unless("the run starts at the minimiser")
	}
	return check.judge(worst.Value, c, 0).at("largest at step "+text.Int(worst.T), worst.W).unless(
		complainIf(before >= d.distance*d.distance, "the run does not approach w*, so its start is not close enough"))
}
