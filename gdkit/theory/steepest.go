package theory

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// SteepestDirection checks that along no unit vector does f climb faster than
// ‖∇f(w)‖, and that along the gradient it climbs just that fast (Katselis, section
// 3.3). The slopes come from values of f. The witness is a direction.
func SteepestDirection(f gdkit.Objective, w []float64) Check {
	c := statement("Steepest direction at "+text.Vector(w), "slope along a unit vector v", "‖∇f(w)‖")
	if reason := cannotEvaluate(f, w); reason != "" {
		return c.unless(reason)
	}
	grad := gradient(f, w)
	length := floats.Norm(grad, 2)
	noise := valueError(f, w)
	gradError := gradientError(f, w)
	slopeTrial := func(v []float64) trial {
		measured := slopeAlong(f, w, v, noise)
		return trial{
			left:       measured.Slope,
			right:      length,
			scale:      max(length, measured.scale),
			points:     [][]float64{v},
			errorBound: func() float64 { return measured.Error + gradError },
		}
	}
	c = c.search(Cube(len(w), 0, 0), "v", func(s sampler) trial {
		return slopeTrial(randomDirection(s.Rand, len(w)))
	})
	if length > 0 && c.Holds() {
		floats.Scale(1/length, grad)
		t := slopeTrial(grad)
		t.left, t.right = t.right, t.left
		attained := t.compare(statement("The gradient attains it", "‖∇f(w)‖", "slope along ∇f(w)"))
		if attained.Verdict == Violated {
			steepest := claim{f: f, w: w, direction: grad, slope: length, noise: noise}
			_, refuted := steepest.measure()
			attained = attained.unless(reasonIf(!refuted, "rounding hides the slope along ∇f(w)"))
		}
		if !attained.Holds() {
			return attained.at("along v = "+text.Vector(grad), grad)
		}
		c.Links = []Check{attained}
	}
	return c
}
