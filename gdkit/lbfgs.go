package gdkit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// lbfgs is the default method of [Gonum]: a Wolfe search along gonum's L-BFGS direction.
//
// L-BFGS cannot learn curvatures that differ by many powers of ten. So if the first slopes differ
// widely, or it is slow, or it can go no further, it measures a scale for each variable and starts
// again in the scaled variables.
type lbfgs struct {
	s         *State
	memory    *optimize.LBFGS   // nil at a start or a restart
	scale     []float64         // L-BFGS works on w/scale
	scaled    optimize.Location // the point and the gradient in those variables
	direction []float64
	wolfe     wolfeSearch
	poles     *poleCheck

	stagnation     stagnation
	nextRescale    int // the step at which a run that has not ended counts as slow
	valueAtRestart float64
}

func newLBFGS(s *State) *lbfgs {
	wolfe := wolfeSearch{decrease: 1e-4, curvature: 0.9, tries: 30, weak: true}
	wolfe.valueFirst = problemOf(s).Differenced
	return &lbfgs{
		s:              s,
		scale:          slices.Repeat([]float64{1}, len(s.W)),
		scaled:         optimize.Location{X: vectorLike(s.W), Gradient: vectorLike(s.W)},
		direction:      vectorLike(s.W),
		wolfe:          wolfe,
		poles:          newPoleCheck(s),
		nextRescale:    30 + 4*len(s.W), // by then the steps have cost more than measuring will
		valueAtRestart: math.Inf(1),
	}
}

func (l *lbfgs) step() {
	s := l.s
	if s.T == 1 && unlikeSizes(s.Grad) {
		l.rescale()
	}
	if s.T == l.nextRescale {
		l.nextRescale *= 2
		l.rescale()
	}
	stagnant := l.stagnation.observe(s)
	if !stagnant && l.search() {
		return
	}
	gained := clearlyBelow(s.Value, l.valueAtRestart) // if not, a restart would only repeat itself
	if gained {
		l.restart()
		if l.search() {
			return
		}
	}
	s.Stuck = noDecrease
	if stagnant {
		s.Stuck = nothingToGain
	}
}

// restart forgets the earlier steps.
func (l *lbfgs) restart() {
	l.valueAtRestart = l.s.Value
	l.memory = nil
	l.stagnation = stagnation{}
	l.rescale()
}

// search takes a step along the L-BFGS direction, and reports whether that moved the point.
func (l *lbfgs) search() bool {
	s := l.s
	restarting := l.memory == nil
	l.findDirection()
	slope := kernel.Dot(s.Grad, l.direction)
	if !(slope < 0 && kernel.Finite(slope)) {
		return false
	}

	guess := 1.0
	if restarting {
		guess = firstStep(s, l.direction)
	}
	s.Size = l.wolfe.size(s, l.direction, slope, guess, math.Inf(1))
	for l.poles.crossed(l.direction, s.Size) {
		s.Size = l.wolfe.size(s, l.direction, slope, s.Size/2, s.Size/2)
	}
	next := s.Trial(l.direction, s.Size)
	moved := !slices.Equal(next, s.W)
	copy(s.W, next)
	return moved
}

// findDirection asks gonum for the direction in the scaled variables, and converts it back.
func (l *lbfgs) findDirection() {
	floats.DivTo(l.scaled.X, l.s.W, l.scale)
	floats.MulTo(l.scaled.Gradient, l.s.Grad, l.scale)
	if l.memory == nil {
		// An old one would keep the infinite 1/curvature of any step along which f was linear.
		l.memory = &optimize.LBFGS{Store: 30}
		l.memory.InitDirection(&l.scaled, l.direction)
	} else {
		l.memory.NextDirection(&l.scaled, l.direction)
	}
	floats.Mul(l.direction, l.scale)
}

// rescale adopts the scales at the current point, unless they are much like those in use.
func (l *lbfgs) rescale() {
	scale := curvatureScales(l.s)
	if scale == nil {
		return
	}
	ratios := floats.DivTo(vectorLike(scale), scale, l.scale)
	if floats.Max(ratios) > 1000*floats.Min(ratios) {
		l.scale = scale
		l.memory = nil
	}
}
