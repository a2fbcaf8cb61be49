package glm

import (
	"slices"
)

// A Solver minimises a problem, one step at a time. It evaluates the problem too, so that one pass
// over the data serves the value, the gradient, the gap and the choice of the next working set.
type Solver struct {
	given    *Problem
	centring *centring // nil if the descent works on the given problem
	descent  *descent

	// With a centring, these are the last point that a step made and the same point for the
	// descent, where its intercept has more digits.
	point, centred []float64

	before []float64 // the start of the last step
}

// A WarmStart hands one solver's work to the next, along a path of penalties.
type WarmStart struct {
	solver any // a *Solver, whose methods would be linked into every program were it named here
	ended  bool
}

// End lets go of that work. Later solvers start afresh.
func (w *WarmStart) End() { *w = WarmStart{ended: true} }

// HasSolver reports whether [Problem.NewSolver] applies. Such a problem has a duality gap.
func (p *Problem) HasSolver() bool {
	switch p.Loss.(type) {
	case SmoothLoss, KinkedLoss:
		return true
	}
	return false
}

// NewSolver returns a solver that aims for a gap of the given share of the value.
// checkContext is called often, and may panic to end a step.
func (p *Problem) NewSolver(goal float64, checkContext func()) *Solver {
	warm := p.WarmStart
	if warm == nil || warm.ended {
		return p.coldSolver(goal, checkContext)
	}
	if warm.solver == nil {
		warm.solver = p.coldSolver(goal, checkContext)
	}
	s := warm.solver.(*Solver)
	s.begin(p, goal, checkContext)
	return s
}

func (p *Problem) coldSolver(goal float64, checkContext func()) *Solver {
	s := &Solver{centring: p.newCentring(), descent: newDescent()}
	s.begin(p, goal, checkContext)
	return s
}

// begin turns the solver to a problem on the same data.
func (s *Solver) begin(p *Problem, goal float64, checkContext func()) {
	s.given = p
	centred := *p
	if s.centring != nil {
		centred.Data = s.centring.data
	}
	s.descent.begin(&centred, p.Data, goal, checkContext)
}

// ValueGrad is [Problem.ValueGrad].
func (s *Solver) ValueGrad(dst, w []float64) float64 {
	if s.centring != nil {
		return s.given.ValueGrad(dst, w)
	}
	return s.descent.valueGrad(dst, w)
}

// Gap returns the duality gap at w.
func (s *Solver) Gap(w []float64) float64 {
	d := s.descent
	gap := d.gapAt(s.centre(w))
	if s.centring == nil {
		return gap
	}
	// Rounding has moved the intercept of w from that of the descent's point.
	return d.gapWithIntercept(s.centring.centredIntercept(w))
}

// Step moves w toward a minimiser. It returns false if only rounding was left to gain.
func (s *Solver) Step(w []float64) (gained bool) {
	// A step that changes only the dual point would pass for the end of a run.
	s.before = append(s.before[:0], w...)
	for gained = true; gained && slices.Equal(w, s.before); {
		s.move(w, func(centred []float64) { gained = s.descent.step(centred) })
	}
	return gained
}

// Sweep minimises a smooth loss and its penalties over each coefficient in turn, as in the
// textbook. A free intercept is kept at its best.
func (s *Solver) Sweep(w []float64) { s.move(w, s.descent.sweep) }

// move applies a change to the descent's form of w.
func (s *Solver) move(w []float64, change func(centred []float64)) {
	if s.centring == nil {
		change(w)
		return
	}
	centred := s.centre(w)
	change(centred)
	copy(w, centred)
	w[0] = s.centring.givenIntercept(centred)
	s.point, s.centred = slices.Clone(w), centred
}

// centre returns w as a point of the descent's problem.
func (s *Solver) centre(w []float64) []float64 {
	switch {
	case s.centring == nil:
		return w
	case slices.Equal(w, s.point):
		return slices.Clone(s.centred)
	}
	centred := slices.Clone(w)
	centred[0] = s.centring.centredIntercept(w)
	return centred
}

// bound returns the value and the gap at w, as the descent finds them.
func (s *Solver) bound(w []float64) (value, gap float64) {
	gap = s.descent.gapAt(s.centre(w))
	return s.descent.value, gap
}
