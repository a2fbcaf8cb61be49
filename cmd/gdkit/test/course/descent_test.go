package course

import (
	"math"
	"testing"
)

const descentNotebook = "03-gradient-descent"

func TestDescentExamples(t *testing.T) {
	t.Parallel()
	section(t, descentNotebook, "The algorithm").row("4").near(0, 4.0/16, -2.0/16, 20.0/256)

	example := section(t, descentNotebook, "A worked example")
	example.row("0").near(0, -7, 10, 5.25, -2.5, 4)
	for name, want := range map[string]float64{"x": -6.013363461010158, "y": 8.070368744177664} {
		example.row(name+", the run").near(0, want)
		example.row(name+", the formula").near(4e-15, want)
	}
	// The minimum is 0, so the run goes on to the last digits: y is then 2·0.8¹⁴⁶ ≈ 1e-14 from 8.
	example.has("out of steps [after 15 steps", "converged [after 146 steps")
}

func TestDescentDirections(t *testing.T) {
	t.Parallel()
	steepest := section(t, descentNotebook, "The steepest direction")
	length := math.Hypot(2.5, 4)
	steepest.from("∇f at").near(0.05, math.Atan2(4, -2.5)*180/math.Pi, length)
	steepest.row("↳ The gradient attains it").has("holds").near(1e-5, length, length)

	errors := section(t, descentNotebook, "Any descent direction").from("f(w) − min f")
	before := 0.0
	for _, angle := range []string{"0°", "45°", "70°", "95°"} {
		last := errors.from(" " + angle).from("to (40,").numbers()[1]
		if last <= before || (last > 5.25) != (angle == "95°") {
			t.Errorf("turned by %s the error goes from 5.25 to %v; a smaller turn gave %v", angle, last, before)
		}
		before = last
	}
}

// On w² from 1 the step is 1 − 2η, and the printed line of (3.5) solves to 1/(1 + 2η).
func TestDescentModelSlip(t *testing.T) {
	t.Parallel()
	model := section(t, descentNotebook, "The step as a minimiser")
	model.row("the minimiser of the model").near(1e-6, 1-2*0.2)
	model.row("the gradient step").near(1e-6, 1-2*0.2)
	model.row("the line as printed").near(1e-6, 1/(1+2*0.2))
}

// The least of ‖w − c‖² over a set is at the projection of c = (1.5, 1).
func TestDescentWithinSets(t *testing.T) {
	t.Parallel()
	sets := section(t, descentNotebook, "Staying within a set")
	length := math.Hypot(1.5, 1)
	sets.from("minimiser within the ball at").near(1e-3, 1.5/length, 1/length)
	for name, w := range map[string][2]float64{
		"ball": {1.5 / length, 1 / length}, "box": {1, 0.8}, "simplex": {0.75, 0.25},
	} {
		sets.row(name).near(1e-5, w[0], w[1], 2*(w[0]-1.5), 2*(w[1]-1))
	}
}

// From (1.03, 0.22), ten steps lead to a bounce between (0.03, −0.18) and (−0.07, 0.02).
func TestDescentAcrossAKink(t *testing.T) {
	t.Parallel()
	kink := section(t, descentNotebook, "What breaks")
	kink.from(") to (").near(1e-9, 0.03, -0.18)
	kink.from("to (20,").near(1e-9, 20, 0.03+2*0.18)
}
