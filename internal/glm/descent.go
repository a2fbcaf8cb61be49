package glm

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// A descent is coordinate descent on a problem: in its coefficients for a smooth loss (primal.go),
// and in its dual for a kinked one (dual.go).
type descent struct {
	*Problem
	uncentred    *Data   // the data as they were given, whose rounding limits what can be known
	goal         float64 // the duality gap to aim for, as a share of the value
	checkContext func()
	isSeparable  func() bool
	rng          *rand.Rand
	steps        int

	at      evaluation
	lastGap float64    // at that point; NaN until it is asked for
	value   float64    // at that point, once there is a gap
	refined *dualPoint // nil until [descent.refine] has made one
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

func newDescent() *descent {
	return &descent{rng: rand.New(rand.NewPCG(5, 6)), primal: primalState{damping: 1}}
}

// begin forgets all that depends on the penalties.
func (s *descent) begin(p *Problem, uncentred *Data, goal float64, checkContext func()) {
	s.Problem = p
	s.uncentred = uncentred
	s.goal = goal
	s.checkContext = checkContext
	s.isSeparable = sync.OnceValue(func() bool { return p.separable(checkContext) })
	s.lastGap = math.NaN()
	s.refined = nil
	s.steps = 0
	s.primal.kinkFactor = math.Inf(1)
	s.primal.leastMove = math.Inf(1)
	s.primal.idle = 0
	s.primal.leastValue = math.NaN()
	s.dual.proximalWeight = 0
	if s.dual.slopes != nil {
		s.forgetGap()
	}
}

func (s *descent) evaluate(w []float64) {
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

func (s *descent) forgetGap() {
	s.at.dual = nil
	s.lastGap = math.NaN()
}

func (s *descent) valueGrad(dst, w []float64) float64 {
	s.evaluate(w)
	copy(dst[s.offset():], s.at.correlations)
	return s.assemble(dst, w, s.at.loss, s.at.slopeSum)
}

// dualPoint returns the one that goes with the point last evaluated.
func (s *descent) dualPoint() *dualPoint {
	at := &s.at
	if at.dual != nil {
		return at.dual
	}
	slopes, correlations := at.slopes, at.correlations
	at.intercept, _ = s.Split(at.w)
	if s.dual.slopes != nil {
		at.dual = s.roundedDualPoint(s.dualSlopes(), at.w)
		return at.dual
	}
	if s.SmoothLoss() != nil && s.Intercept {
		best, bestSlopes := s.bestIntercept(at.z, at.intercept)
		if best != at.intercept {
			at.intercept = best
			slopes, correlations = bestSlopes, nil
		}
	}
	at.dual = s.dualPointNear(slopes, correlations, at.intercept)
	return at.dual
}

// gapAt evaluates w, and returns the duality gap there.
func (s *descent) gapAt(w []float64) float64 {
	s.evaluate(w)
	if math.IsNaN(s.lastGap) {
		intercept, _ := s.Split(w)
		s.value = s.assemble(nil, w, s.at.loss, 0)
		s.lastGap = s.gapWithIntercept(intercept)
	}
	return s.lastGap
}

// gapWithIntercept returns the gap at the point last evaluated, were this its intercept.
func (s *descent) gapWithIntercept(intercept float64) float64 {
	own, beta := s.Split(s.at.w)
	value := s.value
	if intercept != own {
		value = s.assemble(nil, s.at.w, s.lossAndSlopes(slices.Clone(s.at.z), 0, intercept), 0)
	}
	gap := s.gapTo(s.dualPoint(), s.at.z, intercept, beta)
	if s.refined != nil {
		gap = min(gap, s.gapTo(s.refined, s.at.z, intercept, beta))
	}
	return atMostValue(gap, value)
}

// step moves w toward a minimiser. It returns false if only rounding was left to gain.
func (s *descent) step(w []float64) bool {
	if s.gapAt(w) <= s.goal*s.value {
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
	switch {
	case s.SmoothLoss() == nil:
		return s.dualStep(w)
	case s.runsAway():
		return false
	}
	s.steps++
	gained := s.primalStep(w)
	if gained && !s.readyToRefine() {
		return true
	}
	return s.refine(w) || gained && s.gapAt(w) > s.goal*s.value
}
