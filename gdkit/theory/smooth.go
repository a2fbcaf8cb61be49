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
// The objective must know its minimiser and its L. The same bound holds for projected descent.
func SmoothRate(run *gdkit.Run) Check {
	c := statement("O(1/k) theorem", "f(w) − f(w*)", "L‖w₀ − w*‖²/(2t)")
	d, reason := newRunDataAtMinimizer(run)
	if reason != "" {
		return c.unless(reason)
	}
	l := d.f.Smoothness()
	c = d.alongRun(c, func(step gdkit.Step) trial {
		bound := l * d.distance * d.distance / float64(2*step.T)
		return d.excessTrial(step.W, step.Value, bound)
	})
	return c.unless(d.notSmooth(), d.notDescent(), d.notStep("1/L", 1/l), d.notConvex())
}

// notStableDescent requires descent on a smooth f, with a constant step below 2/L.
func (d *runData) notStableDescent() string {
	limit := 2 / d.f.Smoothness()
	return cmp.Or(
		d.notSmooth(),
		d.notDescent(),
		reasonIf(d.eta >= limit, "the step %v is not below 2/L = %v", d.eta, limit),
	)
}

// decreaseFactor returns η(1 − Lη/2). A step lowers f by at least that times ‖∇f(w)‖².
func (d *runData) decreaseFactor() float64 { return d.eta * (1 - d.f.Smoothness()*d.eta/2) }

// Theorem32 checks the inequality behind Katselis's Theorem 3.2. With a constant
// step below 2/L on an L-smooth f that never goes below fMin,
//
//	Σ‖∇f(wₜ)‖² ≤ (f(w₀) − fMin) / (η(1 − Lη/2))
//
// The sum is bounded, so the gradient tends to 0. f need not be convex. This is false of a run
// that a projection changes, which is therefore [Unmet].
func Theorem32(run *gdkit.Run, fMin float64) Check {
	c := statement("Theorem 3.2", "Σ‖∇f(wₜ)‖²", "(f(w₀) − f_min) / (η(1 − Lη/2))")
	if run == nil {
		return c.unless("the run is nil")
	}
	d, reason := newRunData(run, run.Start())
	if reason != "" {
		return c.unless(reason)
	}
	factor := d.decreaseFactor()
	bound := (d.history[0].Value - fMin) / factor
	sums := d.squaredGradientSums()
	lowest := d.f.Value(run.Best())
	valuesError := valueError(d.f, run.Best()) + d.fStarError + rounding.OfSum(fMin)
	c = d.alongRun(c, func(step gdkit.Step) trial {
		sum := sums[step.T]
		steps := float64(step.T)
		return trial{
			left:   sum,
			right:  bound,
			scale:  bound,
			points: [][]float64{step.W},
			errorBound: func() float64 {
				// Rounding a step has the same effect as an error in its gradient.
				gradError := d.gradError + rounding.OfSum(floats.Norm(step.W, 2)/d.eta)
				squaresError := gradError * (2*math.Sqrt(steps*sum) + steps*gradError)
				sumError := steps*rounding.OfSum(sum) + squaresError
				return valuesError/factor + sumError*d.eta/factor
			},
		}
	})
	boundedBelow := fMin-lowest <= valuesError
	return c.unless(
		d.notStableDescent(),
		d.changedByProjection(),
		reasonIf(!boundedBelow, "the run reaches %v, below f_min = %v", lowest, fMin),
	)
}

// squaredGradientSums maps the number of each recorded step to Σ‖∇f(wₜ)‖² over all the
// steps before it.
func (d *runData) squaredGradientSums() map[int]float64 {
	sums := map[int]float64{}
	for _, step := range d.history {
		sums[step.T] = 0
	}
	sum := 0.0
	for step := range d.run.All() {
		if _, recorded := sums[step.T]; recorded {
			sums[step.T] = sum
		}
		sum += step.GradNorm * step.GradNorm
	}
	return sums
}

// Theorem33 checks the rate 1/k that Katselis's Theorem 3.3 gives for a convex,
// L-smooth f and any constant step below 2/L. The lecture leaves the constant
// open; this one follows from its (3.9) and convexity:
//
//	f(w) − f(w*) ≤ ‖w₀ − w*‖² / (η(1 − Lη/2)t)    after t steps
//
// The same bound holds for projected descent.
func Theorem33(run *gdkit.Run) Check {
	// With a projection, t·(f(w) − f(w*)) is at most ‖w₀ − w*‖²/(2η) for η ≤ 1/L, and at most
	// L‖w₀ − w*‖²/(2(2 − Lη)) beyond, since a step is an averaged operator. Both are below this bound.
	c := statement("Theorem 3.3", "f(w) − f(w*)", "‖w₀ − w*‖² / (η(1 − Lη/2)t)")
	d, reason := newRunDataAtMinimizer(run)
	if reason != "" {
		return c.unless(reason)
	}
	factor := d.decreaseFactor()
	c = d.alongRun(c, func(step gdkit.Step) trial {
		bound := d.distance * d.distance / (factor * float64(step.T))
		return d.excessTrial(step.W, step.Value, bound)
	})
	return c.unless(d.notStableDescent(), d.notConvex())
}

// QuadraticConvergence checks Xambó's fact about Newton's method: each error is at
// most c times the square of the one before. Left is the largest such ratio, so
// it is the least c that fits. Errors that are down to rounding are left out.
// The objective must know its minimiser.
func QuadraticConvergence(run *gdkit.Run, c float64) Check {
	check := statement("Quadratic convergence", "‖wₜ₊₁ − w*‖ / ‖wₜ − w*‖²", "C")
	d, reason := newRunDataAtMinimizer(run)
	reason = cmp.Or(reason, notPositive("C", c))
	if reason != "" {
		return check.unless(reason)
	}
	wStarError := d.minimizerError()
	smallest := 100 * wStarError // a distance to w* below this is left out

	var worst gdkit.Step
	worstRatio, worstError := -1.0, 0.0
	previous := 0.0  // the distance to w* before the step
	precise := false // whether any step's bound is large enough to be tested
	for step := range run.All() {
		distance := floats.Distance(step.W, d.wStar, 2)
		if step.T > 0 && previous > smallest {
			ratio := 0.0
			if distance > smallest {
				ratio = distance / (previous * previous)
			}
			ratioError := ratio * (wStarError/max(distance, wStarError) + 2*wStarError/previous)
			precise = precise || c*previous*previous > smallest
			check.Trace = append(check.Trace, Sides{step.T, ratio, c})
			if ratio-ratioError > worstRatio-worstError {
				worst = step
				worstRatio, worstError = ratio, ratioError
			}
		}
		previous = distance
	}
	if worst.W == nil {
		return check.unless("the run starts at the minimiser")
	}
	check = check.compare(worstRatio, c, worstError, c)
	check = check.at("largest at step "+text.Int(worst.T), worst.W)
	return check.unless(
		reasonIf(previous >= d.distance,
			"the run does not approach w*, so its start is not close enough"),
		reasonIf(check.Holds() && !precise,
			"the run starts so near w* that rounding hides the next error"),
	)
}

// minimizerError estimates how far w* is from the true minimiser. If the run's last point
// has the smaller projected gradient, w* is known no better than it agrees with that point.
func (d *runData) minimizerError() float64 {
	bound := rounding.OfSum(floats.Norm(d.wStar, 2), d.distance)
	last := d.run.Last()
	normAtLast, lastError := d.projectedGradientNorm(last)
	normAtWStar, wStarError := d.projectedGradientNorm(d.wStar)
	if normAtLast <= normAtWStar+gradientError(d.f, d.wStar)+lastError+wStarError {
		bound += floats.Distance(last, d.wStar, 2)
	}
	return bound
}

// projectedGradientNorm returns ‖w − Π(w − t∇f(w))‖/t, which is 0 at a minimiser within the set,
// and the error that the projection adds. Without a set it is ‖∇f(w)‖.
func (d *runData) projectedGradientNorm(w []float64) (norm, errorBound float64) {
	grad := gradient(d.f, w)
	// The steepest gradient of the run makes a step as long as the way from the start to w*.
	t := d.distance / d.run.MaxGradNorm()
	if d.run.Set() == nil || notPositive("t", t) != "" {
		return floats.Norm(grad, 2), 0
	}
	next := projection(d.run.Set(), moved(w, -t, grad))
	return floats.Distance(w, next, 2) / t, rounding.OfSum(floats.Norm(w, 2), d.distance) / t
}
