package glm

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Solver is coordinate descent on a problem: in its coefficients for a smooth loss (primal.go),
// and in its dual for a kinked one (dual.go). It evaluates the problem too, so that one pass over
// the data serves the value, the gradient, the gap and the choice of the next working set.
type Solver struct {
	*Problem
	goal         float64 // the duality gap to aim for, as a share of the value
	checkContext func()
	rng          *rand.Rand

	at      evaluation
	lastGap float64 // at that point; NaN until it is asked for
	value   float64 // at that point, once there is a gap
	primal  primalState
	dual    dualState
}

// An evaluation is what a pass over the data found. None of it depends on the penalties.
type evaluation struct {
	w              []float64
	z              []float64 // Xβ
	slopes         []float64 // of the rows' losses
	correlations   []float64 // Xᵀ·slopes
	loss, slopeSum float64

	dual      *dualPoint // nil until it is asked for
	intercept float64    // the best for this β, once there is a dual point
}

// A WarmStart hands one solver's work to the next, along a path of penalties.
type WarmStart struct {
	solver *Solver
	ended  bool
}

// End lets go of that work. Later solvers start afresh.
func (w *WarmStart) End() { *w = WarmStart{ended: true} }

// HasSolver reports whether [Problem.NewSolver] applies.
func (p *Problem) HasSolver() bool {
	switch p.Loss.(type) {
	case SmoothLoss:
		return true
	case KinkedLoss:
		return p.Penalty.Smooth() && p.interceptBounds == nil
	}
	return false
}

// NewSolver returns a solver that aims for a gap of the given share of the value.
// checkContext is called often, and may panic to end a step.
func (p *Problem) NewSolver(goal float64, checkContext func()) *Solver {
	s := &Solver{rng: rand.New(rand.NewPCG(5, 6))}
	s.primal.damping = 1
	if warm := p.WarmStart; warm != nil && !warm.ended {
		if warm.solver != nil {
			s = warm.solver
		}
		warm.solver = s
	}
	s.Problem = p
	s.goal = goal
	s.checkContext = checkContext
	s.lastGap = math.NaN()
	s.primal.kinkFactor = math.Inf(1)
	s.primal.moved = math.Inf(1)
	s.primal.leastValue = math.NaN()
	s.dual.proximalWeight = 0
	return s
}

func (s *Solver) evaluate(w []float64) {
	at := &s.at
	if slices.Equal(w, at.w) {
		return
	}
	if at.z == nil {
		at.z = make([]float64, s.Rows)
		at.slopes = make([]float64, s.Rows)
		at.correlations = make([]float64, s.Cols)
	}
	at.w = append(at.w[:0], w...)
	s.forgetGap()
	intercept, beta := s.Split(w)
	at.loss, at.slopeSum = s.pass(at.correlations, beta, func(z []float64, from int) float64 {
		copy(at.z[from:], z)
		loss := s.lossAndSlopes(z, from, intercept)
		copy(at.slopes[from:], z)
		return loss
	})
}

func (s *Solver) forgetGap() {
	s.at.dual = nil
	s.lastGap = math.NaN()
}

// ValueGrad is [Problem.ValueGrad].
func (s *Solver) ValueGrad(dst, w []float64) float64 {
	s.evaluate(w)
	copy(dst[s.offset():], s.at.correlations)
	return s.assemble(dst, w, s.at.loss, s.at.slopeSum)
}

// dualPoint returns the one that goes with the point last evaluated.
func (s *Solver) dualPoint() *dualPoint {
	at := &s.at
	if at.dual != nil {
		return at.dual
	}
	slopes, correlations := at.slopes, at.correlations
	at.intercept, _ = s.Split(at.w)
	if s.dual.slopes != nil {
		slopes, correlations = s.dualSlopes(), nil
	} else if s.SmoothLoss() != nil && s.Intercept {
		best, bestSlopes := s.bestIntercept(at.z, at.intercept)
		if best != at.intercept {
			at.intercept = best
			slopes, correlations = bestSlopes, nil
		}
	}
	at.dual = s.dualPointNear(slopes, correlations, at.intercept)
	return at.dual
}

// Gap returns the duality gap at w, or +Inf if there is none.
func (s *Solver) Gap(w []float64) float64 {
	s.evaluate(w)
	if !math.IsNaN(s.lastGap) {
		return s.lastGap
	}
	s.value = s.assemble(nil, w, s.at.loss, 0)
	s.lastGap = math.Inf(1)
	if s.HasGap() {
		intercept, beta := s.Split(w)
		s.lastGap = atMostValue(s.gapTo(s.dualPoint(), s.at.z, intercept, beta), s.value)
	}
	return s.lastGap
}

// Step moves w toward a minimiser. It returns false if only rounding was left to gain.
func (s *Solver) Step(w []float64) bool {
	if s.Gap(w) <= s.goal*s.value {
		_, beta := s.Split(w)
		if s.lastGap <= 0 {
			return false
		}
		if floats.Norm(beta, 1) == 0 { // going on would let rounding select a column
			s.moveToBestIntercept(w)
			return false
		}
		s.goal = s.lastGap / s.value / 1000 // the run has some other stop, and wants more
	}
	if s.SmoothLoss() != nil {
		return s.primalStep(w)
	}
	return s.dualStep(w)
}
