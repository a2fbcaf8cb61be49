package course

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

const lemma17Notebook = "06-lemma-17"

// From the start the error is f(0) − f(w*), and the guarantee is B²/(2ηT) + ηρ²/2 with B² = 25 and ρ² = 5.
func TestLemma17Widget(t *testing.T) {
	t.Parallel()
	widget := section(t, lemma17Notebook, "").has("η = 0.16", "y against x")
	widget.from("ends at").near(0.005, 25/(2*0.16*50)+0.16*5/2)
	widget.from("error of the average from").near(0.005, 1, math.Sqrt(17)+6-1, 50)
}

func TestLemma17SlackIsTheDroppedTerm(t *testing.T) {
	t.Parallel()
	lemma := section(t, lemma17Notebook, "The lemma")
	dropped := func(x, y, eta float64) float64 { return ((x-4)*(x-4) + (y-3)*(y-3)) / (2 * eta) }
	rng := rand.New(rand.NewPCG(17, 0))
	for _, eta := range []float64{0.01, 0.1, 1, 10} {
		var x, y float64
		for range 50 {
			x, y = x-eta*rng.NormFloat64(), y-eta*rng.NormFloat64()
		}
		lemma.row(fmt.Sprint(eta)).near(1e-5, dropped(x, y, eta), dropped(x, y, eta))
	}
	var x, y float64
	for range 25 {
		x, y = x-0.23*(x-4)/math.Hypot(1, x-4), y-0.23*math.Copysign(2, y-3)
	}
	lemma.from("they differ by").near(1e-6, dropped(x, y, 0.23))

	chain := section(t, lemma17Notebook, "From vectors to values")
	whole := chain.row("all three").has("holds").numbers()
	reached := whole[0]
	for _, link := range []string{"Jensen", "convexity", "Lemma 17"} {
		row := chain.row(link).has("holds")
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
	best.from("bound so far from").near(0.06, 1, b*math.Sqrt(rhoSquared)*(10+0.1)/2, 100,
		b*math.Sqrt(rhoSquared)/10)
	note25 := best.row("Note 25").has("holds")
	note25.near(1e-5, note25.numbers()[0], b*math.Sqrt(rhoSquared/100))

	accuracy := section(t, lemma17Notebook, "Choosing the accuracy first")
	accuracy.row("1").has("holds").near(1e-9, 1/rhoSquared, 125)
	accuracy.row("0.1").has("holds").near(1e-9, 0.1/rhoSquared, 12500)

	worst := section(t, lemma17Notebook, "The worst case")
	for _, row := range []string{"best of the points", "their average", "Jensen", "convexity", "Lemma 17"} {
		worst.row(row).near(1e-6, 0.755929, 0.755929)
	}

	broken := section(t, lemma17Notebook, "What breaks")
	broken.row("Note 19").has("not convex")
	broken.row("convexity").has("violated")
	broken.row("Lemma 17").has("holds")
}

func TestLemma17Slips(t *testing.T) {
	t.Parallel()
	forms := section(t, lemma17Notebook, "The same result in other lectures")
	forms.row("ρ = 1/4").has("violated").near(0, 1.0/2, 1.0/4)
	forms.row("ρ = 1/2").has("holds").near(0, 1.0/2, 1.0/2)
	forms.row("included").has("holds").near(1e-9, 0.3, 1)
	forms.row("left out").has("violated").near(1e-9, 0.25+0.8, 1)

	// The errors are 8, 8 − 1/8, …, 1/8 and then 0, which add up to 260.
	counts := section(t, lemma17Notebook, "Choosing the accuracy first")
	counts.row("D²L/ε²").has("no").near(1e-6, 512, 260.0/512)
	counts.row("D²L²/ε²").has("yes").near(1e-6, 4096, 260.0/4096)
}
