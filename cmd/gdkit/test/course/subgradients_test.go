package course

import "testing"

func TestSubgradients(t *testing.T) {
	t.Parallel()
	const name = "02-subgradients"
	section(t, name, "").has("slope = 1.2", "The line rises above the graph", "too high at 2")

	abs := section(t, name, "Lines beneath the graph")
	abs.row("-1").has("{-1}")
	abs.row("0").has("[-1, 1]")
	abs.row("1").has("{1}")
	abs.has("slopes in ∂f(0) = [-1, 1]", "subgradients of |w| from (-2, -1) to (2, 1)")
	abs.row("Subgradient 0.5 at 0").has("holds")
	abs.row("Subgradient 1 at 0").has("holds")
	abs.row("Subgradient 1.2 at 0").has("violated", "[at u = 2]").near(1e-9, 2.4, 2)

	rules := section(t, name, "Kinks, multiples and sums").has("slopes in ∂f(0) = [-0.5, 2]")
	rules.row("3|w| + 5").has("[-3, 3] [-3, 3]")
	rules.row("|w| + kink").has("[-1.5, 3] [-1.5, 3]")

	maximum := section(t, name, "A maximum of functions").has("slopes in ∂f(1) = [-1, 2]")
	maximum.row("(1, 1)").has("{(0, 0)}").near(0, 3, 0)
	maximum.row("(0.5, 0.25)").has("hull", "(-1, -2)", "(0, 0)").near(0, 1, 0)
	maximum.row("(-1, 0)").has("{(-1, -2)}").near(0, -1, 2)

	minimum := section(t, name, "Recognising a minimum")
	minimum.row("0.5").has("[-1.5, -0.5] no yes")
	minimum.row("1.5").has("[-2.5, 0.5] yes no")

	lemma := section(t, name, "Lipschitz means short subgradients")
	lemma.row("Lipschitz constant").has("holds").near(1e-5, 2, 2)
	lemma.row("Subgradients are bounded").has("holds").near(0, 2, 2)
	tooSmall := lemma.from("Lipschitz constant [at")
	tooSmall.row("Lipschitz constant").has("violated").near(1e-5, 2, 1.5)
	tooSmall.row("Subgradients are bounded").has("violated").near(0, 2, 1.5)
}

func TestSubgradientAssumptions(t *testing.T) {
	t.Parallel()
	const name = "02-subgradients"

	// The tangent of w² at 1 misses by (u − 1)², and that of −w² is on the wrong side.
	exists := section(t, name, "When there is one")
	for row, u := range map[string]float64{"-1": -1, "0": 0, "1": 1, "2": 2} {
		exists.row(row).near(0, u*u, 2*u-1, (u-1)*(u-1))
	}
	exists.has("stays beneath the graph. f(w) against w. w².", "rises above the graph. f(w) against w. -w².")
	for _, slope := range []string{"-1", "-2", "-5"} {
		exists.row("Subgradient " + slope + " at 0").has("violated")
	}

	// A negative multiple of |w| has no subgradient at 0.
	for _, slope := range []string{"-1", "0", "1"} {
		section(t, name, "Kinks, multiples and sums").row("Subgradient " + slope + " at 0").has("violated")
	}

	// Lemma 21 without convexity: on [−2, 2] the slope of −w² comes near 4.
	hill := section(t, name, "Lipschitz means short subgradients").from("Subgradient 0 at 0")
	hill.row("Subgradient 0 at 0").has("violated").near(0, 0, -4)
	hill.row("Lipschitz constant").has("violated").near(0.01, 4, 1)
}
