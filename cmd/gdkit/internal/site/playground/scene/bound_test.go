package scene

import (
	"math"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit/theory"
)

// typed returns the link of a typed formula.
func typed(formula, rest string) string {
	return "formula=" + url.QueryEscape(formula) + "&" + rest
}

func TestBoundsAreTheClosedForms(t *testing.T) {
	linear := func(l, q, squaredDistance float64) func(float64) float64 {
		return func(t float64) float64 { return l / 2 * math.Pow(q, 2*t) * squaredDistance }
	}
	// sublinear is c/t + floor.
	sublinear := func(c, floor float64) func(float64) float64 {
		return func(t float64) float64 { return c/t + floor }
	}
	const shifted = "(x-1)^2 + 5(y+2)^2 + 3" // least at (1, −2), which is 5 from (4, 2)
	for _, c := range []struct {
		link, name string
		want       func(t float64) float64
	}{
		{"f=valley&start=3,4&m=descent,0.05", "= 0.95", linear(10, 0.95, 25)},
		{"f=valley&start=3,4&m=descent,0.195", "= 0.95", linear(10, 0.95, 25)},
		{"f=square&start=3,4&m=descent,0.1", "Linear rate", linear(2, 0.8, 25)},
		{"f=bowl&start=-3,12&m=descent,0.1", "Linear rate", linear(2.5, 0.8, 25)},
		{"f=plq&start=2&m=descent,0.1", "Linear rate", linear(2, 0.85, 4)},
		{"f=trap&start=3&m=descent,0.01", "Linear rate", linear(25, 0.99, 9)},
		{"f=smooth-norm&start=30,40&m=descent,1", "O(1/k)", sublinear(1250, 0)},
		{"f=smooth-norm&start=30,40&m=descent,3", "Note 23", sublinear(2500.0/6, 1.5)},
		{typed(shifted, "start=4,2&L=10&strong=2&m=descent,0.05"), "Linear rate", linear(10, 0.9, 25)},
		{typed(shifted, "start=4,2&L=10&m=descent,0.1"), "O(1/k)", sublinear(125, 0)},
		{typed(shifted, "start=4,2&L=10&m=descent,0.05"), "Theorem 3.3", sublinear(25/0.0375, 0)},
		// Here m is false.
		{typed(shifted, "start=4,2&L=10&strong=3&m=descent,0.1"), "O(1/k)", sublinear(125, 0)},
		{typed("max(x, y, -x-y)", "start=3,4&rho=2&m=descent,0.1"), "Note 23", sublinear(125, 0.2)},
	} {
		result := sceneOf(t, c.link+"&steps=20").Results[0]
		bound := result.Bound.values()
		left := result.Errors.values()[1:]
		if c.name == "Note 23" {
			left = result.Averages.values()
		}
		if !strings.Contains(result.BoundName, c.name) || len(bound) != 20 || len(left) != 20 {
			t.Errorf("%s has %d points of %q. %s", c.link, len(bound), result.BoundName, result.Remark)
			continue
		}
		for i, got := range bound {
			want := c.want(float64(i + 1))
			if math.Abs(got-want) > 1e-9*want || left[i] > want*(1+1e-9) {
				t.Errorf("%s at step %d: the error is %v and the bound %v, want %v",
					c.link, i+1, left[i], got, want)
			}
		}
	}
}

func TestNoFalseBoundIsDrawnAndThePageSaysWhy(t *testing.T) {
	for _, c := range []struct {
		link, why string
		refuted   []string
	}{
		{typed("x^2 + 5y^2", "m=descent"), "Give L or ρ", nil},
		{typed("x^2 + 5y^2", "L=9&m=descent"), "L = 9 is false", []string{"L"}},
		{typed("x^2 + 5y^2", "strong=3&rho=1&m=descent"), "m = 3 is false", []string{"strong", "rho"}},
		{typed("x^2 + 5y^2", "strong=2&m=descent"), "it needs a true L or ρ", nil},
		{typed("x^2 + 5y^2", "L=0&m=descent"), "L must be above 0", []string{"L"}},
		{
			typed("x^2 + 5y^2", "L=10&strong=2&m=descent,0.2"),
			"No bound: the step 0.2 is not below 2/L = 0.2.", nil,
		},
		{typed("|x - 0.3|", "L=500&m=descent,0.001"), "L = 500 is false", []string{"L"}},
		{typed("sin(x)", "L=1&m=descent"), "f is not convex", nil},
		{typed("log(1 + exp(x))", "L=0.25&m=descent"), "the solver converged to none", nil},
		{typed("x", "rho=1&m=descent"), "the solver converged to none", nil},
		// These constants are true in the view, and the run leaves it.
		{
			typed("x^2 + 100max(x - 0.5, 0)^2", "view=-1,0,1&L=2&strong=2&m=descent,0.9"),
			"this run refutes the constants", nil,
		},
		{typed("x^2/2", "rho=3&m=descent,2.5"), "above ρ = 3", nil},
		{"f=valley&m=descent,0.21", "not below 2/L", nil},
		{"f=rosenbrock&m=descent,0.001", "not convex", nil},
		{"f=neg-sqrt&m=descent", "no minimiser", nil},
	} {
		scene := sceneOf(t, c.link)
		result := scene.Results[0]
		said := strings.Join(append(scene.Notes, result.Remark), "\n")
		if !strings.Contains(said, c.why) || !slices.Equal(scene.Refuted, c.refuted) {
			t.Errorf("%s refutes %v, and says:\n%s", c.link, scene.Refuted, said)
		}
		if result.Bound != nil || result.Averages != nil || result.BoundName != "" {
			t.Errorf("%s draws %s", c.link, result.BoundName)
		}
	}
}

func TestWhatABoundRestsOnIsSaid(t *testing.T) {
	for link, want := range map[string]string{
		typed("|x - 1| + 2|y|", "rho=3&m=descent"): "w* ≈ (1, 0) was found numerically",
		typed("x^2", "L=2&m=descent"):              "evidence, not proof",
		typed("x^2", "L=-&m=descent"):              `"-" is not a number`,
		"f=smooth-norm&m=descent,3": "No faster rate is promised: " +
			"the step 3 is not below 2/L = 2",
		"f=smooth-norm&m=descent,0.5": "far above this run",
		"f=valley&L=3&m=descent":      "the link's L is not used",
	} {
		scene := sceneOf(t, link)
		lines := slices.Concat(scene.Problems, scene.Notes, []string{scene.Results[0].Remark})
		if said := strings.Join(lines, "\n"); !strings.Contains(said, want) {
			t.Errorf("%s says:\n%s", link, said)
		}
	}
	// This bound is exact, though the error rounds to 0 long before the end.
	exact := sceneOf(t, typed("x^2 + 1000", "L=2&strong=2&m=descent"))
	if remark := exact.Results[0].Remark; remark != "" {
		t.Error(remark)
	}
}

func TestEachListedMIsTheLargestThatIsTrue(t *testing.T) {
	for _, f := range functions {
		region := theory.Cube(len(f.start), -4, 4)
		if f.strong > 0 && !theory.StrongConvexity(f.f, f.strong, region).Holds() {
			t.Errorf("%s is not %v-strongly convex", f.Key, f.strong)
		}
		more := f.strong + 0.05
		if theory.StrongConvexity(f.f, more, region).Verdict != theory.Violated {
			t.Errorf("%s may be %v-strongly convex", f.Key, more)
		}
	}
}

func TestARunThatHasNotArrivedIsNotDrawnAsIfItHad(t *testing.T) {
	for link, want := range map[string]float64{
		typed("(x^2+25y^2)/2", "start=-9,0&steps=20&m=descent,0.075"):   81 * math.Pow(0.925, 40) / 2,
		typed("|x-1|", "start=0.2&steps=30&m=descent,0.5"):              0.2,
		typed("x^2+(y^2-1)^2/4", "start=1.5,0&steps=150&m=descent,0.1"): 0.25, // a saddle
		typed("cos(x)", "start=0&m=descent,0.5"):                        2,    // a maximum
		typed("x", "start=0&steps=30&m=descent,0.5"):                    1,    // the gradient
	} {
		errors := sceneOf(t, link).Results[0].Errors.values()
		if last := errors[len(errors)-1]; math.Abs(last-want) > 1e-6 {
			t.Errorf("%s ends at the error %v, want %v", link, last, want)
		}
	}
}
