package course

import (
	"math"
	"testing"
)

func TestStartHere(t *testing.T) {
	t.Parallel()
	const name = "00-start-here"

	// The slower coordinate starts with a gradient of 8, and a step multiplies it by 1 − 2η.
	steps := math.Ceil(math.Log(1e-9/8) / math.Log(0.8))
	run := section(t, name, "A first run").row("descent, η = 0.1").has("converged")
	run.near(1e-6, steps, 0, 1, 2)

	// After 20 steps the offsets (−4, −2) have been multiplied by (1 − 2η)²⁰ and (1 − 8η)²⁰.
	section(t, name, "A first widget").has("η = 0.22").from("from (").
		near(0.005, -3, 0, 1-4*math.Pow(0.56, 20), 2-2*math.Pow(0.76, 20))

	section(t, name, "Go in a notebook").from("count is").near(0, 5, 0)
}
