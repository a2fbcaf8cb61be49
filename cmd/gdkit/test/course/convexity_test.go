package course

import (
	"math"
	"testing"
)

func TestConvexityCounterexamples(t *testing.T) {
	t.Parallel()
	const name = "01-convexity"
	wells := func(w float64) float64 { return w*w*w*w/4 - w*w + w/4 }
	witness := func(o output, count int) []float64 {
		t.Helper()
		values := numbersIn(o.from("[at u =").text)
		if len(values) < count {
			t.Fatalf("no witness of %d numbers in:\n%s", count, o.text)
		}
		return values
	}
	section(t, name, "").has("The chord dips below the graph")

	sets := section(t, name, "Convex sets")
	sets.row("Convex set").has("holds")
	sets.has("y against x. bitten disc")
	inBitten := func(x, y float64) bool { return math.Hypot(x, y) <= 1 && math.Hypot(x-1, y) >= 1 }
	if p := witness(sets, 4); !inBitten(p[0], p[1]) || !inBitten(p[2], p[3]) || inBitten((p[0]+p[2])/2, (p[1]+p[3])/2) {
		t.Errorf("the segment %v does not leave the bitten disc", p[:4])
	}

	functions := section(t, name, "Convex functions")
	for _, f := range []string{"f₁", "f₂", "f₃", "f₄"} {
		functions.row(f).has("holds")
	}
	functions.row("Convexity").has("violated")
	ends := witness(functions, 2)
	if u, w := ends[0], ends[1]; wells((u+w)/2) <= (wells(u)+wells(w))/2 {
		t.Errorf("the chord from %v to %v is no counterexample", u, w)
	}
	functions.has("Convex set: holds. f(w) against w. w².", "Convex set: violated. f(w) against w. w⁴/4")

	tangents := section(t, name, "Tangents lie below").has("violated")
	tangents.row("First-order condition").has("holds")
	points := witness(tangents, 2)
	if u, w := points[0], points[1]; wells(u) >= wells(w)+(w*w*w-2*w+0.25)*(u-w) {
		t.Errorf("the tangent at %v is not above the graph at %v", w, u)
	}
}

func TestConvexityValues(t *testing.T) {
	t.Parallel()
	const name = "01-convexity"
	// The points −1, 0 and 2 have the mean 1/3 and the variance 14/9.
	jensen := section(t, name, "Jensen's inequality")
	jensen.row("Jensen's inequality").has("holds").near(1e-5, 1.0/9, 5.0/3, 14.0/9)

	// The wells are the outer roots of w³ − 2w + 1/4, by Viète's formula.
	minima := section(t, name, "Minima")
	angle := math.Acos(-3.0/16*math.Sqrt(1.5)) / 3
	radius := 2 * math.Sqrt(2.0/3)
	minima.from("from −0.2").from("to (").near(0.005, radius*math.Cos(angle+2*math.Pi/3))
	minima.from("from 0.4").from("to (").near(0.005, radius*math.Cos(angle))
	// On [0, 1], f(w) = w is least where its slope is 1.
	minima.row("0").has("yes").near(0, 0, 1, 0)
	minima.row("0.5").has("no").near(0, 0.5, 1, -0.5)
	minima.row("1").has("no").near(0, 1, 1, -1)

	enough := section(t, name, "Near enough")
	for _, sign := range []string{"", "-"} {
		enough.row(sign+"0.1").has("yes").near(0, 0.01)
		enough.row(sign+"0.11").has("no").near(0, 0.0121)
	}

	steepest := section(t, name, "Lipschitz functions")
	for row, r := range map[string]float64{"±1": 1, "±10": 10, "±100": 100} {
		steepest.row(row).near(1e-3, 1, r/math.Sqrt(r*r+0.25), 2*r)
	}

	smooth := section(t, name, "Smooth functions")
	smooth.row("‖w‖²").has("holds holds").near(0, 2, 2)
	smooth.row("bowl").has("holds holds").near(0, 3, 3)
	smooth.row("saddle").has("holds violated").near(0, 5, 5)
}
