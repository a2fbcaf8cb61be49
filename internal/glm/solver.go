package glm

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Solver is coordinate descent on a problem: in its coefficients for a smooth loss (primal.go),
// and in its dual for a kinked one (dual.go). It evaluates the problem too, so that one
// pass over the data serves the value, the gradient, the gap and the choice of the next working set.
type Solver struct {
	*Problem
	goal  float64 // the duality gap to aim for, as a share of the value
	pause func()
	rng   *rand.Rand

	at             evaluation
	lastGap, value float64 // at that point; the gap is NaN until it is asked for, and the value comes with it
	primal         primalState
	dual           dualState
}

// An evaluation is what a pass over the data found. None of it depends on the penalties.
type evaluation struct {
	w              []float64
	z              []float64 // Xβ
	slopes, pull   []float64 // of the rows' losses, and Xᵀ·slopes
	loss, slopeSum float64

	dual      *dualPoint // nil until it is asked for
	intercept float64    // the best for this β, once there is a dual point
}

// A Relay hands one solver's work to the next, along a path of penalties.
type Relay struct {
	solver *Solver
	over   bool
}

// End lets go of that work. Later solvers start afresh.
func (r *Relay) End() { *r = Relay{over: true} }

// HasSolver reports whether [Problem.NewSolver] applies.
func (p *Problem) HasSolver() bool { return p.Loss.Smooth() || p.L1 == 0 }

// NewSolver returns a solver that aims for a gap of the given share of the value.
// pause is called often, and may panic to end a step.
func (p *Problem) NewSolver(goal float64, pause func()) *Solver {
	s := &Solver{rng: rand.New(rand.NewPCG(5, 6))}
	if relay := p.Relay; relay != nil && !relay.over {
		if relay.solver != nil {
			s = relay.solver
		}
		relay.solver = s
	}
	s.Problem, s.goal, s.pause, s.lastGap = p, goal, pause, math.NaN()
	s.primal.level, s.primal.moved, s.dual.tether = math.Inf(1), math.Inf(1), 0
	return s
}

func (s *Solver) evaluate(w []float64) {
	at := &s.at
	if slices.Equal(w, at.w) {
		return
	}
	if at.z == nil {
		at.z, at.slopes, at.pull = make([]float64, s.Rows), make([]float64, s.Rows), make([]float64, s.Cols)
	}
	intercept, beta := s.Split(w)
	at.w, at.dual, s.lastGap = append(at.w[:0], w...), nil, math.NaN()
	at.loss, at.slopeSum = s.pass(at.pull, beta, func(z []float64, from int) float64 {
		copy(at.z[from:], z)
		loss := s.price(z, from, intercept)
		copy(at.slopes[from:], z)
		return loss
	})
}

// ValueGrad is [Problem.ValueGrad].
func (s *Solver) ValueGrad(dst, w []float64) float64 {
	s.evaluate(w)
	copy(dst[s.offset():], s.at.pull)
	return s.assemble(dst, w, s.at.loss, s.at.slopeSum)
}

// dualPoint returns the one that goes with the point last evaluated.
func (s *Solver) dualPoint() *dualPoint {
	at := &s.at
	if at.dual != nil {
		return at.dual
	}
	slopes, pull := at.slopes, at.pull
	if at.intercept, _ = s.Split(at.w); s.dual.slopes != nil {
		slopes, pull = s.dualSlopes(), nil
	} else if s.Loss.Smooth() && s.Intercept {
		if best, bestSlopes := s.bestIntercept(at.z, at.intercept); best != at.intercept {
			at.intercept, slopes, pull = best, bestSlopes, nil
		}
	}
	at.dual = s.dualPointNear(slopes, pull)
	return at.dual
}

// Gap returns the duality gap at w, or +Inf if there is none.
func (s *Solver) Gap(w []float64) float64 {
	if s.evaluate(w); math.IsNaN(s.lastGap) {
		s.value = s.assemble(nil, w, s.at.loss, 0)
		intercept, beta := s.Split(w)
		if s.lastGap = math.Inf(1); s.HasGap() {
			s.lastGap = s.gapTo(s.dualPoint(), s.at.z, intercept, beta)
		}
	}
	return s.lastGap
}

// Step moves w toward a minimiser. It returns false if only rounding was left to gain.
func (s *Solver) Step(w []float64) bool {
	if s.Gap(w) <= s.goal*s.value {
		if _, beta := s.Split(w); floats.Norm(beta, 1) == 0 { // going on would let rounding select a column
			return false
		}
		s.goal = s.lastGap / s.value / 1000 // the run has some other stop, and wants more
	}
	if s.Loss.Smooth() {
		return s.primalStep(w)
	}
	return s.dualStep(w)
}
