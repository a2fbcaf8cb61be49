package theory_test

import (
	"fmt"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

func ExampleSubdifferential() {
	set := theory.Subdifferential(objective.Abs(), []float64{0})
	fmt.Println(set, set.Contains(1.2), set.Scale(2).Add(theory.Point(1)))
	// Output: [-1, 1] false [-1, 3]
}

func ExampleSubgradient() {
	w, v := []float64{0}, []float64{1.2}
	check := theory.Subgradient(objective.Abs(), w, v, theory.Cube(1, -1, 1))
	fmt.Println(check.Verdict, check.Witness, check.Left, check.Right)
	// Output: violated [[1]] 1.2 1
}

func ExampleConvexity() {
	region := theory.Cube(1, -2, 2)
	plq := theory.Convexity(objective.PLQ(), region)
	bell := theory.Convexity(objective.Bell(), region)
	fmt.Println(plq.Verdict, bell.Verdict)
	// Output: holds violated
}

func ExampleLemma17() {
	// The points are 0, −1 and 1, so the slack is (1 − 3)²/2.
	check := theory.Lemma17([][]float64{{1}, {-2}}, 1, []float64{3})
	fmt.Println(check.Left, check.Right, check.Slack())
	// Output: 5 7 2
}

func ExampleNote25() {
	method := gdkit.Descent{Step: gdkit.LipschitzStep(1, 1, 100)}
	run := gdkit.Must(gdkit.Minimize(objective.Abs(), []float64{1}, method, gdkit.MaxSteps(100)))
	check := theory.Note25(run, []float64{0}, 1, 1)
	fmt.Println(check.Verdict, check.Right)
	// Output: holds 0.1
}

func ExampleSmoothRate() {
	method := gdkit.Descent{Step: gdkit.Constant(0.25)}
	run := gdkit.Must(gdkit.Minimize(objective.PLQ(), []float64{2}, method))
	check := theory.SmoothRate(run)
	fmt.Printf("%v: %s\n", check.Verdict, check.Note)
	// Output: assumptions not met: the step is 0.25, not 1/L = 0.5
}

func ExampleGradient() {
	value := func(w []float64) float64 { return w[0] * w[1] * w[1] }
	grad := func(dst, w []float64) {
		dst[0] = w[1] * w[1]
		dst[1] = w[0] * w[1] // the factor 2 is missing
	}
	f := gdkit.Func(value, grad)
	fmt.Println(theory.Gradient(f, []float64{1, 2}).Note)
	// Output: worst in w[1]: Grad gives 2 and differences give 4
}
