package theory

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// moments returns the mean of f's stochastic gradients at w and their mean squared
// length: over every term of a finite sum, or else over that many fresh draws.
func moments(f gdkit.Objective, w []float64, draws int) (mean []float64, square float64, sampled, ok bool) {
	var draw func(dst []float64, i int)
	switch f := known.Of(f); {
	case f.Terms != nil:
		draws, draw = f.Terms.Count, func(dst []float64, i int) { f.Terms.Grad(dst, w, i) }
	case f.Sample != nil:
		rng := rand.New(rand.NewPCG(3, 4))
		sampled, draw = true, func(dst []float64, _ int) { f.Sample(dst, w, rng) }
	default:
		return nil, 0, false, false
	}
	mean, v := make([]float64, len(w)), make([]float64, len(w))
	for i := range draws {
		draw(v, i)
		floats.AddScaled(mean, 1/float64(draws), v)
		square += kernel.Dot(v, v) / float64(draws)
	}
	return mean, square, sampled, true
}

const notStochastic = "f has no terms or samples to draw"

// Unbiased checks that the mean of f's stochastic gradients at w is its gradient.
// For a data set the mean is over every term. For fresh samples it is over 100,000
// draws, and may be off by four standard errors, unless that would let a mean of 0 pass. At a kink any
// subgradient will do. The witness is the mean.
func Unbiased(f gdkit.Objective, w []float64) Check {
	c := statement("Unbiased gradient at "+text.Vector(w), "‖mean of v − ∇f(w)‖", "rounding")
	if complaint := unusable(f, w); complaint != "" {
		return c.unless(complaint)
	}
	const draws = 100_000
	mean, square, sampled, ok := moments(f, w, draws)
	if !ok {
		return c.unless(notStochastic)
	}
	grad := gradient(f, w)
	length, typical, unsure, scatter := floats.Norm(grad, 2), math.Sqrt(square), gradientDoubt(f, w), 0.0
	if sampled {
		c.RightName, c.Samples = "4 standard errors", draws
		scatter = standardErrors * math.Sqrt(max(0, square-kernel.Dot(mean, mean))/draws)
	}
	allowed := rounding.OfUnknown(typical) + unsure + scatter
	if floats.Distance(mean, grad, 2) > allowed {
		if nearest := Subdifferential(f, w).Nearest(mean); nearest != nil {
			grad = nearest
		}
	}
	c = c.judge(floats.Distance(mean, grad, 2), allowed, 0, 0).at("", mean)
	c.Uncertainty = allowed
	if !c.Holds() {
		return c
	}
	return c.unless(complainIf(unsure > max(scatter, resolution*typical), "%v", tooCoarse(unsure)),
		complainIf(length > resolution*typical && scatter > length/2, "the draws are too noisy to tell a gradient of length %v from 0", length))
}

// standardErrors is how far a mean of samples may be from what it stands for.
const standardErrors = 4

// SGDRate checks Bρ/√T for stochastic gradient descent, where it bounds the
// expected error of the average. The mean over runs, which should differ only in
// their seed, stands for the expectation. The step must be [gdkit.LipschitzStep],
// and the mean of ‖v‖² at most ρ² (Xambó; Shalev-Shwartz and Ben-David, 14.3).
// A mean within four standard errors of the bound is [Unmet]: it needs more runs.
func SGDRate(runs []*gdkit.Run, wStar []float64, b, rho float64) Check {
	c := statement("SGD bound", "mean of f(w̄) − f(w*)", "Bρ/√T")
	if complaint := cmp.Or(complainIf(len(runs) < 2, "a mean needs at least two runs"), needPositive("B", b), needPositive("ρ", rho)); complaint != "" {
		return c.unless(complaint)
	}
	errors, unmet, doubt := make([]float64, len(runs)), "", 0.0
	for i, run := range runs {
		d, complaint := examine(run, wStar)
		if complaint == "" {
			complaint = complainIf(run.Steps() != runs[0].Steps(), "the runs differ in length")
		}
		if complaint != "" {
			return c.unless(complaint)
		}
		one := d.atEnd(c, b, rho, 0)
		doubt = max(doubt, one.Uncertainty)
		if errors[i] = one.Left; i == 0 {
			c.Trace, unmet = one.Trace, cmp.Or(d.notConvex(), d.noisierThan(rho))
		}
		for k := range min(len(c.Trace), len(one.Trace)) {
			c.Trace[k].Left += (one.Trace[k].Left - c.Trace[k].Left) / float64(i+1)
		}
		sgd, isSGD := run.Method().(gdkit.SGD)
		unmet = cmp.Or(unmet, complainIf(!isSGD || sgd.Shuffle, "the method is not SGD with independent draws"), d.notConstant(), d.burntIn(),
			above("the distance from the start to w*", d.distance, "B", b), d.notStep("B/(ρ√T)", float64(gdkit.LipschitzStep(b, rho, run.Steps()))))
	}
	mean, spread := stat.MeanStdDev(errors, nil)
	c.Samples = len(runs)
	bound, standardError := b*rho/math.Sqrt(float64(runs[0].Steps())), stat.StdErr(spread, float64(len(runs)))
	return c.judge(mean, bound, doubt+standardErrors*standardError, bound).
		at("standard error "+text.Digits(standardError, 2), runs[0].Average()).unless(unmet)
}

// noisierThan measures the stochastic gradients at a few points of the run.
func (d *examined) noisierThan(rho float64) string {
	for k := 0; k < len(d.history); k = 2*k + 1 {
		if d.history[k].W == nil {
			continue
		}
		_, square, sampled, ok := moments(d.run.Objective(), d.history[k].W, 2000)
		if !ok {
			return notStochastic
		}
		if typical := math.Sqrt(square); !sampled || typical > 1.1*rho { // a sampled mean is itself a few percent off
			if complaint := above("the root mean square of ‖v‖", typical, "ρ", rho); complaint != "" {
				return complaint
			}
		}
	}
	return ""
}
