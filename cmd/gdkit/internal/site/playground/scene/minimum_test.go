package scene

import (
	"fmt"
	"strings"
	"testing"
)

// words returns all that the page says of a scene.
func (s Scene) words() string {
	lines := append([]string{s.Measure}, s.Notes...)
	for _, result := range s.Results {
		lines = append(lines, result.Sentence, result.BoundName, result.Remark)
	}
	return strings.Join(lines, "\n")
}

// checkWords checks that the page says each of the phrases, or if says is false, none of them.
func checkWords(t *testing.T, link string, says bool, phrases ...string) {
	t.Helper()
	words := sceneOf(t, link).words()
	for _, phrase := range phrases {
		if strings.Contains(words, phrase) != says {
			t.Errorf("%s should say %q: %v. It says:\n%s", link, phrase, says, words)
		}
	}
}

func TestAConvergedRunSaysThePointTheValueAndWhetherItIsLocal(t *testing.T) {
	// 2x + 10cos(x) is 0 at 3.83747 and at −1.30644.
	const wavy = "x^2 + 10sin(x)"
	for link, want := range map[string]string{
		typed(wavy, "start=6&m=descent"):                   "x ≈ 3.8375, where f = 8.316, which is a local",
		typed(wavy, "start=0&m=newton"):                    "x ≈ -1.3064, where f = -7.946, which is a local",
		typed("(w1-1)^2 + (w2+2)^2 + 3", "m=armijo"):       "(w1, w2) ≈ (1, -2), where f = 3, which is a local",
		typed("(x-1)^2 + 3", "L=2&strong=2&m=descent,0.5"): "x ≈ 1, where f = 3, which is a local",
		"f=plq&m=descent,0.5":                              "x ≈ 0, where f = -1, which is the global",
	} {
		checkWords(t, link, true, "converged:", want)
	}
	checkWords(t, "f=rosenbrock&m=newton", true, "(x, y) ≈ (1, 1)", "local minimum")
	checkWords(t, "f=valley&steps=3&m=descent", false, "It ends at")
}

func TestRoundingDoesNotRefuteAConvexFormula(t *testing.T) {
	for formula, constants := range map[string]string{
		"ln(1 + exp(x)) - x":                 "L=0.25&rho=1",
		"log(cosh(x)) - x":                   "L=1&rho=2",
		"ln(exp(x) + exp(y)) - x":            "L=0.5&rho=1.42",
		"sqrt(1 + x^2) - x":                  "L=1&rho=2",
		"ln(1 + exp(x)) - x + max(x - 60,0)": "rho=1",
	} {
		for _, view := range []string{"0,0,3", "20,0,1", "32,0,3", "0,0,48", "0,0,1536", "1e6,0,10"} {
			link := typed(formula, fmt.Sprintf("%s&view=%s&steps=5&m=descent", constants, view))
			checkWords(t, link, false, "not convex", "is false")
		}
	}
	// This is small too, but far above the rounding error.
	checkWords(t, typed("ln(1 + exp(x)) - x + 1e-9sin(x)", "L=1&view=32,0,3"), true, "f is not convex")
}

func TestAMinimumThatARunGoesBelowIsNotUsed(t *testing.T) {
	// It is convex in the view, and the long step escapes over the hill at x = 7.
	link := typed("x^2 - x^4/100", "L=2&m=descent,0.1&m=descent,3")
	checkWords(t, link, true, "w* is not the minimiser after all", "‖∇f(w)‖")
	if scene := sceneOf(t, link); scene.Minimizer != nil || scene.Results[0].Bound != nil {
		t.Errorf("it has the minimiser %v, or a bound", scene.Minimizer)
	}
}

func TestAStepThatOverflowsDoesNotDenyTheMinimum(t *testing.T) {
	// The step doubles x, until x² overflows. On the way exp(x) does, but f does not.
	link := typed("x^2 - ln(1 + exp(x))", "steps=2000&m=descent,1.5")
	checkWords(t, link, true, "diverged", "overflow", "lowest local minimum found")
	checkWords(t, link, false, "no minimum")
	checkWords(t, typed("x^2 - ln(1 + exp(x))", "m=descent,1.5"), false, "no minimum", "overflow")
}

func TestNoMinimumIsClaimedWhereThereIsNone(t *testing.T) {
	var links []string
	for _, formula := range []string{
		"1/x", "tan(x)", "ln(x^2 + y^2)", "tanh(x)", "exp(-x^2)", "exp(x)", "atan(x)", "x^3",
		"ln(exp(x) + exp(y)) - x", "ln(1 + exp(x)) - x", "ln(1 + exp(x))", "1/(1 + exp(-x))",
		"exp(x)/(1 + exp(x))", "x^2 + exp(y)", "x^2 - y^2", "1/(1 + x^2 + y^2)",
		"sqrt(1 + x^2) - x", "log(cosh(x)) - x",
	} {
		links = append(links, typed(formula, "L=1"), typed(formula, "start=1.2,0.5"))
	}
	for _, link := range append(links, "f=bell", "f=neg-sqrt") {
		for _, m := range methods {
			link := link + "&m=" + m.Key
			checkWords(t, link, false, "converged:", "w* ≈", "f(w) −")
		}
	}
}

func TestARunThatLeadsAwayFromTheMinimumSpeaksOnlyOfItself(t *testing.T) {
	// The minimum is at (−0.71, 0), on the other side of the hill from the start.
	for _, m := range methods {
		link := typed("x exp(-x^2 - y^2)", "start=1.2,0.5&m="+m.Key)
		checkWords(t, link, false, "no minimum")
	}
}

func TestARunThatStallsBesideAPoleSaysSo(t *testing.T) {
	checkWords(t, typed("tan(x)", "steps=100&m=armijo"), true, "stalled:", "beside a pole")
}
