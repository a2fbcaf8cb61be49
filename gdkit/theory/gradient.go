package theory

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Gradient checks f's Grad at w against finite differences. Left is the largest
// relative error of a coordinate, and the note names that coordinate. At a kink, or where rounding
// hides the slope, the verdict is [Unmet]. Do not choose a w at which a wrong term happens to vanish.
func Gradient(f gdkit.Objective, w []float64) Check {
	c := statement("Gradient check at "+text.Vector(w), "relative error", "tolerance")
	if complaint := unusable(f, w); complaint != "" {
		return c.unless(complaint)
	}
	grad, value := gradient(f, w), f.Value(w)
	if !kernel.Finite(value) {
		return c.unless("f is not finite at w")
	}
	const tolerance = 1e-5
	names, noise := objective.From(f).Variables(), valueDoubt(f, w)
	worst, uncertainty, note, coarse := -1.0, 0.0, "", ""
	for i, claimed := range grad {
		name := fmt.Sprintf("w[%d]", i)
		if i < len(names) {
			name += " (" + names[i] + ")"
		}
		along := axis(len(w), i)
		slope, doubt := slopeAlong(f, w, along, noise)
		size := max(math.Abs(claimed), math.Abs(slope))
		if scale := max(size, steepness(f, w, along)); !(doubt <= tolerance*scale) && (scale != 0 || slope != 0) {
			coarse = complainIf(true, "differences cannot fix the slope in %v: w is at a kink or at the edge of the domain, or rounding hides the slope", name)
		}
		off := math.Abs(claimed-slope) / max(size, doubt/tolerance) // above the tolerance only beyond the doubt
		if !kernel.Finite(claimed) && kernel.Finite(slope) {
			off = math.Inf(1)
		} else if claimed == slope {
			off = 0
		}
		if off > worst {
			worst, note = off, fmt.Sprintf("worst in %s: Grad gives %s and differences give %s", name, text.Number(claimed), text.Number(slope))
			uncertainty = doubt / max(size, doubt, math.SmallestNonzeroFloat64)
		}
	}
	if worst < 0 {
		return c.unless(coarse)
	}
	c = c.judge(worst, tolerance, 0, 0).at(note, slices.Clone(w))
	if c.Uncertainty = uncertainty; c.Holds() {
		return c.unless(coarse)
	}
	return c
}

// SteepestDirection checks that along no unit vector does f climb faster than
// ‖∇f(w)‖, and that along the gradient it climbs just that fast (Katselis, section
// 3.3). The slopes come from values of f. The witness is a direction.
func SteepestDirection(f gdkit.Objective, w []float64) Check {
	c := statement("Steepest direction at "+text.Vector(w), "slope along a unit vector v", "‖∇f(w)‖")
	if complaint := unusable(f, w); complaint != "" {
		return c.unless(complaint)
	}
	grad := gradient(f, w)
	length, noise, unsure := floats.Norm(grad, 2), valueDoubt(f, w), gradientDoubt(f, w)
	slopeTrial := func(v []float64) trial {
		slope, doubt := slopeAlong(f, w, v, noise)
		if math.IsNaN(slope) {
			slope = 0 // with an infinite doubt
		}
		return trial{left: slope, right: length, scale: max(length, steepness(f, w, v)), doubt: func() float64 { return doubt + unsure }, points: [][]float64{v}}
	}
	c = c.search(Cube(len(w), 0, 0), "v", func(s sampler) trial { return slopeTrial(randomDirection(s.Rand, len(w))) })
	if length > 0 && c.Holds() {
		floats.Scale(1/length, grad)
		t := slopeTrial(grad)
		t.left, t.right = t.right, t.left
		attained := t.judge(statement("The gradient attains it", "‖∇f(w)‖", "slope along ∇f(w)"))
		if c.Links = []Check{attained}; !attained.Holds() {
			return attained.at("along v = "+text.Vector(grad), grad)
		}
	}
	return c
}

func randomDirection(rng *rand.Rand, dim int) []float64 {
	v := make([]float64, dim)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	return v
}
