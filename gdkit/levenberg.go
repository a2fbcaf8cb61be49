package gdkit

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
)

// LevenbergMarquardt minimises a [SumOfSquares] ½‖r(w)‖² with Jacobian J:
//
//	solve (JᵀJ + λ D²) d = −Jᵀr
//	w ← w + d
//
// D holds the sizes of J's columns. A small λ gives nearly the Gauss-Newton
// step and a large one a short step of descent; λ falls after a step that lowers
// f and rises until one does. Each step is bent to follow the valley (the
// geodesic acceleration of Transtrum and Sethna). The recorded step size is 1/λ.
//
// It can keep to a [Box]. A parameter that a bound holds against the gradient stays there for that
// step, and the step of the others is projected.
type LevenbergMarquardt struct {
	// Damping is the first λ; 100 if left out, since a long first step can leave a parameter
	// on a plateau.
	Damping float64
}

// Start implements [Method].
func (m LevenbergMarquardt) Start(s *State) (Update, error) {
	f := problemOf(s)
	if f.Squares == nil {
		return nil, lacks("LevenbergMarquardt", "residuals (gdkit.SumOfSquares), such as objective.Residuals")
	}
	lambda := cmp.Or(m.Damping, 100)
	box, err := needBox("LevenbergMarquardt", s)
	err = cmp.Or(
		err,
		f.CheckDense("LevenbergMarquardt", f.Squares.Count+len(s.W), len(s.W)),
		positive("LevenbergMarquardt.Damping", lambda),
	)
	if err != nil {
		return nil, err
	}
	model := newLinearisation(f.Squares, s, box)
	s.Hooks.Remaining = model.remaining
	direction := vectorLike(s.W)
	acceleration := vectorLike(s.W)
	return func() {
		model.update()
		for ; model.usable && lambda < 1e100; lambda *= 2 {
			model.solve(direction, model.residuals, lambda)
			if !moves(s.W, direction) {
				break
			}
			clipToBox(direction, s.W, box)
			model.solve(acceleration, model.curvature(direction), lambda)
			if !(model.length(acceleration) <= 0.375*model.length(direction)) {
				continue // the linear model does not reach that far
			}
			floats.AddScaled(direction, 0.5, acceleration)
			trial := s.Trial(direction, 1)
			if s.ValueAt(trial) < s.Value {
				copy(s.W, trial)
				s.Size = 1 / lambda
				lambda = max(lambda/3, 1e-40)
				return
			}
		}
		s.Stuck = "no damping gives a step that lowers the value"
	}, nil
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
