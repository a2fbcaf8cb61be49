package course

import (
	"math"
	"testing"
)

const stochasticNotebook = "11-stochastic-gradient"

func TestStochasticBound(t *testing.T) {
	t.Parallel()
	section(t, stochasticNotebook, "Fresh samples").row("Unbiased gradient").has("holds")

	bound := section(t, stochasticNotebook, "The guarantee")
	for row, steps := range map[string]float64{"4": 4, "25": 25, "100": 100, "400": 400} {
		got, want := bound.row(row).has("holds").numbers(), 1/math.Sqrt(steps)
		if !(0 < got[0] && got[0] <= want) || math.Abs(got[1]-want) > 1e-9 {
			t.Errorf("T = %v: the mean error and the bound are %v, want a bound of %v", steps, got, want)
		}
	}

	// The misread step hops between 0 and 20. The average is 10, where the risk is 9 against 1/2.
	bound.row("B/(ρ√T)").near(0, 0.05)
	bound.row("(B/ρ)√T").near(1e-9, 20, 8.5, 0.05)
}

func TestStochasticNoise(t *testing.T) {
	t.Parallel()
	// With a constant step η the error of the last point levels off near 2η·0.96. The error of
	// the average, and of a step like 1/(2t), is near that of least squares, 2·0.96/T.
	got := section(t, stochasticNotebook, "The average").row("10,000").numbers()
	for i, want := range []float64{2 * 0.03 * 0.96, 2 * 0.96 / 1e4, 2 * 0.96 / 1e4} {
		if ratio := got[i] / want; ratio < 0.5 || ratio > 2 {
			t.Errorf("column %d has the error %v, want about %v", i+1, got[i], want)
		}
	}

	// A line is described as "from (0, error) to (passes, error)".
	end := func(heading, line string) float64 {
		return section(t, stochasticNotebook, heading).from(line + " from").from("to (").numbers()[1]
	}
	const batches, refined = "A data set, in batches", "SAG and Adam"
	one, eight, all := end(batches, "batch 1"), end(batches, "batch 8"), end(batches, "batch 569")
	if !(eight < one && one < all) {
		t.Errorf("batches of 1, 8 and 569 end at %v, %v and %v", one, eight, all)
	}
	if sag, adam := end(refined, "SAG"), end(refined, "Adam, batch 8"); sag > adam/100 {
		t.Errorf("SAG ends at %v, which is not far below Adam's floor of %v", sag, adam)
	}

	saddle := section(t, stochasticNotebook, "When noise helps")
	saddle.row("descent").near(0, 0.25)
	saddle.row("SGD").near(0.01, 0)
}

func TestStochasticBreastCancer(t *testing.T) {
	t.Parallel()
	const logistic, hinge = 0.1024165658, 0.067557706
	minima := section(t, stochasticNotebook, "The two minima")
	minima.row("logistic SAG").near(1e-7, 200, logistic)
	minima.row("logistic Nesterov").near(1e-7, 200, logistic)
	minima.row("hinge SGD").near(3e-4, 200, hinge)
	minima.row("hinge descent, best point").near(2e-6, 10000, hinge)
}

func TestStochasticBias(t *testing.T) {
	t.Parallel()
	// Clipped at c, the mean gradient vanishes where w + exp(−w − c) = 1 if w ≤ c,
	// and where exp(−w)·2·sinh(c) = c otherwise.
	clipped := section(t, stochasticNotebook, "What breaks")
	clipped.row("∞").has("holds").near(0.01, 1)
	w := 1.0
	for range 50 {
		w = 1 - math.Exp(-w-1)
	}
	clipped.row("1").has("violated").near(0.01, w)
	clipped.row("0.2").has("violated").near(0.01, math.Log(2*math.Sinh(0.2)/0.2))
}
