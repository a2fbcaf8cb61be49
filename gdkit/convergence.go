package gdkit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/known"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

const (
	gradientTolerance   = 1e-9
	differenceTolerance = 1e-7 // for finite differences, whose own error is near 1e-8
	gapTolerance        = 1e-12
	gapAtStandstill     = 1e-8
	// A gradient is rounding noise if this relative change of w alters it by as much.
	noiseLevel = 1e-12
	// That is measured by a larger change and scaled down, so a jump at a kink does not count.
	probeSize = 1e-7
)

// convergence is the test that a run uses when it is given no other. Each
// coordinate is judged against its own scale: a test on the whole norm would
// pass as soon as the steepest coordinate had settled.
type convergence struct {
	s             *State
	form          *known.Form
	smooth        Objective // the smooth part of a composite objective with a kink
	run           *Run      // for its start
	peak, residue []float64
	topPeak, unit float64
	nextProbe     int
}

func newConvergence(s *State, run *Run) convergence {
	c := convergence{s: s, form: known.Of(s.Objective), run: run}
	if c.form.Penalised() {
		c.smooth = smoothPart(s.Objective)
	}
	return c
}

func (c *convergence) hasGap() bool {
	return c.form.Model != nil && c.form.Model.HasGap() && c.s.within == nil
}

// gap is +Inf for a problem that has none.
func (c *convergence) gap() float64 {
	if !c.hasGap() {
		return math.Inf(1)
	}
	return c.form.Model.Gap(c.s.W, c.s.Value, c.s.Grad)
}

// passed says why the current point counts as a minimiser, or nothing.
func (c *convergence) passed(t int) string { return c.confirmed(c.byGradient(t)) }

// confirmed withdraws a verdict that rests on differences, if the values alone show a way down.
func (c *convergence) confirmed(why string) string {
	if why == "" || !c.form.Differenced || c.s.within != nil {
		return why
	}
	s, probe := c.s, slices.Clone(c.s.W)
	blur := 16*kernel.Epsilon*math.Abs(s.Value) + 1e-10*min(1, math.Abs(c.run.startValue-s.Value)) + 1e-9*min(1e-3, math.Abs(s.Value))
	for i, w := range s.W {
		for _, sign := range []float64{-1, 1} {
			// It looks ever further until the value rises, so that it sees no other valley.
			for h, change := 1e-14*max(1, math.Abs(w)), 0.0; change <= blur && h < 1e3*max(1, math.Abs(w)); h *= 5 {
				probe[i] = w + sign*h
				if change = s.ValueAt(probe) - s.Value; change < -blur {
					return ""
				}
			}
		}
		probe[i] = w
	}
	return why
}

func (c *convergence) byGradient(t int) string {
	s := c.s
	switch {
	case s.reached != "":
		return s.reached
	case s.ownTest != nil:
		return s.ownTest()
	case c.hasGap():
		return c.gapBelow(gapTolerance)
	}
	if c.peak == nil {
		c.prepare()
	}
	residue, small := c.stationarity(c.residue, s.W, s.Grad), true
	for i, g := range residue {
		if g = math.Abs(g); g > c.peak[i] {
			c.peak[i], c.topPeak = g, max(c.topPeak, g)
		}
		small = small && g <= c.tolerance(i)
	}
	if small {
		return "the " + c.measure() + " norm is " + text.Short(floats.Norm(residue, 2))
	}
	if t >= c.nextProbe {
		c.nextProbe = max(32, 2*t)
		return c.atPrecision()
	}
	return ""
}

func (c *convergence) prepare() {
	c.peak, c.residue = c.s.vector(), c.s.vector()
	c.unit = (1 + floats.Norm(c.s.W, 2)) / max(floats.Norm(c.s.Grad, 2), 1e-100)
	if c.hasGap() {
		c.unit = 1 / smoothness(c.smooth) // the gradient at a standstill gives no scale
	}
}

func (c *convergence) gapBelow(tolerance float64) string {
	if gap := c.gap(); gap <= tolerance*c.s.Value {
		return "the duality gap is " + text.Short(gap)
	}
	return ""
}

// tolerance also asks that going as far again could gain nothing to speak of.
// Otherwise −log x, whose slope fades while it falls for ever, would pass.
func (c *convergence) tolerance(i int) float64 {
	gain := 1e-6*math.Abs(c.run.startValue-c.s.Value) + 1e-10*math.Abs(c.s.Value)
	if travelled := math.Abs(c.s.W[i] - c.run.start[i]); travelled > 1 {
		return min(c.slopeTolerance(i), gain/travelled)
	}
	return c.slopeTolerance(i)
}

func (c *convergence) slopeTolerance(i int) float64 {
	scale := min(1, max(c.peak[i], 1e-6*c.topPeak))
	if c.form.Differenced {
		step := numdiff.RelativeStep * max(1, math.Abs(c.s.W[i]))
		return differenceTolerance*scale + 2*kernel.Epsilon*math.Abs(c.s.Value)/step
	}
	// A slope that cannot change the value's last digit is as good as none.
	return max(gradientTolerance*scale, min(gradientTolerance, 4*kernel.Epsilon*math.Abs(c.s.Value)/(1+math.Abs(c.s.W[i]))))
}

func (c *convergence) measure() string {
	if c.s.within != nil || c.smooth != nil {
		return "projected gradient"
	}
	return "gradient"
}

// stationarity returns a vector that is zero exactly at a stationary point: the
// gradient, or with a constraint or a penalty the move that a long step would make.
func (c *convergence) stationarity(dst, w, grad []float64) []float64 {
	switch {
	case c.s.within != nil:
		floats.AddScaledTo(dst, w, -c.unit, grad)
		c.s.within.Project(dst)
	case c.smooth != nil:
		c.smooth.Grad(dst, w)
		floats.AddScaledTo(dst, w, -c.unit, dst)
		c.s.Objective.(Composite).Prox(dst, c.unit)
	default:
		return grad
	}
	floats.Sub(dst, w)
	floats.Scale(-1/c.unit, dst)
	return dst
}

// atPrecision says whether the point is as good as float64 allows.
func (c *convergence) atPrecision() string {
	s := c.s
	if s.ownTest != nil {
		return ""
	}
	if why := c.gapBelow(gapAtStandstill); why != "" {
		return why
	}
	if c.peak == nil { // with a tiny λ, rounding keeps the gap open
		c.prepare()
	}
	level := noiseLevel
	if s.byValues && s.stuck != "" {
		level = probeSize
	} else if c.form.Differenced {
		level = gradientTolerance
	}
	here := c.stationarity(c.residue, s.W, s.Grad)
	noise, probe, grad, scratch := s.vector(), s.vector(), s.vector(), s.vector()
	signs := rand.NewPCG(1, 1)
	for range 3 {
		for i, w := range s.W {
			probe[i] = w * (1 + probeSize*(float64(signs.Uint64()>>11)/(1<<52)-1))
		}
		s.GradAt(grad, probe)
		for i, g := range c.stationarity(scratch, probe, grad) {
			noise[i] = max(noise[i], math.Abs(g-here[i])*level/probeSize)
		}
	}
	for i, g := range here {
		if !kernel.Finite(noise[i]) || math.Abs(g) > noise[i]+c.tolerance(i) {
			return ""
		}
	}
	return "the " + c.measure() + " norm, " + text.Short(floats.Norm(here, 2)) + ", is down to rounding"
}

// deceived reports whether badly scaled data hide a better fit from the gradient.
func (c *convergence) deceived() bool {
	return c.s.within == nil && c.s.reached == "" && c.gapBelow(gapAtStandstill) == "" && c.form.HidesBetterFit(c.s.W)
}
