package course

import (
	"math"
	"testing"
)

const smoothNotebook = "07-smooth-functions"

func TestSmoothDescentLemmaAndEdge(t *testing.T) {
	t.Parallel()
	lemma := section(t, smoothNotebook, "The descent lemma")
	lemma.row("Descent lemma").has("holds")
	lemma.from("holds").row("Descent lemma").has("violated")
	lemma.from("/L at").near(1e-3, 1-1/math.Sqrt(5), math.Sqrt(1.25)-0.2)

	edge := section(t, smoothNotebook, "The edge at 2/L")
	edge.row("0.25").near(0, 0, 0)
	edge.row("0.49").near(1e-5, -0.96, 1.5*math.Pow(0.96, 100))
	edge.row("0.5").near(0, -1, 1.5, 4.5)
	edge.row("0.51").near(1e-2, -1.04, 1.5*math.Pow(1.04, 100))
}

func TestSmoothBell(t *testing.T) {
	t.Parallel()
	bell := section(t, smoothNotebook, "Without convexity")
	bell.row("0.5").near(1e-14, 2.0411787583537833)
	bell.row("0.5").near(5e-5, 2.0412, 3.1232)
	bell.row("-0.5").near(5e-5, -2.0412, -3.1232)
	bell.row("0").near(0, 0, 0)
	check := bell.row("Theorem 3.2").has("holds")
	check.near(1e-4, check.numbers()[0], 4*math.Exp(-0.25))
}

func TestSmoothRates(t *testing.T) {
	t.Parallel()
	const l, bSquared = 1e4, 30
	convex := section(t, smoothNotebook, "With convexity")
	check := convex.row("O(1/k) theorem").has("holds")
	check.near(1e-5, check.numbers()[0], l*bSquared/(2*30000))
	for name, share := range map[string]float64{"0.1": 0.1, "1": 1, "1.9": 1.9} {
		row := section(t, smoothNotebook, "Any step below 2/L").row(name).has("holds")
		row.near(0.5, row.numbers()[0], l*bSquared/(share*(1-share/2)*1000))
	}

	worst := section(t, smoothNotebook, "The worst case")
	worst.row("4").near(1e-12, 1.0/6, 1.0/6, 3.0/8)
	worst.row("100").near(1e-12, 3.0/402, 3.0/402, 3.0/200)
}

func TestSmoothStrongConvexity(t *testing.T) {
	t.Parallel()
	strong := section(t, smoothNotebook, "Strong convexity")
	strong.row("Strong convexity").has("holds")
	strong.from("holds").row("Strong convexity").has("violated")
	strong.from("m = 1. tangent. w at").from("(").near(5e-4, 0.25, 1.0/32+math.Sqrt(5)/4)

	// From (−4, 1.5) the step 1/4 ends y at once, and multiplies x by 3/4.
	fall := math.Pow(9.0/16, 40)
	strong.row("Linear rate").has("holds").near(1e-14, 8*fall, 2*(16+2.25)*fall)
	strong.row("linear:").near(1e-3, 9.0/16)
	strong.from("the best of them at").near(1e-3, 2.0/(4+1), (4.0-1)/(4+1))
}

func TestSmoothAgainstLipschitz(t *testing.T) {
	t.Parallel()
	race := section(t, smoothNotebook, "A hundred million steps against ten thousand").has("step 100,000,000")
	race.row("Lipschitz, average").has("holds").near(1e-8, 1e8, 0, 1e-4)
	race.row("smooth, last point").has("holds").near(1e-12, 1e4, 0, 1e-4)

	// On |w − 1| the run hops between 0.7 and 1.2, whose mean is 0.95.
	section(t, smoothNotebook, "What breaks").row("10,000").near(2e-4, 0.2, 0.05)
}
