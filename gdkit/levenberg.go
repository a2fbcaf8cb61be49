package gdkit

import (
	"cmp"
	"math"
)

// LevenbergMarquardt minimises a [SumOfSquares] ½‖r(w)‖² with Jacobian J:
//
//	solve (JᵀJ + λ D²) d = −Jᵀr
//	w ← w + d
//
// D holds the sizes of J's columns, raised where a parameter might otherwise move by many times its
// own size. A small λ gives nearly the Gauss-Newton step and a large one a short step of descent;
// λ falls after a step that lowers f and rises until one does. Each step is bent to follow the
// valley (the geodesic acceleration of Transtrum and Sethna). The recorded step size is 1/λ.
//
// It can keep to a [Box]. A parameter that a bound holds against the gradient stays there for that
// step, and the step of the others is projected.
type LevenbergMarquardt struct {
	Damping float64 // the first λ; 0.1 if left out
}

// Each column of J/D has a length of at most 1, so λ has no units.
const leastDamping, mostDamping = 1e-30, 1e100

// Start implements [Method].
func (m LevenbergMarquardt) Start(s *State) (Update, error) {
	f := problemOf(s)
	if f.Squares == nil {
		return nil, lacks("LevenbergMarquardt", "residuals (gdkit.SumOfSquares), such as objective.Residuals")
	}
	lambda := cmp.Or(m.Damping, 0.1)
	box, err := needBox("LevenbergMarquardt", s)
	err = cmp.Or(
		err,
		f.CheckDense("LevenbergMarquardt", f.Squares.Count+len(s.W), len(s.W)),
		positive("LevenbergMarquardt.Damping", lambda),
	)
	if err != nil {
		return nil, err
	}
	model := newLinearisation(f, s, box)
	s.Hooks.ValueGrad = model.valueGrad
	s.Hooks.Remaining = model.remaining
	var progress stagnation
	return func() {
		model.update()
		if progress.observe(s) {
			s.Stuck = nothingToGain
			return
		}
		used, gain := dampedStep(model, lambda, mostDamping)
		if used == 0 { // where columns are nearly dependent, only a longer step may gain visibly
			used, gain = dampedStep(model, leastDamping, lambda)
		}
		if used == 0 {
			s.Stuck = "no damping gives a step that lowers the value"
			return
		}
		s.Size = 1 / used
		fall := 3.0
		if math.Abs(gain-1) < 0.1 { // the model is accurate
			fall = 10
		}
		lambda = max(used/fall, leastDamping)
	}, nil
}

// dampedStep takes the first step that lowers f as λ rises to its limit. It returns that λ, and the
// decrease as a share of the one that the model predicts. If there is no such step, λ is 0.
func dampedStep(model *linearisation, lambda, limit float64) (used, gain float64) {
	s := model.s
	step := vectorLike(s.W)
	lastLength := math.Inf(1)
	for ; model.factors != nil && lambda < limit; lambda *= 4 {
		predicted := model.solve(step, model.residuals, lambda)
		length := model.length(step)
		if !moves(s.W, step) {
			break
		}
		if length > 0.9*lastLength {
			continue // much the same step has just failed
		}
		lastLength = length
		clipToBox(step, s.W, model.box)
		if !model.bend(step, lambda) {
			continue
		}
		trial := s.Trial(step, 1)
		change := model.change(trial, predicted)
		if change < 0 && hasFiniteSlope(s, trial, model.triedValue) {
			copy(s.W, trial)
			return lambda, -change / predicted
		}
		if predicted < model.leastVisibleChange() {
			break
		}
	}
	return 0, 0
}

// moves reports whether a step is long enough to change w, despite rounding.
func moves(w, step []float64) bool {
	for i, x := range w {
		if x+step[i] != x {
			return true
		}
	}
	return false
}

// clipToBox shortens each coordinate of a step from w that would cross a bound.
func clipToBox(step, w []float64, box Bounded) {
	for i, x := range w {
		lower, upper := box.Bounds(i)
		step[i] = min(max(step[i], lower-x), upper-x)
	}
}

// String implements [fmt.Stringer].
func (LevenbergMarquardt) String() string { return "Levenberg-Marquardt" }
