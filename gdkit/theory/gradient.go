package theory

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// slopeAlong estimates the derivative of f at w along direction from values alone.
func slopeAlong(f gdkit.Objective, w, direction []float64, h float64) float64 {
	x := make([]float64, len(w))
	line := func(t float64) float64 { return f.Value(floats.AddScaledTo(x, w, t, direction)) }
	return fd.Derivative(line, 0, &fd.Settings{Formula: fd.Central, Step: h})
}

// Gradient checks f's Grad at w against finite differences. Left is the largest
// relative error of a coordinate, and the note names that coordinate. Choose a w
// that is not a kink, nor a point where a wrong term happens to vanish.
func Gradient(f gdkit.Objective, w []float64) Check {
	c := statement("Gradient check at "+text.Vector(w), "relative error", "tolerance")
	if complaint := unusable(f, w); complaint != "" {
		return c.unless(complaint)
	}
	grad, value := gradient(f, w), f.Value(w)
	if !kernel.Finite(value) {
		return c.unless("f is not finite at w")
	}
	worst, note := -1.0, ""
	axis := make([]float64, len(w))
	for i, claimed := range grad {
		axis[i] = 1
		// No one step suits every function, so the gradient gets the benefit of the best.
		best, measured := math.Inf(1), math.NaN()
		for _, h := range []float64{1e-5 * max(1, math.Abs(w[i])), 1e-7 * max(1, math.Abs(w[i])), 1e-5 * max(math.Abs(w[i]), 1e-5)} {
			slope := slopeAlong(f, w, axis, h)
			noise := 8*kernel.Epsilon*math.Abs(value)/h + h*h
			if noise > 1e-3*math.Abs(slope) && !math.IsNaN(measured) {
				continue
			}
			if off := math.Abs(claimed-slope) / max(math.Abs(claimed), math.Abs(slope), 1e5*noise); off < best || math.IsNaN(measured) {
				best, measured = min(off, math.Inf(1)), slope
			}
		}
		if axis[i] = 0; math.IsNaN(best) {
			best = math.Inf(1)
		}
		if best > worst {
			name := fmt.Sprintf("w[%d]", i)
			if names := objective.From(f).Variables(); i < len(names) {
				name += " (" + names[i] + ")"
			}
			worst, note = best, fmt.Sprintf("worst in %s: Grad gives %s and differences give %s", name, text.Number(claimed), text.Number(measured))
		}
	}
	return c.judge(worst, 1e-5, 0).at(note, slices.Clone(w))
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
	length, h := floats.Norm(grad, 2), 1e-6*max(1, floats.Norm(w, 2))
	scale := 1e7*length + (1+math.Abs(f.Value(w)))/h // differences are good to about six digits
	c = c.search(Cube(len(w), 0, 0), "v", func(s sampler) trial {
		v := randomDirection(s.Rand, len(w))
		return trial{slopeAlong(f, w, v, h), length, scale, [][]float64{v}, 0}
	})
	if length > 0 && c.Holds() {
		floats.Scale(1/length, grad)
		attained := statement("The gradient attains it", "‖∇f(w)‖", "slope along ∇f(w)").judge(length, slopeAlong(f, w, grad, h), scale)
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
