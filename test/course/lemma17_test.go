package course

import (
	"math"
	"testing"
)

const lemma17Notebook = "06-lemma-17"

func TestLemma17SlackIsTheDroppedTerm(t *testing.T) {
	t.Parallel()
	noise := section(t, lemma17Notebook, "The lemma")
	for _, eta := range []string{"0.01", "0.1", "1", "10"} {
		row := noise.row(eta)
		got := row.numbers()
		left, dropped := got[0], got[3]
		row.near(1e-5, left, left+dropped, dropped)
	}

	chain := section(t, lemma17Notebook, "From vectors to values")
	dropped := chain.from("/(2η), is").numbers()[1]
	sides := chain.from("holds").numbers()
	if math.Abs(sides[1]-sides[0]-dropped) > 2e-4 || dropped <= 0 {
		t.Errorf("the sides are %v, but the dropped term is %v", sides[:2], dropped)
	}
	whole := chain.row("Note 19").has("holds").numbers()
	reached := whole[0]
	for _, link := range []string{"Jensen's inequality", "convexity", "Lemma 17"} {
		row := chain.row("↳ by " + link).has("holds")
		row.near(0, reached)
		reached = row.numbers()[1]
	}
	if reached != whole[1] {
		t.Errorf("the links end at %v, and Note 19 at %v", reached, whole[1])
	}
}

func TestLemma17Bounds(t *testing.T) {
	t.Parallel()
	const b, rhoSquared = 5.0, 5.0
	best := section(t, lemma17Notebook, "The best step")
	best.from("bound so far from").near(0.06, 1, b*math.Sqrt(rhoSquared)*(10+0.1)/2, 100, b*math.Sqrt(rhoSquared)/10)
	note25 := best.row("Note 25").has("holds")
	note25.near(1e-5, note25.numbers()[0], b*math.Sqrt(rhoSquared/100))

	accuracy := section(t, lemma17Notebook, "Choosing the accuracy first")
	accuracy.row("1").has("holds").near(1e-9, 1/rhoSquared, 125)
	accuracy.row("0.1").has("holds").near(1e-9, 0.1/rhoSquared, 12500)

	worst := section(t, lemma17Notebook, "The worst case")
	for _, row := range []string{
		"best of the points", "their average", "↳ by Jensen's inequality", "↳ by convexity", "↳ by Lemma 17",
	} {
		worst.row(row).near(1e-6, 0.755929, 0.755929)
	}

	broken := section(t, lemma17Notebook, "What breaks")
	broken.row("Note 19").has("not convex")
	broken.row("↳ by convexity").has("violated")
	broken.row("↳ by Lemma 17").has("holds")
}

func TestLemma17Slips(t *testing.T) {
	t.Parallel()
	forms := section(t, lemma17Notebook, "The same result in other lectures")
	forms.row("As printed, ρ = 1/4").has("violated").near(0, 1.0/2, 1.0/4)
	forms.row("Lemma 17, averaged").has("holds").near(0, 1.0/2, 1.0/2)
	forms.row("With the start").has("holds").near(1e-9, 0.3, 1)
	forms.row("Without the start").has("violated").near(1e-9, 0.25+0.8, 1)

	// The errors are 8, 8 − 1/8, …, 1/8 and then 0, which add up to 260.
	counts := section(t, lemma17Notebook, "Choosing the accuracy first")
	counts.row("D²L/ε²").has("no").near(1e-6, 512, 260.0/512)
	counts.row("D²L²/ε²").has("yes").near(1e-6, 4096, 260.0/4096)
}
