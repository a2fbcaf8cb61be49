package course

import "testing"

func TestPLQ(t *testing.T) {
	t.Parallel()
	const name = "08-plq-finite-termination"
	run := section(t, name, "Two steps to the minimum").has("converged [after 2 steps")
	run.row("0").near(0, 2, 11.0/4, 7.0/2)
	run.row("1").near(0, 1.0/4, -15.0/16, 1.0/2)
	run.row("2").near(0, 0, -1, 0)

	constants := section(t, name, "The function")
	constants.row("Convexity").has("holds")
	constants.row("Smoothness constant").has("holds").near(0, 2, 2)
	constants.from("violated").near(0, 2, 1.9)

	starts := section(t, name, "Why it ends")
	starts.row("2").near(0, 5, 2, 3)
	starts.row("4").near(0, 85, 4, 5)
	lucky := section(t, name, "Any other step")
	lucky.row("5 0.625").near(0, 0, 0)
	// Right of 1, the step 0.6 takes x to (x − 3)/10.
	lucky.row("33 0.6").near(1e-15, 3, 0)
	lucky.row("333 0.6").near(1e-15, 33, 0)

	broken := section(t, name, "What breaks")
	broken.row("descent, η = 1").has("cycling", "-0.75")
	// The cycle is at ±η/(4 − 3η) = ±3, where f = 7.
	cycle := broken.row("descent, η = 1.2").has("cycling")
	cycle.near(1e-6, cycle.numbers()[0], 7)
	broken.row("descent, η = 1.5").has("diverged")
}
