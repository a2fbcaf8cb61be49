package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A FrankWolfe bounds the error of a smooth problem within a compact set. A convex function lies
// above its tangent plane, so the least value of that plane on the set bounds the minimum.
//
// That bound is only as accurate as the point is, where the value has twice as many digits. So to
// prove a point optimal it finds a more accurate one, by accelerated projected gradient steps.
type FrankWolfe struct {
	p             *Problem
	set           constraint.Compact
	unconstrained *Certifier
	checkContext  func()

	w, ahead []float64 // the point of those steps, and where its momentum leads
	momentum float64
	steps    int
	value    float64 // at the point with the least gap so far
	gap      float64
	progress int // the step at which that gap last fell by half
	lastHalf float64
}

// NewFrankWolfe returns one for a problem that is [Problem.Smooth]. checkContext is called often,
// and may panic to end the work.
func (p *Problem) NewFrankWolfe(set constraint.Compact, checkContext func()) *FrankWolfe {
	return &FrankWolfe{
		p:             p,
		set:           set,
		unconstrained: p.NewCertifier(checkContext),
		checkContext:  checkContext,
		gap:           math.Inf(1),
		lastHalf:      math.Inf(1),
	}
}

// Gap returns the Frank-Wolfe gap at w: the most that the tangent plane falls within the set.
func (f *FrankWolfe) Gap(w []float64, value float64, grad []float64) float64 {
	move := make([]float64, len(w))
	f.set.LinearMinimizer(move, grad)
	floats.Sub(move, w)
	return atMostValue(-kernel.Dot(grad, move), value)
}

// Prove is as [Certifier.Prove].
func (f *FrankWolfe) Prove(q Question, gap float64) Proof {
	const patience = 300 // the fewest steps that are taken without progress
	allowed := q.Tolerance*q.Value + f.p.allowance(q)
	gap = min(gap, f.Gap(q.W, q.Value, q.Grad))
	f.progress = max(f.progress, f.steps/2)
	for !(gap <= allowed) && f.steps < 2*f.progress+patience {
		f.advance(q.W)
		gap = min(gap, max(0, q.Value-f.value)+f.gap)
		if f.value < q.Value-2*allowed {
			return Proof{Gap: gap}
		}
	}
	// Rounding in the gradient is in proportion to y, however good the fit is.
	closed := f.gap <= q.Tolerance*f.p.valueIfOffBy(f.p.targetSpread())
	if gap <= allowed || closed && q.Value-f.value <= allowed {
		return Proof{Gap: gap, Optimal: kernel.Finite(allowed)}
	}
	// A large set magnifies that rounding, but then it may not hold the point at all.
	if free := f.unconstrained.Prove(q, q.Value); free.Optimal {
		return free
	}
	return Proof{Gap: gap}
}

// advance takes a step of FISTA with restarts. The first is from w.
func (f *FrankWolfe) advance(w []float64) {
	f.checkContext()
	if f.w == nil {
		f.w, f.ahead, f.momentum = slices.Clone(w), slices.Clone(w), 1
	}
	grad := make([]float64, len(w))
	f.p.ValueGrad(grad, f.ahead)
	next := floats.AddScaledTo(make([]float64, len(w)), f.ahead, -1/f.p.Smoothness(), grad)
	f.set.Project(next)

	move := floats.SubTo(make([]float64, len(w)), next, f.w)
	floats.Sub(f.ahead, next)
	if kernel.Dot(f.ahead, move) > 0 { // the momentum leads uphill
		f.momentum = 1
	}
	momentum := (1 + math.Sqrt(1+4*f.momentum*f.momentum)) / 2
	floats.AddScaledTo(f.ahead, next, (f.momentum-1)/momentum, move)
	f.w, f.momentum = next, momentum
	f.steps++

	value := f.p.ValueGrad(grad, next)
	if gap := f.Gap(next, value, grad); gap < f.gap {
		f.value, f.gap = value, gap
	}
	if f.gap < f.lastHalf/2 {
		f.progress, f.lastHalf = f.steps, f.gap
	}
}
