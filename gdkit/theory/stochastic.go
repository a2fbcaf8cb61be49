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

// moments describes the stochastic gradients v of an objective at one point.
type moments struct {
	mean       []float64
	meanSquare float64 // the mean of ‖v‖²
	sampled    bool    // whether these are estimates from random draws
}

// momentsAt averages over every term of a finite sum, or else over that many fresh draws.
// It reports false if f has no stochastic gradients.
func momentsAt(f gdkit.Objective, w []float64, draws int) (m moments, ok bool) {
	var draw func(dst []float64, i int)
	switch f := known.Of(f); {
	case f.Terms != nil:
		draws = f.Terms.Count
		draw = func(dst []float64, i int) { f.Terms.Grad(dst, w, []int{i}) }
	case f.Sample != nil:
		m.sampled = true
		rng := rand.New(rand.NewPCG(3, 4))
		draw = func(dst []float64, _ int) { f.Sample(dst, w, rng) }
	default:
		return moments{}, false
	}
	m.mean = make([]float64, len(w))
	v := make([]float64, len(w))
	for i := range draws {
		draw(v, i)
		floats.AddScaled(m.mean, 1/float64(draws), v)
		m.meanSquare += kernel.Dot(v, v) / float64(draws)
	}
	return m, true
}

const notStochastic = "f has no terms or samples to draw"

// Unbiased checks that the mean of f's stochastic gradients at w is its gradient. For a data set
// the mean is over every term. For fresh samples it is over 100,000 draws, and may be off by
// four standard errors, unless that would let a mean of 0 pass. At a kink any subgradient will
// do. The witness is the mean.
func Unbiased(f gdkit.Objective, w []float64) Check {
	c := statement("Unbiased gradient at "+text.Vector(w), "‖mean of v − ∇f(w)‖", "rounding")
	if reason := cannotEvaluate(f, w); reason != "" {
		return c.unless(reason)
	}
	const draws = 100_000
	m, ok := momentsAt(f, w, draws)
	if !ok {
		return c.unless(notStochastic)
	}
	grad := gradient(f, w)
	length := floats.Norm(grad, 2)
	gradError := gradientError(f, w)
	rms := math.Sqrt(m.meanSquare)
	samplingError := 0.0
	if m.sampled {
		c.RightName = "4 standard errors"
		c.Samples = draws
		variance := max(0, m.meanSquare-kernel.Dot(m.mean, m.mean))
		samplingError = standardErrors * math.Sqrt(variance/draws)
	}
	allowed := rounding.OfUnknown(rms) + gradError + samplingError
	if floats.Distance(m.mean, grad, 2) > allowed {
		if nearest := Subdifferential(f, w).Nearest(m.mean); nearest != nil {
			grad = nearest
		}
	}
	c = c.compare(floats.Distance(m.mean, grad, 2), allowed, 0, 0).at("", m.mean)
	c.Uncertainty = allowed
	if !c.Holds() {
		return c
	}
	negligible := relativeTolerance * rms
	return c.unless(
		reasonIf(gradError > max(samplingError, negligible), "%v", tooUncertain(gradError)),
		reasonIf(length > negligible && samplingError > length/2,
			"the draws are too noisy to tell a gradient of length %v from 0", length),
	)
}

// standardErrors is how far a mean of samples may be from what it stands for.
const standardErrors = 4

// SGDRate checks Bρ/√T for stochastic gradient descent, where it bounds the
// expected error of the average. The mean over runs, which should differ only in
// their seed, stands for the expectation. The step must be [gdkit.LipschitzStep],
// and the mean of ‖v‖² at most ρ² (Xambó; Shalev-Shwartz and Ben-David, 14.3).
// A mean within four standard errors of the bound is [Unmet]: it needs more runs.
// The same bound holds for projected SGD, if wStar is in the set.
func SGDRate(runs []*gdkit.Run, wStar []float64, b, rho float64) Check {
	c := statement("SGD bound", "mean of f(w̄) − f(w*)", "Bρ/√T")
	reason := cmp.Or(
		reasonIf(len(runs) < 2, "a mean needs at least two runs"),
		notPositive("B", b),
		notPositive("ρ", rho),
	)
	if reason != "" {
		return c.unless(reason)
	}
	excesses := make([]float64, len(runs)) // f(w̄) − f(w*) of each run
	errorBound := 0.0
	unmet := ""
	for i, run := range runs {
		d, reason := newRunData(run, wStar)
		if reason != "" {
			return c.unless(reason)
		}
		if run.Steps() != runs[0].Steps() {
			return c.unless("the runs differ in length")
		}
		one := d.atEnd(c, b, rho, 0)
		excesses[i] = one.Left
		errorBound = max(errorBound, one.Uncertainty)
		if i == 0 {
			c.Trace = one.Trace
			unmet = cmp.Or(d.notConvex(), d.notBoundedNoise(rho))
		}
		// The left side of the trace is a running mean over the runs.
		for k := range min(len(c.Trace), len(one.Trace)) {
			c.Trace[k].Left += (one.Trace[k].Left - c.Trace[k].Left) / float64(i+1)
		}
		sgd, isSGD := run.Method().(gdkit.SGD)
		unmet = cmp.Or(
			unmet,
			reasonIf(!isSGD || sgd.Shuffle, "the method is not SGD with independent draws"),
			reasonIf(sgd.Momentum != 0, "the method has momentum"),
			d.notConstant(),
			d.notFeasible(),
			d.notFullAverage(),
			d.notLipschitzStep(b, rho),
		)
	}
	mean, deviation := stat.MeanStdDev(excesses, nil)
	standardError := stat.StdErr(deviation, float64(len(runs)))
	bound := b * rho / math.Sqrt(float64(runs[0].Steps()))
	c.Samples = len(runs)
	c = c.compare(mean, bound, errorBound+standardErrors*standardError, bound)
	c = c.at("standard error "+text.Digits(standardError, 2), runs[0].Average())
	return c.unless(unmet)
}

// notBoundedNoise requires that the mean of ‖v‖² is at most ρ², at a few points of the run.
func (d *runData) notBoundedNoise(rho float64) string {
	for k := 0; k < len(d.history); k = 2*k + 1 {
		if d.history[k].W == nil {
			continue
		}
		m, ok := momentsAt(d.f, d.history[k].W, 2000)
		if !ok {
			return notStochastic
		}
		// A sampled mean is itself a few percent off.
		if rms := math.Sqrt(m.meanSquare); !m.sampled || rms > 1.1*rho {
			if reason := notAtMost("the root mean square of ‖v‖", rms, "ρ", rho); reason != "" {
				return reason
			}
		}
	}
	return ""
}
