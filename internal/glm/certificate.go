package glm

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Certifier bounds the error at the points of any method. Where the slopes at a point give too
// weak a bound, it solves the problem for a better dual point. It keeps that work.
type Certifier struct {
	p            *Problem
	checkContext func()
	isSeparable  func() bool

	solver     *Solver // nil until it is needed
	w          []float64
	value, gap float64 // at that point
	goal       float64
	steps      int
	sweeps     int // about the number of passes over the data that the solver has made
	ended      bool
}

// NewCertifier returns one for a problem that has a solver. checkContext is called often, and may
// panic to end the work.
func (p *Problem) NewCertifier(checkContext func()) *Certifier {
	return &Certifier{
		p:            p,
		checkContext: checkContext,
		isSeparable:  sync.OnceValue(func() bool { return p.separable(checkContext) }),
	}
}

// Gap returns the duality gap at w, given what [Problem.ValueGrad] gave there.
func (c *Certifier) Gap(w []float64, value float64, grad []float64) float64 {
	switch {
	case c.p.GapIsCheap():
		return c.p.leastSquaresGap(w, value, grad)
	case c.p.GapIsDirect():
		return c.directGap(w)
	}
	for !c.ended {
		c.advance(w)
	}
	return c.gapOfValue(value)
}

// gapOfValue returns the distance from a value to the solver's lower bound on the minimum.
func (c *Certifier) gapOfValue(value float64) float64 {
	return atMostValue(max(0, value-c.value)+c.gap, value)
}

func (c *Certifier) directGap(w []float64) float64 {
	s := newDescent()
	s.begin(c.p, c.p.Data, 0, c.checkContext)
	return s.gapAt(w)
}

// A Question asks whether the value at W is within a share of itself from the minimum.
type Question struct {
	W, Grad   []float64
	Value     float64
	Tolerance float64   // that share
	Start     []float64 // of the run, or nil; it gives a scale to data whose targets are all 0

	FitTolerance float64 // for the predictions of a perfect fit, if it is more than Tolerance
}

// A Proof is the answer to a [Question].
type Proof struct {
	Gap     float64 // an upper bound on f(W) − min f
	Optimal bool    // the gap is within the tolerance, or rounding accounts for the rest

	// The data can show that there is no minimiser. Optimal is then false.
	Separable bool // a plane separates the classes, though some rows may lie on it
	OneClass  bool // the labels are all the same
}

// Prove answers the question. gap is any bound that is already known, if only the value itself.
func (c *Certifier) Prove(q Question, gap float64) Proof {
	p := c.p
	switch {
	case p.oneClass():
		return Proof{Gap: gap, OneClass: true}
	case p.Separates(q.W):
		return Proof{Gap: gap, Separable: true}
	}
	allowed := q.Tolerance * q.Value
	if !(gap <= allowed) {
		allowed += p.allowance(q)
		gap = c.tighten(q, gap, allowed)
	}
	if c.separable(q.W, gap) {
		return Proof{Gap: gap, Separable: true}
	}
	return Proof{Gap: gap, Optimal: gap <= allowed && kernel.Finite(allowed)}
}

// separable asks the data, unless the gap at w or at the solver's point is too small for any row
// to be separable.
func (c *Certifier) separable(w []float64, gap float64) bool {
	p := c.p
	if !p.mayLackMinimum() {
		return false
	}
	if c.ended {
		w, gap = c.w, c.gap
	}
	return p.leastRowLoss(w) <= gap+p.valueRounding(w) && c.isSeparable()
}

// allowance returns the gap that is accepted beyond the tolerance's share of the value.
//
// A perfect fit has a value of 0, of which no share can be reached. There the tolerance applies to
// the predictions instead, as a share of the spread of y.
func (p *Problem) allowance(q Question) float64 {
	rounding := p.valueRounding(q.W)
	scale := cmp.Or(p.targetSpread(), math.Abs(p.y[0]))
	if scale == 0 && q.Start != nil {
		scale = floats.Norm(p.Times(p.Split(q.Start)), 1) / float64(p.Rows)
	}
	if q.Value <= p.valueIfOffBy(max(q.Tolerance, q.FitTolerance)*scale) {
		return max(rounding, q.Value)
	}
	return rounding
}

// tighten lowers the gap at a point until it is allowed, or until a lower point shows that it
// cannot be.
func (c *Certifier) tighten(q Question, gap, allowed float64) float64 {
	const spareSweeps = 300 // are spent on a point that has failed, to say by how much
	if !(gap <= allowed) && c.p.GapIsDirect() && !c.p.GapIsCheap() {
		gap = min(gap, c.directGap(q.W))
	}
	for !(gap <= allowed) {
		if c.solver != nil {
			gap = min(gap, c.gapOfValue(q.Value))
			failed := c.value < q.Value-2*allowed
			if c.ended || gap <= allowed || failed && c.sweeps > spareSweeps {
				break
			}
		}
		c.advance(q.W)
	}
	return gap
}

// start makes the solver, at w unless the origin is lower.
func (c *Certifier) start(w []float64, goal float64) {
	c.goal = goal
	c.solver = c.p.coldSolver(goal, func() {
		c.sweeps++
		c.checkContext()
	})
	c.solver.descent.isSeparable = c.isSeparable
	c.w = c.p.origin()
	if w != nil && c.p.ValueGrad(nil, w) < c.p.ValueGrad(nil, c.w) {
		c.w = c.p.project(slices.Clone(w))
	}
}

// advance takes a step of the solver. The first begins near w.
func (c *Certifier) advance(w []float64) {
	const maxSteps = 1000
	const goal = 1e-14 // well within any tolerance
	if c.solver == nil {
		c.start(w, goal)
	}
	gained := c.solver.Step(c.w)
	c.steps++
	c.value, c.gap = c.solver.bound(c.w)
	c.ended = !gained || c.gap <= c.goal*c.value || c.steps == maxSteps
}

// Minimizer solves the problem, and returns nil unless a [Proof] shows its point to be optimal.
func (p *Problem) Minimizer(tolerance float64) []float64 {
	goal := p.GapForPoint(tolerance)
	if p.Smooth() { // Newton's method finds the last digits at little cost
		goal = kernel.Epsilon * kernel.Epsilon
	}
	c := p.NewCertifier(func() {})
	c.start(nil, goal)
	for !c.ended {
		c.advance(nil)
	}
	q := Question{W: c.w, Value: p.ValueGrad(nil, c.w), Tolerance: tolerance}
	if !c.Prove(q, c.solver.Gap(c.w)).Optimal {
		return nil
	}
	return c.w
}
